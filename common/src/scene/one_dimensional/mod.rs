//! The scenes of the three one-dimensional labs. Each is an [`IntervalScene`] and a few keys of its own.

mod base;
mod edit;
mod grid;
mod line;
mod mixed;
mod residuals;
mod study;

pub use base::*;
pub use line::*;
pub use mixed::*;
pub use residuals::*;
pub use study::*;
