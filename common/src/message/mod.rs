//! Text for people. Code names a message by its key; the words are in `common/messages` and `www/messages`.

mod catalogue;
pub mod number;
pub mod punctuation;
mod refusal;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use catalogue::{Language, add_catalogue, tex_as_text};
pub use refusal::{Place, Refusal};

/// A catalogue key with the values of its `{placeholders}`, to be put into words in the reader's language.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    #[serde(rename = "$key")]
    pub key: Cow<'static, str>,
    pub args: Vec<(Cow<'static, str>, Arg)>,
}

/// The value of a placeholder in a message.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Arg {
    Text(String),
    Count(u64),
    Nested(Message),
}

/// Makes a [`Message`] from its key and its placeholders: `msg!("scene.unknown-key", key = name)`.
#[macro_export]
macro_rules! msg {
    ($key:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::message::Message::new($key)$(.with(stringify!($name), $value))*
    };
}
pub use msg;

/// A piece of a message: words, or the TeX that the catalogue puts between dollar signs.
#[derive(Debug, PartialEq)]
pub enum Run {
    Words(String),
    Tex(&'static str),
}

impl Message {
    pub fn new(key: impl Into<Cow<'static, str>>) -> Self {
        Self { key: key.into(), args: Vec::new() }
    }

    pub fn with(mut self, name: &'static str, value: impl Into<Arg>) -> Self {
        self.args.push((name.into(), value.into()));
        self
    }

    /// The message as plain text, with any TeX reduced to Unicode.
    pub fn text(&self, language: Language) -> String {
        let plain = |run| match run {
            Run::Words(words) => words,
            Run::Tex(tex) => catalogue::tex_as_text(tex),
        };
        self.runs(language).into_iter().map(plain).collect()
    }

    /// The message as pieces of words and of TeX.
    /// Placeholders are filled only outside TeX, and their values are not parsed, so that a user's text stays text.
    pub fn runs(&self, language: Language) -> Vec<Run> {
        // A message may have a singular form, for a count of one.
        let is_singular = self.args.iter().any(|(name, value)| name == "count" && *value == Arg::Count(1));
        let singular = is_singular.then(|| catalogue::look_up(&format!("{}.one", self.key), language)).flatten();
        let Some(template) = singular.or_else(|| catalogue::look_up(&self.key, language)) else {
            return vec![Run::Words(self.key.to_string())];
        };
        let mut runs = Vec::new();
        for (index, part) in template.split('$').enumerate() {
            if index % 2 == 1 {
                runs.push(Run::Tex(part));
                continue;
            }
            for (index, piece) in part.split(['{', '}']).enumerate() {
                match self.args.iter().find(|(name, _)| index % 2 == 1 && name == piece) {
                    Some((_, Arg::Text(text))) => runs.push(Run::Words(text.clone())),
                    Some((_, Arg::Count(count))) => runs.push(Run::Words(number::count(*count, language))),
                    Some((_, Arg::Nested(message))) => runs.extend(message.runs(language)),
                    None => runs.push(Run::Words(piece.to_owned())),
                }
            }
        }
        runs
    }
}

/// Replaces each serialised [`Message`] inside `value` by its words.
pub fn spell_out(value: &mut Value, language: Language) {
    match value {
        Value::Object(map) if map.contains_key("$key") => {
            if let Ok(message) = Message::deserialize(&*value) {
                *value = message.text(language).into();
            }
        }
        Value::Object(map) => map.values_mut().for_each(|item| spell_out(item, language)),
        Value::Array(items) => items.iter_mut().for_each(|item| spell_out(item, language)),
        _ => {}
    }
}

impl From<&'static str> for Message {
    fn from(key: &'static str) -> Self {
        Self::new(key)
    }
}

impl From<&str> for Arg {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Arg {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<usize> for Arg {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<f64> for Arg {
    fn from(value: f64) -> Self {
        Self::Text(number::brief(value, 4))
    }
}

impl From<[f64; 2]> for Arg {
    fn from(point: [f64; 2]) -> Self {
        // Hide a coordinate that is only round-off beside the other, as sin π is beside cos π.
        let [x, y] = point.map(|value| if value.abs() < 1e-14 * (point[0] + point[1]).abs() { 0.0 } else { value });
        Self::Text(format!("({}, {})", number::brief(x, 4), number::brief(y, 4)))
    }
}

impl From<Message> for Arg {
    fn from(message: Message) -> Self {
        Self::Nested(message)
    }
}
