//! The coefficients of the plane's equation, as the user typed them.

use serde::{Deserialize, Serialize};

use crate::formula::{Formula, Scope};
use crate::scene::{Sign, Text, is_default};

/// ∓div(A∇u) + b·∇u + c u = f. An absent coefficient is 1 for A and f, and 0 for b and c.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct PlaneEquation {
    #[serde(skip_serializing_if = "is_default")]
    pub sign: Sign,
    #[serde(rename = "A", skip_serializing_if = "is_default")]
    pub a: Option<Diffusion>,
    #[serde(skip_serializing_if = "is_default")]
    pub b: Option<[Text; 2]>,
    #[serde(skip_serializing_if = "is_default")]
    pub c: Option<Text>,
    #[serde(skip_serializing_if = "is_default")]
    pub f: Option<Text>,
}

/// The diffusion coefficient A: a scalar or a 2 × 2 matrix.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum Diffusion {
    Scalar(Text),
    Matrix([[Text; 2]; 2]),
}

impl PlaneEquation {
    /// The left side for a given u, symbolically. `None` if a coefficient cannot be read.
    pub(super) fn apply(&self, u: &Formula, scope: &Scope) -> Option<Formula> {
        let read = |text: &Text| Formula::parse(&text.0, "equation", scope).ok();
        let (u_x, u_y) = (u.derivative(0), u.derivative(1));
        let dot_gradient = |[p, q]: &[Text; 2]| Some(read(p)? * u_x.clone() + read(q)? * u_y.clone());
        let flux = match &self.a {
            None => [u_x.clone(), u_y.clone()],
            Some(Diffusion::Scalar(a)) => [read(a)? * u_x.clone(), read(a)? * u_y.clone()],
            Some(Diffusion::Matrix([first, second])) => [dot_gradient(first)?, dot_gradient(second)?],
        };
        let divergence = flux[0].derivative(0) + flux[1].derivative(1);
        let zero = || Some(Formula::constant(0.0));
        let convection = self.b.as_ref().map_or_else(zero, dot_gradient)?;
        let lower_order = convection + self.c.as_ref().map_or_else(zero, read)? * u.clone();
        Some(if self.sign == Sign::Minus { lower_order - divergence } else { lower_order + divergence })
    }
}
