//! Markdown from a lesson's files.

use common::lesson::{Block, markdown};

use crate::prelude::*;
use crate::text::tex;
use crate::widgets::group;

/// Markdown from a lesson's files, with its mathematics typeset.
pub fn prose(source: &str) -> View {
    let display = |is_block| if is_block { math_core::MathDisplay::Block } else { math_core::MathDisplay::Inline };
    let html = markdown::to_html(source, app().language.get_untracked(), &|source, block| tex(source, display(block)));
    div().class("prose").dangerously_set_inner_html(html).into()
}

/// The block's own title, or else the usual one for its kind.
pub fn label(block: &Block, usual: &'static str) -> View {
    group("lesson-label", if block.title.is_empty() { say(usual) } else { prose(&block.title) })
}
