//! Bilinear Lagrange on the quadrilateral: a node at each vertex.

use super::{Definition, Setting, l};

pub fn define(on: Setting) -> Definition {
    // 1 − x̂ and x̂; 1 − ŷ and ŷ.
    let (across, up) = ([0, 1, 1, 0], [3, 3, 2, 2]);
    Definition::new(1, on.at_centres(0, |v| l(across[v[0]]) * l(up[v[0]])))
}
