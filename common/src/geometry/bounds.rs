//! Boxes with sides parallel to the axes.

use serde::{Deserialize, Serialize};

use super::{Point, lerp, sub};

/// A bounding box, with sides parallel to the axes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// Holds nothing, and changes nothing in a union.
    pub const EMPTY: Self = Self { min: [f64::INFINITY; 2], max: [f64::NEG_INFINITY; 2] };

    /// The least box that holds the points, given by value or by reference.
    pub fn of(points: impl IntoIterator<Item = impl std::borrow::Borrow<Point>>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, p| bounds.union(Self { min: *p.borrow(), max: *p.borrow() }))
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: [self.min[0].min(other.min[0]), self.min[1].min(other.min[1])],
            max: [self.max[0].max(other.max[0]), self.max[1].max(other.max[1])],
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min.map(|x| x - margin), max: self.max.map(|x| x + margin) }
    }

    pub fn center(&self) -> Point {
        lerp(self.min, self.max, 0.5)
    }

    pub fn size(&self) -> [f64; 2] {
        sub(self.max, self.min)
    }

    pub fn diameter(&self) -> f64 {
        let [width, height] = self.size();
        width.hypot(height)
    }

    /// Anticlockwise from the lower left.
    pub fn corners(&self) -> [Point; 4] {
        [self.min, [self.max[0], self.min[1]], self.max, [self.min[0], self.max[1]]]
    }

    pub fn contains(&self, p: Point) -> bool {
        self.meets(&Self { min: p, max: p })
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    /// The error that a few operations leave in a coordinate here. It grows with the distance from the origin.
    pub fn round_off(&self) -> f64 {
        4.0 * f64::EPSILON * self.min.iter().chain(&self.max).fold(0.0, |most, x| x.abs().max(most))
    }

    /// Whether areas here neither overflow nor underflow, and coordinates have digits left to tell points apart.
    pub fn is_computable(&self) -> bool {
        (1e-100..=1e100).contains(&self.diameter()) && self.diameter() > 1e4 * self.round_off()
    }
}
