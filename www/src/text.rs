//! Messages and mathematics on the page. Everything here follows the chosen language.

use std::cell::RefCell;
use std::collections::HashMap;

use common::message::{Message, Run};
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use sycamore::prelude::*;
use sycamore::web::tags::span;
use sycamore::web::{GlobalProps, HtmlGlobalAttributes};

use super::app::app;

/// A message as plain text, for attributes and canvases.
pub fn t(message: impl Into<Message>) -> String {
    message.into().text(app().language.get())
}

/// A message, with its mathematics typeset.
pub fn say(message: impl Into<Message>) -> View {
    typeset(message.into())
}

fn typeset(message: Message) -> View {
    View::from_dynamic(move || {
        let run = |run| match run {
            Run::Words(words) => with_subscripts(&words),
            Run::Tex(source) => markup(tex(source, MathDisplay::Inline)),
        };
        View::from(message.runs(app().language.get()).into_iter().map(run).collect::<Vec<_>>())
    })
}

/// Typesets subscripts such as `u_h`. Messages write them in plain text if they are also printed in a terminal.
fn with_subscripts(words: &str) -> View {
    let part = |(index, part): (usize, &str)| {
        View::from(((index > 0).then(|| markup(tex("u_h", MathDisplay::Inline))), part.to_owned()))
    };
    words.split("u_h").enumerate().map(part).collect::<Vec<_>>().into()
}

/// Like [`say`], for a message that depends on signals. `None` shows nothing.
pub fn say_live(message: impl Fn() -> Option<Message> + 'static) -> View {
    let message = create_selector(message);
    View::from_dynamic(move || View::from(message.get_clone().map(typeset)))
}

/// TeX as a `<math>` element. It must be the project's own: never pass a user's text.
pub fn tex(source: &str, display: MathDisplay) -> String {
    thread_local! {
        static CONVERTER: Option<LatexToMathML> = LatexToMathML::new(MathCoreConfig::default()).ok();
        static CACHE: RefCell<HashMap<(String, bool), String>> = RefCell::default();
    }
    let convert = || {
        // The font's prime is already raised and small, so it must not be set as an exponent too.
        let source = &if source.contains(r"\text") { source.to_owned() } else { source.replace('\'', r"\prime ") };
        let converted = CONVERTER.with(|converter| converter.as_ref()?.convert_with_local_state(source, display).ok());
        converted.map_or_else(|| format!("<code>{}</code>", source.replace('<', "&lt;")), |result| result.mathml)
    };
    let key = (source.to_owned(), matches!(display, MathDisplay::Block));
    CACHE.with_borrow_mut(|cache| cache.entry(key).or_insert_with(convert).clone())
}

/// TeX as MathML to join with other MathML, such as a formula's, inside [`math`].
pub fn tex_row(source: &str) -> String {
    let whole = tex(source, MathDisplay::Inline);
    whole.split_once('>').and_then(|(_, rest)| rest.strip_suffix("</math>")).unwrap_or_default().to_owned()
}

/// Shows MathML that [`tex_row`] or `Formula::mathml` made.
pub fn math(row: &str) -> View {
    markup(format!("<math displaystyle=\"true\">{row}</math>"))
}

fn markup(mathml: String) -> View {
    span().class("math").dangerously_set_inner_html(mathml).into()
}
