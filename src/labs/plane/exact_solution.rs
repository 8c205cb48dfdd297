//! Whether the formula that a scene gives as exact solves its problem.

use std::rc::Rc;

use common::formula::Formula;
use common::geometry::{Point, angle_between, sub};

use super::meshes::FirstMesh;
use crate::fem::plane::claim::Fault;
use crate::fem::plane::corners::successive_edges;
use crate::fem::plane::problem::Problem;
use crate::fem::plane::verification::Verification;
use crate::mesh::{Face, Mesh};

/// The first fault found on `mesh`, which is a mesh of the same domain as `first`. `finest` is the highest level that is
/// solved on.
pub fn fault(u: &Formula, bvp: &Problem, first: &FirstMesh, mesh: &Rc<Mesh>, finest: u32) -> Option<Fault> {
    let verification = Verification::new(u, bvp, mesh);
    let (listed, refinements) = first.base(finest.max(first.finer.len() as u32));
    match verification.broken_condition(true) {
        None => verification.fault_inside(),
        Some(p)
            if first.recipe.domain.is_none()
                && stands_for_curve(listed, bvp, p)
                && Verification::new(u, bvp, listed).holds_at_vertices() =>
        {
            // A series of polygons tends to the curved domain, and the refinements of one polygon do not.
            verification.fault_inside().or((first.finer.is_empty() || refinements > 0).then_some(Fault::Polygon(p)))
        }
        Some(p) => Some(Fault::Condition(p)),
    }
}

/// Whether the boundary turns a little at each end of the edge that is nearest to `p`, as an inscribed polygon does.
fn stands_for_curve(mesh: &Mesh, bvp: &Problem, p: Point) -> bool {
    let gap = |edge: &Face| mesh.true_edge(edge).distance_to(p);
    let Some(nearest) = mesh.boundary.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))) else { return false };
    let turn = |edges: &[Face; 2]| {
        let [before, after] = edges.each_ref().map(|edge| mesh.segment(edge)).map(|[from, to]| sub(to, from));
        angle_between(before, after).abs()
    };
    let turns: Vec<f64> =
        successive_edges(mesh, bvp).iter().filter(|edges| edges.contains(nearest)).map(turn).collect();
    turns.iter().all(|&turn| turn > 1e-4) && turns.iter().any(|&turn| turn < 1.1)
}
