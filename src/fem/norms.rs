//! The integral and the norms of a scalar finite element function.

use common::message::Refusal;

use super::Inputs;
use super::assembly::integrate;
use super::function::Function;
use crate::form::{Measure, Quadrature, dot, grad, known, parameter};

#[derive(Clone, Copy, Debug, Default)]
pub struct Measures {
    pub integral: f64,
    pub l2: f64,
    /// Taken cell by cell, so it is the broken seminorm of a function that jumps.
    pub h1_seminorm: f64,
}

pub fn measures(u_h: &Function) -> Result<Measures, Refusal> {
    let (space, unit) = (&u_h.space, u_h.unit());
    let v = parameter(0) * known(0, 0);
    let gradient = grad(&v, space.mesh.dimension());
    let dx =
        Measure::cells().by(Quadrature::Degree(2 * space.degree() + if space.geometry.is_affine() { 0 } else { 2 }));
    let inputs = Inputs { functions: &[u_h], parameters: &[unit.recip()], ..Inputs::NONE };
    let [integral, squares, slopes] =
        integrate(space, [v.clone(), v.squared(), dot(&gradient, &gradient)], &dx, inputs)?;
    Ok(Measures { integral: unit * integral, l2: unit * squares.sqrt(), h1_seminorm: unit * slopes.sqrt() })
}
