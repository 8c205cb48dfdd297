//! Crouzeix–Raviart: linear, with one node on each edge, and continuous only there.
//!
//! With the nodes at the midpoints, φᵣ = 1 − 2λᵣ. Anywhere else the element fails the patch test.

use super::{Definition, Setting, l};

pub fn define(on: Setting) -> Definition {
    // Both neighbours must put a node in one place.
    let t = [0, 1, 2].map(|edge| if on.runs_backwards(edge) { 1.0 - on.edge_node } else { on.edge_node });
    // By Menelaus's theorem this is zero exactly when the three nodes lie on a line.
    let determinant = t[0] * t[1] * t[2] + (1.0 - t[0]) * (1.0 - t[1]) * (1.0 - t[2]);
    let dofs = [(0, 1, 2), (1, 2, 0), (2, 0, 1)].map(|(r, i, j)| {
        let zero_at_the_others = (1.0 - t[i]) * (1.0 - t[j]) * l(i) + t[i] * t[j] * l(j) - (1.0 - t[i]) * t[j] * l(r);
        on.on_edge(r, t[r], determinant.recip() * zero_at_the_others)
    });
    Definition { is_oriented: on.edge_node != 0.5, ..Definition::new(1, dofs) }
}
