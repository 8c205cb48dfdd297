//! The extreme eigenvalues of the stiffness and mass matrices, and the iterations that conjugate gradients need.

use common::figure::significant_or_zero;
use common::message::Refusal;
use common::report::{Conditioning, Ends, Report};
use common::scene::PlaneScene;

use super::matrices::{ZERO_EIGENVALUE, unknowns, warn_if_missing};
use crate::fem::constraints::Constraints;
use crate::fem::plane::system::{LAPLACIAN, MASS, matrix_of, stiffness};
use crate::labs::experiment::Experiment;
use crate::labs::plane::Solved;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Solution};
use crate::linalg::vector::noise;
use crate::linalg::{Csr, conjugate_gradient_steps, eigen};

const CG_TOLERANCE: f64 = 1e-8;

pub struct ConditionNumbers;

impl Experiment<Plane> for ConditionNumbers {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.conditioning
    }

    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_every_mesh(
        &self,
        problem: &PlaneProblem,
        solution: &Solution,
        coarser: &[Report],
        report: &mut Report,
    ) -> Result<(), Refusal> {
        report.conditioning =
            conditioning(&solution.solved, coarser.last().map(|level| (level, problem.ratio_of_sizes(level, report))));
        warn_if_missing(report.conditioning.is_none(), report);
        Ok(())
    }
}

/// `coarser` is the level before, with the ratio of its h to this one's.
fn conditioning(solved: &Solved, coarser: Option<(&Report, f64)>) -> Option<Conditioning> {
    let (space, constraints) = (&solved.space, unknowns(solved)?);
    let (stiffness, cg_iterations) = of_stiffness(solved, &constraints)?;
    let mass = matrix_of(MASS, space, &constraints)?;
    let steepest = eigen::largest(&matrix_of(LAPLACIAN, space, &constraints)?, Some(&mass)).ok()?;
    let inverse_inequality = Some(solved.report.h()? * steepest.sqrt());
    let mut found = Conditioning { stiffness, mass: of_mass(mass)?, inverse_inequality, cg_iterations, slope: None };
    found.slope =
        coarser.and_then(|(level, ratio)| Some(Box::new(slopes(level.conditioning.as_ref()?, &found, ratio))));
    Some(found)
}

fn of_stiffness(solved: &Solved, constraints: &Constraints) -> Option<(Ends, Option<f64>)> {
    let matrix = stiffness(&solved.space, &solved.bvp, constraints).ok()?.unknowns;
    let symmetric = solved.bvp.is_symmetric();
    let found = eigen::extremes(&matrix, symmetric).ok()?;
    let condition = found.condition.filter(|_| solved.u.is_some() && solved.null_space.is_empty());
    let is_definite = symmetric && condition.is_some() && found.min.signum() == found.max.signum();
    // The scene's load may lack most eigenvectors, and be solved in a step or two. A random vector has them all.
    let rhs: Vec<f64> = noise(1).take(matrix.size()).collect();
    let steps = is_definite.then(|| conjugate_gradient_steps(&matrix, &rhs, CG_TOLERANCE)).flatten();
    let round_off = if condition.is_some() { 0.0 } else { ZERO_EIGENVALUE * found.max.max(-found.min) };
    let [min, max] = [found.min, found.max].map(|value| Some(significant_or_zero(value, round_off)));
    Some((Ends { min, max, condition }, steps.map(|steps| steps as f64)))
}

fn of_mass(mass: Csr) -> Option<Ends> {
    let [min, max] = eigen::clustered_ends(mass).ok()?;
    Some(Ends { min: Some(min), max: Some(max), condition: Some(max / min) })
}

fn slopes(coarse: &Conditioning, fine: &Conditioning, ratio: f64) -> Conditioning {
    let slope = |coarse: Option<f64>, fine: Option<f64>| {
        Some((coarse? / fine?).log2() / ratio.log2()).filter(|s| s.is_finite())
    };
    let ends = |coarse: Ends, fine: Ends| Ends {
        min: slope(coarse.min, fine.min),
        max: slope(coarse.max, fine.max),
        condition: slope(coarse.condition, fine.condition),
    };
    Conditioning {
        stiffness: ends(coarse.stiffness, fine.stiffness),
        mass: ends(coarse.mass, fine.mass),
        inverse_inequality: slope(coarse.inverse_inequality, fine.inverse_inequality),
        cg_iterations: slope(coarse.cg_iterations, fine.cg_iterations),
        slope: None,
    }
}
