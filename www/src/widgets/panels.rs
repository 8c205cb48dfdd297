//! Parts of the page that open and close.

use web_sys::{Element, HtmlDialogElement, MouseEvent};

use super::buttons::{bare_button, icon_button};
use super::icons::{Icon, icon};
use super::layout::{group, keyed, when};
use super::progress::progress;
use crate::app::Notice;
use crate::prelude::*;
use crate::scroll;

/// A collapsible section of a panel. Its content exists, and computes, only while it is open.
pub fn fold(key: &'static str, open: Signal<bool>, content: impl Fn() -> View + 'static) -> View {
    let mut section = html::section().class("fold");
    let element: Element = dom::element(&mut section);
    let toggle = move |event: MouseEvent| {
        open.set(!open.get());
        // A lesson opens folds too, and scrolls to what it wants in them.
        _ = (open.get() && event.is_trusted()).then(|| scroll::reveal_unfolded(&element));
    };
    let toggle = bare_button(key, || ())
        .on(on::click, toggle)
        .class("fold-title")
        .attr("aria-expanded", move || open.get().to_string())
        .children((icon(Icon::NEXT), say(key)));
    let body = when(move || open.get(), move || group("stack", content()));
    section.children((html::h2().children(toggle), body)).into()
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
            dom::soon(|| app().dialogs.update(|count| *count += 1));
            on_cleanup(|| dom::soon(|| app().dialogs.update(|count| *count -= 1)));
            // Closing it the browser's way gives the focus back to the button that opened it.
            dom::listen(&element, "close", move |_: web_sys::Event| {
                open.set(false);
                app().dismiss_failure();
            });
            dom::listen(&element, "click", move |event: MouseEvent| {
                if event.target().as_ref() == Some(clicked.as_ref()) {
                    clicked.close();
                }
            });
            let close = icon_button(Icon::CLOSE, "page.close", move || closed.close());
            let title = group("dialog-title", (html::h2().children(say(key)), close));
            let body = div().class("dialog-body").attr("tabindex", "0").children(content());
            dialog.children((title, body, group("dialog-foot", (failure(), progress(vec![workers().files]))))).into()
        },
    )
}

/// Closes the dialogs that are open, for something that has been opened from one.
pub fn close_dialogs() {
    for dialog in dom::find("body").into_iter().flat_map(|body| dom::all(&body, "dialog")) {
        // The browser would send this only later, and the failures that it dismisses may by then be new ones.
        _ = web_sys::Event::new("close").map(|event| dialog.dispatch_event(&event));
    }
}

/// What lies behind a dialog cannot be pressed, so the dialog shows the page's failure itself.
fn failure() -> View {
    keyed(
        || app().notice.get_clone().filter(|_| app().dialogs.get() > 0),
        |notice| {
            let Some(Notice::Failure(why)) = notice else { return View::new() };
            let alert = div().class("trouble").attr("role", "alert").attr("data-control", "page.notice");
            alert.children((icon(Icon::WARNING), html::p().children(say(why)))).into()
        },
    )
}
