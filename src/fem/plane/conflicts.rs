//! Where Dirichlet data disagree.

use std::collections::BTreeMap;

use common::geometry::{Point, lerp};

use super::problem::Problem;
use super::triangle::{BARYCENTRE, on_side};
use crate::fem::boundary_data::SidePoint;
use crate::fem::space::Space;

/// A point of the boundary where the Dirichlet data jump, so that the solution is not in H¹.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub point: Point,
    pub values: [f64; 2],
}

/// Where two conditions meet with different values, and where one formula jumps along an edge.
pub fn conflicts(space: &Space, problem: &Problem) -> Vec<Conflict> {
    let mesh = &space.mesh;
    let edges = problem.dirichlet_edges(mesh);
    // Values just inside show the size of a formula such as sin πx, which is pure round-off on the side x = 1.
    let sizes = edges.iter().flat_map(|(edge, g)| {
        [BARYCENTRE, on_side(edge.side(), 0.4)].map(|lambda| g.at(space.geometry.point(edge.cell(), lambda)))
    });
    let tolerance =
        1e-6 * sizes.filter(|size| size.is_finite()).fold(0.0, |largest: f64, size| largest.max(size.abs()));

    let mut seen = BTreeMap::new();
    let mut found = Vec::new();
    for (edge, g) in edges {
        let ends = mesh.segment(edge);
        let g = |point| SidePoint::new(point, mesh, edge).value(g);
        for (vertex, point) in mesh.ends(edge).into_iter().zip(ends) {
            let value = g(point);
            let other = seen.insert(vertex, value).filter(|other| (other - value).abs() > tolerance);
            found.extend(other.map(|other| Conflict { point, values: [other, value] }));
        }
        found.extend(jump_between(g, ends, tolerance));
    }
    found
}

/// Follows the half over which g changes more. Only a jump keeps its size all the way down.
fn jump_between(g: impl Fn(Point) -> f64, mut ends: [Point; 2], tolerance: f64) -> Option<Conflict> {
    let mut values = ends.map(&g);
    let change = |[from, to]: [f64; 2]| (to - from).abs();
    let mut earlier = 0.0;
    for halving in 0..40 {
        if !change(values).is_finite() || change(values) <= 100.0 * tolerance {
            return None;
        }
        if halving == 15 {
            earlier = change(values);
        }
        let middle = lerp(ends[0], ends[1], 0.5);
        let value = g(middle);
        let dropped = usize::from(change([values[0], value]) > change([value, values[1]]));
        (ends[dropped], values[dropped]) = (middle, value);
    }
    // Of two all but equal coordinates the smaller is named, so that a jump at 0 is not said to be at 10⁻¹⁴.
    let point = [0, 1].map(|k| if ends[0][k].abs() < ends[1][k].abs() { ends[0][k] } else { ends[1][k] });
    (change(values) > 0.9 * earlier).then_some(Conflict { point, values })
}
