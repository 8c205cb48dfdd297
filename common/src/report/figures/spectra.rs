//! Conditioning, the first eigenvalue, and the spectrum as a parameter changes.

use std::collections::BTreeMap;

use super::quantity::{Quantity, level_line, level_table};
use crate::figure::{Axis, Cell, Chart, Ink, Series, Stroke, Table};
use crate::geometry::Point;
use crate::message::msg;
use crate::report::{Report, SweepStep};
use crate::scene::Plot;

/// Each quantity with the power of h that it follows on quasi-uniform meshes.
type Laws = &'static [(Quantity, f64)];

const STIFFNESS: Laws = &[
    (Quantity("conditioning.min", |level| level.conditioning.as_ref()?.stiffness.min), 2.0),
    (Quantity("conditioning.max", |level| level.conditioning.as_ref()?.stiffness.max), 0.0),
    (Quantity("conditioning.kappa", |level| level.conditioning.as_ref()?.stiffness.condition), -2.0),
];
const MASS: Laws = &[
    (Quantity("conditioning.min", |level| level.conditioning.as_ref()?.mass.min), 2.0),
    (Quantity("conditioning.max", |level| level.conditioning.as_ref()?.mass.max), 2.0),
    (Quantity("conditioning.kappa", |level| level.conditioning.as_ref()?.mass.condition), 0.0),
];
const ITERATIONS: Laws = &[
    (Quantity("conditioning.steps", |level| level.conditioning.as_ref()?.cg_iterations), -1.0),
    (Quantity("conditioning.root", |level| Some(level.conditioning.as_ref()?.stiffness.condition?.sqrt())), -1.0),
];
const INVERSE: Laws = &[
    (
        Quantity("conditioning.steepest", |level| Some(level.conditioning.as_ref()?.inverse_inequality? / level.h()?)),
        -1.0,
    ),
    (Quantity("conditioning.constant", |level| level.conditioning.as_ref()?.inverse_inequality), 0.0),
];

/// Whether the stiffness matrix is positive definite, as the usual slopes assume.
pub fn is_positive(report: &Report) -> bool {
    report.levels.last().is_none_or(|level| STIFFNESS[0].0.1(level).is_none_or(|min| min > 0.0))
}

/// A chart and a table of the conditioning on each level. The table ends with the slopes between the last two levels.
pub fn conditioning(report: &Report, plot: Plot) -> (Chart, Table) {
    let (laws, title, axis) = match plot {
        Plot::Mass => (MASS, "conditioning.mass-chart", "conditioning.axis"),
        Plot::Iterations => (ITERATIONS, "conditioning.iterations-chart", "conditioning.steps"),
        Plot::Inverse => (INVERSE, "conditioning.inverse-chart", "conditioning.inverse-axis"),
        _ => (STIFFNESS, "conditioning.stiffness-chart", "conditioning.axis"),
    };
    let mut chart = Chart::new(msg!(title), Axis::log(msg!("symbol.h")), Axis::log(msg!(axis)));
    let mut slopes = vec![Cell::Label(msg!("conditioning.slope"))];
    for (index, &(quantity, power)) in laws.iter().enumerate() {
        let Some(series) = quantity.against_h(report, Stroke::LineAndDots, Ink::Colour(index)) else { continue };
        let mut last = report.levels.iter().rev().map(quantity.1);
        let slope = last.next().flatten().zip(last.next().flatten()).map(|(fine, coarse)| (coarse / fine).log2());
        slopes.push(Cell::order(slope.filter(|slope| slope.is_finite())));
        chart = chart.with(series);
        let is_new = chart.slopes.iter().all(|slope| slope.order != power);
        if power != 0.0 && is_new && (is_positive(report) || matches!(plot, Plot::Mass | Plot::Inverse)) {
            chart = chart.with_slope(power);
        }
    }
    let quantities: Vec<_> = laws.iter().map(|law| law.0).collect();
    let mut table = level_table(msg!("conditioning.table"), report, &quantities, 4);
    if table.head.get(1) == Some(&msg!("conditioning.steps")) {
        for (row, level) in table.rows.iter_mut().zip(&report.levels) {
            row[1] = quantities[0].1(level).map_or(Cell::Empty, |steps| Cell::Count(steps as usize));
        }
    }
    table.rows.push(slopes);
    (chart, table)
}

