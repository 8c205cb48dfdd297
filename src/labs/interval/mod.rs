//! What the three one-dimensional labs share: reading the problem, measuring a solution, and drawing it.

mod case;
mod findings;
pub mod measure;
mod mesh;
pub mod plot;
mod read;
mod sheet;

pub use case::Case;
pub use findings::*;
pub use mesh::{DEFAULT_CELLS, coarsen, grid, interval, ladder, with_levels};
pub use sheet::{Figure, Sheet, aside, figures, questions, stage};

#[cfg(test)]
pub mod testing;
