//! Crouzeix–Raviart: linear, with one node on each side, and continuous only there.
//!
//! With the nodes at the midpoints, φᵣ = 1 − 2λᵣ. Anywhere else the element fails the patch test.

use super::{Basis, Element, Jet};

pub const CROUZEIX_RAVIART: Element =
    Element { name: "CR", degree: 1, per_vertex: 0, per_side: 1, inside: 0, side_node: [0.5; 3], functions };

fn functions(element: &Element, l: [Jet; 3], phi: &mut Basis) {
    let t = element.side_node;
    // By Menelaus's theorem this is zero exactly when the three nodes lie on a line.
    let determinant = t[0] * t[1] * t[2] + (1.0 - t[0]) * (1.0 - t[1]) * (1.0 - t[2]);
    for (r, i, j) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
        let zero_at_the_others = (1.0 - t[i]) * (1.0 - t[j]) * l[i] + t[i] * t[j] * l[j] - (1.0 - t[i]) * t[j] * l[r];
        phi[r] = determinant.recip() * zero_at_the_others;
    }
}
