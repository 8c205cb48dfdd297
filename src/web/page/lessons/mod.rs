//! The lessons: an index behind a door in the header, and the open lesson in a panel beside the lab.

mod blocks;
mod course;
mod index;
mod panel;
mod pointer;
mod task;

pub use course::Course;
pub use index::{index, listing};
pub use panel::{panel, reader};

use super::prelude::*;
use super::text::tex;
use crate::lesson::markdown;

/// Markdown from a lesson's files, with its mathematics typeset.
fn prose(source: &str) -> View {
    let display = |is_block| if is_block { math_core::MathDisplay::Block } else { math_core::MathDisplay::Inline };
    let html = markdown::to_html(source, app().language.get_untracked(), &|source, block| tex(source, display(block)));
    div().class("prose").dangerously_set_inner_html(html).into()
}
