//! The value of u_h at given points.

use common::geometry::Point;
use common::message::{Refusal, msg};
use common::report::Warning;

use super::meshes::FirstMesh;
use super::stages::Solved;
use crate::fem::function::range;
use crate::fem::plane::triangle::on_side;
use crate::mesh::Face;

/// u_h at each point, or nothing if the problem is singular. A point outside the domain is refused.
pub fn values(points: &[Point], solved: &Solved, first_mesh: &FirstMesh) -> Result<Vec<f64>, Refusal> {
    // The polygons of a series may differ by a sliver along each edge.
    let mesh = &solved.space.mesh;
    let is_near = |p: Point, edge: &Face| mesh.is_near(edge, p, 0.2 * mesh.true_edge(edge).chord());
    let is_in_sliver = |p: Point| !first_mesh.finer.is_empty() && mesh.boundary.iter().any(|edge| is_near(p, edge));
    if let Some(index) = points.iter().position(|&p| !solved.space.geometry.is_in_domain(p) && !is_in_sliver(p)) {
        return Err(Refusal::new(format!("probes.{index}"), msg!("plane.probe-outside", point = points[index]))
            .at_point(points[index]));
    }
    Ok(solved.u.iter().flat_map(|u| points.iter().map(|&p| u.at(p))).collect())
}

/// Says so if a probe is on a slit whose lips have different values there.
pub fn on_slit(points: &[Point], solved: &Solved) -> Option<Warning> {
    let (mesh, u) = (&solved.space.mesh, solved.u.as_ref().filter(|u| u.space.mesh.has_slits())?);
    let lips: Vec<Face> = mesh.boundary.iter().copied().filter(|edge| mesh.is_on_slit(edge)).collect();
    points.iter().find_map(|&p| {
        let on_lip = |lip: &Face| u.on(lip.cell(), on_side(lip.side(), mesh.true_edge(lip).share_of(p)));
        let [first, second] = range(&solved.space.geometry.edges_at(p, &lips).map(on_lip).collect::<Vec<_>>());
        let message = || msg!("plane.probe-on-slit", point = p, first = first, second = second);
        (second - first > 1e-4 * u.unit()).then(|| Warning::new("on-slit", message()))
    })
}
