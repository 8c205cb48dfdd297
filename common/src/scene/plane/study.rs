//! What the plane lab computes beyond the solution.

use serde::{Deserialize, Serialize};

use crate::geometry::Point;
use crate::scene::{LineStudy, Text, is_default};

/// Dörfler's parameter unless the scene gives another: the marked triangles hold this fraction of the squared estimate.
pub const USUAL_BULK: f64 = 0.5;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct PlaneStudy {
    /// Has no effect in the plane. Stored scenes of version 1 may hold it.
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
    /// The orders of convergence that theory predicts.
    #[serde(skip_serializing_if = "is_default")]
    pub prediction: bool,
    /// The terms of Céa's lemma.
    #[serde(skip_serializing_if = "is_default")]
    pub cea: bool,
    /// The condition numbers of the stiffness and mass matrices.
    #[serde(skip_serializing_if = "is_default")]
    pub conditioning: bool,
    /// The domain's first eigenvalue and Poincaré constant.
    #[serde(skip_serializing_if = "is_default")]
    pub poincare: bool,
    /// The eigenvalues of the operator that are nearest to zero.
    #[serde(skip_serializing_if = "is_default")]
    pub modes: bool,
    /// The characteristic curves, where the equation is hyperbolic.
    #[serde(skip_serializing_if = "is_default")]
    pub characteristics: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub sweep: Option<Sweep>,
    #[serde(skip_serializing_if = "is_default")]
    pub adapt: Option<Adapt>,
    /// The residual estimate of the error.
    #[serde(skip_serializing_if = "is_default")]
    pub estimate: bool,
    /// The shapes of the triangles.
    #[serde(skip_serializing_if = "is_default")]
    pub quality: bool,
    /// The flux at the probes and through the boundary.
    #[serde(skip_serializing_if = "is_default")]
    pub flux: bool,
    /// The ends of a line along which to give u_h.
    #[serde(skip_serializing_if = "is_default")]
    pub cut: Option<[Point; 2]>,
    /// The linear u of a patch test.
    #[serde(skip_serializing_if = "is_default")]
    pub patch: Option<Text>,
}

/// Refines the mesh adaptively, and reports on the last mesh within `max_unknowns`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Adapt {
    pub max_unknowns: usize,
    /// Stops after this many refinements.
    #[serde(default, skip_serializing_if = "is_default")]
    pub steps: Option<u32>,
    /// Dörfler's parameter: the fraction of the squared estimate that the marked triangles hold; a half if absent.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bulk: Option<f64>,
}

/// Runs one of the scene's parameters through a range, in equal steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    pub parameter: String,
    pub from: f64,
    pub to: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub steps: Option<u32>,
}

impl PlaneStudy {
    pub fn wants_errors(&self) -> bool {
        self.errors != Some(false) || self.cea
    }

    pub fn bulk(&self) -> f64 {
        self.adapt.as_ref().and_then(|adapt| adapt.bulk).unwrap_or(USUAL_BULK)
    }
}
