//! Curves, matrices and convergence studies as charts and tables of bounded size.

use common::figure::{Axis, Cell, Chart, Figure, Ink, Series, Stroke, Table, heights, significant_or_zero};
use common::geometry::Point;
use common::message::{Message, Refusal, msg};
use common::report::{Against, DenseSystem, Norm, Report};

use super::IntervalProblem;
use crate::fem::line::{Curve, Grid, Piecewise};
use crate::linalg::vector::max_norm;

/// About as many points as a curve needs to look smooth across a screen.
const POINTS: usize = 480;
/// Nodes are marked, and can be dragged, up to this many.
pub const MOST_MARKS: usize = 65;

/// Text that needs no translation.
pub fn verbatim(text: impl Into<String>) -> Message {
    msg!("line.verbatim", text = text.into())
}

/// An empty chart over the interval.
pub fn along(problem: &IntervalProblem, title: Message, y: Message) -> Chart {
    Chart::new(title, Axis { range: Some(problem.bvp.interval()), ..Axis::linear(msg!("line.x")) }, Axis::linear(y))
}

/// An empty log–log chart against h.
pub fn against_h(title: Message, y: Message) -> Chart {
    Chart::new(title, Axis::log(msg!("line.h")), Axis::log(y))
}

pub fn zero_line(problem: &IntervalProblem) -> Series {
    Series::new(None, problem.bvp.interval().map(|x| [x, 0.0]).to_vec(), Stroke::Thin, Ink::Muted)
}

pub fn zip(x: &[f64], y: &[f64]) -> Vec<Point> {
    x.iter().zip(y).map(|(&x, &y)| [x, y]).collect()
}

/// The graph of g. It stops short of the ends if g has no value there.
pub fn graph(interval: [f64; 2], g: impl Fn(&[f64]) -> Result<Vec<f64>, Refusal>) -> Result<Vec<Point>, Refusal> {
    let grid = Grid::uniform(interval, POINTS);
    let at = |x: &[f64]| Ok(zip(x, &g(x)?));
    at(&grid.vertices).or_else(|_: Refusal| at(&grid.midpoints()))
}

/// The lowest and highest point in each narrow strip, which keeps an oscillation visible.
pub fn thin(points: Vec<Point>) -> Vec<Point> {
    let [first, .., last] = points[..] else { return points };
    if points.len() <= 2 * POINTS {
        return points;
    }
    let strip = |point: &Point| ((point[0] - first[0]) / (last[0] - first[0]) * POINTS as f64) as usize;
    let extremes = |points: &[Point]| {
        let by_height = |a: &Point, b: &Point| a[1].total_cmp(&b[1]);
        let low = points.iter().copied().min_by(by_height).unwrap_or(first);
        let high = points.iter().copied().max_by(by_height).unwrap_or(first);
        if low[0] <= high[0] { [low, high] } else { [high, low] }
    };
    points.chunk_by(|a, b| strip(a) == strip(b)).flat_map(extremes).collect()
}

/// A function of the cell and of t along it, one piece a cell so that its jumps show.
pub fn by_cell(grid: &Grid, value: impl Fn(usize, f64) -> f64) -> Vec<Vec<Point>> {
    let piece = |cell: usize| {
        let steps = ((POINTS as f64 * grid.width(cell) / grid.length()) as usize).max(1);
        let point = |t: f64| [grid.point(cell, t), value(cell, t)];
        (0..=steps)
            .map(|step| point(step as f64 / steps as f64))
            .filter(|point| point[1].is_finite())
            .collect::<Vec<_>>()
    };
    let pieces = (0..grid.cells()).map(piece);
    if grid.cells() <= POINTS / 2 { pieces.collect() } else { vec![thin(pieces.flatten().collect())] }
}

/// The derivative of this order of a piecewise polynomial.
pub fn piecewise(label: impl Into<Option<Message>>, u: &Piecewise, order: usize, stroke: Stroke, ink: Ink) -> Series {
    let pieces = by_cell(&u.grid, |cell, t| u.derivative(cell, order, t));
    let is_continuous = order == 0 && u.basis.degree() > 0;
    Series { label: label.into(), pieces: if is_continuous { vec![pieces.concat()] } else { pieces }, stroke, ink }
}

/// Dots at the nodes, unless they would merge.
pub fn marks(u: &Piecewise, ink: Ink) -> Option<Series> {
    (u.values.len() <= MOST_MARKS).then(|| Series::new(None, zip(&u.nodes(), &u.values), Stroke::Dots, ink))
}

