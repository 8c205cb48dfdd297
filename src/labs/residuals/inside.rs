//! Inside each method: its residual, its weight functions and its linear system.

use common::figure::{Figure, Ink, Series, Sheet, Stroke, flatten, heights};
use common::formula::Formula;
use common::geometry::Grid;
use common::message::{Message, Refusal, msg};
use common::scene::{MAX_POINTS_SHOWN, ResidualsMethod, ResidualsScene};

use super::figures::{coefficients, each_method, graph, ink, lifting_note, name, norms};
use super::problem::{Attempts, Residuals, ResidualsProblem, Run, dense};
use crate::fem::line::values;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::plot;

pub struct ResidualGraphs;

impl Experiment<Residuals> for ResidualGraphs {
    fn read(_: &ResidualsScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &ResidualsProblem, attempts: &Attempts, sheet: &mut Sheet) -> Result<(), Refusal> {
        let mut figures = each_method(attempts, |method, run| residual(problem, method, run))?;
        plot::share_scale(&mut figures);
        *sheet = Sheet::new(2, figures);
        Ok(())
    }

    fn answer(&self, problem: &ResidualsProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        Ok([norms(problem)].into_iter().chain(lifting_note(problem)).collect())
    }
}

pub struct WeightFunctions;

impl Experiment<Residuals> for WeightFunctions {
    fn read(_: &ResidualsScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &ResidualsProblem, attempts: &Attempts, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = Sheet::new(2, each_method(attempts, |method, _| weights(problem, method))?);
        Ok(())
    }

    fn answer(&self, problem: &ResidualsProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        Ok([norms(problem)].into_iter().chain(lifting_note(problem)).collect())
    }
}

pub struct LinearSystems;

impl Experiment<Residuals> for LinearSystems {
    fn read(_: &ResidualsScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &ResidualsProblem, attempts: &Attempts, sheet: &mut Sheet) -> Result<(), Refusal> {
        let columns = if problem.trial.basis.len() <= 3 { 2 } else { 1 };
        *sheet = Sheet::new(columns, each_method(attempts, |method, run| Ok(system(problem, method, run)))?);
        Ok(())
    }

    fn answer(&self, problem: &ResidualsProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        Ok([coefficients(problem, &problem.try_every_method())].into_iter().chain(lifting_note(problem)).collect())
    }
}

fn residual(problem: &ResidualsProblem, method: ResidualsMethod, run: &Run) -> Result<Figure, Refusal> {
    let (base, Some(u_n)) = (&problem.base, &run.u_n) else { return Ok(plot::no_solution(name(method), &run.report)) };
    let residual = problem.residual(u_n);
    let mut chart = plot::along(base, name(method), msg!("residuals.r"));
    chart.series.push(Series::new(None, graph(base, &residual)?, Stroke::Area, ink(method)));
    chart = chart.flattened(run.round_off.residual);
    if method == ResidualsMethod::Collocation {
        let points = problem.collocation_points.clone();
        let mut at_points = values(&residual, &points)?;
        flatten(&mut at_points, run.round_off.residual);
        chart.series.push(Series::new(None, plot::zip(&points, &at_points), Stroke::Dots, Ink::Plain));
    } else if let (ResidualsMethod::Subdomain, Some([low, high])) = (method, heights([&chart])) {
        let parts = Grid::uniform(base.bvp.interval(), problem.trial.basis.len());
        let pieces = parts.vertices[1..parts.cells()].iter().map(|&x| vec![[x, low], [x, high]]).collect();
        chart.series.push(Series { label: None, pieces, stroke: Stroke::Dashed, ink: Ink::Muted });
    }
    Ok(Figure::Chart(chart))
}

fn weights(problem: &ResidualsProblem, method: ResidualsMethod) -> Result<Figure, Refusal> {
    let (base, basis) = (&problem.base, &problem.trial.basis);
    let parts = Grid::uniform(base.bvp.interval(), basis.len());
    let indicator =
        |i: usize| [(0.0, 0.0), (0.0, 1.0), (1.0, 1.0), (1.0, 0.0)].map(|(t, y)| [parts.point(i, t), y]).to_vec();
    let slope_of_residual = |phi: &Formula| {
        (Formula::constant(base.sign) * problem.weight.clone() * base.bvp.operator(phi)).named("weight")
    };
    let (stroke, graphs): (_, Vec<_>) = match method {
        ResidualsMethod::Collocation => {
            (Stroke::Stems, problem.collocation_points.clone().into_iter().map(|x| vec![[x, 1.0]]).collect())
        }
        ResidualsMethod::Subdomain => (Stroke::Area, (0..basis.len()).map(indicator).collect()),
        ResidualsMethod::LeastSquares => {
            (Stroke::Line, basis.iter().map(|phi| graph(base, &slope_of_residual(phi))).collect::<Result<_, _>>()?)
        }
        ResidualsMethod::Galerkin => {
            (Stroke::Line, basis.iter().map(|phi| graph(base, phi)).collect::<Result<_, _>>()?)
        }
    };
    let mut chart =
        plot::along(base, Message::new(format!("residuals.weights.{}", method.name())), msg!("residuals.w"));
    let is_named = graphs.len() <= 4;
    for (i, points) in graphs.into_iter().enumerate() {
        chart.series.push(Series::new(is_named.then(|| plot::indexed("w", i + 1)), points, stroke, Ink::Colour(i)));
    }
    chart.y.range = (stroke != Stroke::Line).then_some([0.0, 1.15]);
    Ok(Figure::Chart(chart))
}

fn system(problem: &ResidualsProblem, method: ResidualsMethod, run: &Run) -> Figure {
    let names = |symbol, count: usize| (1..=count).map(|i| plot::indexed(symbol, i)).collect();
    let (rows, columns) = run.equations.matrix.shape();
    let title = if rows > MAX_POINTS_SHOWN {
        msg!("residuals.first-rows", method = name(method), limit = MAX_POINTS_SHOWN)
    } else {
        name(method)
    };
    let round_off = problem.coefficient_round_off(run.round_off.value);
    plot::system(
        title,
        &plot::without_load_round_off(dense(&run.equations), |j| round_off[j]),
        names("w", rows.min(MAX_POINTS_SHOWN)),
        names("α", columns),
        0,
    )
}
