//! Cubic Hermite on the interval: the value and the slope at each end, so that u′ is continuous too.

use super::{Definition, Dof, Functional, Mapping, Setting, l};

pub fn define(on: Setting) -> Definition {
    let values = on.at_centres(0, |v| l(v[0]) * l(v[0]) * (2.0 * l(1 - v[0]) + 1.0));
    let slopes = on.at_centres(0, |v| [1.0, -1.0][v[0]] * l(v[0]) * l(0) * l(1));
    let dofs = values.zip(slopes).flat_map(|(value, slope)| [value, Dof { functional: Functional::Slope, ..slope }]);
    Definition { mapping: Mapping::Hermite, ..Definition::new(3, dofs) }
}