pub fn truth_label(problem: &IntervalProblem) -> Message {
    if problem.against() == Against::Exact { msg!("line.exact") } else { msg!("line.reference") }
}

/// The graph of g(u), where u is the exact or reference solution. `None` if there is neither.
pub fn truth(
    problem: &IntervalProblem,
    g: impl Fn(&Curve, &[f64]) -> Result<Vec<f64>, Refusal>,
) -> Result<Option<Series>, Refusal> {
    let Some(u) = &problem.truth else { return Ok(None) };
    let mut points = graph(problem.bvp.interval(), |x| g(u, x))?;
    // Round a jump of the data, a reference solution has cells so narrow that their slopes are mostly round-off.
    if let Curve::Piecewise(u) = u {
        let is_narrow = |x: f64| u.grid.width(u.grid.locate(x, 0)) < 1e-4 * u.grid.length();
        let last = points.len() - 1;
        points = points
            .into_iter()
            .enumerate()
            .filter(|&(i, [x, _])| i % last == 0 || !is_narrow(x))
            .map(|(_, p)| p)
            .collect();
    }
    Ok(Some(Series::new(truth_label(problem), points, Stroke::Dashed, Ink::Plain)))
}

/// What stands in for a picture of a problem that has no unique solution.
pub fn no_solution(title: Message, report: &Report) -> Figure {
    let cause = report.warnings.last().map_or(msg!("line.singular"), |warning| warning.message.clone());
    Figure::Missing(title, cause)
}

/// Gives charts that stand side by side one vertical scale.
pub fn share_scale(figures: &mut [Figure]) {
    let chart = |figure: &Figure| if let Figure::Chart(chart) = figure { Some(chart.clone()) } else { None };
    let range = heights(&figures.iter().filter_map(chart).collect::<Vec<_>>());
    for figure in figures {
        if let Figure::Chart(chart) = figure {
            chart.y.range = range;
        }
    }
}

/// Reports on each grid, with the orders between them.
pub fn study(grids: &[Grid], report_on: impl Fn(&Grid) -> Result<Report, Refusal>) -> Result<Vec<Report>, Refusal> {
    let mut study = Report::default();
    for grid in grids {
        study.push_level(report_on(grid)?);
    }
    Ok(study.levels)
}

/// One number of each report against h. Zeros have no place on a logarithmic axis.
pub fn points_against_h(levels: &[Report], value: impl Fn(&Report) -> Option<f64>) -> Vec<Point> {
    let point = |level: &Report| Some([level.h()?, value(level).filter(|value| *value > 0.0)?]);
    levels.iter().filter_map(point).collect()
}

/// The errors against h, without those that are only round-off.
pub fn errors_against_h(levels: &[Report], norm: Norm) -> Vec<Point> {
    points_against_h(levels, |level| level.significant_error(norm))
}

/// Errors and their orders, a row for each level.
pub fn error_table(title: Message, levels: &[Report], norms: &[Norm]) -> Figure {
    let row = |level: &Report| {
        let errors = norms.iter().flat_map(|&norm| [level.error_cell(norm), Cell::order(level.order_in(norm))]);
        level.mesh.iter().map(|mesh| Cell::Count(mesh.cells)).chain(errors).collect()
    };
    let columns = norms.iter().flat_map(|norm| [norm.short_name(), msg!("errors.order")]);
    let head = [msg!("line.cells")].into_iter().chain(columns).collect();
    Figure::Table(Table { title, head, rows: levels.iter().map(row).collect() })
}

/// A number for [`facts`].
pub fn fact(value: impl Into<Option<f64>>) -> Cell {
    value.into().map_or(Cell::Empty, |value| Cell::Number(value, 4))
}

/// A report's error, for [`facts`].
pub fn error_fact(report: &Report, norm: Norm) -> Cell {
    fact(report.error(norm)).unless_round_off(report.is_round_off(norm))
}

/// Named numbers, leaving out those that do not apply.
pub fn facts(title: Message, rows: impl IntoIterator<Item = (Message, Cell)>) -> Figure {
    let row = |(label, value)| (value != Cell::Empty).then(|| vec![Cell::Label(label), value]);
    let head = vec![msg!("line.quantity"), msg!("line.value")];
    Figure::Table(Table { title, head, rows: rows.into_iter().filter_map(row).collect() })
}

