//! The value of u_h at given points.

use common::geometry::{Point, distance, distance_to_segment};
use common::message::{Place, Refusal, msg};

use super::meshes::FirstMesh;
use super::stages::Solved;
use crate::fem::space::Space;

/// A point typed to five or six digits is on the boundary if it is this near, as a share of the domain's size.
const ON_THE_BOUNDARY: f64 = 5e-6;

/// u_h at each point, or nothing if the problem is singular. A point outside the domain is refused.
pub fn values(points: &[Point], solved: &Solved, first_mesh: &FirstMesh) -> Result<Vec<f64>, Refusal> {
    if let Some(index) = points.iter().position(|&p| !is_in_domain(p, &solved.space, first_mesh)) {
        let refusal = Refusal::new(format!("probes.{index}"), msg!("plane.probe-outside", point = points[index]));
        return Err(refusal.at(Place::Plane { points: vec![points[index]], paths: Vec::new() }));
    }
    Ok(solved.u.iter().flat_map(|u| points.iter().map(|&p| u.at(p))).collect())
}

/// Whether `p` is in the closed domain, which along a circle is not quite what the triangles cover.
pub fn is_in_domain(p: Point, space: &Space, first_mesh: &FirstMesh) -> bool {
    let first = &first_mesh.mesh;
    let on_circles = first.parts.iter().any(|part| part.circle.is_some());
    let inside = match first_mesh.recipe.domain.as_ref().filter(|_| on_circles) {
        Some(domain) => domain.contains(p),
        None => space.geometry.covers(p),
    };
    inside || {
        let reach = ON_THE_BOUNDARY * first.bounds().diameter();
        first.boundary.iter().any(|edge| match (first.circle_of(edge), first.segment(edge)) {
            (Some(circle), _) => (distance(p, circle.center) - circle.radius).abs() <= reach,
            (None, [from, to]) => distance_to_segment(p, from, to) <= reach,
        })
    }
}
