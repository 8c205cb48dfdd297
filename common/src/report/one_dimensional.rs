//! The keys that the one-dimensional labs add to a report.

use serde::{Deserialize, Serialize};

use super::Norms;
use crate::scene::is_default;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct IntervalResults {
    /// ‖A_h⁻¹‖∞
    #[serde(skip_serializing_if = "is_default")]
    pub stability: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub lax: Option<Lax>,
    #[serde(skip_serializing_if = "is_default")]
    pub approximation: Option<Approximation>,
    #[serde(skip_serializing_if = "is_default")]
    pub contrast: Vec<Contrast>,
    #[serde(skip_serializing_if = "is_default")]
    pub minimum: Option<Minimum>,
    #[serde(skip_serializing_if = "is_default")]
    pub quotients: Option<QuotientFacts>,
    #[serde(skip_serializing_if = "is_default")]
    pub linear_system: Option<DenseSystem>,

    #[serde(skip_serializing_if = "is_default")]
    pub coefficients: Vec<f64>,
    /// ‖L u_N − f‖ in L².
    #[serde(skip_serializing_if = "is_default")]
    pub residual_l2: Option<f64>,

    #[serde(skip_serializing_if = "is_default")]
    pub kernel_dimension: Option<usize>,
    /// max |u_h| over max |u|, which is 1/6 in the limit for P2–P0.
    #[serde(skip_serializing_if = "is_default")]
    pub height_ratio: Option<f64>,
    /// The load's component along the sawtooth (the spurious mode of P1–P1), as a fraction of the load's norm.
    /// There are solutions only if it is zero.
    #[serde(skip_serializing_if = "is_default")]
    pub sawtooth_load: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub inf_sup: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub kernel_coercivity: Option<f64>,
}

/// Bounds on the greatest nodal error of finite differences.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Lax {
    /// ‖A_h⁻¹‖∞ ‖ε‖∞
    pub bound: f64,
    /// (L²/8)(h²/12) max|u⁗|, for the model problem on a uniform mesh.
    #[serde(default, skip_serializing_if = "is_default")]
    pub a_priori: Option<f64>,
}

/// The interpolation error with its bound, and the bound of Céa's lemma.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Approximation {
    /// The norms of u − Πu.
    pub interpolation: Norms,
    /// h^(p+1) and h^p times the L² norm of u's derivative of order p + 1; absent unless u is smooth.
    #[serde(default, skip_serializing_if = "is_default")]
    pub interpolation_bound: Option<Norms>,
    /// Absent unless the form is seen to be coercive.
    #[serde(default, skip_serializing_if = "is_default")]
    pub cea: Option<CeaBound>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct CeaBound {
    /// M/α in the H¹ seminorm.
    pub constant: f64,
    /// M/α in the H¹ norm, with the course's Poincaré inequality ‖v‖ ≤ L‖v′‖.
    pub constant_h1: f64,
    /// `constant` × |u − Πu|₁
    pub bound: f64,
}

/// Errors in the H¹ seminorm when the coefficient k is rescaled to another ratio k_max/k_min.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Contrast {
    pub ratio: f64,
    pub error: f64,
    pub interpolation: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub bound: Option<f64>,
}

/// The energy J of u, of u_h and of a perturbed u_h, to show that u_h minimises J over the finite element space.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Minimum {
    /// J(u)
    pub exact: f64,
    pub galerkin: Candidate,
    /// u_h with the changes to its nodal values that `study.nudges` lists.
    pub nudged: Candidate,
}

/// A function v of the finite element space: its energy, and how far it is from Galerkin orthogonality.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Candidate {
    /// J(v)
    pub energy: f64,
    /// max |a(u − v, φᵢ)| over the unknowns.
    pub orthogonality: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct QuotientFacts {
    pub forward: Quotient,
    pub backward: Quotient,
    pub central: Quotient,
    pub second: Quotient,
}

/// A difference quotient, with the derivative that it approximates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Quotient {
    pub value: f64,
    /// Absent where the function has none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub derivative: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub error: Option<f64>,
}

/// The matrix, by rows, and the load vector, both restricted to the unknowns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct DenseSystem {
    pub matrix: Vec<Vec<f64>>,
    pub load: Vec<f64>,
}
