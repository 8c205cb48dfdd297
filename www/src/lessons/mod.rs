//! The lessons: an index behind a button of the header, and the open lesson in a panel beside the lab.

mod argument;
mod blocks;
mod clicker;
mod course;
mod exercise;
mod homework;
mod index;
mod library;
mod map;
mod notes;
mod numbers;
mod panel;
mod pointer;
mod prose;
mod task;

use crate::prelude::*;
pub use clicker::step;
pub use course::{Course, open_own};
pub use index::index;
pub use library::is_lesson_file;
pub use panel::panel;

/// The course notes, and the dialog in which a lecturer sets homework.
pub fn dialogs(course: Course) -> View {
    (notes::dialog(course), homework::setting(course)).into()
}
