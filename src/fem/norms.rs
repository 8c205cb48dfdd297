//! The integral and the norms of a scalar finite element function.

use common::geometry::{cross, scale, sub};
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
    let (is_p1, unit) = (u_h.space.is_p1_on_triangles(), u_h.unit());
    let [integral, squares, slopes] =
        if is_p1 { integrals_of_p1(u_h, unit.recip()) } else { integrals(u_h, unit.recip())? };
    Ok(Measures { integral: unit * integral, l2: unit * squares.sqrt(), h1_seminorm: unit * slopes.sqrt() })
}

/// ∫ v, ∫ v² and ∫ |∇v|², for v = `factor` × u_h.
pub(super) fn integrals(u_h: &Function, factor: f64) -> Result<[f64; 3], Refusal> {
    let (space, v) = (&u_h.space, parameter(0) * known(0, 0));
    let gradient = grad(&v, space.mesh.dimension());
    let integrands = [v.clone(), v.squared(), dot(&gradient, &gradient)];
    let inputs = Inputs { functions: &[u_h], parameters: &[factor], ..Inputs::NONE };
    // Degree 2k is exact on affine cells.
    let (affine, others) = space.cells().partition(|&cell| space.geometry.is_affine_on(cell));
    let over = |cells, extra| {
        let dx = Measure::cells().by(Quadrature::Degree(2 * space.degree() + extra)).within(cells);
        integrate(space, integrands.clone(), &dx, inputs)
    };
    let (first, second) = (over(affine, 0)?, over(others, 2)?);
    Ok(std::array::from_fn(|i| first[i] + second[i]))
}

/// The same from the closed forms of P1's mass and stiffness matrices on triangles, which is several times quicker.
pub(super) fn integrals_of_p1(u_h: &Function, factor: f64) -> [f64; 3] {
    let mesh = &u_h.space.mesh;
    let (mut integral, mut squares, mut slopes) = (0.0, 0.0, 0.0);
    for &[i, j, k] in mesh.triangles() {
        let node = |vertex: u32| (mesh.points()[vertex as usize], factor * u_h.values[vertex as usize]);
        let ((a, v_a), (b, v_b), (c, v_c)) = (node(i), node(j), node(k));
        let (area, sum) = (0.5 * cross(sub(b, a), sub(c, a)), v_a + v_b + v_c);
        let [x, y] = sub(scale(sub(b, a), v_c - v_a), scale(sub(c, a), v_b - v_a));
        integral += area * sum;
        squares += area * (v_a * v_a + v_b * v_b + v_c * v_c + sum * sum);
        slopes += (x * x + y * y) / area;
    }
    [integral / 3.0, squares / 12.0, slopes / 4.0]
}
