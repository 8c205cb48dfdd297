//! The problem as a script for FreeFEM or scikit-fem. Users' formulas are printed from their parsed form, and their
//! names are quoted, so nothing that was typed is ever run.

mod freefem;
mod limits;
mod line;
mod meshes;
mod scikit_fem;
mod statement;

use std::collections::BTreeMap;

use common::message::{Language, Message, msg};

use super::{joined, put};

pub use freefem::write as freefem;
pub use line::{Line, write as scikit_fem_line};
pub use scikit_fem::write as scikit_fem;
pub use statement::Plane;

/// Lines of comments and data are broken at about this many characters.
const WIDTH: usize = 100;

struct Script {
    text: String,
    /// What begins a comment.
    marker: &'static str,
    language: Language,
}

impl Script {
    /// A script that opens with what it is, how to run it, and what the reader should know about the problem.
    fn new(
        marker: &'static str,
        usage: Message,
        parameters: &BTreeMap<String, f64>,
        notes: &[Message],
        language: Language,
    ) -> Self {
        let mut script = Self { text: String::new(), marker, language };
        script.comment("", &msg!("export.script.heading"));
        script.comment("", &usage);
        let values = parameters.iter().map(|(name, value)| format!("{name} = {value}"));
        let parameters = (values.len() > 0).then(|| msg!("export.script.parameters", values = joined(values, ", ")));
        for note in parameters.iter().chain(notes) {
            put!(script.text, "{marker}");
            script.comment("", note);
        }
        script
    }

    /// Adds lines of code. A line `@key` becomes a comment, from the catalogue's `export.script.key`.
    fn code(&mut self, lines: &str) {
        for line in lines.split('\n') {
            let rest = line.trim_start();
            match rest.strip_prefix('@').filter(|key| key.starts_with(char::is_lowercase)) {
                Some(key) => self.comment(&line[..line.len() - rest.len()], &msg!(format!("export.script.{key}"))),
                None => put!(self.text, "{line}"),
            }
        }
    }

    fn comment(&mut self, indent: &str, message: &Message) {
        let words = message.text(self.language).replace(char::is_control, " ");
        for line in filled(words.split_whitespace()) {
            put!(self.text, "{indent}{} {line}", self.marker);
        }
    }
}

/// Words, as many to a line as fit.
fn filled(words: impl Iterator<Item = impl AsRef<str>>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.as_ref().len() < WIDTH) {
            Some(line) => line.extend([" ", word.as_ref()]),
            None => lines.push(word.as_ref().to_owned()),
        }
    }
    lines
}

/// A JSON string, which is also a Python one, and stays on one line.
fn quoted(name: &str) -> String {
    serde_json::Value::from(name).to_string()
}
