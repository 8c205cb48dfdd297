//! One module a lab: scene in, report out.

mod convergence;
mod export;
pub mod interval;
pub mod line;
pub mod mixed;
pub mod plane;
pub mod report;
pub mod residuals;

use crate::message::{Message, Refusal};
use crate::scene::{Lab, Scene};

pub use export::export;
pub use report::Report;

/// False only in the page's own module, whose solver is given plain scenes alone. The linker then drops the experiments.
pub const IS_WHOLE: bool = cfg!(feature = "worker") || !cfg!(feature = "page");

/// Follows a long computation.
pub trait Observer {
    /// A stage has begun or advanced; `done` is the share of the whole job, from 0 to 1.
    fn progress(&mut self, _stage: Message, _done: f64) {}

    /// The report so far: after the solution, and again after each level or step of a study.
    fn partial(&mut self, _report: &Report) {}
}

pub struct Unobserved;

impl Observer for Unobserved {}

pub fn solve(scene: &Scene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
    scene.check()?;
    match scene.lab {
        Lab::Plane => plane::Session::default().solve(scene, observer),
        Lab::Line => line::solve(scene, observer),
        Lab::Residuals => residuals::solve(scene),
        Lab::Mixed => mixed::solve(scene, observer),
    }
}
