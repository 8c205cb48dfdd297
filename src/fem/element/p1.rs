//! Linear Lagrange: a node at each vertex. The basis functions are the barycentric coordinates.

use super::{Definition, Setting, l};

pub fn define(on: Setting) -> Definition {
    Definition::new(1, on.at_centres(0, |v| l(v[0])))
}
