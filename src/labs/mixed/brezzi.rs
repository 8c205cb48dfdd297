//! Brezzi's two constants: the inf-sup constant, and coercivity on the kernel.

use common::figure::{Axis, Cell, Chart, Figure, Series, Sheet, Stroke, Table};
use common::geometry::Grid;
use common::message::{Refusal, msg};
use common::report::{Report, Warning};
use common::scene::{MixedScene, Pair};

use super::figures::{ink, name};
use super::problem::{Mixed, MixedProblem, Run, run};
use crate::fem::line::inf_sup;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, plot};

const BREZZI_CELLS: [usize; 5] = [2, 4, 8, 16, 32];

pub struct BrezziConstants;

impl Experiment<Mixed> for BrezziConstants {
    fn is_asked(scene: &MixedScene) -> bool {
        scene.base.study.line.inf_sup
    }

    fn read(_: &MixedScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_every_mesh(
        &self,
        problem: &MixedProblem,
        run: &Run,
        _: &[Report],
        report: &mut Report,
    ) -> Result<(), Refusal> {
        add_constants(&problem.base, run, report);
        Ok(())
    }

    fn draw(&self, problem: &MixedProblem, _: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = Sheet::new(1, brezzi_charts(&constants(&problem.base)?));
        sheet.hint = Some(msg!("mixed.hint.brezzi"));
        Ok(())
    }

    fn answer(&self, problem: &MixedProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        Ok(vec![Figure::Note(msg!("mixed.note.brezzi")), brezzi_table(&constants(&problem.base)?)])
    }
}

fn add_constants(problem: &IntervalProblem, run: &Run, report: &mut Report) {
    if run.spaces.grid.cells() > inf_sup::MOST_CELLS {
        report.warnings.push(Warning::new("too-large", msg!("mixed.inf-sup-limit", limit = inf_sup::MOST_CELLS)));
    } else if let Some(constants) = inf_sup::constants(&problem.bvp, &run.spaces, &run.system) {
        report.line.inf_sup = Some(constants.inf_sup);
        report.line.kernel_coercivity = constants.kernel_coercivity;
    }
}

/// For each pair, reports with Brezzi's constants on uniform meshes, the finest last.
fn constants(problem: &IntervalProblem) -> Result<Vec<Vec<Report>>, Refusal> {
    let grids = BREZZI_CELLS.map(|cells| Grid::uniform(problem.bvp.interval(), cells));
    let report_on = |grid: &Grid, pair| {
        let run = run(problem, grid, pair)?;
        let mut report = run.report.clone();
        add_constants(problem, &run, &mut report);
        Ok(report)
    };
    Pair::ALL.into_iter().map(|pair| plot::study(&grids, |grid| report_on(grid, pair))).collect()
}

fn brezzi_charts(studies: &[Vec<Report>]) -> [Figure; 2] {
    // The inf-sup constant that fails is exactly zero, which a logarithmic axis could not show.
    let y = Axis { range: Some([-0.08, 1.08]), ..Axis::linear(msg!("mixed.beta")) };
    let mut inf_sup = Chart::new(msg!("mixed.inf-sup"), Axis::log(msg!("line.h")), y);
    let mut coercivity = plot::against_h(msg!("mixed.coercivity"), msg!("mixed.alpha"));
    for (pair, levels) in Pair::ALL.into_iter().zip(studies) {
        // The stable pair's points coincide with another's in each chart.
        let stroke = if pair == Pair::P1P0 { Stroke::Rings } else { Stroke::LineAndDots };
        let betas = levels.iter().filter_map(|level| Some([level.h()?, level.line.inf_sup?])).collect();
        let alphas = plot::points_against_h(levels, |level| level.line.kernel_coercivity);
        inf_sup.series.push(Series::new(name(pair), betas, stroke, ink(pair)));
        coercivity.series.push(Series::new(name(pair), alphas, stroke, ink(pair)));
    }
    [inf_sup, coercivity.with_slope(2.0)].map(Figure::Chart)
}

fn brezzi_table(studies: &[Vec<Report>]) -> Figure {
    let finest = BREZZI_CELLS.len() - 1;
    let row = |(pair, levels): (Pair, &Vec<Report>)| {
        let found = &levels[finest].line;
        vec![Cell::Label(name(pair)), Cell::number(found.inf_sup), Cell::number(found.kernel_coercivity)]
    };
    let head = vec![plot::verbatim(""), msg!("mixed.beta"), msg!("mixed.alpha")];
    let rows = Pair::ALL.into_iter().zip(studies).map(row).collect();
    Figure::Table(Table { title: msg!("mixed.constants", cells = BREZZI_CELLS[finest]), head, rows })
}
