//! Linear Lagrange: a node at each vertex. The basis functions are the barycentric coordinates.

use super::{Basis, Element, Jet};

pub const P1: Element =
    Element { name: "P1", degree: 1, per_vertex: 1, per_side: 0, inside: 0, side_node: [0.5; 3], functions };

fn functions(_: &Element, l: [Jet; 3], phi: &mut Basis) {
    phi[..3].copy_from_slice(&l);
}
