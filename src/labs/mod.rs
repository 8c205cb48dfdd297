//! One module a lab: scene in, report out.

mod convergence;
pub mod plane;
pub mod report;

use crate::message::{Message, Refusal, msg};
use crate::scene::{Lab, Scene};

pub use report::Report;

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

        Lab::Line | Lab::Residuals | Lab::Mixed => Err(Refusal::new("lab", msg!("report.overflow"))),
    }
}
