//! Lax's theorem in three norms: ‖e‖ ≤ ‖A_h⁻¹‖ ‖ε‖ for the maximum norm, the 2-norm and the 1-norm of vectors.

use common::figure::{Cell, Figure, Ink, Series, Sheet, Stroke, Table};
use common::geometry::Grid;
use common::message::{Message, Refusal, msg};
use common::report::Norm;
use common::scene::{LineMethod, LineScene};

use super::problem::{Line, LineProblem, Run, run};
use super::stability::consistency;
use crate::fem::line::System;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, levels_up_to, measure, plot};
use crate::linalg::vector::{dot, max_norm, noise, norm};

/// The inverse is formed in full.
const MOST_CELLS: usize = 256;

const NAMES: [&str; 3] = ["norms.max", "norms.two", "norms.one"];

pub struct ThreeNorms;

/// One mesh, with each number in the three norms.
struct Level {
    h: f64,
    stability: [f64; 3],
    /// Both are 0 where they are only round-off.
    consistency: [f64; 3],
    error: [f64; 3],
}

impl Experiment<Line> for ThreeNorms {
    fn read(_: &LineScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &LineProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        let levels = levels(problem)?;
        let curve = |value: &dyn Fn(&Level) -> f64| {
            levels.iter().map(|level| [level.h, value(level)]).filter(|point| point[1] > 0.0).collect()
        };
        let mut errors = plot::against_h(msg!("norms.errors"), msg!("line.error"));
        let mut stability = plot::against_h(msg!("norms.stability-chart"), msg!("norms.stability"));
        for (k, name) in NAMES.into_iter().enumerate() {
            let (bounds, ink) = (curve(&|level| level.stability[k] * level.consistency[k]), Ink::Colour(k));
            errors.series.push(Series::new(msg!(name), curve(&|level| level.error[k]), Stroke::LineAndDots, ink));
            errors.series.push(Series::new(None, bounds, Stroke::Dashed, ink));
            let stroke = if k == 2 { Stroke::Rings } else { Stroke::LineAndDots };
            stability.series.push(Series::new(msg!(name), curve(&|level| level.stability[k]), stroke, ink));
        }
        let errors = match levels.iter().any(|level| level.error[0] > 0.0) {
            true => Figure::Chart(errors),
            false => Figure::Missing(msg!("norms.errors"), msg!("line.lax.round-off")),
        };
        let figures = if levels.is_empty() {
            vec![plot::no_solution(msg!("norms.errors"), &run.report)]
        } else {
            vec![errors, Figure::Chart(stability)]
        };
        *sheet = Sheet::new(1, figures);
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let levels = levels(problem)?;
        let [own, .., coarser, finest] = &levels[..] else { return Ok(Vec::new()) };
        let table = |title, head: &[&'static str], row: &dyn Fn(usize) -> Vec<Cell>| {
            let rows = (0..3).map(|k| [vec![Cell::Label(msg!(NAMES[k]))], row(k)].concat()).collect();
            Figure::Table(Table {
                title,
                head: [plot::verbatim("")].into_iter().chain(head.iter().copied().map(Message::new)).collect(),
                rows,
            })
        };
        let sizes = |k: usize| {
            [own.stability[k], own.consistency[k], own.stability[k] * own.consistency[k], own.error[k]]
                .map(Cell::number)
                .into()
        };
        let order = |coarse: f64, fine: f64| {
            Cell::order(Some((coarse / fine).log(coarser.h / finest.h)).filter(|order| order.is_finite()))
        };
        let orders = |k: usize| {
            vec![order(coarser.consistency[k], finest.consistency[k]), order(coarser.error[k], finest.error[k])]
        };
        Ok(vec![
            table(
                msg!("norms.table", h = own.h),
                &["norms.stability", "norms.consistency", "norms.bound", "norms.error"],
                &sizes,
            ),
            table(msg!("line.lax.orders"), &["norms.consistency", "norms.error"], &orders),
            Figure::Note(msg!("norms.note")),
        ])
    }
}

fn levels(problem: &LineProblem) -> Result<Vec<Level>, Refusal> {
    let grids = levels_up_to(&problem.grid, MOST_CELLS);
    grids.iter().filter_map(|grid| level(&problem.base, grid).transpose()).collect()
}

fn level(problem: &IntervalProblem, grid: &Grid) -> Result<Option<Level>, Refusal> {
    let run = run(problem, grid, LineMethod::Differences)?;
    let (Some(u), Some(u_h), Some(epsilon)) = (&problem.truth, &run.u_h, consistency(problem, grid, &run.system)?)
    else {
        return Ok(None);
    };
    let nodal = measure::at_nodes(u, &grid.vertices, grid)?;
    let error: Vec<f64> = run.system.free().map(|node| nodal[node] - u_h.values[node]).collect();
    let norms = |vector: &[f64], kind| {
        if run.report.is_round_off(kind) { [0.0; 3] } else { [max_norm(vector), norm(vector), sum(vector)] }
    };
    let (consistency, error) = (norms(&epsilon, Norm::ConsistencyMax), norms(&error, Norm::MaxNodal));
    Ok(inverse_norms(&run.system).map(|stability| Level { h: grid.h(), stability, consistency, error }))
}

fn sum(vector: &[f64]) -> f64 {
    vector.iter().map(|entry| entry.abs()).sum()
}

/// The norms that the three vector norms induce: the greatest row sum, singular value and column sum.
fn inverse_norms(system: &System) -> Option<[f64; 3]> {
    let factors = system.matrix.factor().filter(|_| system.kernel.is_empty() && system.unknowns() > 0)?;
    let free: Vec<usize> = system.free().collect();
    let column = |&j: &usize| {
        let solved = factors.solve(&(0..system.load.len()).map(|i| f64::from(i == j)).collect::<Vec<_>>());
        free.iter().map(|&i| solved[i]).collect()
    };
    let columns: Vec<Vec<f64>> = free.iter().map(column).collect();
    let rows: Vec<Vec<f64>> = (0..free.len()).map(|i| columns.iter().map(|column| column[i]).collect()).collect();
    let times = |matrix: &[Vec<f64>], x: &[f64]| matrix.iter().map(|row| dot(row, x) / norm(x)).collect::<Vec<f64>>();
    // The power method.
    let (mut x, mut singular): (Vec<f64>, f64) = (noise(1).take(free.len()).map(f64::abs).collect(), 0.0);
    for _ in 0..500 {
        x = times(&columns, &times(&rows, &x));
        if (norm(&x) - std::mem::replace(&mut singular, norm(&x))).abs() <= 1e-12 * singular {
            break;
        }
    }
    let greatest = |matrix: &[Vec<f64>]| matrix.iter().map(|row| sum(row)).fold(0.0, f64::max);
    Some([greatest(&rows), singular, greatest(&columns)]).filter(|norms| norms.iter().all(|norm| norm.is_finite()))
}
