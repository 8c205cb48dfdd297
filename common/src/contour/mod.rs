//! The curves of a domain, with their formulas evaluated: the outline, holes, regions and slits.
//!
//! Each is a [`Contour`], which is a chain of [`Side`]s. A side is a smooth [`Arc`] of a line, a circle or any curve.

mod arc;
mod chain;
mod check;
mod meeting;
mod shape_id;
mod side;
mod typed_curve;

use crate::geometry::{Bounds, Point};

pub use arc::{Arc, Curve};
pub use chain::Contour;
pub use meeting::{Meeting, find_meeting};
pub use shape_id::ShapeId;
pub use side::{MOST_TURN, Side};
pub use typed_curve::TypedCurve;

/// The most sides in a domain, a circle counting as one.
pub const MAX_VERTICES: usize = 10_000;

/// All the curves of a domain.
#[derive(Clone, Debug, PartialEq)]
pub struct Contours {
    pub outer: Contour,
    pub holes: Vec<Contour>,
    pub regions: Vec<Contour>,
    pub slits: Vec<Contour>,
}

impl Contours {
    /// The outline, then the holes, the regions and the slits.
    pub fn all(&self) -> impl Iterator<Item = (ShapeId, &Contour)> {
        let ids = ShapeId::all([self.holes.len(), self.regions.len(), self.slits.len()]);
        ids.zip(std::iter::once(&self.outer).chain(&self.holes).chain(&self.regions).chain(&self.slits))
    }

    /// The outline, then the holes.
    pub fn boundary(&self) -> impl Iterator<Item = (ShapeId, &Contour)> {
        self.all().take(1 + self.holes.len())
    }

    pub fn bounds(&self) -> Bounds {
        self.outer.bounds()
    }

    pub fn area(&self) -> f64 {
        self.outer.signed_area().abs() - self.holes.iter().map(|hole| hole.signed_area().abs()).sum::<f64>()
    }

    pub fn contains(&self, p: Point) -> bool {
        self.outer.contains(p) && !self.holes.iter().any(|hole| hole.contains(p))
    }

    /// The distance within which two points are one.
    pub fn tolerance(&self) -> f64 {
        tolerance(self.bounds())
    }

    /// The domain's bounds, if it is a rectangle with four sides, parallel to the axes, and no holes.
    pub fn as_rectangle(&self) -> Option<Bounds> {
        (self.outer.sides.len() == 4 && self.fills_bounds()).then(|| self.bounds())
    }

    /// Whether the domain is a rectangle parallel to the axes, which may have vertices along its edges.
    pub fn fills_bounds(&self) -> bool {
        let (bounds, tolerance, sides) = (self.bounds(), self.tolerance(), &self.outer.sides);
        let on_bounds = |Side { arc, .. }: &Side| {
            let along = |axis: usize, edge: Point| arc.ends.iter().all(|p| (p[axis] - edge[axis]).abs() <= tolerance);
            arc.is_straight() && (0..2).any(|axis| along(axis, bounds.min) || along(axis, bounds.max))
        };
        let [width, height] = bounds.size();
        self.holes.is_empty() && self.area() > width * height / 2.0 && sides.len() >= 4 && sides.iter().all(on_bounds)
    }
}

/// The distance within which two points of a domain with these bounds are one.
pub fn tolerance(bounds: Bounds) -> f64 {
    (1e-8 * bounds.diameter()).max(10.0 * bounds.round_off())
}
