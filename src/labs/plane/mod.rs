//! The plane lab: ∓div(A∇u) + b·∇u + c u = f on a drawn domain.

mod adapt;
#[cfg(test)]
mod boundary_tests;
mod equation;
mod error_reference;
mod exact_solution;
mod experiments;
mod fields;
#[cfg(test)]
mod geometry_tests;
#[cfg(test)]
mod hard_tests;
#[cfg(test)]
mod limits_tests;
mod meshes;
mod picture;
mod probes;
mod problem;
mod recipe;
mod refinement_levels;
mod round_off;
mod session;
mod shading;
#[cfg(test)]
mod solver_tests;
mod stages;
mod study;
#[cfg(test)]
mod tests;
mod warnings;

use common::message::Refusal;
use common::report::Report;
use common::scene::PlaneScene;
use serde_json::Value;

use super::experiment::asked_for;
use crate::labs::Observer;
use experiments::EXPERIMENTS;
use problem::PlaneProblem;

pub use session::{LastSolve, Session};
pub use stages::Solved;

impl Session {
    /// Solves a scene with the studies that it asks for. A refusal leaves the last good solution to be drawn.
    pub fn solve(&mut self, scene: &PlaneScene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
        self.solve_problem(PlaneProblem::read(scene)?, asked_for(EXPERIMENTS, scene)?, observer)
    }

    /// Solves with the Laplacian in place of the scene's operator, and with the same f and boundary data.
    pub fn solve_with_laplacian(&mut self, scene: &PlaneScene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
        self.solve_problem(PlaneProblem::read(scene)?.with_laplacian(), asked_for(EXPERIMENTS, scene)?, observer)
    }

    /// The scene's report with its errors, and in `levels` those on three to five coarser and finer meshes.
    pub fn errors_by_level(&mut self, scene: &PlaneScene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
        self.errors_on_similar_meshes(PlaneProblem::read(scene)?, observer)
    }

    /// Runs the scene's study on as many levels as take a second or two, and on `further` more.
    pub fn solve_levels(
        &mut self,
        scene: &PlaneScene,
        further: u32,
        observer: &mut dyn Observer,
    ) -> Result<Report, Refusal> {
        let (problem, experiments) = (PlaneProblem::read(scene)?, asked_for(EXPERIMENTS, scene)?);
        let needs_eigenvalues = scene.study.conditioning || scene.study.poincare;
        self.solve_on_quick_levels(&problem, experiments, needs_eigenvalues, further, observer)
    }

    /// What the experiment of this name has for the page; null if there is no such experiment.
    pub fn answer(&mut self, name: &str, scene: &PlaneScene, observer: &mut dyn Observer) -> Result<Value, Refusal> {
        let Some(entry) = EXPERIMENTS.iter().find(|entry| entry.name == name) else { return Ok(Value::Null) };
        if self.experiment_cache.0 != entry.name {
            self.experiment_cache = (entry.name, None);
        }
        (entry.read)(scene)?.answer(&PlaneProblem::read(scene)?, self, observer)
    }
}
