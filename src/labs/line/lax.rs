//! Lax's theorem: consistency and stability bound the error of finite differences.

use common::figure::{Figure, Ink, Series, Sheet, Stroke, Table};
use common::message::{Refusal, msg};
use common::report::{Norm, Report};
use common::scene::{LineMethod, LineScene};

use super::problem::{Line, LineProblem, Run, run};
use super::stability::consistency;
use super::style::with_vertex_handles;
use crate::fem::line::Grid;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, measure, plot, refinement_levels};

pub struct LaxTheorem;

impl Experiment<Line> for LaxTheorem {
    fn read(_: &LineScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &LineProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = with_vertex_handles(main_figures(&problem.base, &problem.grid, run)?, &problem.grid);
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        side_figures(&problem.base, &problem.grid)
    }
}

/// The nodal error inside its bound, and the consistency error that causes it.
fn main_figures(problem: &IntervalProblem, grid: &Grid, run: &Run) -> Result<Vec<Figure>, Refusal> {
    let (Some(u), Some(u_h), Some(epsilon)) = (&problem.truth, &run.u_h, consistency(problem, grid, &run.system)?)
    else {
        return Ok(vec![plot::no_solution(msg!("line.lax.error"), &run.report)]);
    };
    let stroke = if grid.cells() < plot::MOST_MARKS { Stroke::LineAndDots } else { Stroke::Line };
    let nodal = measure::at_nodes(u, &grid.vertices, grid)?;
    let errors: Vec<f64> = nodal.iter().zip(&u_h.values).map(|(u, u_h)| (u - u_h).abs()).collect();
    let mut error = plot::along(problem, msg!("line.lax.error"), msg!("line.lax.error-axis"));
    if let Some(lax) = run.report.line.lax {
        let is_exact = run.report.is_round_off(Norm::ConsistencyMax) && run.report.is_round_off(Norm::MaxNodal);
        let level = |bound: f64| grid.interval().map(|x| [x, if is_exact { 0.0 } else { bound }]).to_vec();
        error.series.push(Series::new(msg!("line.lax.bound"), level(lax.bound), Stroke::Area, Ink::Colour(0)));
        let a_priori = |bound| Series::new(msg!("line.lax.a-priori"), level(bound), Stroke::Dashed, Ink::Plain);
        error.series.extend(lax.a_priori.map(a_priori));
    }
    let errors = plot::thin(plot::zip(&grid.vertices, &errors));
    error.series.push(Series::new(msg!("line.lax.true-error"), errors, stroke, Ink::Colour(1)));

    let at_unknowns = run.system.free().zip(epsilon).map(|(node, entry)| [grid.vertices[node], problem.sign * entry]);
    let consistency = plot::along(problem, msg!("line.lax.consistency"), msg!("line.lax.epsilon"))
        .with(plot::zero_line(problem))
        .with(Series::new(None, plot::thin(at_unknowns.collect()), stroke, Ink::Colour(2)));
    Ok(vec![
        Figure::Chart(error.flattened(run.round_off.value)),
        Figure::Chart(consistency.flattened(run.round_off.residual)),
    ])
}

fn side_figures(problem: &IntervalProblem, grid: &Grid) -> Result<Vec<Figure>, Refusal> {
    let levels = plot::study(&refinement_levels(grid), |grid| Ok(run(problem, grid, LineMethod::Differences)?.report))?;
    let is_own = |level: &&Report| level.mesh.as_ref().is_some_and(|mesh| mesh.cells == grid.cells());
    let Some(own) = levels.iter().find(is_own).filter(|own| own.errors.is_some()) else { return Ok(Vec::new()) };
    let mut figures = vec![
        Figure::Note(msg!("line.lax.note")),
        plot::facts(
            msg!("line.lax.facts"),
            [
                (msg!("line.lax.stability"), plot::fact(own.line.stability)),
                (msg!("norm.consistency-max"), plot::error_fact(own, Norm::ConsistencyMax)),
                (
                    msg!("line.lax.bound"),
                    plot::fact(own.line.lax.map(|lax| lax.bound))
                        .unless_round_off(own.is_round_off(Norm::ConsistencyMax)),
                ),
                (msg!("line.lax.true-error"), plot::error_fact(own, Norm::MaxNodal)),
            ],
        ),
    ];
    if own.is_round_off(Norm::ConsistencyMax) {
        figures.push(Figure::Note(msg!("line.lax.round-off")));
        return Ok(figures);
    }
    let norms = [
        (Norm::ConsistencyMax, msg!("norm.consistency-max")),
        (Norm::Consistency2, msg!("norm.consistency-2")),
        (Norm::Consistency1, msg!("norm.consistency-1")),
    ];
    let mut consistency = plot::against_h(msg!("line.lax.norms"), msg!("line.lax.norm-axis"));
    for (((norm, label), order), colour) in norms.iter().zip([2.0, 1.5, 1.0]).zip(2..) {
        let points = plot::errors_against_h(&levels, *norm);
        let series = Series::new(label.clone(), points, Stroke::LineAndDots, Ink::Colour(colour));
        consistency = consistency.with(series).with_slope(order);
    }
    let bounds = plot::points_against_h(&levels, |level| {
        level.significant_error(Norm::ConsistencyMax).and(Some(level.line.lax?.bound))
    });
    let errors = plot::errors_against_h(&levels, Norm::MaxNodal);
    let bound = plot::against_h(msg!("line.lax.convergence"), msg!("line.error"))
        .with(Series::new(msg!("line.lax.bound"), bounds, Stroke::Dashed, Ink::Colour(0)))
        .with(Series::new(msg!("line.lax.true-error"), errors, Stroke::LineAndDots, Ink::Colour(1)))
        .with_slope(2.0);
    figures.extend([Figure::Chart(consistency), Figure::Chart(bound)]);
    let mut orders = plot::error_table(msg!("line.lax.orders"), &levels, &norms.map(|(norm, _)| norm));
    if let Figure::Table(Table { head, rows, .. }) = &mut orders {
        // Three errors with their orders are too wide for the panel, and the chart has the errors.
        *head = [0, 1, 3, 5].map(|column| head[column].clone()).to_vec();
        *rows = rows.iter().skip(1).map(|row| [0, 2, 4, 6].map(|column| row[column].clone()).to_vec()).collect();
    }
    figures.push(orders);
    Ok(figures)
}
