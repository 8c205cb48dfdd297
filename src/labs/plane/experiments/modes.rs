//! Eigenfunctions: the first of the domain, and those of the operator whose eigenvalues are nearest to zero.

use std::rc::Rc;

use common::figure::significant_or_zero;
use common::formula::Formula;
use common::geometry::Point;
use common::message::Refusal;
use common::report::{Modes, Poincare, Report};
use common::scene::{Field, PlaneScene};

use super::matrices::{ZERO_EIGENVALUE, unknowns, warn_if_missing};
use crate::fem::constraints::Constraints;
use crate::fem::function::Function;
use crate::fem::plane::problem::{Condition, Operator, Problem};
use crate::fem::plane::system::{LAPLACIAN, MASS, essential_constraints, matrix_of, stiffness};
use crate::fem::space::Space;
use crate::labs::experiment::Experiment;
use crate::labs::plane::session::{Plane, Solution};
use crate::labs::plane::{PlaneProblem, Solved};
use crate::linalg::vector::max_norm;
use crate::linalg::{Csr, eigen};

/// How many eigenvalues near zero are found.
const NEAREST: usize = 6;

/// The first eigenvalue of the Laplacian, which gives Poincaré's constant.
pub struct FirstEigenvalue;

impl Experiment<Plane> for FirstEigenvalue {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.poincare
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
        report.poincare = poincare(&solution.solved.space, &problem.probes, coarser);
        warn_if_missing(report.poincare.is_none(), report);
        Ok(())
    }
}

/// The experiment that finds the operator's eigenvalues nearest to zero.
pub struct ModesNearZero;

impl Experiment<Plane> for ModesNearZero {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.modes
    }

    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_every_mesh(
        &self,
        problem: &PlaneProblem,
        solution: &Solution,
        _: &[Report],
        report: &mut Report,
    ) -> Result<(), Refusal> {
        report.modes = near_zero(&solution.solved, &problem.probes);
        warn_if_missing(report.modes.is_none(), report);
        Ok(())
    }
}

/// The eigenfunction that a field names, if it names one and there is one.
pub fn mode(solved: &Solved, field: Field) -> Option<Function> {
    let (_, mode) = match field {
        Field::FirstMode => first_mode(&solved.space)?,
        Field::NullMode => {
            let constraints = unknowns(solved)?;
            nearest(&symmetric_part(solved, &constraints)?, &solved.space, &constraints, 1)?
        }
        _ => return None,
    };
    Some(mode)
}

fn poincare(space: &Rc<Space>, probes: &[Point], coarser: &[Report]) -> Option<Poincare> {
    let (values, mode) = first_mode(space)?;
    let eigenvalue = values[0];
    let before = |steps: usize| Some(coarser.iter().nth_back(steps)?.poincare.as_ref()?.eigenvalue);
    let extrapolated = before(1).zip(before(0)).and_then(|(first, second)| aitken([first, second, eigenvalue]));
    Some(Poincare { eigenvalue, constant: eigenvalue.sqrt().recip(), extrapolated, probes: read(&mode, probes) })
}

/// The limit of three values whose differences fall by a steady factor.
fn aitken([first, second, third]: [f64; 3]) -> Option<f64> {
    let factor = (first - second) / (second - third);
    (factor > 1.2 && factor.is_finite()).then(|| third - (second - third) / (factor - 1.0))
}

fn first_mode(space: &Rc<Space>) -> Option<(Vec<f64>, Function)> {
    let zero = Formula::constant(0.0);
    let clamped = Problem::uniform(Operator::constant(1.0, 0.0), zero.clone(), Condition::Dirichlet(zero));
    let constraints = essential_constraints(space, &clamped);
    nearest(&matrix_of(LAPLACIAN, space, &constraints)?, space, &constraints, 1)
}

pub fn near_zero(solved: &Solved, probes: &[Point]) -> Option<Modes> {
    let constraints = unknowns(solved)?;
    let matrix = symmetric_part(solved, &constraints)?;
    let (mut eigenvalues, mode) = nearest(&matrix, &solved.space, &constraints, NEAREST)?;
    // The sign of a zero eigenvalue is chance, so it must not count as negative. A row of M sums to about `mass`.
    let is_singular = solved.u.is_none() || !solved.null_space.is_empty();
    let round_off = if is_singular { 16.0 * ZERO_EIGENVALUE * max_norm(&matrix.values) } else { 0.0 };
    let mass = solved.report.mesh.as_ref()?.area? / solved.space.size as f64;
    eigenvalues.iter_mut().for_each(|value| *value = significant_or_zero(*value, round_off / mass));
    // By Sylvester's law of inertia, the mass matrix changes no sign.
    Some(Modes { eigenvalues, negative: eigen::count_below(&matrix, -round_off).ok()?, probes: read(&mode, probes) })
}

/// (K + Kᵀ)/2, which has all that a(v, v) depends on.
fn symmetric_part(solved: &Solved, constraints: &Constraints) -> Option<Csr> {
    let matrix = stiffness(&solved.space, &solved.bvp, constraints).ok()?.unknowns;
    let values = matrix.entries().map(|(i, j, value)| value.midpoint(matrix.get(j, i))).collect();
    Some(Csr { values, ..matrix })
}

/// The eigenvalues of K w = λ M w that are nearest to zero, and the mode of the very nearest.
fn nearest(matrix: &Csr, space: &Rc<Space>, constraints: &Constraints, count: usize) -> Option<(Vec<f64>, Function)> {
    let pairs = eigen::nearest(matrix, Some(&matrix_of(MASS, space, constraints)?), 0.0, count).ok()?;
    let mut values = vec![0.0; space.size];
    constraints.extend(&pairs.first()?.vector, &mut values);
    let eigenvalues: Vec<f64> = pairs.iter().map(|pair| pair.value).collect();
    let is_sound = eigenvalues.iter().chain(&values).all(|value| value.is_finite());
    is_sound.then(|| (eigenvalues, Function { space: space.clone(), values }))
}

fn read(mode: &Function, probes: &[Point]) -> Vec<f64> {
    probes.iter().map(|&p| mode.at(p)).collect()
}
