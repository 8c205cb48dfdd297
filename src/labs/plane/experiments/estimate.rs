//! The residual estimate of the error, and the triangles that it marks for refinement.

use common::message::Refusal;
use common::picture::Overlay;
use common::report::{EstimateFacts, Report};
use common::scene::PlaneScene;

use super::overlay::{MAX_ITEMS, closed_outline};
use crate::fem::plane::triangle::BARYCENTRE;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Solution};

pub struct ErrorEstimate {
    /// The share of the squared estimate that the marked triangles hold.
    bulk: f64,
}

impl Experiment<Plane> for ErrorEstimate {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.estimate
    }

    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self { bulk: scene.study.bulk() })
    }

    fn on_own_mesh(
        &self,
        _: &PlaneProblem,
        solution: &Solution,
        report: &mut Report,
        _: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        let solved = &solution.solved;
        let Some(estimate) = solved.estimate()? else { return Ok(()) };
        let worst = solved.space.cells().max_by(|&a, &b| estimate.on(a).total_cmp(&estimate.on(b))).unwrap_or(0);
        let (at, marked) = (solved.space.geometry.point(worst, BARYCENTRE), solved.marked(self.bulk)?.len());
        report.estimate = Some(EstimateFacts { total: estimate.total(), max: estimate.on(worst), at, marked });
        Ok(())
    }

    fn draw(&self, _: &PlaneProblem, solution: &Solution, overlay: &mut Overlay) -> Result<(), Refusal> {
        let marked = solution.solved.marked(self.bulk)?.into_iter().take(MAX_ITEMS);
        overlay.outlines =
            marked.map(|triangle| closed_outline(&solution.solved.space.mesh, triangle as usize)).collect();
        Ok(())
    }
}
