//! Bad input: which field, why, and where.

use serde::{Deserialize, Serialize};

use super::{Language, Message};

/// Why a scene or a file was not accepted. It displays as a sentence in English.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", .message.text(Language::English))]
pub struct Refusal {
    pub field: String,
    pub message: Message,
    pub place: Option<Box<Place>>,
}

/// What the page highlights for a refusal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Place {
    /// Characters of a formula, counted from 0, with the end excluded.
    Text { start: usize, end: usize },
    /// A name in a formula that could become a parameter.
    Name { name: String, start: usize, end: usize },
    /// Points and polylines in the plane: a crossing with its two edges, a stray hole.
    Plane { points: Vec<[f64; 2]>, paths: Vec<Vec<[f64; 2]>> },
}

impl Refusal {
    pub fn new(field: impl Into<String>, message: Message) -> Self {
        Self { field: field.into(), message, place: None }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place: Some(Box::new(place)), ..self }
    }

    pub fn at_point(self, point: [f64; 2]) -> Self {
        self.at(Place::Plane { points: vec![point], paths: Vec::new() })
    }

    /// The dotted path of the key at fault, such as `equation.f` or `boundary.0.dirichlet`.
    pub fn field(&self) -> &str {
        &self.field
    }
}
