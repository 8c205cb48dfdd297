//! Methods for −(k u′)′ + b u′ + c u = f on an interval.

mod basis;
mod curve;
pub mod differences;
pub mod elements;

pub mod inf_sup;
pub mod mixed;
mod panels;
mod problem;
mod radial;
pub mod reference;
pub mod residuals;
pub mod resolution;
mod scan;
mod system;
pub mod trial;

pub use common::geometry::Grid;

pub use basis::Lagrange;
pub use curve::{Curve, Piecewise};
pub use panels::{Panels, values};
pub use problem::{End, NORMALS, Problem};
pub use system::System;
