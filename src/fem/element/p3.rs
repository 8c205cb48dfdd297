//! Cubic Lagrange: a node at each vertex, two on each side, and one at the barycentre.

use super::{Basis, Element, Jet};

pub const P3: Element =
    Element { name: "P3", degree: 3, per_vertex: 1, per_side: 2, inside: 1, side_node: [0.5; 3], functions };

fn functions(_: &Element, l: [Jet; 3], phi: &mut Basis) {
    for r in 0..3 {
        let (from, to) = (l[(r + 1) % 3], l[(r + 2) % 3]);
        phi[r] = 0.5 * l[r] * (3.0 * l[r] - 1.0) * (3.0 * l[r] - 2.0);
        phi[3 + 2 * r] = 4.5 * from * to * (3.0 * from - 1.0);
        phi[4 + 2 * r] = 4.5 * from * to * (3.0 * to - 1.0);
    }
    phi[9] = 27.0 * l[0] * l[1] * l[2];
}
