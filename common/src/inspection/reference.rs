//! The map from the reference triangle, and the bound on the interpolation error.

use serde::{Deserialize, Serialize};

use super::triangle::Shape;
use crate::figure::Chart;
use crate::geometry::Point;

pub const REFERENCE: [Point; 3] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReferenceFacts {
    pub shape: Shape,
    pub degree: usize,
    /// In degrees.
    pub largest_angle: f64,
    /// ‖B_K‖ ≤ h_K / ρ̂
    pub norm: Bounded,
    /// ‖B_K⁻¹‖ ≤ ĥ / ρ_K
    pub inverse_norm: Bounded,
    /// For m = 1 and 2: |v̂|ₘ ≤ ‖B_K‖ᵐ |det B_K|^(−½) |v|ₘ, and |v|ₘ ≤ ‖B_K⁻¹‖ᵐ |det B_K|^½ |v̂|ₘ.
    pub scaling: [[Bounded; 2]; 2],
    /// |v − Πv|₁ ≤ C hᵏ⁺¹ / ρ |v|ₖ₊₁
    pub error: Bounded,
    /// C
    pub constant: f64,
    /// |v|ₖ₊₁
    pub seminorm: f64,
    /// False if v may have a kink or a jump, which the bound does not allow.
    pub smooth: bool,
    /// The error and its bound as the triangle is flattened onto its longest side. Absent if Πv = v.
    pub chart: Option<Chart>,
}

/// A quantity and its theoretical upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounded {
    pub value: f64,
    pub bound: f64,
}
