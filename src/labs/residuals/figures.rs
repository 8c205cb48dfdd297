//! The charts and tables that several of the residuals lab's experiments show.

use common::figure::{Cell, Figure, Ink, Series, Stroke, Table, significant_or_zero};
use common::formula::Formula;
use common::geometry::{Grid, Point};
use common::message::{Message, Refusal, msg};
use common::report::{Norm, Report};
use common::scene::ResidualsMethod;

use super::problem::{Attempts, ResidualsProblem, Run};
use crate::fem::line::{Curve, values};
use crate::labs::one_dimensional::{IntervalProblem, RoundOff, measure, plot};

pub fn name(method: ResidualsMethod) -> Message {
    Message::new(format!("residuals.{}", method.name()))
}

pub fn ink(method: ResidualsMethod) -> Ink {
    Ink::Colour([1, 2, 3, 0][method as usize])
}

pub fn solved(attempts: &Attempts) -> impl Iterator<Item = (ResidualsMethod, &Report, &Formula)> {
    attempts
        .iter()
        .filter_map(|(method, run)| run.as_ref().ok().and_then(|run| Some((*method, &run.report, run.u_n.as_ref()?))))
}

/// The greatest round-off of one kind among the methods.
pub fn round_off(attempts: &Attempts, kind: impl Fn(&RoundOff) -> f64) -> f64 {
    attempts.iter().filter_map(|(_, run)| run.as_ref().ok()).map(|run| kind(&run.round_off)).fold(0.0, f64::max)
}

pub fn graph(problem: &IntervalProblem, formula: &Formula) -> Result<Vec<Point>, Refusal> {
    plot::graph(problem.bvp.interval(), |x| values(formula, x))
}

/// Every u_N, and below them their errors, which tell them apart.
pub fn solutions(problem: &IntervalProblem, attempts: &Attempts) -> Result<Vec<Figure>, Refusal> {
    if let (None, Some((_, Ok(run)))) = (solved(attempts).next(), attempts.last()) {
        return Ok(vec![plot::no_solution(msg!("residuals.solutions"), &run.report)]);
    }
    let mut solutions = plot::along(problem, msg!("residuals.solutions"), msg!("line.u"));
    let mut errors =
        plot::along(problem, msg!("residuals.errors"), msg!("residuals.error-axis")).with(plot::zero_line(problem));
    for (method, _, u_n) in solved(attempts) {
        solutions.series.push(Series::new(name(method), graph(problem, u_n)?, Stroke::Line, ink(method)));
        if let Some(u) = &problem.truth {
            let u_n = Curve::typed(u_n.clone());
            let error = plot::graph(problem.bvp.interval(), |x| measure::difference(u, &u_n, 0, x))?;
            errors.series.push(Series::new(name(method), error, Stroke::Line, ink(method)));
        }
    }
    solutions.series.extend(plot::truth(problem, |u, x| u.sample(0, x))?);
    let round_off = round_off(attempts, |round_off| round_off.value);
    let charts = [Some(solutions), problem.truth.as_ref().map(|_| errors)].into_iter().flatten();
    Ok(charts.map(|chart| Figure::Chart(chart.flattened(round_off))).collect())
}

pub fn table(title: Message, columns: impl IntoIterator<Item = Message>, rows: Vec<Vec<Cell>>) -> Figure {
    Figure::Table(Table { title, head: [plot::verbatim("")].into_iter().chain(columns).collect(), rows })
}

pub fn row(label: Message, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    [Cell::Label(label)].into_iter().chain(cells).collect()
}

pub fn coefficients(problem: &ResidualsProblem, attempts: &Attempts) -> Figure {
    let round_off = problem.coefficient_round_off(round_off(attempts, |round_off| round_off.value));
    let cells = |report: &Report| {
        let digits = if round_off.len() <= 3 { 6 } else { 4 };
        let cell =
            |(&alpha, &round_off): (&f64, &f64)| plot::exact_cell(significant_or_zero(alpha, round_off), 5e5, digits);
        report.line.coefficients.iter().zip(&round_off).map(cell).collect::<Vec<_>>()
    };
    let size = solved(attempts).next().map_or(0, |(_, report, _)| report.unknowns);
    let (title, alphas) = (msg!("residuals.coefficients"), (1..=size).map(|i| plot::indexed("α", i)));
    // A method whose coefficients are round-off reports none.
    let padded = |cells: Vec<Cell>| if cells.is_empty() { vec![Cell::number(None); size] } else { cells };
    let (names, by_method): (Vec<_>, Vec<_>) =
        solved(attempts).map(|(method, report, _)| (name(method), padded(cells(report)))).unzip();
    // A long list of coefficients runs down the page.
    if size <= 3 {
        return table(title, alphas, names.into_iter().zip(by_method).map(|(name, cells)| row(name, cells)).collect());
    }
    table(
        title,
        names,
        alphas.enumerate().map(|(i, alpha)| row(alpha, by_method.iter().map(|cells| cells[i].clone()))).collect(),
    )
}

pub fn norms(problem: &ResidualsProblem) -> Figure {
    let attempts = &problem.try_every_method();
    let round_off = round_off(attempts, |round_off| round_off.residual) * problem.base.bvp.length().sqrt();
    let cells = |report: &Report| {
        let residual = report.line.residual_l2;
        let residual = Cell::number(residual).unless_round_off(residual.is_some_and(|norm| norm <= round_off));
        [residual, report.error_cell(Norm::L2), report.error_cell(Norm::Energy)]
    };
    let rows = solved(attempts).map(|(method, report, _)| row(name(method), cells(report))).collect();
    table(
        msg!("residuals.norms"),
        [msg!("residuals.norm.r"), msg!("residuals.norm.l2"), msg!("residuals.norm.energy")],
        rows,
    )
}

/// A figure for each method, or the reason why that method cannot use the basis.
pub fn each_method(
    attempts: &Attempts,
    figure: impl Fn(ResidualsMethod, &Run) -> Result<Figure, Refusal>,
) -> Result<Vec<Figure>, Refusal> {
    let panel = |(method, run): &(ResidualsMethod, Result<Run, Refusal>)| match run {
        Ok(run) => figure(*method, run),
        Err(refusal) => Ok(Figure::Missing(name(*method), refusal.message.clone())),
    };
    attempts.iter().map(panel).collect()
}

/// Why some methods have no solution. If none has one, the main figure says so.
pub fn failures(attempts: &Attempts) -> Vec<Figure> {
    let some_solved = solved(attempts).next().is_some();
    let failure = |(method, run): &(ResidualsMethod, Result<Run, Refusal>)| match run {
        Ok(Run { u_n: None, report, .. }) if some_solved => Some(plot::no_solution(name(*method), report)),
        Err(refusal) => Some(Figure::Missing(name(*method), refusal.message.clone())),
        Ok(_) => None,
    };
    attempts.iter().filter_map(failure).collect()
}

/// Says that a function was added to the basis to meet the boundary data, if one was.
pub fn lifting_note(problem: &ResidualsProblem) -> Option<Figure> {
    let lift = &problem.trial.lift;
    let ([a, b], round_off) = (
        problem.base.bvp.interval(),
        RoundOff::new(&problem.base, &Grid::uniform(problem.base.bvp.interval(), 1), &Curve::typed(lift.clone())),
    );
    let [left, middle, right] = [a, a.midpoint(b), b].map(|x| significant_or_zero(lift.at([x, 0.0]), round_off.value));
    ([left, middle, right] != [0.0; 3]).then(|| Figure::Note(msg!("residuals.lifted", left = left, right = right)))
}
