//! Markdown from a lesson's files.

use common::lesson::markdown::{self, Setter};
use common::lesson::{Block, Kind};
use web_sys::Element;

use crate::app::OpenLesson;
use crate::prelude::*;
use crate::storage::address_with;
use crate::text::tex;
use crate::widgets::{group, keep_fitted};

/// Markdown from a lesson's files, with its mathematics typeset.
pub fn prose(source: &str) -> View {
    prose_in(source, app().lesson.get_clone_untracked().as_ref())
}

/// The same, for a step that need not be the one on show.
pub fn prose_in(source: &str, place: Option<&OpenLesson>) -> View {
    let display = |is_block| if is_block { math_core::MathDisplay::Block } else { math_core::MathDisplay::Inline };
    let typeset = &|source: &str, is_block| tex(source, display(is_block));
    let address = &|lesson: Option<&str>| address(lesson, place);
    let html = markdown::to_html(source, &Setter { language: app().language.get_untracked(), typeset, address });
    let mut prose = div().class("prose");
    let element: Element = dom::element(&mut prose);
    element.set_inner_html(&html);
    dom::all(&element, ".displayed").for_each(keep_fitted);
    prose.into()
}

/// The address of a lesson, or else of the step. A relative one would lead into the folder of the site's files.
fn address(lesson: Option<&str>, place: Option<&OpenLesson>) -> String {
    let language = ("lang", app().language.get_untracked().code());
    let url = match (lesson, place) {
        (Some("glossary"), _) => address_with(&[("notes", "glossary"), language]),
        (Some(lesson), _) => address_with(&[("lesson", lesson), language]),
        (_, Some(place)) => {
            address_with(&[place.parameter(), ("step", place.step.as_deref().unwrap_or_default()), language])
        }
        _ => address_with(&[language]),
    };
    url.map(|url| url.href()).unwrap_or_default()
}

/// The block's kind, and its own title if it has one. A task or a prediction needs only one of them.
pub fn label(block: &Block, usual: &'static str) -> View {
    let names_kind = block.title.is_empty() || matches!(block.kind, Kind::Definition | Kind::Proof | Kind::Example);
    let kind = names_kind.then(|| View::from(span().class("kind").children(say(usual))));
    group("lesson-label", (kind, (!block.title.is_empty()).then(|| prose(&block.title))))
}
