//! The list of lectures in the dialog: a new one, the site's, and the user's own.

use common::lecture::Lecture;
use wasm_bindgen_futures::spawn_local;

use super::edits::add_slide;
use super::{open, read};
use crate::prelude::*;
use crate::storage::lectures;
use crate::widgets::*;

const WORKED_EXAMPLES: &str = "worked-examples";

pub fn list(dialog: Signal<bool>) -> View {
    let new = || {
        app().lecture.set(None);
        add_slide();
        dom::after(0.0, || _ = dom::control("slides.name").map(|title| title.focus()));
    };
    let shipped = move || {
        spawn_local(async move {
            let found = lectures::load(WORKED_EXAMPLES).await;
            dom::run(|| match found {
                Ok(lecture) => {
                    dialog.set(false);
                    open(WORKED_EXAMPLES.to_owned(), lecture);
                }
                Err(why) => app().announce(why),
            });
        });
    };
    let others = keyed(
        || read(|open| Some(open.name.clone())),
        move |open| {
            let others = lectures::all_own().into_iter().rev().filter(|kept| Some(&kept.0) != open.as_ref());
            others.map(|(name, lecture)| row(name, lecture, dialog)).collect::<Vec<_>>().into()
        },
    );
    let buttons = group("row wrap", (button("slides.new", new), button("slides.worked-examples", shipped)));
    group("stack", (html::h3().children(say("slides.others")), note("slides.about"), buttons, others))
}

/// A deleted lecture keeps its row, from which it can be restored.
fn row(name: String, lecture: Lecture, dialog: Signal<bool>) -> View {
    let (is_deleted, kept) = (create_signal(false), create_signal((name, lecture)));
    let set_deleted = move |deleted: bool| {
        kept.with(|(name, lecture)| if deleted { lectures::forget(name) } else { lectures::keep(name, lecture) });
        is_deleted.set(deleted);
    };
    let content = move |deleted| {
        let (name, lecture) = kept.get_clone();
        let title = Some(lecture.title.get(app().language.get()).to_owned()).filter(|title| !title.trim().is_empty());
        let title = span().children(title.map_or_else(|| say("slides.untitled"), View::from));
        if deleted {
            let restore = button("keep.restore", move || set_deleted(false)).class("link");
            return (restore, title, span().class("note").children(say("keep.deleted"))).into();
        }
        let count = span().class("note").children(say(msg!("slides.count", count = lecture.slides.len())));
        let choose = move || {
            dialog.set(false);
            open(name.clone(), lectures::own(&name).unwrap_or_else(|| lecture.clone()));
        };
        let entry = bare_button("slides.open", choose).class("entry").children((title, count));
        (entry, icon_button(Icon::DELETE, "slides.forget", move || set_deleted(true))).into()
    };
    group("row lecture-row", keyed(move || is_deleted.get(), content))
}
