//! Three quadrature rules on one triangle.

use serde::{Deserialize, Serialize};

use super::triangle::Shape;
use crate::figure::Chart;
use crate::geometry::Point;

/// The catalogue keys of the rules' names.
pub const RULES: [&str; 3] = ["inspect.rule.vertices", "inspect.rule.barycentre", "inspect.rule.midpoints"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QuadratureFacts {
    pub shape: Shape,
    /// The value that the rules are compared with, from a rule of degree 8 on 1,024 pieces.
    pub integral: f64,
    /// The possible error of `integral`, if that is more than round-off.
    pub doubt: Option<f64>,
    /// In the order of [`RULES`].
    pub rules: Vec<RuleResult>,
    /// Absent if every rule is exact.
    pub chart: Option<Chart>,
}

/// The result of one quadrature rule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RuleResult {
    /// The rule's points, with the integrand there if it is finite.
    pub points: Vec<(Point, Option<f64>)>,
    pub value: Option<f64>,
    /// The rule's error, `value` − `integral`: 0 if they agree to round-off, and absent if
    /// `integral` is too uncertain to tell.
    pub error: Option<f64>,
}
