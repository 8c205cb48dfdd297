//! The choice of element and of quadrature rule.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub enum ElementKind {
    #[default]
    P1,
    P2,
    P3,
    #[serde(rename = "CR")]
    CrouzeixRaviart,
}

/// Whether P2 and P3 follow a circular boundary (isoparametric edges) or cut it with chords.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum EdgeShape {
    #[default]
    Curved,
    Straight,
}

/// The quadrature rule for the load.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum LoadRule {
    #[default]
    Auto,
    Vertices,
    Barycentre,
    Midpoints,
}

impl LoadRule {
    /// The degree to which the rule is exact, whatever the element.
    pub fn degree(self) -> usize {
        match self {
            Self::Vertices | Self::Barycentre => 1,
            Self::Midpoints => 2,
            Self::Auto => 4,
        }
    }
}

impl ElementKind {
    pub fn degree(self) -> usize {
        match self {
            Self::P1 | Self::CrouzeixRaviart => 1,
            Self::P2 => 2,
            Self::P3 => 3,
        }
    }
}
