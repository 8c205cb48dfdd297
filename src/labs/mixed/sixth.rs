//! Why P2–P0 fails: u_h tends to a sixth of u.

use common::figure::{Cell, Figure, Ink, Series, Sheet, Table};
use common::message::{Refusal, msg};
use common::report::{Norm, Report};
use common::scene::{MixedScene, Pair};

use super::figures::{flux, scalar};
use super::problem::{Mixed, MixedProblem, Run};
use crate::fem::line::End;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, plot};

/// The experiment that shows u_h of P2–P0 converging to u/6.
pub struct OneSixth;

impl Experiment<Mixed> for OneSixth {
    fn read(_: &MixedScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &MixedProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = Sheet::new(1, [sixth(&problem.base, run)?, flux(&problem.base, run)?]);
        Ok(())
    }

    fn answer(&self, problem: &MixedProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        Ok(vec![height_table(&problem.levels(Pair::P2P0)?)])
    }
}

fn sixth(problem: &IntervalProblem, run: &Run) -> Result<Figure, Refusal> {
    let mut figure = scalar(problem, run, 0.0)?;
    // The limit is u/6 only if u is driven by f alone, and held at zero at both ends.
    let bvp = &problem.bvp;
    let is_held = bvp.ends == [End::Value(0.0); 2];
    if let Figure::Chart(chart) = &mut figure
        && is_held
        && bvp.vanishes(&bvp.b)
        && bvp.vanishes(&bvp.c)
        && let Some(limit) = plot::truth(problem, |u, x| Ok(u.sample(0, x)?.into_iter().map(|u| u / 6.0).collect()))?
    {
        chart.series.push(Series { label: Some(msg!("mixed.u-sixth")), ink: Ink::Colour(1), ..limit });
    }
    Ok(figure)
}

fn height_table(levels: &[Report]) -> Figure {
    let row = |level: &Report| {
        let ratio = level.line.height_ratio.map_or(Cell::Empty, |ratio| Cell::Number(ratio, 5));
        vec![
            Cell::Count(level.mesh.as_ref().map_or(0, |mesh| mesh.cells)),
            ratio,
            Cell::number(level.error(Norm::FluxL2)),
        ]
    };
    let head = vec![msg!("line.cells"), msg!("mixed.height-ratio"), msg!("mixed.norm.s")];
    Figure::Table(Table {
        title: msg!("line.errors-of", method = Pair::P2P0.name()),
        head,
        rows: levels.iter().map(row).collect(),
    })
}
