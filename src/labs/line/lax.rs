//! Lax's theorem: consistency and stability bound the error of finite differences.

use super::{Run, run};
use crate::fem::line::{Grid, System, differences};
use crate::figure::{Ink, Series, Stroke, Table};
use crate::labs::Report;
use crate::labs::interval::{Case, Figure, Lax, ladder, measure, plot};
use crate::labs::report::Norm;
use crate::linalg::vector::{max_norm, norm};
use crate::message::{Refusal, msg};
use crate::scene::Method;

/// ε = A_h u − f
fn consistency(case: &Case, grid: &Grid, system: &System) -> Result<Option<Vec<f64>>, Refusal> {
    let nodal = case.truth.as_ref().map(|u| measure::at_nodes(u, &grid.vertices, grid)).transpose()?;
    Ok(nodal.map(|u| differences::consistency(system, &u)))
}

pub fn add_to(report: &mut Report, case: &Case, grid: &Grid, system: &System) -> Result<(), Refusal> {
    report.line.stability = system.kernel.is_empty().then(|| differences::stability(system));
    let (Some(epsilon), Some(errors)) = (consistency(case, grid, system)?, &mut report.errors) else { return Ok(()) };
    errors.norms.0.extend([
        (Norm::ConsistencyMax, max_norm(&epsilon)),
        (Norm::Consistency2, norm(&epsilon)),
        (Norm::Consistency1, epsilon.iter().fold(0.0, |sum, entry| sum + entry.abs())),
    ]);
    let lax = |stability| Lax { bound: stability * max_norm(&epsilon), a_priori: a_priori(case, grid) };
    report.line.lax = report.line.stability.map(lax);
    Ok(())
}

/// (L²/8)(h²/12) max|u⁗|, where the course proves it: −k u″ = f with given end values, on a uniform mesh.
fn a_priori(case: &Case, grid: &Grid) -> Option<f64> {
    let problem = &case.problem;
    let (k, _) = (problem.k.as_constant()?, case.smooth_truth()?);
    let is_model = problem.vanishes(&problem.b) && problem.vanishes(&problem.c);
    if !is_model || !grid.is_uniform() || !problem.ends.iter().all(|end| end.is_value()) {
        return None;
    }
    let fourth = max_norm(&problem.panels.range(&problem.f.derivative(0).derivative(0))) / k.abs();
    Some(grid.length().powi(2) / 8.0 * grid.h().powi(2) / 12.0 * fourth).filter(|bound| bound.is_finite())
}

/// The nodal error inside its bound, and the consistency error that causes it.
pub fn stage(case: &Case, grid: &Grid, run: &Run) -> Result<Vec<Figure>, Refusal> {
    let (Some(u), Some(u_h), Some(epsilon)) = (&case.truth, &run.u_h, consistency(case, grid, &run.system)?) else {
        return Ok(vec![plot::no_solution(msg!("line.lax.error"), &run.report)]);
    };
    let stroke = if grid.cells() < plot::MOST_MARKS { Stroke::LineAndDots } else { Stroke::Line };
    let nodal = measure::at_nodes(u, &grid.vertices, grid)?;
    let errors: Vec<f64> = nodal.iter().zip(&u_h.values).map(|(u, u_h)| (u - u_h).abs()).collect();
    let mut error = plot::along(case, msg!("line.lax.error"), msg!("line.lax.error-axis"));
    if let Some(lax) = run.report.line.lax {
        let level = |bound: f64| grid.interval().map(|x| [x, bound]).to_vec();
        error.series.push(Series::new(msg!("line.lax.bound"), level(lax.bound), Stroke::Area, Ink::Colour(0)));
        let a_priori = |bound| Series::new(msg!("line.lax.a-priori"), level(bound), Stroke::Dashed, Ink::Plain);
        error.series.extend(lax.a_priori.map(a_priori));
    }
    let errors = plot::thin(plot::zip(&grid.vertices, &errors));
    error.series.push(Series::new(msg!("line.lax.true-error"), errors, stroke, Ink::Colour(1)));

    let at_unknowns = run.system.free().zip(epsilon).map(|(node, entry)| [grid.vertices[node], case.sign() * entry]);
    let consistency = plot::along(case, msg!("line.lax.consistency"), msg!("line.lax.epsilon"))
        .with(plot::zero_line(case))
        .with(Series::new(None, plot::thin(at_unknowns.collect()), stroke, Ink::Colour(2)));
    Ok(vec![Figure::Chart(error), Figure::Chart(consistency)])
}

pub fn aside(case: &Case, grid: &Grid) -> Result<Vec<Figure>, Refusal> {
    let levels = plot::study(&ladder(grid), |grid| Ok(run(case, grid, Method::Differences)?.report))?;
    let is_own = |level: &&Report| level.mesh.as_ref().is_some_and(|mesh| mesh.cells == grid.cells());
    let Some(own) = levels.iter().find(is_own).filter(|own| own.errors.is_some()) else { return Ok(Vec::new()) };
    let mut figures = vec![
        Figure::Note(msg!("line.lax.note")),
        plot::facts(
            msg!("line.lax.facts"),
            [
                (msg!("line.lax.stability"), own.line.stability),
                (msg!("norm.consistency-max"), own.error(Norm::ConsistencyMax)),
                (msg!("line.lax.bound"), own.line.lax.map(|lax| lax.bound)),
                (msg!("line.lax.true-error"), own.error(Norm::MaxNodal)),
            ],
        ),
    ];
    if plot::is_round_off(case, own, Norm::ConsistencyMax) {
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
        let points = plot::history(&levels, |level| level.error(*norm));
        let series = Series::new(label.clone(), points, Stroke::LineAndDots, Ink::Colour(colour));
        consistency = consistency.with(series).with_slope(order);
    }
    let bounds = plot::history(&levels, |level| Some(level.line.lax?.bound));
    let errors = plot::history(&levels, |level| level.error(Norm::MaxNodal));
    let bound = plot::against_h(msg!("line.lax.convergence"), msg!("line.error"))
        .with(Series::new(msg!("line.lax.bound"), bounds, Stroke::Dashed, Ink::Colour(0)))
        .with(Series::new(msg!("line.lax.true-error"), errors, Stroke::LineAndDots, Ink::Colour(1)))
        .with_slope(2.0);
    figures.extend([Figure::Chart(consistency), Figure::Chart(bound)]);
    let mut orders = plot::error_table(case, msg!("line.lax.orders"), &levels, &norms.map(|(norm, _)| norm));
    if let Figure::Table(Table { head, rows, .. }) = &mut orders {
        // Three errors with their orders are too wide for the panel, and the chart has the errors.
        *head = [0, 1, 3, 5].map(|column| head[column].clone()).to_vec();
        *rows = rows.iter().skip(1).map(|row| [0, 2, 4, 6].map(|column| row[column].clone()).to_vec()).collect();
    }
    figures.push(orders);
    Ok(figures)
}
