//! The error estimate, and the steps of adaptive refinement.

use serde::{Deserialize, Serialize};

use super::Errors;
use crate::geometry::Point;
use crate::scene::is_default;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct AdaptStep {
    pub unknowns: usize,
    pub triangles: usize,
    /// The residual estimate η of the error in energy.
    pub estimate: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub errors: Option<Errors>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct EstimateFacts {
    /// η
    pub total: f64,
    /// The greatest η_K.
    pub max: f64,
    /// The barycentre of the triangle with the greatest η_K.
    pub at: Point,
    /// How many triangles the next step would mark.
    pub marked: usize,
}

/// The slope of the H¹ error against the unknowns, on logarithmic axes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Rates {
    #[serde(skip_serializing_if = "is_default")]
    pub adaptive: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub uniform: Option<f64>,
}
