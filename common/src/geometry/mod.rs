//! Points, boxes, circles, polygons, triangles, and partitions of an interval.

mod bounds;
mod box_tree;
mod circle;
mod grid;
pub mod lattice;
mod polygon;
pub mod triangle;
mod vector;

pub use bounds::Bounds;
pub use box_tree::BoxTree;
pub use circle::Circle;
pub use grid::Grid;
pub use polygon::{signed_area, winding};
pub use vector::*;

pub type Point = [f64; 2];
