//! What a table holds. Cells keep their numbers unrounded, so that an export loses no digits.

use serde::{Deserialize, Serialize};

use crate::message::{Language, Message, msg, number};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub title: Message,
    pub head: Vec<Message>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cell {
    Empty,
    Count(usize),
    /// Shown with this many significant digits.
    Number(f64, usize),
    /// Shown with this many decimals.
    Fixed(f64, usize),
    /// A numerator and a denominator. A whole number is shown without its denominator of 1.
    Fraction(i64, i64),
    Text(String),
    Label(Message),
}

impl Cell {
    pub fn number(value: impl Into<Option<f64>>) -> Self {
        value.into().map_or(Self::Empty, |value| Self::Number(value, 3))
    }

    /// Stands for an error so small that only round-off is left of it.
    pub fn round_off() -> Self {
        Self::Label(msg!("errors.only-round-off"))
    }

    /// This cell, or [`Self::round_off`] in place of its number.
    pub fn unless_round_off(self, is_round_off: bool) -> Self {
        if is_round_off && self != Self::Empty { Self::round_off() } else { self }
    }

    pub fn order(value: impl Into<Option<f64>>) -> Self {
        value.into().map_or(Self::Empty, |value| Self::Fixed(value, 2))
    }

    pub fn value(&self) -> Option<f64> {
        match *self {
            Self::Count(count) => Some(count as f64),
            Self::Number(value, _) | Self::Fixed(value, _) => Some(value),
            Self::Fraction(above, below) => Some(above as f64 / below as f64),
            Self::Empty | Self::Text(_) | Self::Label(_) => None,
        }
    }

    pub fn text(&self, language: Language) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Count(count) => number::count(*count as u64, language),
            Self::Number(value, digits) => number::significant(*value, *digits),
            Self::Fixed(value, decimals) => {
                let digits = format!("{:.decimals$}", value.abs());
                let negative = *value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit));
                if negative { format!("−{digits}") } else { digits }
            }
            Self::Fraction(whole, 1) => whole.to_string().replace('-', "−"),
            Self::Fraction(numerator, denominator) => format!("{numerator}/{denominator}").replace('-', "−"),
            Self::Text(text) => text.clone(),
            Self::Label(message) => message.text(language),
        }
    }
}
