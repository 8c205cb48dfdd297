//! Messages and mathematics on the page. Everything here follows the chosen language.

use std::cell::RefCell;
use std::collections::HashMap;

use common::formula::terms;
use common::lesson::tex;
use common::message::punctuation::{split_closing, split_opening};
use common::message::{Message, Run};
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use sycamore::prelude::*;
use sycamore::web::tags::span;
use sycamore::web::{GlobalProps, HtmlGlobalAttributes};

use super::app::app;
use super::dom;

/// A message as plain text, for attributes and canvases.
pub fn t(message: impl Into<Message>) -> String {
    message.into().text(app().language.get())
}

/// A message, with its mathematics typeset.
pub fn say(message: impl Into<Message>) -> View {
    typeset(message.into())
}

fn typeset(message: Message) -> View {
    View::from_dynamic(move || set_runs(message.runs(app().language.get())))
}

/// A user's own text. It stays text, though `u_h` gets its subscript.
pub fn quote(words: &str) -> View {
    set_runs(vec![Run::Words(words.to_owned())])
}

/// Sets words and formulas, each formula tied to the punctuation that touches it. Messages that are also printed in a
/// terminal write `u_h` as plain text.
fn set_runs(runs: Vec<Run>) -> View {
    // Each formula stands between the words of the same index and those of the next.
    let (mut words, mut formulas) = (vec![String::new()], Vec::new());
    for run in runs {
        let (text, formula) = match &run {
            Run::Words(text) => (text.as_str(), "u_h"),
            Run::Tex(source) => ("u_h", *source),
        };
        let mut parts = text.split("u_h");
        words[formulas.len()] += parts.next().unwrap_or_default();
        for part in parts {
            formulas.push(formula);
            words.push(part.to_owned());
        }
    }
    let (mut views, mut rest) = (Vec::new(), words[0].as_str());
    for (source, following) in formulas.into_iter().zip(&words[1..]) {
        let ([plain, before], [after, next]) = (split_opening(rest), split_closing(following));
        let formula = markup(tex(source, MathDisplay::Inline));
        let tied = match before.is_empty() && after.is_empty() {
            true => formula,
            false => span().class("unbroken").children((before.to_owned(), formula, after.to_owned())).into(),
        };
        views.push(View::from((plain.to_owned(), tied)));
        rest = next;
    }
    (views, rest.to_owned()).into()
}

/// Like [`say`], for a message that depends on signals. `None` shows nothing.
pub fn say_live(message: impl Fn() -> Option<Message> + 'static) -> View {
    let message = create_selector(message);
    View::from_dynamic(move || View::from(message.get_clone().map(typeset)))
}

/// TeX as a `<math>` element, or as code if it cannot be set.
pub fn tex(source: &str, display: MathDisplay) -> String {
    converted(source, display)
        .unwrap_or_else(|| format!("<code>{}</code>", source.replace('&', "&amp;").replace('<', "&lt;")))
}

pub fn is_tex(source: &str) -> bool {
    converted(source, MathDisplay::Inline).is_some()
}

fn converted(source: &str, display: MathDisplay) -> Option<String> {
    thread_local! {
        static CONVERTER: Option<LatexToMathML> = LatexToMathML::new(MathCoreConfig::default()).ok();
        static CACHE: RefCell<HashMap<(String, bool), Option<String>>> = RefCell::default();
    }
    let convert = || {
        // The font's prime is already raised and small, so it must not be set as an exponent too.
        let source = &if source.contains(r"\text") { source.to_owned() } else { source.replace('\'', r"\prime ") };
        let source = Some(source).filter(|source| tex::is_modest(source))?;
        let result = CONVERTER.with(|converter| converter.as_ref()?.convert_with_local_state(source, display).ok())?;
        Some(result.mathml).filter(|mathml| tex::is_inert(mathml)).map(with_low_accents)
    };
    let key = (source.to_owned(), matches!(display, MathDisplay::Block));
    CACHE.with_borrow_mut(|cache| cache.entry(key).or_insert_with(convert).clone())
}

/// WebKit sets an accent far above its letter, unless it is a combining one that may stretch. Chromium loses those.
fn with_low_accents(mathml: String) -> String {
    let vendor =
        js_sys::Reflect::get(&dom::window().navigator(), &"vendor".into()).ok().and_then(|name| name.as_string());
    if !vendor.is_some_and(|name| name.starts_with("Apple")) {
        return mathml;
    }
    [('ˆ', '\u{302}'), ('˜', '\u{303}'), ('~', '\u{303}')].into_iter().fold(mathml, |mathml, (spacing, combining)| {
        mathml.replace(
            &format!("<mo stretchy=\"false\">{spacing}</mo></mover>"),
            &format!("<mo>{combining}</mo></mover>"),
        )
    })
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

/// Like [`math`], but a long formula may break into lines.
pub fn math_in_lines(row: &str) -> View {
    terms(row).iter().map(|term| math(term)).collect::<Vec<_>>().into()
}

fn markup(mathml: String) -> View {
    span().class("math").dangerously_set_inner_html(mathml).into()
}
