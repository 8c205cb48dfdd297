//! What the three one-dimensional labs share: reading the problem, measuring a solution, and drawing it.

#[cfg(test)]
mod hard_data_tests;
mod levels;
pub mod measure;
mod mesh_warnings;
pub mod plot;
mod problem;
mod read;
mod round_off;
#[cfg(test)]
pub mod testing;

pub use levels::{levels_up_to, refinement_levels, with_levels};
pub use mesh_warnings::add_mesh_warnings;
pub use problem::{IntervalProblem, Purpose};
pub use round_off::RoundOff;
