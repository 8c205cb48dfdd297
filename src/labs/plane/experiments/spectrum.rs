//! The extreme eigenvalues of the matrix.

use common::message::{Refusal, msg};
use common::report::{Report, Spectrum, Status, Warning};
use common::scene::PlaneScene;

use crate::fem::plane::system::{essential_constraints, stiffness};
use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Solution};
use crate::labs::plane::stages::Solved;
use crate::linalg::eigen;

pub struct ExtremeEigenvalues;

impl Experiment<Plane> for ExtremeEigenvalues {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.spectrum
    }

    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_every_mesh(
        &self,
        _: &PlaneProblem,
        solution: &Solution,
        _: &[Report],
        report: &mut Report,
    ) -> Result<(), Refusal> {
        add_spectrum(&solution.solved, report)?;
        Ok(())
    }
}

/// Adds the extreme eigenvalues of the matrix on all the unknowns, including any that the solver
/// holds at 0 to remove a free constant.
fn add_spectrum(solved: &Solved, report: &mut Report) -> Result<(), Refusal> {
    let (space, bvp) = (&solved.space, &solved.bvp);
    let constraints = essential_constraints(space, bvp);
    if constraints.unknowns == 0 {
        return Ok(());
    }
    match eigen::extremes(&stiffness(space, bvp, &constraints)?.unknowns, bvp.is_symmetric()) {
        Ok(found) => {
            let invertible = report.status == Status::Solved && solved.null_space.is_empty();
            let condition = found.condition.filter(|_| invertible);
            report.spectrum = Some(Spectrum { min: found.min, max: found.max, negative: found.negative, condition });
        }
        Err(_) => report.warnings.push(Warning::new("no-spectrum", msg!("plane.no-spectrum"))),
    }
    Ok(())
}
