//! Where a JSON document departs from the scene format, in words from the catalogue.

use std::fmt::Display;

use serde::de;

use super::json::Json;
use crate::formula::quoted;
use crate::message::{Message, Refusal, msg};

/// The field of a refusal that concerns the whole document.
pub const WHOLE: &str = "scene";

#[derive(Debug, thiserror::Error)]
#[error("{problem:?} at {path:?}")]
pub struct Mismatch {
    /// From the key at fault outwards.
    path: Vec<String>,
    problem: Problem,
}

#[derive(Debug)]
enum Problem {
    Said(Box<Message>),
    UnknownKey(Box<Message>),
    /// A value that serde could not take, described once it is known. What was wanted follows from the path.
    Shape(Option<Box<Message>>),
}

impl Mismatch {
    pub fn new(message: Message) -> Self {
        Self { path: Vec::new(), problem: Problem::Said(Box::new(message)) }
    }

    pub fn unknown(key: &str, known: &[&'static str]) -> Self {
        let key = quoted(key.chars());
        let message = match nearest(&key, known) {
            Some(near) => msg!("scene.misspelt-key", key = key, near = near),
            None => msg!("scene.unknown-key", key = key, known = known.join(", ")),
        };
        Self { path: Vec::new(), problem: Problem::UnknownKey(Box::new(message)) }
    }

    pub fn expected(wanted: Message, found: &Json) -> Self {
        Self::new(msg!("scene.expected", wanted = wanted, found = found.described()))
    }

    pub fn under(mut self, key: impl Display) -> Self {
        self.path.push(quoted(key.to_string().chars()));
        self
    }

    pub fn about(mut self, value: &Json) -> Self {
        if let Problem::Shape(found @ None) = &mut self.problem {
            *found = Some(Box::new(value.described()));
        }
        self
    }

    /// The path to the key at fault, if the fault is that the key is unknown.
    pub fn unknown_key(&self) -> Option<Vec<String>> {
        matches!(self.problem, Problem::UnknownKey(_)).then(|| self.path.iter().rev().cloned().collect())
    }

    pub fn refusal(mut self) -> Refusal {
        self.path.reverse();
        let path: Vec<&str> = self.path.iter().map(String::as_str).collect();
        let (depth, message) = match (self.problem, &path[..]) {
            // These have one form in the plane and another on the line, so the message gives both.
            (_, ["equation", "b", ..]) => (2, msg!("scene.convection")),
            (_, ["probes", _, ..]) => (2, msg!("scene.site")),
            (_, ["mesh", "points", _, ..]) => (3, msg!("scene.site")),
            (Problem::Said(message) | Problem::UnknownKey(message), _) => (path.len(), *message),
            (_, ["boundary", _]) => (2, msg!("scene.exactly-one", keys = "dirichlet, neumann, robin, periodic")),
            (_, [.., "sides", _]) => (path.len(), msg!("scene.side")),
            (_, ["equation", "A"] | ["materials", _, "A"]) => (path.len(), msg!("scene.diffusion")),
            (Problem::Shape(Some(found)), _) => {
                (path.len(), msg!("scene.expected", wanted = msg!("scene.a-formula"), found = *found))
            }
            (Problem::Shape(None), _) => (path.len(), msg!("scene.invalid")),
        };
        Refusal::new(if path.is_empty() { WHOLE.to_owned() } else { path[..depth].join(".") }, message)
    }
}

impl de::Error for Mismatch {
    fn custom<T: Display>(_: T) -> Self {
        Self { path: Vec::new(), problem: Problem::Shape(None) }
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self::unknown(key, known)
    }

    fn unknown_variant(value: &str, known: &'static [&'static str]) -> Self {
        let value = quoted(value.chars());
        Self::new(match nearest(&value, known) {
            Some(near) => msg!("scene.misspelt-choice", value = value, near = near, known = known.join(", ")),
            None => msg!("scene.unknown-choice", value = value, known = known.join(", ")),
        })
    }

    fn missing_field(key: &'static str) -> Self {
        Self::new(msg!("scene.missing-key", key = key)).under(key)
    }
}

/// The known word that `word` may be a misspelling of.
/// Words as short as `f` and `P1` are all one letter apart, so only their case may differ.
fn nearest(word: &str, known: &[&'static str]) -> Option<&'static str> {
    let word = word.to_lowercase();
    let scored = known.iter().map(|&known| (strsim::osa_distance(&word, &known.to_lowercase()), known));
    let is_near =
        |&(distance, known): &(usize, &str)| distance <= word.len().max(known.len()) / 3 || word == known.repeat(2);
    scored.filter(is_near).min_by_key(|scored| scored.0).map(|scored| scored.1)
}
