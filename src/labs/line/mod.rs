//! The line lab: finite differences and finite elements on an interval.

mod bounds;
mod conditioning;
mod energy;
mod errors;
mod lax;
mod matrices;
mod norms;
mod problem;
mod quotients;
mod sobolev;
mod stability;
mod style;
#[cfg(test)]
mod tests;

use common::figure::{Figure, Sheet};
use common::geometry::Grid;
use common::message::Refusal;
use common::report::Report;
use common::scene::LineScene;

use super::experiment::{Entry, asked_for, named_or_first};
use crate::labs::experiment::AnyExperiment;
use crate::labs::one_dimensional::{Purpose, with_levels};
use crate::labs::{Observer, Unobserved};
use problem::{Line, run};

pub use problem::LineProblem;

/// The line lab's experiments. The first is on show unless the view names another.
pub const EXPERIMENTS: &[Entry<Line>] = &[
    Entry::of::<errors::SolutionsAndErrors>("errors"),
    Entry::of::<quotients::DifferenceQuotients>("quotients"),
    Entry::of::<lax::LaxTheorem>("lax"),
    Entry::of::<matrices::BasisFunctions>("hats"),
    Entry::of::<matrices::TwoMatrices>("two-matrices"),
    Entry::of::<bounds::Interpolation>("interpolant"),
    Entry::of::<bounds::CeasLemma>("contrast"),
    Entry::of::<energy::EnergyMinimum>("minimum"),
    Entry::of::<norms::ThreeNorms>("norms"),
    Entry::of::<sobolev::Averaging>("sobolev"),
    Entry::of::<conditioning::Conditioning>("conditioning"),
];

pub fn solve(scene: &LineScene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
    let problem = LineProblem::read(scene, vec![scene.method()], Purpose::Report)?;
    let solve_on = |grid: &Grid| run(&problem.base, grid, problem.method());
    let experiments = asked_for(EXPERIMENTS, scene)?;
    with_levels(
        &problem,
        &problem.grid,
        problem.methods[0].degree(),
        problem.base.levels,
        &experiments,
        solve_on,
        observer,
    )
}

pub fn main_figures(scene: &LineScene) -> Result<(Report, Sheet), Refusal> {
    let (problem, experiment) = read_question(scene)?;
    let (run, mut sheet) = (problem.solve_by(problem.method())?, Sheet::default());
    experiment.draw(&problem, &run, &mut sheet)?;
    Ok((run.report, sheet))
}

pub fn side_figures(scene: &LineScene) -> Result<Vec<Figure>, Refusal> {
    let (problem, experiment) = read_question(scene)?;
    experiment.answer(&problem, &mut (), &mut Unobserved)
}

fn read_question(scene: &LineScene) -> Result<(LineProblem, AnyExperiment<Line>), Refusal> {
    let view = &scene.base.view;
    let entry = named_or_first(EXPERIMENTS, view.question.as_deref());
    let methods = scene.methods_shown(&view.line, entry.name);
    Ok((LineProblem::read(scene, methods, Purpose::Figures)?, (entry.read)(scene)?))
}
