//! Points, triangles, partitions of an interval, and domains: an outline and holes, each a polygon or a circle.

mod bounds;
mod box_tree;
mod check;
mod grid;
pub mod lattice;
mod shape;
#[cfg(test)]
mod tests;
pub mod triangle;
mod vector;

use serde::{Deserialize, Serialize};

pub use bounds::Bounds;
pub use box_tree::BoxTree;
pub use check::MAX_VERTICES;
pub use grid::Grid;
pub use shape::{Side, signed_area, winding};
pub use vector::*;

pub type Point = [f64; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Domain {
    pub outer: Shape,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub holes: Vec<Shape>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    Polygon(Vec<Point>),
    Circle(Circle),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Circle {
    pub center: Point,
    pub radius: f64,
}

impl Domain {
    /// The outline, then the holes.
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        std::iter::once(&self.outer).chain(&self.holes)
    }

    pub fn bounds(&self) -> Bounds {
        self.outer.bounds()
    }

    pub fn area(&self) -> f64 {
        self.outer.area() - self.holes.iter().map(Shape::area).sum::<f64>()
    }

    pub fn contains(&self, p: Point) -> bool {
        self.outer.contains(p) && !self.holes.iter().any(|hole| hole.contains(p))
    }

    /// The distance within which neighbouring vertices are one vertex.
    pub fn tolerance(&self) -> f64 {
        let bounds = self.bounds();
        (1e-8 * bounds.diameter()).max(10.0 * bounds.round_off())
    }

    /// The domain's bounds, if it is a rectangle with four sides, parallel to the axes, and no holes.
    pub fn as_rectangle(&self) -> Option<Bounds> {
        self.rectangle_sides().filter(|sides| sides.len() == 4).map(|_| self.bounds())
    }

    /// The sides, if the domain fills its bounds. There are more than four if a vertex lies along an edge.
    pub fn rectangle_sides(&self) -> Option<Vec<Side>> {
        let (bounds, tolerance) = (self.bounds(), self.tolerance());
        let sides = self.outer.sides(tolerance);
        let on_bounds = |side: &Side| {
            let along = |axis: usize, edge: Point| side.ends.iter().all(|p| (p[axis] - edge[axis]).abs() <= tolerance);
            (0..2).any(|axis| along(axis, bounds.min) || along(axis, bounds.max))
        };
        let [width, height] = bounds.size();
        let filled = self.holes.is_empty() && self.area() > width * height / 2.0;
        (filled && sides.len() >= 4 && sides.iter().all(on_bounds)).then_some(sides)
    }
}

/// The name of a shape in boundary conditions, from its place in [`Domain::shapes`]: `outer`, `hole1`…
pub fn shape_name(index: usize) -> String {
    if index == 0 { "outer".to_owned() } else { format!("hole{index}") }
}
