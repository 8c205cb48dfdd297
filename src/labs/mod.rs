//! The labs, one module each. A lab takes a scene, which states a problem, and returns a report of the results.
//!
//! A lab reads its scene once into a problem, solves that, and lets each [`experiment::Experiment`] that the scene asks
//! for add to the report.

#[cfg(all(test, not(target_arch = "wasm32")))]
mod examples_tests;
mod experiment;
mod export;
#[cfg(test)]
mod hypotheses_tests;
mod line;
mod mixed;
mod observer;
mod one_dimensional;
pub mod plane;
mod residuals;
#[cfg(test)]
mod round_off_tests;
mod solve;

pub use export::{Exported, export};
pub use observer::{Observer, Unobserved};
pub use solve::{main_figures, numbers, side_figures, solve};
