//! Charts and tables of convergence, Céa's lemma and the energy.

use super::quantity::{Quantity, level_line, level_table};
use crate::figure::{Axis, Cell, Chart, Ink, Series, Stroke, Table};
use crate::message::{Message, msg};
use crate::report::{Norm, Report};
use crate::scene::{EdgeShape, ElementKind, ExperimentView, Pinned, PlaneScene, Plot};

const NORMS: [Norm; 2] = [Norm::L2, Norm::H1Seminorm];

const GALERKIN: Quantity = Quantity("cea.galerkin", |level| level.error(Norm::H1Seminorm));
const BEST: Quantity = Quantity("cea.best", |level| level.cea.as_ref()?.best);
const INTERPOLATION: Quantity = Quantity("cea.interpolant", |level| level.cea.as_ref()?.interpolation);
const BOUND: Quantity = Quantity("cea.bound", |level| level.cea.as_ref()?.bound);
const ENERGY: Quantity = Quantity("cea.energy", |level| level.cea.as_ref()?.energy);
/// J(u_h) − J(u) is taken from the error in energy, since subtracting the two would lose its digits.
const EXCESS: Quantity = Quantity("cea.excess", |level| {
    level.cea.as_ref()?.least_energy.and(level.error(Norm::Energy)).map(|error| error * error / 2.0)
});

/// The errors and observed orders, over a last row with the predicted ones.
pub fn orders(report: &Report) -> Table {
    let mut table = report.convergence_table(&NORMS);
    table.head[1] = msg!("convergence.n");
    table.head[3] = msg!("convergence.order");
    table.head[5] = msg!("convergence.order");
    table.rows.extend(report.prediction.iter().map(|prediction| {
        let label = if prediction.certain { msg!("convergence.theory") } else { msg!("convergence.theory-unsure") };
        let orders = NORMS.into_iter().flat_map(|norm| [Cell::Empty, Cell::order(prediction.order.get(norm))]);
        [Cell::Label(label), Cell::Empty].into_iter().chain(orders).collect()
    }));
    table
}

/// The errors of a convergence study, in the form in which the view keeps them to compare with later studies.
pub fn pin(scene: &PlaneScene, report: &Report) -> Pinned {
    let level = |level: &Report| {
        let [l2, h1] = NORMS.map(|norm| level.significant_error(norm).unwrap_or(0.0));
        Some([level.h()?, level.unknowns as f64, l2, h1])
    };
    Pinned { element: scene.element, edges: scene.edges, levels: report.levels.iter().filter_map(level).collect() }
}

/// The convergence chart: both norms with their predicted slopes, or one norm beside the studies kept for comparison.
pub fn convergence(scene: &PlaneScene, report: &Report, view: &ExperimentView) -> Chart {
    let x = if view.against_unknowns { msg!("convergence.unknowns") } else { msg!("symbol.h") };
    let shown = usize::from(view.plot != Some(Plot::L2));
    let y = if view.pinned.is_empty() { msg!("errors.axis") } else { msg!(NORMS[shown].key()) };
    let mut chart = Chart::new(msg!("convergence.chart"), Axis::log(x), Axis::log(y));
    let curve = |study: &Pinned, norm: usize, label: Message, stroke, colour| {
        let points = study.levels.iter().map(|level| [level[usize::from(view.against_unknowns)], level[2 + norm]]);
        Series::new(label, points.filter(|point| point[1] > 0.0).collect(), stroke, Ink::Colour(colour))
    };
    let own = pin(scene, report);
    for (index, pinned) in view.pinned.iter().enumerate() {
        chart = chart.with(curve(pinned, shown, name(pinned), Stroke::LineAndDots, index + 2));
    }
    for norm in (0..2).filter(|&norm| view.pinned.is_empty() || norm == shown) {
        let label =
            if view.pinned.is_empty() { NORMS[norm].short_name() } else { msg!("convergence.now", name = name(&own)) };
        chart = chart.with(curve(&own, norm, label, Stroke::LineAndDots, norm));
        if let Some(order) = report.prediction.as_ref().and_then(|prediction| prediction.order.get(NORMS[norm])) {
            // N grows as h⁻².
            chart = chart.with_slope(if view.against_unknowns { -order / 2.0 } else { order });
        }
    }
    chart
}

fn name(study: &Pinned) -> Message {
    let element = msg!(match study.element {
        ElementKind::P1 => "element.p1",
        ElementKind::P2 => "element.p2",
        ElementKind::P3 => "element.p3",
        ElementKind::CrouzeixRaviart => "element.cr",
    });
    if study.edges == EdgeShape::Straight { msg!("convergence.straight", element = element) } else { element }
}

pub fn cea(report: &Report) -> (Chart, Table) {
    let mut chart = Chart::new(msg!("cea.chart"), Axis::log(msg!("symbol.h")), Axis::log(msg!("cea.axis")));
    // The curves can coincide, so each has a stroke that shows through the others.
    let curves = [
        (GALERKIN, Stroke::LineAndDots, Ink::Colour(0)),
        (BEST, Stroke::Rings, Ink::Colour(2)),
        (INTERPOLATION, Stroke::Thin, Ink::Colour(1)),
        (BOUND, Stroke::Dashed, Ink::Plain),
    ];
    let levels = report.levels.iter().filter(|level| !is_exact(level)).cloned().collect();
    let inexact = Report { levels, ..Report::default() };
    chart
        .series
        .extend(curves.into_iter().filter_map(|(quantity, stroke, ink)| quantity.against_h(&inexact, stroke, ink)));
    let table = level_table(msg!("cea.table"), report, &[BEST, GALERKIN, INTERPOLATION, BOUND], 3);
    (chart, with_round_off(table, report, 1))
}

pub fn energy(report: &Report) -> (Chart, Table) {
    let curve = report.curve(|level| Some([level.unknowns as f64, ENERGY.1(level)?]));
    let least = report.levels.last().and_then(|level| level.cea.as_ref()?.least_energy);
    let (x, y) = (Axis::log(msg!("convergence.unknowns")), Axis::linear(msg!("cea.energy")));
    let mut chart = Chart::new(msg!("cea.energy-chart"), x, y);
    chart.series.extend(least.map(|least| level_line(msg!("cea.least-energy"), &curve, least)));
    let chart = chart.with(Series::new(msg!("cea.energy"), curve, Stroke::LineAndDots, Ink::Colour(0)));
    (chart, with_round_off(level_table(msg!("cea.energy-table"), report, &[ENERGY, EXCESS], 6), report, 2))
}

/// Whether u_h = u. The interpolant and the best approximation are then u too.
fn is_exact(level: &Report) -> bool {
    level.is_round_off(Norm::H1Seminorm)
}

/// Shows the columns from `first` on as round-off, on the levels where u_h = u.
fn with_round_off(mut table: Table, report: &Report, first: usize) -> Table {
    for (row, level) in table.rows.iter_mut().zip(&report.levels) {
        row.iter_mut().skip(first).for_each(|cell| *cell = cell.clone().unless_round_off(is_exact(level)));
    }
    table
}
