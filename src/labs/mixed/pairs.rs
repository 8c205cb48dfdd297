//! The three pairs of spaces for the flux and u, side by side.

use common::figure::{Cell, Figure, Series, Sheet, Stroke, Table};
use common::message::{Message, Refusal, msg};
use common::report::{Norm, Report, Status};
use common::scene::{MixedScene, Pair};

use super::figures::{flux, has_many_solutions, ink, name, scalar};
use super::problem::{Mixed, MixedProblem, Run};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::plot;

/// An error is said to converge if its observed order is at least this.
const LEAST_ORDER: f64 = 0.25;

/// The experiment that compares the solutions and errors of the three pairs.
pub struct ThreePairs {
    /// How much of the sawtooth, the spurious mode of P1–P1, is added to u_h.
    share: f64,
}

impl Experiment<Mixed> for ThreePairs {
    fn read(scene: &MixedScene) -> Result<Self, Refusal> {
        Ok(Self { share: scene.base.view.line.sawtooth })
    }

    fn draw(&self, problem: &MixedProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        let (mut scalars, mut fluxes, mut has_sawtooth) = (Vec::new(), Vec::new(), false);
        for pair in Pair::ALL {
            let other =
                (pair != run.pair).then(|| super::problem::run(&problem.base, &problem.grid, pair)).transpose()?;
            let run = other.as_ref().unwrap_or(run);
            has_sawtooth |= has_many_solutions(&problem.base, run);
            scalars.push(scalar(&problem.base, run, self.share)?);
            fluxes.push(flux(&problem.base, run)?);
        }
        plot::share_scale(&mut scalars);
        plot::share_scale(&mut fluxes);
        let hint = Some(msg!("mixed.hint.pairs"));
        *sheet = Sheet { has_sawtooth, hint, ..Sheet::new(3, scalars.into_iter().chain(fluxes)) };
        Ok(())
    }

    fn answer(&self, problem: &MixedProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let studies = Pair::ALL.into_iter().map(|pair| problem.levels(pair)).collect::<Result<Vec<_>, _>>()?;
        let mut figures = vec![Figure::Note(msg!("mixed.note.pairs"))];
        if problem.base.truth.is_some() {
            figures.push(verdicts(&studies));
            figures.extend(convergence(&studies));
        }
        Ok(figures)
    }
}

/// What each pair is seen to do with these data, for u and for the flux.
fn verdicts(studies: &[Vec<Report>]) -> Figure {
    let row = |(pair, levels): (Pair, &Vec<Report>)| {
        let verdicts = [Norm::L2, Norm::FluxL2].map(|norm| verdict(levels, norm).map_or(Cell::Empty, Cell::Label));
        [Cell::Label(name(pair))].into_iter().chain(verdicts).collect()
    };
    let cells = studies[0].last().and_then(|level| level.mesh.as_ref()).map_or(0, |mesh| mesh.cells);
    let head = vec![plot::verbatim(""), msg!("line.u-h"), msg!("mixed.s-h")];
    let rows = Pair::ALL.into_iter().zip(studies).map(row).collect();
    Figure::Table(Table { title: msg!("mixed.verdicts", cells = cells), head, rows })
}

/// What the finest levels show of one unknown. `None` if its error was not measured.
fn verdict(levels: &[Report], norm: Norm) -> Option<Message> {
    let finest = levels.last()?;
    Some(match finest.order_in(norm) {
        _ if finest.errors.is_none() => msg!("mixed.verdict.unsolved"),
        _ if norm == Norm::L2 && finest.status == Status::Singular => msg!("mixed.verdict.not-unique"),
        _ if finest.is_round_off(norm) => msg!("mixed.verdict.exact"),
        order if order? >= LEAST_ORDER => msg!("mixed.verdict.converges"),
        _ => msg!("mixed.verdict.stalls"),
    })
}

fn convergence(studies: &[Vec<Report>]) -> Vec<Figure> {
    let mut figures = Vec::new();
    for (norm, label, order) in [(Norm::L2, msg!("mixed.norm.u"), 1.0), (Norm::FluxL2, msg!("mixed.norm.s"), 2.0)] {
        let mut chart = plot::against_h(label, msg!("line.error"));
        for (pair, levels) in Pair::ALL.into_iter().zip(studies) {
            let points = plot::errors_against_h(levels, norm);
            if !points.is_empty() {
                chart.series.push(Series::new(name(pair), points, Stroke::LineAndDots, ink(pair)));
                chart = if pair == Pair::P1P0 { chart.with_slope(order) } else { chart };
            }
        }
        // A curve that does not converge must look flat, not fill the chart.
        let errors = chart.series.iter().flat_map(|series| &series.pieces[0]).map(|point| point[1]);
        let [low, high] = errors.fold([f64::MAX, 0.0], |[low, high], error| [low.min(error), error.max(high)]);
        chart.y.range = (high < 10.0 * low).then_some([high / 30.0, 3.0 * high]);
        figures.extend(chart.has_points().then_some(Figure::Chart(chart)));
    }
    for (pair, levels) in Pair::ALL.into_iter().zip(studies) {
        if levels.iter().any(|level| level.errors.is_some()) {
            let title = msg!("line.errors-of", method = pair.name());
            figures.push(plot::error_table(title, levels, &[Norm::L2, Norm::FluxL2]));
        }
    }
    figures
}
