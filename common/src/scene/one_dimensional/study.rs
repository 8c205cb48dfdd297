//! What the one-dimensional labs compute beyond the solution.

use serde::{Deserialize, Serialize};

use crate::scene::{Text, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct IntervalStudy {
    #[serde(skip_serializing_if = "is_default")]
    pub line: LineStudy,
    /// Solve on this many meshes: the scene's own, and each one refined.
    #[serde(skip_serializing_if = "is_default")]
    pub levels: Option<u32>,
    /// `false` leaves the error norms out.
    #[serde(skip_serializing_if = "is_default")]
    pub errors: Option<bool>,
    /// The extreme eigenvalues of the matrix.
    #[serde(skip_serializing_if = "is_default")]
    pub spectrum: bool,
}

/// What to compute beyond the solution and its errors.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct LineStudy {
    /// The matrix and the load.
    #[serde(skip_serializing_if = "is_default")]
    pub system: bool,
    /// The interpolation error, with its bounds and Céa's.
    #[serde(skip_serializing_if = "is_default")]
    pub bounds: bool,
    /// The same errors as k_max/k_min grows.
    #[serde(skip_serializing_if = "is_default")]
    pub contrast: bool,
    /// The energy and Galerkin orthogonality, of u_h and of u_h perturbed by `nudges`.
    #[serde(skip_serializing_if = "is_default")]
    pub energy: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub nudges: Vec<Nudge>,
    #[serde(skip_serializing_if = "is_default")]
    pub quotients: Option<Quotients>,
    /// Brezzi's two constants.
    #[serde(skip_serializing_if = "is_default")]
    pub inf_sup: bool,
}

/// A perturbation of u_h: adds `by` to its value at the free node nearest to `at`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Nudge {
    pub at: f64,
    pub by: f64,
}

/// Difference quotients of a function at a point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Quotients {
    pub function: Text,
    pub at: f64,
    pub step: f64,
}

impl Default for Quotients {
    fn default() -> Self {
        Self { function: "exp(x) sin(3x)".into(), at: 0.5, step: 0.2 }
    }
}

impl IntervalStudy {
    pub fn wants_errors(&self) -> bool {
        self.errors != Some(false)
    }
}
