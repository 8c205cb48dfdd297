//! The keyboard's focus: links that skip to each part of the lab, and a new place for it when its control is removed.

use std::cell::RefCell;
use std::iter::successors;

use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, FocusOptions, HtmlElement, MutationObserver, MutationObserverInit};

use crate::prelude::*;
use crate::scroll;
use crate::widgets::*;

const PICTURE: &str = r#"[data-control="shown.picture"], .sheet-frame"#;

/// The first stops of the Tab key. Each shows only while it has the focus.
pub fn skip_links() -> View {
    let link = |(key, target): (&'static str, &'static str)| {
        let skip = move || {
            dom::find(target).iter().for_each(|part| {
                give_to(part);
                scroll::reveal(part);
            })
        };
        View::from(button(key, skip).class("button primary skip"))
    };
    Vec::from([("page.skip-to-picture", PICTURE), ("page.skip-to-results", ".results")].map(link)).into()
}

/// Moves the focus without scrolling. An embedded lab that is not in use leaves it with the course page.
pub fn give_to(element: &HtmlElement) {
    if !dom::is_embedded() || dom::document().has_focus() == Ok(true) {
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        _ = element.focus_with_options(&options);
    }
}

pub fn is_lost() -> bool {
    dom::document().active_element().is_none_or(|focused| focused.tag_name() == "BODY")
}

/// From now on, when the focused control is removed, the focus goes to the nearest thing that is left.
pub fn keep() {
    // The focused element, and then those that hold it.
    let path = Rc::new(RefCell::new(Vec::<Element>::new()));
    let noted = path.clone();
    dom::listen(&dom::document(), "focusin", move |event: Event| {
        let target = event.target().and_then(|target| target.dyn_into().ok());
        noted.replace(successors(target, |element: &Element| element.parent_element()).collect());
    });
    let check = Closure::<dyn Fn()>::new(move || {
        if path.borrow().first().is_some_and(|focused| !focused.is_connected()) {
            let path = path.take();
            // A view that knows a better place for the focus has its turn first.
            dom::after(0.0, move || successor(&path).filter(|_| is_lost()).iter().for_each(give_to));
        }
    });
    if let (Ok(observer), Some(body)) = (MutationObserver::new(check.as_ref().unchecked_ref()), dom::document().body())
    {
        let options = MutationObserverInit::new();
        options.set_child_list(true);
        options.set_subtree(true);
        _ = observer.observe_with_options(&body, &options);
        check.forget();
    }
}

/// A control of the same name near the removed one, or else the part of the page that held it, or else the picture.
fn successor(path: &[Element]) -> Option<HtmlElement> {
    let holder = path.iter().find(|element| element.is_connected() && element.matches("main *, dialog *") == Ok(true));
    let key = path[0].get_attribute("data-control").unwrap_or_default();
    let like = holder.and_then(|holder| dom::all(holder, &format!("[data-control=\"{key}\"]:enabled")).next());
    match (like, holder.filter(|holder| holder.closest(".picture") == Ok(None))) {
        (Some(like), _) => like.dyn_into().ok(),
        (None, Some(holder)) => {
            _ = (!holder.has_attribute("tabindex")).then(|| holder.set_attribute("tabindex", "-1"));
            holder.clone().dyn_into().ok()
        }
        (None, None) => dom::find("dialog .dialog-body").or_else(|| dom::find(PICTURE)),
    }
}
