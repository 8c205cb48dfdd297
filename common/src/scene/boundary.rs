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
    pub condition: SideCondition,
}

/// What may hold on a side in the plane.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum SideCondition {
    /// u takes the same values on the side of this name.
    Periodic(String),
    #[serde(untagged)]
    Given(Condition),
}

impl Boundary {
    /// The part that it is on, and for a periodic condition the other.
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        let other = if let SideCondition::Periodic(other) = &self.condition { Some(other.as_str()) } else { None };
        [self.on.as_str()].into_iter().chain(other)
    }

    /// `None` if it is periodic.
    pub fn given(&self) -> Option<&Condition> {
        self.condition.given()
    }
}

impl SideCondition {
    /// `None` if it is periodic.
    pub fn given(&self) -> Option<&Condition> {
        if let Self::Given(condition) = self { Some(condition) } else { None }
    }
}

impl From<Condition> for SideCondition {
    fn from(condition: Condition) -> Self {
        Self::Given(condition)
    }
}

impl Default for SideCondition {
    fn default() -> Self {
        Condition::default().into()
    }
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
    periodic: Option<String>,
}

impl TryFrom<Entry> for Boundary {
    type Error = &'static str;

    fn try_from(entry: Entry) -> Result<Self, Self::Error> {
        let condition = match (entry.dirichlet, entry.neumann, entry.robin, entry.periodic) {
            (Some(g), None, None, None) => Condition::Dirichlet(g).into(),
            (None, Some(g), None, None) => Condition::Neumann(g).into(),
            (None, None, Some(robin), None) => Condition::Robin(robin).into(),
            (None, None, None, Some(other)) => SideCondition::Periodic(other),
            _ => return Err("expected one of dirichlet, neumann, robin and periodic"),
        };
        Ok(Self { on: entry.on, condition })
    }
}
