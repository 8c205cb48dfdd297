//! The four methods' solutions, side by side and as the basis grows.

use common::figure::{Axis, Cell, Chart, Figure, Series, Sheet, Stroke, significant_or_zero};
use common::geometry::{Grid, Point};
use common::message::{Refusal, msg};
use common::report::Norm;
use common::scene::{MAX_BASIS_FUNCTIONS, MAX_POINTS_SHOWN, ResidualsMethod, ResidualsScene, StandardBasis};

use super::figures::{coefficients, failures, ink, lifting_note, name, round_off, row, solutions, solved, table};
use super::problem::{Attempts, Residuals, ResidualsProblem};
use crate::fem::line::values;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, Purpose, plot};

/// The experiment that compares the solutions of the four methods of weighted residuals.
pub struct FourSolutions;

impl Experiment<Residuals> for FourSolutions {
    fn read(_: &ResidualsScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn draw(&self, problem: &ResidualsProblem, attempts: &Attempts, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = Sheet::new(1, solutions(&problem.base, attempts)?);
        Ok(())
    }

    fn answer(&self, problem: &ResidualsProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let attempts = problem.try_every_method();
        let tables = [comparison(&problem.base, &attempts)?, coefficients(problem, &attempts)];
        Ok(tables.into_iter().chain(lifting_note(problem)).chain(failures(&attempts)).collect())
    }
}

/// The error as basis functions are added. Each size of the basis is a scene of its own.
pub struct Enrichment {
    scene: ResidualsScene,
}

impl Experiment<Residuals> for Enrichment {
    fn read(scene: &ResidualsScene) -> Result<Self, Refusal> {
        Ok(Self { scene: scene.clone() })
    }

    fn draw(&self, problem: &ResidualsProblem, attempts: &Attempts, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = Sheet::new(1, solutions(&problem.base, attempts)?);
        Ok(())
    }

    fn answer(&self, problem: &ResidualsProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let failures = failures(&problem.try_every_method());
        Ok(convergence(&self.scene).into_iter().chain(lifting_note(problem)).chain(failures).collect())
    }
}

/// The course's table: each solution at the probes, or at the quarters of the interval.
fn comparison(problem: &IntervalProblem, attempts: &Attempts) -> Result<Figure, Refusal> {
    let quarters = Grid::uniform(problem.bvp.interval(), 4).vertices[1..4].to_vec();
    let x: Vec<f64> = if problem.probes.is_empty() {
        quarters
    } else {
        problem.probes.iter().copied().take(MAX_POINTS_SHOWN).collect()
    };
    let mut rows = Vec::new();
    for (method, _, u_n) in solved(attempts) {
        rows.push((name(method), values(u_n, &x)?));
    }
    if let Some(u) = &problem.truth {
        rows.push((plot::truth_label(problem), u.sample(0, &x)?));
    }
    let round_off = round_off(attempts, |round_off| round_off.value);
    let cell = |value: f64| Cell::Number(significant_or_zero(value, round_off), 5);
    let rows = rows.into_iter().map(|(label, values)| row(label, values.into_iter().map(cell))).collect();
    Ok(table(msg!("residuals.comparison"), x.iter().map(|&x| msg!("residuals.u-at", x = x)), rows))
}

/// The error as functions are added, with equally spaced collocation points.
fn convergence(scene: &ResidualsScene) -> Vec<Figure> {
    let most = if scene.basis.is_empty() { MAX_BASIS_FUNCTIONS } else { scene.basis.len() };
    let mut errors: [Vec<Point>; 4] = Default::default();
    let mut first_round_off = None;
    for size in 1..=most {
        let mut smaller = ResidualsScene { points: Vec::new(), ..scene.clone() };
        smaller.basis.truncate(size);
        smaller.family = match scene.family {
            Some(StandardBasis::Sine(_)) => Some(StandardBasis::Sine(size)),
            _ => scene.basis.is_empty().then_some(StandardBasis::Polynomial(size)),
        };
        let Ok(problem) = ResidualsProblem::read(&smaller, Purpose::Figures) else { break };
        for (method, report, _) in solved(&problem.try_every_method()) {
            errors[method as usize].extend(report.significant_error(Norm::L2).map(|error| [size as f64, error]));
            if report.is_round_off(Norm::L2) {
                first_round_off.get_or_insert(size);
            }
        }
    }
    let mut chart = Chart::new(
        msg!("residuals.convergence"),
        Axis::linear(msg!("residuals.size-axis")),
        Axis::log(msg!("residuals.norm.l2")),
    );
    for (method, points) in ResidualsMethod::ALL.into_iter().zip(errors).filter(|(_, points)| !points.is_empty()) {
        chart.series.push(Series::new(name(method), points, Stroke::LineAndDots, ink(method)));
    }
    let note = first_round_off.map(|size| Figure::Note(msg!("residuals.round-off", size = size)));
    chart.has_points().then_some(Figure::Chart(chart)).into_iter().chain(note).collect()
}
