//! Parts of the page that open and close.

use web_sys::{HtmlDialogElement, MouseEvent};

use super::buttons::{bare_button, icon_button};
use super::icons::{Icon, icon};
use super::layout::{group, when};
use crate::prelude::*;

/// A collapsible section of a panel. Its content exists, and computes, only while it is open.
pub fn fold(key: &'static str, open: Signal<bool>, content: impl Fn() -> View + 'static) -> View {
    let toggle = bare_button(key, move || open.set(!open.get()))
        .class("fold-title")
        .attr("aria-expanded", move || open.get().to_string())
        .children((icon(Icon::NEXT), say(key)));
    let body = when(move || open.get(), move || group("stack", content()));
    html::section().class("fold").children((html::h2().children(toggle), body)).into()
}

/// A modal window, shown while `open` is true.
pub fn dialog(key: &'static str, open: Signal<bool>, content: impl Fn() -> View + 'static) -> View {
    when(
        move || open.get(),
        move || {
            let mut dialog = html::dialog().attr("aria-label", move || t(key)).attr("data-dialog", key);
            let element: HtmlDialogElement = dom::element(&mut dialog);
            let (shown, clicked, closed) = (element.clone(), element.clone(), element.clone());
            dom::after(0.0, move || _ = shown.show_modal());
            // Closing it the browser's way gives the focus back to the button that opened it.
            dom::listen(&element, "close", move |_: web_sys::Event| open.set(false));
            dom::listen(&element, "click", move |event: MouseEvent| {
                if event.target().as_ref() == Some(clicked.as_ref()) {
                    clicked.close();
                }
            });
            let close = icon_button(Icon::CLOSE, "page.close", move || closed.close());
            let title = group("dialog-title", (html::h2().children(say(key)), close));
            dialog.children((title, div().class("dialog-body").attr("tabindex", "0").children(content()))).into()
        },
    )
}
