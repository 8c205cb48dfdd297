//! The results of the experiments on convergence, conditioning and spectra.

use serde::{Deserialize, Serialize};

use super::{Norms, Warning};
use crate::geometry::Point;
use crate::scene::is_default;

/// The orders that theory expects under uniform refinement.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Prediction {
    /// A norm is left out where theory gives no order.
    pub order: Norms,
    /// False if a hypothesis could not be checked.
    pub certain: bool,
    /// Why these orders, and then why the observed ones differ, if they do.
    pub reasons: Vec<Warning>,
    /// The places that the reasons name.
    #[serde(skip_serializing_if = "is_default")]
    pub points: Vec<Point>,
}

/// Céa's lemma, in the H¹ seminorm.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Cea {
    /// |u − Πu|₁
    #[serde(skip_serializing_if = "is_default")]
    pub interpolation: Option<f64>,
    /// The least |u − v_h|₁.
    #[serde(skip_serializing_if = "is_default")]
    pub best: Option<f64>,
    /// M/α
    #[serde(skip_serializing_if = "is_default")]
    pub constant: Option<f64>,
    /// `constant` × `best`
    #[serde(skip_serializing_if = "is_default")]
    pub bound: Option<f64>,
    /// Why there is no bound.
    #[serde(skip_serializing_if = "is_default")]
    pub withheld: Option<Warning>,
    /// J(u_h), for a symmetric and coercive form.
    #[serde(skip_serializing_if = "is_default")]
    pub energy: Option<f64>,
    /// J(u), if u_h lies in the set over which u minimises J.
    #[serde(skip_serializing_if = "is_default")]
    pub least_energy: Option<f64>,
}

/// The conditioning of the stiffness and mass matrices on one mesh.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Conditioning {
    pub stiffness: Ends,
    pub mass: Ends,
    /// The least C with ‖∇v_h‖ ≤ C ‖v_h‖/h.
    #[serde(skip_serializing_if = "is_default")]
    pub inverse_inequality: Option<f64>,
    /// The iterations that conjugate gradients need. Absent unless the matrix is symmetric and definite.
    #[serde(skip_serializing_if = "is_default")]
    pub cg_iterations: Option<f64>,
    /// The power of h that each of these has followed since the level before.
    #[serde(skip_serializing_if = "is_default")]
    pub slope: Option<Box<Conditioning>>,
}

/// The least and greatest eigenvalue of a matrix, and its condition number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Ends {
    #[serde(skip_serializing_if = "is_default")]
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub max: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub condition: Option<f64>,
}

/// The first eigenvalue of −Δ with u = 0 on the whole boundary.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Poincare {
    pub eigenvalue: f64,
    /// 1/√λ₁
    pub constant: f64,
    /// The eigenvalue's limit, as this level and the two before it suggest.
    #[serde(skip_serializing_if = "is_default")]
    pub extrapolated: Option<f64>,
    /// The mode, of unit L² norm, at the scene's probes.
    #[serde(skip_serializing_if = "is_default")]
    pub probes: Vec<f64>,
}

/// The spectrum near zero: λ with a(w, v) = λ ∫ w v for every v.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Modes {
    /// Nearest to zero first.
    pub eigenvalues: Vec<f64>,
    /// How many of all the eigenvalues are negative.
    pub negative: usize,
    /// The mode of the first, of unit L² norm, at the scene's probes.
    #[serde(skip_serializing_if = "is_default")]
    pub probes: Vec<f64>,
}

/// The problem at one value of a parameter.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct SweepStep {
    pub value: f64,
    pub modes: Modes,
    /// |u_h|₁; absent if the matrix is singular.
    #[serde(skip_serializing_if = "is_default")]
    pub h1_seminorm: Option<f64>,
}
