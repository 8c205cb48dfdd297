//! The mixed lab: the flux and the solution as separate unknowns, in three pairs of spaces.

mod blocks;
mod brezzi;
mod figures;
mod pairs;
mod problem;
mod sawtooth;
mod sixth;
#[cfg(test)]
mod tests;

use common::figure::{Figure, Sheet};
use common::geometry::Grid;
use common::message::Refusal;
use common::report::Report;
use common::scene::{MixedScene, Pair};

use super::experiment::{Entry, asked_for, named_or_first};
use crate::labs::one_dimensional::{Purpose, with_levels};
use crate::labs::{Observer, Unobserved};
use problem::{Mixed, MixedProblem, run};

/// The mixed lab's experiments. The first is on show unless the view names another.
pub const EXPERIMENTS: &[Entry<Mixed>] = &[
    Entry::of::<pairs::ThreePairs>("pairs"),
    Entry::of::<sawtooth::Sawtooth>("sawtooth"),
    Entry::of::<sixth::OneSixth>("sixth"),
    Entry::of::<brezzi::BrezziConstants>("brezzi"),
    Entry::of::<blocks::BlockMatrix>("blocks"),
];

pub fn solve(scene: &MixedScene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
    let problem = MixedProblem::read(scene, scene.pair(), Purpose::Report)?;
    let solve_on = |grid: &Grid| run(&problem.base, grid, problem.pair);
    let experiments = asked_for(EXPERIMENTS, scene)?;
    with_levels(
        &problem,
        &problem.grid,
        problem.pair.degrees()[0] + 1,
        problem.base.levels,
        &experiments,
        solve_on,
        observer,
    )
}

pub fn main_figures(scene: &MixedScene) -> Result<(Report, Sheet), Refusal> {
    let (problem, entry) = read_question(scene)?;
    let (base, mut sheet) = (&problem.base, Sheet::default());
    let run = run(base, &problem.grid, problem.pair)?;
    (entry.read)(scene)?.draw(&problem, &run, &mut sheet)?;
    Ok((run.shown_report(), sheet))
}

pub fn side_figures(scene: &MixedScene) -> Result<Vec<Figure>, Refusal> {
    let (problem, entry) = read_question(scene)?;
    (entry.read)(scene)?.answer(&problem, &mut (), &mut Unobserved)
}

fn read_question(scene: &MixedScene) -> Result<(MixedProblem, &'static Entry<Mixed>), Refusal> {
    let entry = named_or_first(EXPERIMENTS, scene.base.view.question.as_deref());
    // Two experiments are each about one particular pair, and use it whichever pair the scene has.
    let pair = match entry.name {
        "sawtooth" => Pair::P1P1,
        "sixth" => Pair::P2P0,
        _ => scene.pair(),
    };
    Ok((MixedProblem::read(scene, pair, Purpose::Figures)?, entry))
}
