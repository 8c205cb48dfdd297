//! Eigenfunctions: the first of the domain, and those of the operator whose eigenvalues are nearest to zero.

use std::rc::Rc;

use super::conditioning::{LAPLACIAN, MASS, matrix_of, unknowns};
use super::findings::{Modes, Poincare, SweepStep};
use crate::fem::dirichlet::fixed_dofs;
use crate::fem::function::Function;
use crate::fem::matrix::Numbering;
use crate::fem::problem::{Condition, Operator, Problem};
use crate::fem::space::Space;
use crate::fem::system::stiffness;
use crate::formula::{Formula, quoted};
use crate::geometry::Point;
use crate::labs::plane::stages::Stages;
use crate::labs::plane::{Job, Solved, Task};
use crate::labs::report::Warning;
use crate::labs::{Observer, Report, Unobserved};
use crate::linalg::{Csr, eigen};
use crate::message::{Refusal, msg};
use crate::scene::{Field, Sweep};

/// How many eigenvalues near zero are found.
const NEAREST: usize = 6;
const SWEEP_STEPS: u32 = 40;
const MOST_SWEEP_STEPS: u32 = 400;

/// The eigenfunction that a field names, if it names one and there is one.
pub fn mode(solved: &Solved, field: Field) -> Option<Function> {
    let (_, mode) = match field {
        Field::FirstMode => first_mode(&solved.space)?,
        Field::NullMode => {
            let numbering = unknowns(solved)?;
            nearest(&symmetric_part(solved, &numbering)?, &solved.space, &numbering, 1)?
        }
        _ => return None,
    };
    Some(mode)
}

pub fn poincare(space: &Rc<Space>, probes: &[Point], coarser: &[Report]) -> Option<Poincare> {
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
    let boundary = vec![("all".to_owned(), Condition::Dirichlet(zero.clone()))];
    let clamped = Problem { operator: Operator::constant(1.0, 0.0), f: zero, boundary };
    let numbering = Numbering::new(space.size, fixed_dofs(space, &clamped));
    nearest(&matrix_of(LAPLACIAN, space, &numbering)?, space, &numbering, 1)
}

pub fn near_zero(solved: &Solved, probes: &[Point]) -> Option<Modes> {
    let numbering = unknowns(solved)?;
    let matrix = symmetric_part(solved, &numbering)?;
    let (eigenvalues, mode) = nearest(&matrix, &solved.space, &numbering, NEAREST)?;
    // By Sylvester's law of inertia, the mass matrix changes no sign.
    Some(Modes { eigenvalues, negative: eigen::count_below(&matrix, 0.0).ok()?, probes: read(&mode, probes) })
}

/// (K + Kᵀ)/2, which has all that a(v, v) depends on.
fn symmetric_part(solved: &Solved, numbering: &Numbering) -> Option<Csr> {
    let matrix = stiffness(&solved.space, &solved.problem, numbering).ok()?.unknowns;
    let values = matrix.entries().map(|(i, j, value)| value.midpoint(matrix.get(j, i))).collect();
    Some(Csr { values, ..matrix })
}

/// The eigenvalues of K w = λ M w that are nearest to zero, and the mode of the very nearest.
fn nearest(matrix: &Csr, space: &Rc<Space>, numbering: &Numbering, count: usize) -> Option<(Vec<f64>, Function)> {
    let pairs = eigen::nearest(matrix, Some(&matrix_of(MASS, space, numbering)?), 0.0, count).ok()?;
    let mut values = vec![0.0; space.size];
    numbering.extend(&pairs.first()?.vector, &mut values);
    let eigenvalues: Vec<f64> = pairs.iter().map(|pair| pair.value).collect();
    let is_sound = eigenvalues.iter().chain(&values).all(|value| value.is_finite());
    is_sound.then(|| (eigenvalues, Function { space: space.clone(), values }))
}

fn read(mode: &Function, probes: &[Point]) -> Vec<f64> {
    probes.iter().map(|&p| mode.at(p).value).collect()
}

/// Solves on the scene's mesh for evenly spaced values of one parameter.
pub fn add_sweep(job: &Job, sweep: &Sweep, report: &mut Report, observer: &mut dyn Observer) -> Result<(), Refusal> {
    let steps = checked_steps(job, sweep)?;
    let (mut scene, mut stages) = (job.scene.clone(), Stages::default());
    for step in 0..=steps {
        let share = f64::from(step) / f64::from(steps);
        let value = (1.0 - share) * sweep.from + share * sweep.to;
        observer.progress(msg!("study.sweeping", name = sweep.parameter.as_str(), value = value), share);
        scene.parameters.insert(sweep.parameter.clone(), value);
        let solved = Task::new(&scene).and_then(|task| stages.solve(&task, &job.hierarchy, &mut Unobserved)).ok();
        report.sweep.extend(solved.and_then(|solved| {
            let h1_seminorm = solved.report.u.as_ref().map(|u| u.h1_seminorm);
            Some(SweepStep { value, modes: near_zero(&solved, &[])?, h1_seminorm })
        }));
        observer.partial(report);
    }
    let missing = steps as usize + 1 - report.sweep.len();
    if missing > 0 {
        report.warnings.push(Warning::new("sweep-gaps", msg!("study.sweep-gaps", count = missing)));
    }
    Ok(())
}

fn checked_steps(job: &Job, sweep: &Sweep) -> Result<u32, Refusal> {
    let steps = sweep.steps.unwrap_or(SWEEP_STEPS);
    if !job.scene.parameters.contains_key(&sweep.parameter) {
        let message = msg!("study.sweep-parameter", name = quoted(sweep.parameter.chars()));
        Err(Refusal::new("study.sweep.parameter", message))
    } else if !(sweep.to - sweep.from).is_normal() {
        Err(Refusal::new("study.sweep.to", msg!("study.sweep-range")))
    } else if !(1..=MOST_SWEEP_STEPS).contains(&steps) {
        let message = msg!("scene.between", low = 1.0, high = f64::from(MOST_SWEEP_STEPS));
        Err(Refusal::new("study.sweep.steps", message))
    } else {
        Ok(steps)
    }
}
