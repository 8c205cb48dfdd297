//! The problem as a script for FreeFEM or scikit-fem. Users' formulas are printed from their parsed form, and their
//! names are quoted, so nothing that was typed is ever run.

mod boundary_values;
mod conditions;
mod freefem;
mod freefem_mesh;
mod labels;
mod line;
mod line_quadrature;
mod materials;
mod meshes;
mod plane;
mod scikit_fem;
mod scikit_fem_helpers;
mod scikit_fem_mesh;
mod statement;

use std::collections::BTreeMap;

use common::formula::{Dialect, Formula};
use common::message::{Language, Message, Refusal, msg};

use super::{joined, put};

pub use freefem::write as freefem;
pub use line::{Line, write as scikit_fem_line};
pub use plane::Plane;
pub use scikit_fem::write as scikit_fem;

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

fn code(formula: &Formula, dialect: Dialect) -> Result<String, Refusal> {
    formula.check_code(dialect).map(|()| formula.code(dialect))
}

/// A JSON string, which is also a Python one, and stays on one line.
fn quoted(name: &str) -> String {
    serde_json::Value::from(name).to_string()
}
