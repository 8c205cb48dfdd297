//! The closed loops of a listed mesh's boundary.

use std::ops::Range;

use common::contour::ShapeId;
use common::geometry::{Bounds, Point, signed_area};

use crate::mesh::Mesh;

/// Orders the boundary edges loop by loop, each from its lowest vertex, and sets `part` to the loop's number.
/// Where the boundary passes twice through a vertex, it is cut into two loops there.
pub fn trace(mesh: &mut Mesh) -> Vec<Range<usize>> {
    let mut edges: Vec<_> =
        std::mem::take(&mut mesh.boundary).into_iter().map(|edge| (mesh.ends(&edge), edge)).collect();
    edges.sort_unstable_by_key(|&(ends, _)| ends);
    let mut unused = vec![0; mesh.vertex_count()];
    edges.iter().enumerate().rev().for_each(|(k, &([from, _], _))| unused[from as usize] = k);

    let mut loops = Vec::new();
    let mut path = Vec::new();
    let mut place_in_path = vec![None; mesh.vertex_count()];
    for mut vertex in edges.iter().map(|&([from, _], _)| from as usize) {
        while let Some(&([_, to], edge)) = edges.get(unused[vertex]).filter(|([from, _], _)| *from as usize == vertex) {
            unused[vertex] += 1;
            place_in_path[vertex] = Some(path.len());
            path.push(edge);
            vertex = to as usize;
            if let Some(start) = place_in_path[vertex] {
                let first = mesh.boundary.len();
                for mut edge in path.drain(start..) {
                    place_in_path[mesh.ends(&edge)[0] as usize] = None;
                    edge.part = loops.len() as u32;
                    mesh.boundary.push(edge);
                }
                loops.push(first..mesh.boundary.len());
            }
        }
    }
    loops
}

/// Every anticlockwise loop is `outer`, and the others are `hole1`, `hole2`… in turn.
pub fn names(mesh: &Mesh, loops: &[Range<usize>]) -> Vec<String> {
    let mut holes = 0;
    let name = |range: &Range<usize>| {
        let vertices: Vec<Point> = mesh.boundary[range.clone()].iter().map(|e| mesh.segment(e)[0]).collect();
        // The lips of a slit inside the domain are a loop with no area.
        let is_hole = signed_area(&vertices) < -1e-14 * Bounds::of(&vertices).diameter().powi(2);
        holes += usize::from(is_hole);
        if is_hole { ShapeId::Hole(holes - 1) } else { ShapeId::Outer }.name()
    };
    loops.iter().map(name).collect()
}
