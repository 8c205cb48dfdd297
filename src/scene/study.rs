//! What to compute beyond the solution.

use serde::{Deserialize, Serialize};

use super::{Text, is_default};
use crate::geometry::Point;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Study {
    #[serde(skip_serializing_if = "is_default")]
    pub line: super::LineStudy,
    #[serde(skip_serializing_if = "is_default")]
    pub levels: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub errors: Option<bool>,
    #[serde(skip_serializing_if = "is_default")]
    pub spectrum: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub prediction: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub cea: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub conditioning: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub poincare: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub modes: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub characteristics: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub sweep: Option<Sweep>,
    #[serde(skip_serializing_if = "is_default")]
    pub adapt: Option<Adapt>,
    #[serde(skip_serializing_if = "is_default")]
    pub estimate: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub quality: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub flux: bool,
    /// The ends of a line along which to give u_h.
    #[serde(skip_serializing_if = "is_default")]
    pub cut: Option<[Point; 2]>,
    /// The linear u of a patch test.
    #[serde(skip_serializing_if = "is_default")]
    pub patch: Option<Text>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Adapt {
    pub max_unknowns: usize,
    /// Stops after this many refinements.
    #[serde(default, skip_serializing_if = "is_default")]
    pub steps: Option<u32>,
    /// The share of the squared estimate that the marked triangles hold; a half if absent.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bulk: Option<f64>,
}

/// Runs one of the scene's parameters through a range, in equal steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    pub parameter: String,
    pub from: f64,
    pub to: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub steps: Option<u32>,
}

impl Study {
    pub fn wants_errors(&self) -> bool {
        self.errors != Some(false) || self.cea
    }
}
