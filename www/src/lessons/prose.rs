//! Markdown from a lesson's files.

use common::lesson::Block;
use common::lesson::markdown::{self, Setter};
use web_sys::Element;

use crate::prelude::*;
use crate::storage::address_with;
use crate::text::tex;
use crate::widgets::{group, keep_fitted};

/// Markdown from a lesson's files, with its mathematics typeset.
pub fn prose(source: &str) -> View {
    let display = |is_block| if is_block { math_core::MathDisplay::Block } else { math_core::MathDisplay::Inline };
    let typeset = &|source: &str, is_block| tex(source, display(is_block));
    let html =
        markdown::to_html(source, &Setter { language: app().language.get_untracked(), typeset, address: &address });
    let mut prose = div().class("prose");
    let element: Element = dom::element(&mut prose);
    element.set_inner_html(&html);
    dom::all(&element, ".displayed").for_each(keep_fitted);
    prose.into()
}

/// The address of a lesson, or of the step on show. A relative one would lead into the folder of the site's files.
fn address(lesson: Option<&str>) -> String {
    let open = app().lesson.get_clone_untracked().map(|open| (open.name, open.step.unwrap_or_default()));
    let (language, (name, step)) = (("lang", app().language.get_untracked().code()), open.unwrap_or_default());
    let url = match lesson {
        Some(lesson) => address_with(&[("lesson", lesson), language]),
        None => address_with(&[("lesson", &name), ("step", &step), language]),
    };
    url.map(|url| url.href()).unwrap_or_default()
}

/// The block's own title, or else the usual one for its kind.
pub fn label(block: &Block, usual: &'static str) -> View {
    group("lesson-label", if block.title.is_empty() { say(usual) } else { prose(&block.title) })
}
