//! Rings on the picture at the points where the Dirichlet data give two different values.

use super::marks::Mark;
use super::state::Plane;

pub use common::picture::towards;

/// Adds the rings, labelled with both values, to the picture.
pub fn attach(plane: Plane) {
    plane.layer(move || plane.solved.read(Mark::conflicts).unwrap_or_default());
}
