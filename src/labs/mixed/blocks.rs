//! The saddle-point matrix, written out in blocks.

use common::figure::{Figure, Sheet};
use common::geometry::Grid;
use common::message::{Refusal, msg};
use common::scene::{MixedScene, Pair};

use super::problem::{Mixed, MixedProblem, Run, block_order, run};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, measure, plot};

/// The most cells whose block matrix is written out.
const MOST_CELLS_SHOWN: usize = 4;

pub struct BlockMatrix;

impl Experiment<Mixed> for BlockMatrix {
    fn read(_: &MixedScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &MixedProblem, _: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = Sheet::new(1, [blocks(&problem.base, &problem.grid, problem.pair)?]);
        sheet.hint = Some(msg!("mixed.hint.blocks"));
        Ok(())
    }

    fn answer(&self, _: &MixedProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        Ok(vec![Figure::Note(msg!("mixed.note.blocks"))])
    }
}

fn blocks(problem: &IntervalProblem, grid: &Grid, pair: Pair) -> Result<Figure, Refusal> {
    let (title, grid) = match grid.cells() {
        cells @ ..=MOST_CELLS_SHOWN => (msg!("mixed.blocks", pair = pair.name(), cells = cells), grid.clone()),
        _ => (
            msg!("mixed.blocks-limit", pair = pair.name(), cells = MOST_CELLS_SHOWN),
            Grid::uniform(grid.interval(), MOST_CELLS_SHOWN),
        ),
    };
    let Run { spaces, system, round_off, .. } = run(problem, &grid, pair)?;
    let first_block = system.unknowns() - spaces.scalar_rows().count();
    let names = |flux: &str, scalar: &str| {
        let fluxes = spaces.flux_rows().enumerate().filter(|(_, row)| !system.fixed.contains(row));
        let scalars = (0..spaces.scalar_rows().count()).map(|node| plot::indexed(scalar, node));
        fluxes.map(|(node, _)| plot::indexed(flux, node)).chain(scalars).collect()
    };
    let of_unknown = |j| if j < first_block { round_off.flux } else { round_off.value };
    Ok(plot::system(
        title,
        &plot::without_load_round_off(measure::dense(&system, &block_order(&spaces, &system)), of_unknown),
        names("t", "v"),
        names("s", "u"),
        first_block,
    ))
}
