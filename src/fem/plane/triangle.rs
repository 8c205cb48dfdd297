//! Points of the reference triangle. Side r is opposite vertex r, and runs from vertex r + 1 to vertex r + 2.

use common::geometry::{Point, add, lerp, scale, sub};

use crate::fem::element::Element;
use crate::mesh::{Coordinates, ReferenceCell};

pub const BARYCENTRE: Coordinates = [1.0 / 3.0, 1.0 / 3.0, 1.0 / 3.0, 0.0];
pub const VERTICES: [Coordinates; 3] = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]];
pub const MIDPOINTS: [Coordinates; 3] = [[0.0, 0.5, 0.5, 0.0], [0.5, 0.0, 0.5, 0.0], [0.5, 0.5, 0.0, 0.0]];

pub fn barycentric([l0, l1, l2]: [f64; 3]) -> Coordinates {
    [l0, l1, l2, 0.0]
}

/// The point at the fraction `t` of the way along a side.
pub fn on_side(side: usize, t: f64) -> Coordinates {
    let mut lambda = [0.0; 4];
    lambda[(side + 1) % 3] = 1.0 - t;
    lambda[(side + 2) % 3] = t;
    lambda
}

/// The point moved by the fraction `step` of its way to the barycentre.
pub fn inwards(lambda: Coordinates, step: f64) -> Coordinates {
    ReferenceCell::Triangle.inwards(lambda, step)
}

/// The image of a point in the straight triangle with these corners. One on a level or upright side is exactly on it.
pub fn image([a, b, c]: [Point; 3], lambda: Coordinates) -> Point {
    match lambda {
        [0.0, 0.0, ..] => c,
        [0.0, _, t, _] => lerp(b, c, t),
        [_, s, t, _] => add(lerp(a, b, s), scale(sub(c, a), t)),
    }
}

/// The Lagrange element of a degree.
pub fn lagrange(degree: usize) -> Element {
    Element::lagrange(ReferenceCell::Triangle, degree)
}

impl Element {
    /// About how many degrees of freedom each triangle of a large mesh brings.
    pub fn dofs_per_triangle(&self) -> f64 {
        (self.per_entity(0) + 3 * self.per_entity(1) + 2 * self.per_entity(2)) as f64 / 2.0
    }
}
