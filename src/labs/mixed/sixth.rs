//! Why P2–P0 fails: u_h tends to a sixth of u.

use common::figure::{Cell, Figure, Ink, Series, Sheet, Table};
use common::message::{Refusal, msg};
use common::report::{Norm, Report};
use common::scene::{MixedScene, Pair};

use super::figures::{flux, scalar};
use super::problem::{Mixed, MixedProblem, Run};
use crate::fem::line::{End, Grid};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, RoundOff, plot};

/// The experiment that shows u_h of P2–P0 converging to u/6.
pub struct OneSixth;

impl Experiment<Mixed> for OneSixth {
    fn read(_: &MixedScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &MixedProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = Sheet::new(1, [sixth(&problem.base, run)?, flux(&problem.base, run)?]);
        sheet.hint = Some(msg!("mixed.hint.sixth"));
        Ok(())
    }

    fn answer(&self, problem: &MixedProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let note = if tends_to_a_sixth(&problem.base, &problem.grid) {
            msg!("mixed.note.sixth")
        } else {
            msg!("mixed.note.not-sixth")
        };
        Ok(vec![Figure::Note(note), height_table(&problem.levels(Pair::P2P0)?)])
    }
}

/// The limit is u/6 if the problem is elliptic, and u is driven by f alone and held at zero at both ends.
fn tends_to_a_sixth(problem: &IntervalProblem, grid: &Grid) -> bool {
    // Data that are derived from an exact solution, such as sin π, may be zero only to round-off.
    let round_off = problem.truth.as_ref().map_or(0.0, |u| RoundOff::new(problem, grid, u).value);
    let bvp = &problem.bvp;
    let is_held = bvp.ends.iter().all(|end| matches!(end, End::Value(g) if g.abs() <= round_off));
    is_held && problem.base_report.elliptic && bvp.vanishes(&bvp.b) && bvp.vanishes(&bvp.c)
}

fn sixth(problem: &IntervalProblem, run: &Run) -> Result<Figure, Refusal> {
    let mut figure = scalar(problem, run, 0.0)?;
    if let Figure::Chart(chart) = &mut figure
        && tends_to_a_sixth(problem, &run.spaces.grid)
        && let Some(limit) = plot::truth(problem, |u, x| Ok(u.sample(0, x)?.into_iter().map(|u| u / 6.0).collect()))?
    {
        chart.series.push(Series { label: Some(msg!("mixed.u-sixth")), ink: Ink::Colour(1), ..limit });
    }
    Ok(figure)
}

fn height_table(levels: &[Report]) -> Figure {
    let row = |level: &Report| {
        let ratio = level.line.height_ratio.map_or(Cell::Empty, |ratio| Cell::Number(ratio, 5));
        vec![Cell::Count(level.mesh.as_ref().map_or(0, |mesh| mesh.cells)), ratio, level.error_cell(Norm::FluxL2)]
    };
    let head = vec![msg!("line.cells"), msg!("mixed.height-ratio"), msg!("mixed.norm.s")];
    Figure::Table(Table {
        title: msg!("line.errors-of", method = Pair::P2P0.name()),
        head,
        rows: levels.iter().map(row).collect(),
    })
}
