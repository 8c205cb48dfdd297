//! Lectures: prepared scenes with captions. A bar under the header steps through them, and a dialog edits them.

mod bar;
mod edits;
mod shelf;
mod slides;

use common::lecture::Lecture;
use web_sys::StorageEvent;

use crate::app::OpenLecture;
use crate::prelude::*;
use crate::storage::lectures;
use crate::widgets::*;

pub use bar::{bar, step};

pub const SLIDES: Icon = Icon("M2 7h12v9H2zM5 4h12v9");

/// The dialog with the open lecture's slides, above the list of all lectures.
pub fn editor(is_open: Signal<bool>) -> View {
    follow_other_tabs();
    dialog("slides.title", is_open, move || {
        let open = when(|| app().lecture.with(Option::is_some), move || slides::list(is_open));
        (open, shelf::list(is_open)).into()
    })
}

/// Opens a lecture from a file, and keeps it in this browser.
pub fn open_file(text: &str) -> Result<(), Message> {
    let lecture = Lecture::from_json(text)?;
    open(lectures::adopt(&lecture), lecture);
    Ok(())
}

fn open(name: String, lecture: Lecture) {
    app().open_lecture(OpenLecture { name, lecture: Rc::new(lecture), slide: None });
}

/// A lecturer may edit in one window and present in another.
fn follow_other_tabs() {
    dom::listen(&dom::window(), "storage", |event: StorageEvent| {
        if let Some(open) = app().lecture.get_clone()
            && event.key().as_deref().and_then(lectures::name_in) == Some(&open.name)
            && let Some(lecture) = lectures::own(&open.name)
        {
            app().lecture.set(Some(OpenLecture { lecture: Rc::new(lecture), ..open }));
        }
    });
}

fn read<T>(read: impl FnOnce(&OpenLecture) -> Option<T>) -> Option<T> {
    read(&app().lecture.get_clone()?)
}
