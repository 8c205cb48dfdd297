//! What the three one-dimensional labs share: reading the problem, measuring a solution, and drawing it.

mod case;
pub mod edit;
mod findings;
pub mod measure;
mod mesh;
pub mod plot;
mod read;
mod sheet;

pub use case::Case;
pub use findings::*;
pub use mesh::{coarsen, grid, interval, ladder, with_levels};
pub use sheet::{Figure, Grip, Sheet, aside, question, stage};

#[cfg(test)]
pub mod testing;
