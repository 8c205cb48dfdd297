//! The characteristic curves, along which a hyperbolic equation carries its data.

use common::message::Refusal;
use common::report::Report;
use common::scene::PlaneScene;

use crate::fem::plane::characteristics::characteristics;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Solution};

pub struct Characteristics;

impl Experiment<Plane> for Characteristics {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.characteristics
    }

    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_own_mesh(
        &self,
        problem: &PlaneProblem,
        solution: &Solution,
        report: &mut Report,
        _: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        report.characteristics = characteristics(&problem.bvp, &solution.solved.space);
        Ok(())
    }
}
