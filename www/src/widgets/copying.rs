//! Text to take away: a box with a button that copies it.

use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlTextAreaElement;

use super::buttons::button;
use super::layout::group;
use crate::prelude::*;

/// Mail programs and learning platforms may cut a longer address.
const LONGEST_FOR_MAIL: usize = 2000;

/// A [`copyable`] link, with a warning if it is too long to be sure to arrive whole.
pub fn link_box(key: &'static str, link: String) -> View {
    let warning = (link.len() > LONGEST_FOR_MAIL).then(|| {
        let words = say(msg!("share.long-link", count = link.len()));
        View::from(html::p().class("caution").attr("data-control", "share.long-link").children(words))
    });
    (copyable(key, link), warning).into()
}

pub fn copyable(key: &'static str, text: String) -> View {
    let mut area = html::textarea()
        .attr("readonly", "")
        .attr("rows", "4")
        .attr("aria-label", move || t(key))
        .attr("data-control", key)
        .children(text.clone());
    let element: HtmlTextAreaElement = dom::element(&mut area);
    let outcome = create_signal(None);
    let copy = move || {
        element.select();
        // Browsers hide the clipboard from pages that are not served securely.
        let clipboard = Some(dom::window().navigator().clipboard()).filter(|clipboard| !clipboard.is_undefined());
        let written = clipboard.map(|clipboard| JsFuture::from(clipboard.write_text(&text)));
        spawn_local(async move {
            let copied = if let Some(written) = written { written.await.is_ok() } else { false };
            dom::run(|| {
                outcome
                    .is_alive()
                    .then(|| outcome.set(Some(msg!(if copied { "share.copied" } else { "share.copy-by-hand" }))))
            });
        });
    };
    let said = span().class("note").attr("role", "status").children(say_live(move || outcome.get_clone()));
    let head = group("row spread", (html::h3().children(say(key)), group("row", (said, button("share.copy", copy)))));
    (head, area).into()
}
