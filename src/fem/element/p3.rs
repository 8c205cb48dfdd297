//! Cubic Lagrange: a node at each vertex, two on each edge, and one at the barycentre of each triangle.

use super::{Definition, Setting, l};

pub fn define(on: Setting) -> Definition {
    let vertices = on.at_centres(0, |v| 0.5 * l(v[0]) * (3.0 * l(v[0]) - 1.0) * (3.0 * l(v[0]) - 2.0));
    let edges = on.cell.entities(1).iter().enumerate().flat_map(|(edge, v)| {
        let nearer_to = |end: usize| 4.5 * l(v[0]) * l(v[1]) * (3.0 * l(v[end]) - 1.0);
        [on.on_edge(edge, 1.0 / 3.0, nearer_to(0)), on.on_edge(edge, 2.0 / 3.0, nearer_to(1))]
    });
    let triangles = on.at_centres(2, |v| 27.0 * l(v[0]) * l(v[1]) * l(v[2]));
    Definition::new(3, vertices.chain(edges).chain(triangles))
}