/// p/q, if a number is that to rounding and q is too small for it to be chance.
pub fn fraction(value: f64, most: f64) -> Option<(i64, i64)> {
    let (mut rest, mut convergent, mut previous) = (value.abs(), (1.0, 0.0), (0.0, 1.0));
    while convergent.1 <= most && rest < 1e9 {
        let whole = rest.floor();
        (convergent, previous) = ((whole * convergent.0 + previous.0, whole * convergent.1 + previous.1), convergent);
        let (p, q) = convergent;
        let miss = (value.abs() - p / q).abs();
        if q <= most && p <= 1e3 * most && miss <= 1e-12 * value.abs() && miss * q * q <= 2e-4 {
            return Some((p.copysign(value) as i64, q as i64));
        }
        rest = (rest - whole).recip();
    }
    None
}

/// A number as a fraction with a denominator up to `most`, or failing that in decimals.
pub fn exact_cell(value: f64, most: f64, digits: usize) -> Cell {
    match fraction(value, most) {
        Some((p, q)) => Cell::Fraction(p, q),
        None => Cell::Number(value, digits),
    }
}

/// Sets to 0 each load that is too small to change an unknown, as where f integrates to zero.
/// `round_off` gives that of the unknown in each column.
pub fn without_load_round_off(mut system: DenseSystem, round_off: impl Fn(usize) -> f64) -> DenseSystem {
    for (load, row) in system.load.iter_mut().zip(&system.matrix) {
        let effects = row.iter().enumerate().map(|(j, entry)| entry.abs() * round_off(j));
        *load = significant_or_zero(*load, 0.1 * effects.fold(0.0, f64::max));
    }
    system
}

/// A linear system, with names for its rows and its columns. Entries that are only round-off show as zero.
pub fn system(
    title: Message,
    system: &DenseSystem,
    rows: Vec<Message>,
    columns: Vec<Message>,
    first_block: usize,
) -> Figure {
    // An entry is compared within its block, with its row and its column, since the others may have other units.
    let (matrix, size) = (&system.matrix, system.load.len());
    let block = |index: usize, count: usize| if index < first_block { 0..first_block } else { first_block..count };
    let cell = |value: f64, scale: f64| exact_cell(significant_or_zero(value, 1e-12 * scale), 2000.0, 4);
    let entry = |i: usize, j: usize| {
        let in_column = block(i, size).map(|row| matrix[row][j].abs()).fold(0.0, f64::max);
        let in_row = max_norm(&matrix[i][block(j, matrix[i].len())]);
        cell(matrix[i][j], in_row.min(in_column))
    };
    let row = |(i, name): (usize, Message)| {
        let load = cell(system.load[i], max_norm(&system.load[block(i, size)]));
        [Cell::Label(name)].into_iter().chain((0..matrix[i].len()).map(|j| entry(i, j))).chain([load]).collect()
    };
    let head = [verbatim("")].into_iter().chain(columns).chain([msg!("line.load")]).collect();
    let table = Table { title, head, rows: rows.into_iter().take(size).enumerate().map(row).collect() };
    Figure::System { table, first_block }
}

/// A symbol with a subscript, such as φ₁₂.
pub fn indexed(symbol: &str, index: usize) -> Message {
    let lower = |digit: char| digit.to_digit(10).and_then(|digit| char::from_u32(0x2080 + digit));
    verbatim(symbol.chars().chain(index.to_string().chars().filter_map(lower)).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_are_recognised_and_irrational_numbers_are_not() {
        assert_eq!(fraction(46161.0 / 246137.0 + 3e-16, 5e5), Some((46161, 246137)));
        assert_eq!(fraction(-2.999_999_999_999_999, 10.0), Some((-3, 1)));
        assert_eq!(fraction(0.0, 10.0), Some((0, 1)));
        assert!((2..200).map(|n| f64::from(n).ln()).chain([f64::NAN, 1e-300]).all(|x| fraction(x, 5e5).is_none()));
    }

    #[test]
    fn thinning_keeps_both_sides_of_a_sawtooth() {
        let thinned = thin((0..100_000).map(|i| [f64::from(i), f64::from(i % 2)]).collect());
        assert!(thinned.len() <= 2 * POINTS + 2);
        assert!(thinned.iter().filter(|point| point[1] == 0.0).count() >= POINTS);
        assert!(thinned.iter().filter(|point| point[1] == 1.0).count() >= POINTS);
    }
}
