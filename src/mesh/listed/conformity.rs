//! Whether anticlockwise triangles form a mesh.
//!
//! If each shared edge has one triangle on either side, the number of triangles over a point is the winding number of
//! the boundary about it. So overlaps and hanging nodes all show on the boundary, which is short.

use std::ops::Range;

use common::geometry::{Bounds, BoxTree, crossing, distance, distance_to_segment, lerp, winding};
use common::message::{Refusal, msg};

use super::refuse;
use crate::mesh::triangles::side_ends;
use crate::mesh::{Face, Mesh};

/// The edges with one triangle. Two triangles on the same side of an edge are refused.
pub fn unshared_edges(mesh: &Mesh) -> Result<Vec<Face>, Refusal> {
    // By Euler's formula a plane mesh has under twice as many triangles as vertices. Far more would be slow to search.
    if mesh.cell_count() > 4 * mesh.vertex_count() {
        return Err(Refusal::new("mesh.triangles", msg!("mesh.not-plane")));
    }
    let edges = mesh.edges();
    let sides = || edges.of_cells.iter().enumerate().map(|(k, &e)| (k / 3, k % 3, e as usize));
    let mut covered = vec![[false; 2]; edges.ends.len()];
    for (t, side, edge) in sides() {
        let [from, to] = side_ends(mesh.triangles()[t], side);
        if std::mem::replace(&mut covered[edge][usize::from(from < to)], true) {
            let [a, b, c] = mesh.corners(t);
            return Err(refuse("mesh.overlap", mesh.midpoint([from, to]), vec![vec![a, b, c, a]]));
        }
    }
    let unshared = sides().filter(|&(_, _, edge)| covered[edge] != [true; 2]);
    Ok(unshared.map(|(t, side, _)| Face::new(t, side, 0)).collect())
}

pub fn check_boundary(mesh: &Mesh, loops: &[Range<usize>]) -> Result<(), Refusal> {
    let segment = |k: usize| mesh.segment(&mesh.boundary[k]);
    let tree = BoxTree::new(mesh.boundary.len(), |k| Bounds::of(segment(k)));
    let round_off = mesh.bounds().round_off();
    let mut passes = vec![0u32; mesh.vertex_count()];
    for edge in &mesh.boundary {
        passes[mesh.ends(edge)[0] as usize] += 1;
        check_clear(mesh, &tree, edge, round_off)?;
    }
    // The winding number beside a loop can change only where another passes through one of its vertices.
    let after_junction = (0..mesh.boundary.len()).filter(|&k| passes[mesh.ends(&mesh.boundary[k])[0] as usize] > 1);
    // Only a loop whose box holds a point can wind round it. Without this, a row of many loops takes quadratic time.
    let boxes: Vec<Bounds> = loops.iter().map(|edges| Bounds::of(edges.clone().map(|k| segment(k)[0]))).collect();
    let near = BoxTree::new(loops.len(), |index| boxes[index]);
    let trees: Vec<BoxTree> =
        loops.iter().map(|edges| BoxTree::new(edges.len(), |i| Bounds::of(segment(edges.start + i)))).collect();
    for k in loops.iter().map(|range| range.start).chain(after_junction) {
        let [a, b] = segment(k);
        let p = lerp(a, b, 0.5);
        // Left to itself, the ray starts just right of p or just above it. That is inside for these edges.
        let mut covering = if a[1] > b[1] || (a[1] == b[1] && a[0] < b[0]) { -1 } else { 0 };
        let ray = Bounds { min: p, max: [f64::INFINITY, p[1]] };
        near.for_each(Bounds::of([p]).grown(round_off), |index| {
            let others = |i: usize| Some(loops[index].start + i).filter(|&other| other != k);
            trees[index].for_each(ray, |i| covering += others(i).map_or(0, |other| winding(segment(other), p)));
        });
        if covering != 0 {
            return Err(refuse("mesh.overlap", p, vec![vec![a, b]]));
        }
    }
    Ok(())
}

/// Refuses a boundary edge that another crosses, or that has a vertex on it other than its ends.
fn check_clear(mesh: &Mesh, tree: &BoxTree, edge: &Face, round_off: f64) -> Result<(), Refusal> {
    let ends @ [a, b] = mesh.segment(edge);
    // Files round their coordinates, so a hanging node is seldom exactly on its edge.
    let gap = (1e-5 * distance(a, b)).max(round_off);
    let fault = tree.find(Bounds::of(ends).grown(gap), |k| {
        let (other, [p, q]) = (mesh.ends(&mesh.boundary[k]), mesh.segment(&mesh.boundary[k]));
        let apex = mesh.triangles()[edge.cell()].contains(&other[0]);
        let gap = gap.min(1e-3 * distance(p, q)).max(round_off);
        if !apex && distance_to_segment(p, a, b) <= gap {
            let doubled = distance(p, a).min(distance(p, b)) <= gap;
            return Some((if doubled { "mesh.double-node" } else { "mesh.hanging-node" }, p));
        }
        let grazes = distance_to_segment(q, a, b) <= gap;
        crossing(ends, [p, q]).filter(|_| !grazes).map(|point| ("mesh.overlap", point))
    });
    fault.map_or(Ok(()), |(key, point)| Err(refuse(key, point, vec![ends.to_vec()])))
}
