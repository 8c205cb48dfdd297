//! Quadratic Lagrange: a node at each vertex and at the midpoint of each edge.

use super::{Definition, Setting, l};

pub fn define(on: Setting) -> Definition {
    let vertices = on.at_centres(0, |v| l(v[0]) * (2.0 * l(v[0]) - 1.0));
    let edges = on.at_centres(1, |v| 4.0 * l(v[0]) * l(v[1]));
    Definition::new(2, vertices.chain(edges))
}
