//! Biquadratic Lagrange on the quadrilateral: a node at each vertex, at the midpoint of each edge, and at the centre.

use super::{Definition, Setting, l};

pub fn define(on: Setting) -> Definition {
    let function = |vertices: &[usize]| {
        let node = on.cell.centre_of(vertices);
        // The quadratic in one variable that is 1 at the node. `low` is 1 − x̂ or 1 − ŷ, and `high` is x̂ or ŷ.
        let quadratic = |low: usize, high: usize| match node[high] {
            0.0 => l(low) * (2.0 * l(low) - 1.0),
            1.0 => l(high) * (2.0 * l(high) - 1.0),
            _ => 4.0 * l(low) * l(high),
        };
        quadratic(0, 1) * quadratic(3, 2)
    };
    Definition::new(2, (0..=2).flat_map(|dimension| on.at_centres(dimension, function)))
}
