//! Boundary conditions, as the user typed them.

use serde::{Deserialize, Serialize};

use super::Text;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Condition {
    /// u = g
    Dirichlet(Text),
    /// (A∇u)·n = g
    Neumann(Text),
    /// (A∇u)·n + αu = g
    Robin(Robin),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Robin {
    pub alpha: Text,
    pub g: Text,
}

/// A condition on a named part of the boundary.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Entry")]
pub struct Boundary {
    pub on: String,
    #[serde(flatten)]
    pub condition: Condition,
}

impl Condition {
    /// The g of the condition.
    pub fn data(&self) -> &Text {
        match self {
            Self::Dirichlet(g) | Self::Neumann(g) | Self::Robin(Robin { g, .. }) => g,
        }
    }

    pub fn data_mut(&mut self) -> &mut Text {
        match self {
            Self::Dirichlet(g) | Self::Neumann(g) | Self::Robin(Robin { g, .. }) => g,
        }
    }
}

impl Default for Condition {
    fn default() -> Self {
        Self::Dirichlet("0".into())
    }
}

/// Serde cannot name unknown keys beside a flattened enum, so entries are read in this shape.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    on: String,
    dirichlet: Option<Text>,
    neumann: Option<Text>,
    robin: Option<Robin>,
}

impl TryFrom<Entry> for Boundary {
    type Error = &'static str;

    fn try_from(entry: Entry) -> Result<Self, Self::Error> {
        let condition = match (entry.dirichlet, entry.neumann, entry.robin) {
            (Some(g), None, None) => Condition::Dirichlet(g),
            (None, Some(g), None) => Condition::Neumann(g),
            (None, None, Some(robin)) => Condition::Robin(robin),
            _ => return Err("expected one of dirichlet, neumann and robin"),
        };
        Ok(Self { on: entry.on, condition })
    }
}
