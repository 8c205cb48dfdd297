//! Dirichlet conditions: which degrees of freedom they fix, to what, and where their data disagree.

use std::collections::BTreeMap;

use common::formula::Formula;
use common::geometry::{Point, lerp};
use common::message::Refusal;

use super::element::{BARYCENTRE, Barycentric, on_side};
use super::problem::{Condition, Problem};
use super::sampling::{SidePoint, value_or_limit};
use super::space::Space;
use crate::mesh::{BoundaryEdge, Mesh};

/// A point of the boundary where the Dirichlet data jump, so that the solution is not in H¹.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub point: Point,
    pub values: [f64; 2],
}

/// Each Dirichlet edge with its g, in the order of the conditions, so that the later one has the last word.
pub fn dirichlet_edges<'a>(mesh: &'a Mesh, problem: &'a Problem) -> Vec<(&'a BoundaryEdge, &'a Formula)> {
    let entries = problem.entries(mesh);
    let with_data = |edge: &'a BoundaryEdge| match &problem.boundary[entries[edge.part as usize]].1 {
        Condition::Dirichlet(g) => Some((edge, g)),
        Condition::Natural { .. } => None,
    };
    let mut edges: Vec<_> = mesh.boundary.iter().filter_map(with_data).collect();
    edges.sort_by_key(|(edge, _)| entries[edge.part as usize]);
    edges
}

/// The degrees of freedom on Dirichlet edges. One that two edges share comes twice.
pub fn fixed_dofs(space: &Space, problem: &Problem) -> Vec<u32> {
    let edges = dirichlet_edges(&space.mesh, problem);
    edges.iter().flat_map(|(edge, _)| nodes_on(space, edge)).map(|(dof, _)| dof).collect()
}

/// The vector that is g at the fixed nodes and 0 at the others.
pub fn lifting(space: &Space, problem: &Problem) -> Result<Vec<f64>, Refusal> {
    let mut values = vec![0.0; space.size];
    for (edge, g) in dirichlet_edges(&space.mesh, problem) {
        for (dof, lambda) in nodes_on(space, edge) {
            let value = g.as_constant().map_or_else(|| SidePoint::on(space, edge, lambda).try_value(g), Ok);
            values[dof as usize] = value.or_else(|_| value_or_limit(g, space, edge.triangle as usize, lambda))?;
        }
    }
    Ok(values)
}

fn nodes_on(space: &Space, edge: &BoundaryEdge) -> impl Iterator<Item = (u32, Barycentric)> {
    let (element, dofs) = (space.element_on(edge.triangle as usize), space.dofs(edge.triangle as usize));
    let side = usize::from(edge.side);
    dofs.iter().enumerate().map(move |(i, &dof)| (dof, element.node(i))).filter(move |(_, node)| node[side] == 0.0)
}

/// Where two conditions meet with different values, and where one formula jumps along an edge.
pub fn conflicts(space: &Space, problem: &Problem) -> Vec<Conflict> {
    let mesh = &space.mesh;
    let edges = dirichlet_edges(mesh, problem);
    // Values just inside show the size of a formula such as sin πx, which is pure round-off on the side x = 1.
    let sizes = edges.iter().flat_map(|(edge, g)| {
        [BARYCENTRE, on_side(edge.side.into(), 0.4)].map(|lambda| g.at(space.point(edge.triangle as usize, lambda)))
    });
    let tolerance =
        1e-6 * sizes.filter(|size| size.is_finite()).fold(0.0, |largest: f64, size| largest.max(size.abs()));

    let mut seen = BTreeMap::new();
    let mut found = Vec::new();
    for (edge, g) in edges {
        let ends = mesh.segment(edge.ends);
        let corners = mesh.corners(edge.triangle as usize);
        let g = |point| SidePoint::new(point, corners, mesh.circle_of(edge)).value(g);
        for (vertex, point) in edge.ends.into_iter().zip(ends) {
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
