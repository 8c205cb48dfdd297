//! The flux q = −A∇u_h: at points, and through the boundary.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::fem::cells::for_each_cell;
use crate::fem::element::{Barycentric, inwards, on_side};
use crate::fem::function::Function;
use crate::fem::natural::points_per_edge;
use crate::fem::problem::{Problem, times};
use crate::fem::quadrature::{Rule, gauss_legendre};
use crate::fem::sampling::{inset_of, value_or_limit};
use crate::geometry::{Point, dot, scale};
use crate::labs::plane::meshes::plane_points;
use crate::message::Refusal;
use crate::scene::Site;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flux {
    /// q at each of the scene's probes.
    pub probes: Vec<Point>,
    /// ∫ q·n over each named part of the boundary, and over `all` of it.
    pub outflow: BTreeMap<String, f64>,
    /// What the equation gives for ∫ div q. The whole outflow tends to it as the mesh is refined.
    pub source: f64,
}

impl Flux {
    pub fn of(u: &Function, problem: &Problem, probes: &[Site]) -> Result<Self, Refusal> {
        let probes = plane_points(probes, "probes")?.into_iter().map(|p| flux_at(u, problem, p));
        Ok(Self {
            probes: probes.collect::<Result<_, _>>()?,
            outflow: outflow(u, problem)?,
            source: source(u, problem)?,
        })
    }
}

pub fn flux_at(u: &Function, problem: &Problem, p: Point) -> Result<Point, Refusal> {
    let (triangle, lambda) = u.space.locate(p);
    flux_on(u, problem, triangle, lambda)
}

/// A is read just inside the triangle, so that it is from the same side of any jump as the gradient.
fn flux_on(u: &Function, problem: &Problem, triangle: usize, lambda: Barycentric) -> Result<Point, Refusal> {
    let inside = inwards(lambda, inset_of(u.space.mesh.corners(triangle)));
    let [a11, a12, a21, a22] = problem.operator.diffusion().map(|a| value_or_limit(a, &u.space, triangle, inside));
    Ok(scale(times([a11?, a12?, a21?, a22?], u.on(triangle, lambda).gradient), -1.0))
}

fn outflow(u: &Function, problem: &Problem) -> Result<BTreeMap<String, f64>, Refusal> {
    let (space, mesh) = (&u.space, &u.space.mesh);
    let gauss = gauss_legendre(points_per_edge(space));
    let mut by_part = vec![0.0; mesh.parts.len()];
    for edge in &mesh.boundary {
        let (triangle, side) = (edge.triangle as usize, usize::from(edge.side));
        for &(t, weight) in &gauss {
            let lambda = on_side(side, t);
            let (normal, length) = space.map(triangle).jacobian(&space.element.basis(lambda)).normal(side);
            by_part[edge.part as usize] += weight * length * dot(flux_on(u, problem, triangle, lambda)?, normal);
        }
    }
    let mut by_name = BTreeMap::new();
    for (part, flow) in mesh.parts.iter().zip(&by_part) {
        part.names.iter().for_each(|name| *by_name.entry(name.clone()).or_default() += flow);
    }
    by_name.insert("all".to_owned(), by_part.iter().sum());
    Ok(by_name)
}

/// ∫ (f − b·∇u_h − c u_h)
fn source(u: &Function, problem: &Problem) -> Result<f64, Refusal> {
    let (space, operator) = (&u.space, &problem.operator);
    let rule = Rule::of_degree(2 * space.element.degree + 2);
    let mut total = 0.0;
    for_each_cell(
        space,
        space.triangles(),
        &rule,
        [&problem.f, &operator.b[0], &operator.b[1], &operator.c],
        |cell| {
            let nodal = u.nodal(cell.dofs);
            for point in cell.points() {
                let ([f, b1, b2, c], u) = (point.data, point.evaluate(&nodal));
                total += (f - dot([b1, b2], u.gradient) - c * u.value) * point.dx;
            }
        },
    )?;
    Ok(total)
}
