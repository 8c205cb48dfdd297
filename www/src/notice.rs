//! Pop-up messages for the whole page: a damaged link, full storage, a new version of the site.

use js_sys::{Function, Reflect};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement};

use crate::prelude::*;
use crate::widgets::*;

pub fn notices() -> View {
    let notice = app().notice;
    let message = keyed(
        move || notice.get_clone(),
        move |message| {
            let Some(message) = message else { return View::new() };
            let close = icon_button(Icon::CLOSE, "page.close", move || notice.set(None));
            toast("trouble", "page.notice", (icon(Icon::WARNING), html::p().children(say(message)), close).into())
        },
    );
    (message, new_version()).into()
}

/// A pop-up message. It is an HTML popover, so that it appears above any open dialog.
fn toast(class: &str, control: &'static str, content: View) -> View {
    let mut toast = div()
        .class(format!("toast {class}"))
        .attr("popover", "manual")
        .attr("role", "alert")
        .attr("data-control", control);
    let element: HtmlElement = dom::element(&mut toast);
    dom::soon(move || {
        _ = Reflect::get(&element, &"showPopover".into())
            .map(|show| show.dyn_into::<Function>().map(|show| show.call0(&element)))
    });
    toast.children(content).into()
}

/// Offers to restart with a new version of the site. `boot.js` fires `labupdate` once that version is fully cached, and
/// switches to it when the page fires `labrestart`.
fn new_version() -> View {
    let is_ready = create_signal(false);
    dom::listen(&dom::window(), "labupdate", move |_: Event| is_ready.set(true));
    when(
        move || is_ready.get(),
        move || {
            let restart = button("page.restart", || {
                _ = Event::new("labrestart").map(|event| dom::window().dispatch_event(&event))
            });
            let later = icon_button(Icon::CLOSE, "page.close", move || is_ready.set(false));
            toast(
                "notice",
                "page.new-version",
                (html::p().children(say("page.new-version")), restart.class("button primary"), later).into(),
            )
        },
    )
}
