//! P1 with the cubic bubble, whose node is the barycentre. It is the velocity of the MINI element.

use super::{Definition, Setting, l};

pub fn define(on: Setting) -> Definition {
    let vertices = on.at_centres(0, |v| l(v[0]) - 9.0 * l(0) * l(1) * l(2));
    Definition::new(3, vertices.chain(on.at_centres(2, |_| 27.0 * l(0) * l(1) * l(2))))
}