pub fn first_eigenvalue(report: &Report) -> Chart {
    let curve = report.curve(|level| Some([level.h()?, level.poincare.as_ref()?.eigenvalue]));
    let limit = report.levels.last().and_then(|level| level.poincare.as_ref()?.extrapolated);
    let mut chart =
        Chart::new(msg!("poincare.chart"), Axis::log(msg!("symbol.h")), Axis::linear(msg!("poincare.lambda")));
    chart.series.extend(limit.map(|limit| level_line(msg!("poincare.limit"), &curve, limit)));
    chart.with(Series::new(msg!("poincare.lambda-h"), curve, Stroke::LineAndDots, Ink::Colour(0)))
}

/// A sweep of the parameter `name` over `ends`, with a line at its present value.
pub fn sweep(steps: &[SweepStep], plot: Plot, name: &str, ends: [f64; 2], now: f64) -> Chart {
    let x = Axis { range: Some(ends), ..Axis::linear(msg!("spectrum.parameter", name = name)) };
    let curve = |read: fn(&SweepStep) -> Option<f64>| {
        let points = steps.iter().filter_map(|step| Some([step.value, read(step)?])).collect();
        vec![Series::new(None, points, Stroke::LineAndDots, Ink::Colour(1))]
    };
    let (title, y, mut series) = match plot {
        Plot::Negative => {
            let counts = curve(|step| Some(step.modes.negative as f64));
            ("spectrum.negative-chart", Axis::linear(msg!("spectrum.count")), counts)
        }
        Plot::Size => ("spectrum.size-chart", Axis::log(msg!("ellipticity.size")), curve(|step| step.h1_seminorm)),
        _ => ("spectrum.chart", Axis::linear(msg!("spectrum.lambda")), branches(steps, ends)),
    };
    let heights: Vec<f64> = series.iter().flat_map(|series| series.pieces.iter().flatten()).map(|p| p[1]).collect();
    if !heights.is_empty() {
        series.push(Series::new(
            None,
            [f64::min, f64::max]
                .map(|extreme| heights.iter().copied().fold(heights[0], extreme))
                .map(|y| [now, y])
                .to_vec(),
            Stroke::Dashed,
            Ink::Plain,
        ));
    }
    Chart { series, ..Chart::new(msg!(title), x, y) }
}

/// The eigenvalues as curves against the parameter. The jth smallest makes one curve, and j follows from the count of
/// negative ones. Where the spectrum moves too fast for that, there are only dots.
fn branches(steps: &[SweepStep], ends: [f64; 2]) -> Vec<Series> {
    let mut curves = BTreeMap::<usize, Vec<(usize, Point)>>::new();
    for (index, step) in steps.iter().enumerate() {
        let mut values = step.modes.eigenvalues.clone();
        values.sort_by(f64::total_cmp);
        let lowest = step.modes.negative.saturating_sub(values.iter().filter(|&&value| value < 0.0).count());
        (lowest..).zip(values).for_each(|(j, value)| curves.entry(j).or_default().push((index, [step.value, value])));
    }
    let runs = curves.values().flat_map(|curve| curve.chunk_by(|a, b| a.0 + 1 == b.0)).filter(|run| run.len() > 1);
    let pieces = runs.map(|run| run.iter().map(|&(_, point)| point).collect()).collect();
    let dots = |label, negative: bool| {
        let points = curves.values().flatten().map(|&(_, point)| point).filter(|point| (point[1] < 0.0) == negative);
        Series::new(msg!(label), points.collect(), Stroke::Dots, Ink::Colour(negative.into()))
    };
    vec![
        Series::new(None, ends.map(|x| [x, 0.0]).to_vec(), Stroke::Thin, Ink::Plain),
        Series { label: None, pieces, stroke: Stroke::Thin, ink: Ink::Muted },
        dots("spectrum.above", false),
        dots("spectrum.below", true),
    ]
}
