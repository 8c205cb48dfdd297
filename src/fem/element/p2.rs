//! Quadratic Lagrange: a node at each vertex and at the midpoint of each side.

use super::{Basis, Element, Jet};

pub const P2: Element =
    Element { name: "P2", degree: 2, per_vertex: 1, per_side: 1, inside: 0, side_node: [0.5; 3], functions };

fn functions(_: &Element, l: [Jet; 3], phi: &mut Basis) {
    for r in 0..3 {
        phi[r] = l[r] * (2.0 * l[r] - 1.0);
        phi[3 + r] = 4.0 * l[(r + 1) % 3] * l[(r + 2) % 3];
    }
}
