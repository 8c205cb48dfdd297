//! What the page says beside a figure, and an exported file must therefore say itself.

use super::{Cell, Figure};
use crate::message::{Message, msg};

/// The beginnings of the catalogue keys of the quantities that are measured against the exact or reference solution.
const ERROR_KEYS: [&str; 13] = [
    "errors.axis",
    "norm.",
    "cea.galerkin",
    "cea.excess",
    "cea.least-energy",
    "line.error",
    "line.norm.",
    "line.bounds.h1",
    "line.lax.epsilon",
    "line.lax.true-error",
    "mixed.norm.",
    "residuals.error-axis",
    "residuals.norm.",
];

/// The same for the titles of the figures that measure errors against a function of their own, which is always known.
const OWN_FUNCTION_KEYS: [&str; 3] = ["line.quotients.", "inspect.", "patch."];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    /// The figure belongs to an earlier scene.
    Stale,
    /// Its errors are measured against a reference solution.
    Estimated,
    Singular,
    /// The chosen field does not exist, so that the picture shows only the mesh.
    NoValues,
}

impl Remark {
    pub fn message(self) -> Message {
        match self {
            Self::Stale => msg!("figure.stale"),
            Self::Estimated => msg!("figure.estimated"),
            Self::Singular => msg!("figure.singular"),
            Self::NoValues => msg!("figure.no-values"),
        }
    }
}

impl Figure {
    pub fn title(&self) -> &Message {
        match self {
            Self::Chart(chart) => &chart.title,
            Self::Table(table) | Self::System { table, .. } => &table.title,
            Self::Note(title) | Self::Missing(title, _) => title,
        }
    }

    /// Whether an axis, a series, a column or a row is an error of the discrete solution.
    pub fn shows_errors(&self) -> bool {
        let is_among = |keys: &[&str], name: &Message| keys.iter().any(|key| name.key.starts_with(key));
        let is_error = |name: &Message| is_among(&ERROR_KEYS, name);
        let names_error = match self {
            Self::Chart(chart) => {
                is_error(&chart.y.label) || chart.series.iter().flat_map(|series| &series.label).any(is_error)
            }
            Self::Table(table) => {
                let mut cells = table.rows.iter().flatten();
                table.head.iter().any(is_error) || cells.any(|cell| matches!(cell, Cell::Label(name) if is_error(name)))
            }
            Self::System { .. } | Self::Note(_) | Self::Missing(..) => false,
        };
        names_error && !is_among(&OWN_FUNCTION_KEYS, self.title())
    }
}
