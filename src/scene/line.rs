//! The choices of the one-dimensional labs.

use serde::{Deserialize, Serialize};

use super::{Text, is_default};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    #[serde(rename = "FD")]
    Differences,
    P1,
    P2,
    P3,
    #[serde(rename = "collocation")]
    Collocation,
    #[serde(rename = "subdomain")]
    Subdomain,
    #[serde(rename = "least-squares")]
    LeastSquares,
    #[serde(rename = "galerkin")]
    Galerkin,
}

/// The spaces of the mixed form: the flux's first, then u's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pair {
    #[serde(rename = "P1-P0")]
    P1P0,
    #[serde(rename = "P1-P1")]
    P1P1,
    #[serde(rename = "P2-P0")]
    P2P0,
}

/// A ready-made basis of this many functions, which follows the interval and the conditions at its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Family {
    Polynomial(usize),
    Sine(usize),
}

/// What to compute beyond the solution and its errors.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
    /// The energy and Galerkin orthogonality, of u_h and of u_h with the nudges.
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

/// Moves the value at the free node nearest to `at` away from u_h.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Nudge {
    pub at: f64,
    pub by: f64,
}

/// Difference quotients of a function at a point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Quotients {
    pub function: Text,
    pub at: f64,
    pub step: f64,
}

/// How the page shows the one-dimensional labs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LineView {
    /// Methods drawn beside the scene's own.
    #[serde(skip_serializing_if = "is_default")]
    pub overlay: Vec<Method>,
    #[serde(skip_serializing_if = "is_default")]
    pub model: Option<Model>,
    #[serde(skip_serializing_if = "is_default")]
    pub flux: bool,
    /// How much of the sawtooth is added to the least-norm solution, as a share of that solution's height.
    #[serde(skip_serializing_if = "is_default")]
    pub sawtooth: f64,
}

/// The physics that names u, its flux and the coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Model {
    Bar,
    String,
    Heat,
    Electrostatics,
}

impl Default for Quotients {
    fn default() -> Self {
        Self { function: "exp(x) sin(3x)".into(), at: 0.5, step: 0.2 }
    }
}

impl Method {
    pub const ON_A_MESH: [Self; 4] = [Self::Differences, Self::P1, Self::P2, Self::P3];
    pub const WEIGHTED: [Self; 4] = [Self::Collocation, Self::Subdomain, Self::LeastSquares, Self::Galerkin];

    /// As a scene spells it.
    pub fn name(self) -> &'static str {
        ["FD", "P1", "P2", "P3", "collocation", "subdomain", "least-squares", "galerkin"][self as usize]
    }

    /// The degree of u_h between the vertices. The values of finite differences are joined by straight lines.
    pub fn degree(self) -> usize {
        match self {
            Self::P2 => 2,
            Self::P3 => 3,
            _ => 1,
        }
    }
}

impl Pair {
    pub const ALL: [Self; 3] = [Self::P1P0, Self::P1P1, Self::P2P0];

    pub fn name(self) -> &'static str {
        ["P1–P0", "P1–P1", "P2–P0"][self as usize]
    }

    pub fn degrees(self) -> [usize; 2] {
        [[1, 0], [1, 1], [2, 0]][self as usize]
    }
}

impl Model {
    pub const ALL: [Self; 4] = [Self::Bar, Self::String, Self::Heat, Self::Electrostatics];

    pub fn name(self) -> &'static str {
        ["bar", "string", "heat", "electrostatics"][self as usize]
    }

    /// Heat and electric displacement point down the gradient.
    pub fn flux_sign(self) -> f64 {
        if matches!(self, Self::Heat | Self::Electrostatics) { -1.0 } else { 1.0 }
    }
}
