//! What is wrong with a formula's text, and where.

use std::ops::Range;

use crate::message::{Message, Place, Refusal, msg};

/// A range of characters in the text as it was typed, counted from 0.
pub type Span = Range<usize>;

/// The result of parsing. The error is boxed to keep the stack frames of the recursive parser small.
pub type Parsed<T> = Result<T, Box<Fault>>;

/// A syntax error: what is wrong, and at which characters.
#[derive(Debug)]
pub struct Fault {
    span: Span,
    problem: Message,
    /// The unknown name, if making it a parameter would mend the formula.
    parameter: Option<String>,
}

impl Fault {
    pub fn new(span: Span, problem: Message) -> Box<Self> {
        Box::new(Self { span, problem, parameter: None })
    }

    pub fn offering(parameter: String, span: Span, problem: Message) -> Box<Self> {
        Box::new(Self { span, problem, parameter: Some(parameter) })
    }

    pub fn refusal(self, field: &str) -> Refusal {
        let Span { start, end } = self.span;
        let place = self.parameter.map_or(Place::Text { start, end }, |name| Place::Name { name, start, end });
        Refusal::new(field, located(start, self.problem)).at(place)
    }
}

pub fn located(start: usize, problem: Message) -> Message {
    msg!("formula.at", position = start + 1, problem = problem)
}

/// A user's text, cut to a length that a message can quote.
pub fn quoted(text: impl IntoIterator<Item = char>) -> String {
    const LONGEST: usize = 40;
    let mut text = text.into_iter();
    let start: String = text.by_ref().take(LONGEST).collect();
    if text.next().is_some() { start + "…" } else { start }
}
