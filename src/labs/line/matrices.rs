//! u_h as a sum of basis functions, and the linear systems of the two methods.

use common::figure::{Cell, Figure, Ink, Series, Sheet, Stroke, Table, significant_or_zero};
use common::message::{Message, Refusal, msg};
use common::scene::{LineMethod, LineScene};

use super::problem::{Line, LineProblem, Run};
use super::style::{ink, with_vertex_handles};
use crate::fem::line::Piecewise;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, measure, plot};
use crate::linalg::vector::max_norm;

/// The most rows of a matrix that are written out.
const MOST_ROWS: usize = 9;

/// The experiment that shows u_h as a weighted sum of basis functions.
pub struct BasisFunctions;

impl Experiment<Line> for BasisFunctions {
    fn read(_: &LineScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &LineProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = with_vertex_handles(basis_charts(&problem.base, run)?, &problem.grid);
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        Ok(basis_figures(&problem.solve_by(problem.method())?))
    }
}

/// The linear systems of finite differences and of finite elements.
pub struct TwoMatrices;

impl Experiment<Line> for TwoMatrices {
    fn read(_: &LineScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &LineProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = both_systems(problem, [&problem.solve_by(LineMethod::Differences)?, run]);
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let (elements, differences) = (problem.solve_by(problem.method())?, problem.solve_by(LineMethod::Differences)?);
        Ok(comparison(&differences, &elements, &Piecewise::new(&problem.grid, 1, Vec::new()).masses()))
    }
}

/// Each basis function times its weight, drawn over its support.
fn terms(u_h: &Piecewise, weight: impl Fn(usize) -> f64, stroke: Stroke) -> Vec<Series> {
    let term = |node: usize| {
        let local = |cell: usize| node.checked_sub(u_h.basis.node(cell, 0)).filter(|&i| i <= u_h.basis.degree());
        let value = |cell, t| local(cell).map_or(f64::NAN, |i| weight(node) * u_h.basis.derivative(i, 0, t));
        Series::new(None, plot::by_cell(&u_h.grid, value).concat(), stroke, Ink::Colour(1 + node % 4))
    };
    (0..u_h.values.len()).map(term).collect()
}

/// u_h, with 0 for the coefficients that are only round-off.
fn significant_part(run: &Run) -> Option<Piecewise> {
    let mut u_h = run.u_h.clone()?;
    u_h.values.iter_mut().for_each(|value| *value = significant_or_zero(*value, run.round_off.value));
    Some(u_h)
}

fn basis_charts(problem: &IntervalProblem, run: &Run) -> Result<Vec<Figure>, Refusal> {
    let Some(u_h) = &significant_part(run) else {
        return Ok(vec![plot::no_solution(msg!("line.basis.sum"), &run.report)]);
    };
    let mut sum = plot::along(problem, msg!("line.basis.sum"), msg!("line.u"));
    let mut basis = Figure::Missing(msg!("line.basis.functions"), msg!("line.basis.limit", limit = plot::MOST_MARKS));
    if u_h.values.len() <= plot::MOST_MARKS {
        sum.series = terms(u_h, |node| u_h.values[node], Stroke::Area);
        let mut chart = plot::along(problem, msg!("line.basis.functions"), msg!("line.basis.phi"));
        chart.series = terms(u_h, |_| 1.0, Stroke::Line);
        basis = Figure::Chart(chart);
    }
    let label = msg!("line.galerkin-solution", method = run.method.name());
    sum.series.push(plot::piecewise(label, u_h, 0, Stroke::Line, Ink::Plain));
    sum.series.extend(plot::marks(u_h, ink(run.method)));
    Ok(vec![Figure::Chart(sum), basis])
}

fn basis_figures(run: &Run) -> Vec<Figure> {
    let mut figures = vec![Figure::Note(msg!("line.basis.note"))];
    if let Some(u_h) = significant_part(run).filter(|u_h| u_h.values.len() <= plot::MOST_MARKS) {
        let row = |(i, [x, u]): (usize, [f64; 2])| vec![Cell::Count(i), Cell::Number(x, 4), Cell::Number(u, 5)];
        let rows = plot::zip(&u_h.nodes(), &u_h.values).into_iter().enumerate().map(row).collect();
        let head = vec![msg!("line.basis.i"), msg!("line.basis.x-i"), msg!("line.basis.u-i")];
        figures.push(Figure::Table(Table { title: msg!("line.basis.coefficients"), head, rows }));
    }
    figures
}

/// The two linear systems, side by side if they are narrow enough.
fn both_systems(problem: &LineProblem, runs: [&Run; 2]) -> Sheet {
    let are_narrow = runs.iter().all(|run| run.system.unknowns() <= 5);
    Sheet::new(if are_narrow { 2 } else { 1 }, runs.map(|run| system(problem, run)))
}

fn system(problem: &LineProblem, run: &Run) -> Figure {
    let title = match run.method {
        LineMethod::Differences => msg!("line.matrices.differences"),
        method => msg!("line.matrices.elements", method = method.name()),
    };
    let rows: Vec<usize> = run.system.free().take(MOST_ROWS).collect();
    if rows.is_empty() {
        return Figure::Missing(title, msg!("line.matrices.empty"));
    }
    let names = |symbol| rows.iter().map(|&row| plot::indexed(symbol, row)).collect::<Vec<Message>>();
    let equations = names(if run.method == LineMethod::Differences { "x" } else { "φ" });
    let mut dense = measure::dense(&run.system, &rows);
    // f may vanish at a node, or integrate to zero, but for its last digits.
    let scale =
        if run.method == LineMethod::Differences { 1.0 } else { problem.grid.widths().fold(f64::MAX, f64::min) };
    let round_off = 1e-14 * scale * problem.base.bvp.panels.typical(&problem.base.bvp.f);
    dense.load.iter_mut().for_each(|load| *load = significant_or_zero(*load, round_off));
    plot::system(title, &dense, equations, names("U"), 0)
}

/// How far P1's rows are from those of finite differences, once these are scaled by the width round their node.
fn comparison(differences: &Run, elements: &Run, shares: &[f64]) -> Vec<Figure> {
    let (scaled, system) = (&differences.system, &elements.system);
    let mut figures = vec![Figure::Note(msg!("line.matrices.note"))];
    if elements.method == LineMethod::P1 && system.unknowns() > 0 {
        let gap = |pairs: Vec<(f64, f64)>| {
            let (gaps, sizes): (Vec<f64>, Vec<f64>) =
                pairs.into_iter().map(|(a, b)| (a - b, a.abs().max(b.abs()))).unzip();
            Some(max_norm(&gaps) / max_norm(&sizes)).filter(|gap| *gap > 1e-11).unwrap_or(0.0)
        };
        let entries =
            |i| system.matrix.band(i).map(move |j| (system.matrix.get(i, j), shares[i] * scaled.matrix.get(i, j)));
        let matrices = gap(system.free().flat_map(entries).collect());
        let loads = gap(system.free().map(|i| (system.load[i], shares[i] * scaled.load[i])).collect());
        figures.push(Figure::Note(match (matrices, loads) {
            (0.0, 0.0) => msg!("line.matrices.same"),
            (0.0, _) => msg!("line.matrices.loads-differ"),
            _ => msg!("line.matrices.differ"),
        }));
    } else if elements.method != LineMethod::P1 {
        figures.push(Figure::Note(msg!("line.matrices.higher")));
    }
    if system.unknowns() > MOST_ROWS {
        figures.push(Figure::Note(msg!("line.matrices.limit", limit = MOST_ROWS, unknowns = system.unknowns())));
    }
    figures
}
