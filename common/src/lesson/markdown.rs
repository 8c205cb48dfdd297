//! A lesson's Markdown as HTML. A link may also point at a control of the page, or mark a number that is quoted from
//! the solver. Raw HTML is shown as text.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

use crate::message::punctuation::{split_closing, split_opening};
use crate::message::{Language, number};

/// What a link's destination means.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    /// `#equation.operator/symbol.A`: a control, after the folds and the question that hold it.
    Control(String),
    /// `=errors.l2`: the link's text is the number that the solver gives there.
    Quote(String),
    /// `lax.md`
    Lesson(String),
    Web(String),
    Unknown(String),
}

impl Link {
    fn to(destination: &str) -> Self {
        let is_path = |path: &&str| path.split(['.', '/']).all(super::is_name);
        if let Some(path) = destination.strip_prefix('#').filter(is_path) {
            Self::Control(path.to_owned())
        } else if let Some(expression) = destination.strip_prefix('=') {
            Self::Quote(expression.to_owned())
        } else if let Some(name) = destination.strip_suffix(".md").filter(|name| super::is_name(name)) {
            Self::Lesson(name.to_owned())
        } else if destination.starts_with("https://") {
            Self::Web(destination.replace('"', "%22"))
        } else {
            Self::Unknown(destination.to_owned())
        }
    }

    /// The link's opening and closing tags.
    /// A link to a control is not a `<button>`, which could not break across lines.
    fn tags(&self, address: &dyn Fn(Option<&str>) -> String) -> [String; 2] {
        let href = |lesson| address(lesson).replace('&', "&amp;").replace('"', "%22");
        let (name, attributes) = match self {
            Self::Control(path) => ("a", format!(r#"href="{}" role="button" data-point="{path}""#, href(None))),
            Self::Lesson(name) => ("a", format!(r#"href="{}" data-lesson="{name}""#, href(Some(name)))),
            Self::Web(address) => ("a", format!(r#"href="{address}" target="_blank" rel="noopener noreferrer""#)),
            Self::Quote(_) => ("span", r#"class="quote""#.to_owned()),
            Self::Unknown(_) => ("span", String::new()),
        };
        [format!("<{name} {attributes}>"), format!("</{name}>")]
    }
}

pub fn events(source: &str) -> Parser<'_> {
    Parser::new_ext(source, Options::ENABLE_MATH | Options::ENABLE_TABLES)
}

/// Each link with its text.
pub fn links(source: &str) -> Vec<(Link, String)> {
    let (mut links, mut open) = (Vec::new(), None);
    for event in events(source) {
        match (event, &mut open) {
            (Event::Start(Tag::Link { dest_url, .. }), _) => open = Some((Link::to(&dest_url), String::new())),
            (Event::Text(words), Some((_, text))) => text.push_str(&words),
            (Event::End(TagEnd::Link), _) => links.extend(open.take()),
            _ => {}
        }
    }
    links
}

/// What the page supplies for the HTML of a lesson.
pub struct Setter<'a> {
    pub language: Language,
    /// Turns TeX into MathML, and is told whether it is displayed.
    pub typeset: &'a dyn Fn(&str, bool) -> String,
    /// The address of a lesson, or with `None` of the step on show, for a link that is opened in a new tab.
    pub address: &'a dyn Fn(Option<&str>) -> String,
}

pub fn to_html(source: &str, &Setter { language, typeset, address }: &Setter) -> String {
    let mut open = Link::Unknown(String::new());
    let tag = |html: &str| Event::InlineHtml(html.to_owned().into());
    let safe = with_unbroken_formulas(events(source)).into_iter().filter_map(|event| {
        Some(match event {
            Event::InlineMath(tex) => tag(&typeset(&tex, false)),
            Event::DisplayMath(tex) => tag(&format!(r#"<span class="displayed">{}</span>"#, typeset(&tex, true))),
            Event::Start(Tag::Link { dest_url, .. }) => {
                open = Link::to(&dest_url);
                tag(&open.tags(address)[0])
            }
            Event::End(TagEnd::Link) => {
                tag(&std::mem::replace(&mut open, Link::Unknown(String::new())).tags(address)[1])
            }
            Event::Text(text) if matches!(open, Link::Quote(_)) => Event::Text(numeral(&text, language).into()),
            // An image would be fetched from wherever it names, so only its description is kept.
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => return None,
            event => event,
        })
    });
    let mut written = String::new();
    html::push_html(&mut written, safe);
    written.replace("<table>", r#"<div class="displayed"><table>"#).replace("</table>", "</table></div>")
}

/// Turns raw HTML into text, and ties each inline formula to the punctuation that touches it.
fn with_unbroken_formulas(events: Parser<'_>) -> Vec<Event<'_>> {
    let as_text = |event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        event => event,
    };
    let (mut events, mut all) = (events.map(as_text).peekable(), Vec::new());
    let take = |event: Option<&mut Event>, split: fn(&str) -> [&str; 2], taken: usize| {
        let Some(Event::Text(text)) = event else { return String::new() };
        let parts = split(text).map(str::to_owned);
        *text = parts[1 - taken].clone().into();
        parts[taken].clone()
    };
    while let Some(event) = events.next() {
        if matches!(event, Event::InlineMath(_)) {
            let (before, after) = (take(all.last_mut(), split_opening, 1), take(events.peek_mut(), split_closing, 0));
            let [start, end] = [r#"<span class="unbroken">"#, "</span>"].map(|tag| Event::InlineHtml(tag.into()));
            all.extend([start, Event::Text(before.into()), event, Event::Text(after.into()), end]);
        } else {
            all.push(event);
        }
    }
    all
}

/// A quoted number as the lab writes it: `-1.3e-5` is −1.3×10⁻⁵, and `80000` has its thousands marked.
fn numeral(text: &str, language: Language) -> String {
    let plain = match (text.parse(), text.split_once('e').map(|(digits, power)| (digits, power.parse()))) {
        (Ok(count), _) => number::count(count, language),
        (_, Some((digits, Ok(power)))) => format!("{digits}×{}", number::power_of_ten(power)),
        _ => text.to_owned(),
    };
    plain.replace('-', "−")
}
