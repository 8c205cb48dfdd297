//! The finer and coarser grids of a convergence study.

use common::message::{Refusal, msg};
use common::report::{Report, Warning};
use common::scene::limits;

use crate::fem::line::Grid;
use crate::labs::Observer;
use crate::labs::experiment::{AnyExperiment, Lab};

/// Solves on a grid and reports, with what the experiments add.
/// The report's `levels` are that many grids: this one, and then each with the cells of the one before cut in two.
/// They stop before a grid that, with `per_cell` unknowns a cell, would be too large.
pub fn with_levels<L: Lab<Solution: AsRef<Report>>>(
    problem: &L::Problem,
    grid: &Grid,
    per_cell: usize,
    levels: Option<u32>,
    experiments: &[AnyExperiment<L>],
    solve_on: impl Fn(&Grid) -> Result<L::Solution, Refusal>,
    observer: &mut dyn Observer,
) -> Result<Report, Refusal> {
    let report_on = |solution: &L::Solution, coarser: &[Report]| {
        let mut report = solution.as_ref().clone();
        experiments
            .iter()
            .try_for_each(|experiment| experiment.on_every_mesh(problem, solution, coarser, &mut report))?;
        Ok::<_, Refusal>(report)
    };
    let own = solve_on(grid)?;
    let mut report = report_on(&own, &[])?;
    let levels = levels.unwrap_or(0);
    for level in 0..levels {
        if (grid.cells() * per_cell) << level > limits::UNKNOWNS {
            let cause = msg!("line.too-many-unknowns", limit = limits::UNKNOWNS);
            let message = msg!("plane.levels-stop", count = level as usize, asked = levels as usize, cause = cause);
            report.warnings.push(Warning::new("too-large", message));
            break;
        }
        observer.partial(&report);
        let step = msg!("line.level", level = level as usize + 1, levels = levels as usize);
        observer.progress(step, (f64::from(level) - f64::from(levels)).exp2());
        let next =
            if level == 0 { report.clone() } else { report_on(&solve_on(&grid.split(1 << level))?, &report.levels)? };
        report.push_level(next);
    }
    for experiment in experiments {
        experiment.on_own_mesh(problem, &own, &mut report, observer)?;
    }
    Ok(report)
}

/// Five grids for a convergence chart, each with half the h of the one before.
/// They start from `grid`, or, if it is too large to refine four times, from a coarsening of it.
pub fn refinement_levels(grid: &Grid) -> Vec<Grid> {
    let mut grids = vec![grid.clone()];
    while grids.len() < 5 {
        match grids.last().filter(|finest| finest.cells() <= 512) {
            Some(finest) => grids.push(finest.split(2)),
            None => grids.insert(0, grids[0].coarsened()),
        }
    }
    grids
}

/// Up to five grids of at most `most` cells, each half the one before. The first is `grid`, if three fit from there.
pub fn levels_up_to(grid: &Grid, most: usize) -> Vec<Grid> {
    let mut first = grid.clone();
    while 4 * first.cells() > most {
        first = first.coarsened();
    }
    std::iter::successors(Some(first), |grid| Some(grid.split(2)))
        .take(5)
        .take_while(|grid| grid.cells() <= most)
        .collect()
}
