//! The flux of a finite element function at single points.

use common::geometry::{Point, dot, lerp};
use common::message::Refusal;

use super::problem::{Problem, times};
use super::triangle::{inwards, on_side};
use crate::fem::boundary_data::{inset_of, value_or_limit};
use crate::fem::function::Function;
use crate::fem::quadrature::gauss_legendre;
use crate::mesh::{Coordinates, Face};

/// A∇u_h. A is read just inside the triangle, so as to be from the same side of any jump as ∇u_h.
pub fn conormal_gradient(
    u_h: &Function,
    problem: &Problem,
    triangle: usize,
    lambda: Coordinates,
) -> Result<Point, Refusal> {
    let (space, inside) = (&u_h.space, inwards(lambda, inset_of(u_h.space.mesh.corners(triangle))));
    let diffusion = problem.material(&space.mesh, triangle).operator.diffusion();
    let [a11, a12, a21, a22] = diffusion.map(|a| value_or_limit(a, &space.geometry, triangle, inside));
    Ok(times([a11?, a12?, a21?, a22?], u_h.gradient_on(triangle, lambda)))
}

/// The Gauss points of two edges that are one, or are periodic twins. Each comes with the length that it stands for, and
/// with the sum of (A∇u_h)·n out of the two triangles.
pub fn flux_jumps(u_h: &Function, problem: &Problem, edges: [Face; 2]) -> Result<Vec<[f64; 2]>, Refusal> {
    let (space, mesh) = (&u_h.space, &u_h.space.mesh);
    let outwards = |edge: Face, t: f64| {
        let (arc, [from, to]) = (mesh.true_edge(&edge), mesh.segment(&edge));
        let normal = arc.normal(lerp(from, to, if space.geometry.bend(edge.cell()).is_some() { t } else { 0.5 }));
        Ok(dot(conormal_gradient(u_h, problem, edge.cell(), on_side(edge.side(), t))?, normal))
    };
    let length = mesh.true_edge(&edges[0]).chord();
    let at_point =
        |(t, weight): (f64, f64)| Ok([weight * length, outwards(edges[0], t)? + outwards(edges[1], 1.0 - t)?]);
    gauss_legendre(space.degree() + 1).into_iter().map(at_point).collect()
}
