//! The lab on weighted residuals: four ways to choose the coefficients of a few global basis functions.

mod comparison;
mod figures;
mod inside;
mod problem;
#[cfg(test)]
mod tests;

use common::figure::{Figure, HandleKind, Sheet};
use common::message::{Message, Refusal, msg};
use common::report::{Report, Warning};
use common::scene::{IntervalMesh, MAX_POINTS_SHOWN, ResidualsMethod, ResidualsScene};

use super::experiment::{Entry, asked_for, named_or_first};
use crate::labs::one_dimensional::Purpose;
use crate::labs::{Observer, Unobserved};
use problem::{Residuals, ResidualsProblem};

/// The residuals lab's experiments. The first is on show unless the view names another.
pub const EXPERIMENTS: &[Entry<Residuals>] = &[
    Entry::of::<comparison::FourSolutions>("solutions"),
    Entry::of::<comparison::Enrichment>("enrichment"),
    Entry::of::<inside::ResidualGraphs>("residuals"),
    Entry::of::<inside::WeightFunctions>("weights"),
    Entry::of::<inside::LinearSystems>("systems"),
];

pub fn solve(scene: &ResidualsScene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
    let problem = ResidualsProblem::read(scene, Purpose::Report)?;
    let run = problem.run(problem.method)?;
    let (mut report, own) = (run.report.clone(), vec![(problem.method, Ok(run))]);
    for experiment in asked_for(EXPERIMENTS, scene)? {
        experiment.on_own_mesh(&problem, &own, &mut report, observer)?;
    }
    if scene.base.study.levels.is_some() || scene.base.mesh != IntervalMesh::default() {
        report.warnings.push(Warning::new("no-mesh", msg!("residuals.no-mesh")));
    }
    Ok(report)
}

pub fn main_figures(scene: &ResidualsScene) -> Result<(Report, Sheet), Refusal> {
    let problem = ResidualsProblem::read(scene, Purpose::Figures)?;
    let entry = named_or_first(EXPERIMENTS, scene.base.view.question.as_deref());
    let (attempts, mut sheet) = (problem.try_every_method(), Sheet::default());
    (entry.read)(scene)?.draw(&problem, &attempts, &mut sheet)?;
    if problem.collocation_points.len() <= MAX_POINTS_SHOWN {
        sheet = sheet.with_handles_on_axis(HandleKind::Collocation, &problem.collocation_points);
    }
    sheet.basis = problem.basis_texts.clone();
    let report = match attempts.into_iter().find(|attempt| attempt.0 == problem.method) {
        Some((_, Ok(run))) => run.report,
        _ => problem.run(ResidualsMethod::Galerkin)?.report,
    };
    Ok((report, sheet))
}

pub fn side_figures(scene: &ResidualsScene) -> Result<Vec<Figure>, Refusal> {
    let problem = ResidualsProblem::read(scene, Purpose::Figures)?;
    let entry = named_or_first(EXPERIMENTS, scene.base.view.question.as_deref());
    let note = Figure::Note(Message::new(format!("residuals.note.{}", entry.name)));
    Ok([note].into_iter().chain((entry.read)(scene)?.answer(&problem, &mut (), &mut Unobserved)?).collect())
}
