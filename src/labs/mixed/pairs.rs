//! The three pairs of spaces for the flux and u, side by side.

use common::figure::{Figure, Series, Sheet, Stroke};
use common::message::{Refusal, msg};
use common::report::{Norm, Report};
use common::scene::{MixedScene, Pair};

use super::figures::{flux, ink, name, scalar};
use super::problem::{Mixed, MixedProblem, Run};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, plot};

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
        let (mut scalars, mut fluxes) = (Vec::new(), Vec::new());
        for pair in Pair::ALL {
            let other =
                (pair != run.pair).then(|| super::problem::run(&problem.base, &problem.grid, pair)).transpose()?;
            let run = other.as_ref().unwrap_or(run);
            scalars.push(scalar(&problem.base, run, self.share)?);
            fluxes.push(flux(&problem.base, run)?);
        }
        plot::share_scale(&mut scalars);
        plot::share_scale(&mut fluxes);
        *sheet = Sheet::new(3, scalars.into_iter().chain(fluxes));
        Ok(())
    }

    fn answer(&self, problem: &MixedProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let studies = Pair::ALL.into_iter().map(|pair| problem.levels(pair)).collect::<Result<Vec<_>, _>>()?;
        Ok(convergence(&problem.base, &studies))
    }
}

fn convergence(problem: &IntervalProblem, studies: &[Vec<Report>]) -> Vec<Figure> {
    let norms = [(Norm::L2, msg!("mixed.norm.u")), (Norm::FluxL2, msg!("mixed.norm.s"))];
    let (mut figures, mut exact_fluxes) = (Vec::new(), Vec::new());
    for ((norm, label), order) in norms.iter().zip([1.0, 2.0]) {
        let mut chart = plot::against_h(label.clone(), msg!("line.error"));
        for (pair, levels) in Pair::ALL.into_iter().zip(studies) {
            let points = plot::points_against_h(levels, |level| level.error(*norm));
            if plot::is_round_off(problem, &levels[0], *norm) {
                exact_fluxes.extend((*norm == Norm::FluxL2).then_some(pair.name()));
            } else if !points.is_empty() {
                chart.series.push(Series::new(name(pair), points, Stroke::LineAndDots, ink(pair)));
                chart = if pair == Pair::P1P0 { chart.with_slope(order) } else { chart };
            }
        }
        // A curve that does not converge must look flat, not fill the chart.
        let errors = chart.series.iter().flat_map(|series| &series.pieces[0]).map(|point| point[1]);
        let [low, high] = errors.fold([f64::MAX, 0.0], |[low, high], error| [low.min(error), error.max(high)]);
        chart.y.range = (high < 10.0 * low).then_some([high / 30.0, 3.0 * high]);
        figures.extend((!chart.series.is_empty()).then_some(Figure::Chart(chart)));
    }
    if !exact_fluxes.is_empty() {
        figures.push(Figure::Note(msg!("mixed.exact-flux", pairs = exact_fluxes.join(", "))));
    }
    for (pair, levels) in Pair::ALL.into_iter().zip(studies).filter(|(_, levels)| levels[0].errors.is_some()) {
        figures.push(plot::error_table(
            problem,
            msg!("line.errors-of", method = pair.name()),
            levels,
            &[Norm::L2, Norm::FluxL2],
        ));
    }
    figures
}
