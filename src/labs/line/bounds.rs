//! The interpolation error, its bounds, and Céa's lemma.

use std::f64::consts::PI;

use common::figure::{Axis, Chart, Figure, Ink, Series, Sheet, Stroke, significant_or_zero};
use common::formula::Formula;
use common::message::{Refusal, msg};
use common::report::{Approximation, CeaBound, Contrast, Errors, MeshFacts, Norm, Norms, Report};
use common::scene::{LineMethod, LineScene};

use super::problem::{Line, LineProblem, Run, run};
use super::style::{ink, with_vertex_handles};
use crate::fem::line::reference::{
    Reference, {self},
};
use crate::fem::line::{Curve, Grid, Piecewise, Problem, elements};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, RoundOff, measure, plot, refinement_levels};
use crate::linalg::vector::max_norm;

const INTERPOLANT: Ink = Ink::Colour(1);
/// The study of k_max/k_min solves thirteen problems, so it coarsens a larger grid to this many cells.
const MOST_CONTRAST_CELLS: usize = 2048;

/// The experiment on the interpolation error u − Πu and its bounds.
pub struct Interpolation;

impl Experiment<Line> for Interpolation {
    fn is_asked(scene: &LineScene) -> bool {
        scene.base.study.line.bounds
    }

    fn read(_: &LineScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_every_mesh(
        &self,
        problem: &LineProblem,
        run: &Run,
        _: &[Report],
        report: &mut Report,
    ) -> Result<(), Refusal> {
        if let Some(u_h) = run.finite_element_solution() {
            report.line.approximation = approximation(&problem.base, &u_h.grid, run.method.degree())?;
        }
        Ok(())
    }

    fn draw(&self, problem: &LineProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = with_vertex_handles(main_figures(&problem.base, run)?, &problem.grid);
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        interpolation_figures(&problem.base, &problem.grid, problem.method())
    }
}

/// Céa's bound as k_max/k_min grows.
pub struct CeasLemma;

impl Experiment<Line> for CeasLemma {
    fn is_asked(scene: &LineScene) -> bool {
        scene.base.study.line.contrast
    }

    fn read(_: &LineScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_own_mesh(
        &self,
        problem: &LineProblem,
        run: &Run,
        report: &mut Report,
        _: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        if run.method != LineMethod::Differences {
            report.line.contrast = contrast(&problem.base, &problem.grid, run.method.degree())?;
        }
        Ok(())
    }

    fn draw(&self, problem: &LineProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = with_vertex_handles(main_figures(&problem.base, run)?, &problem.grid);
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        cea_figures(&problem.base, &problem.grid, problem.method())
    }
}

fn approximation(problem: &IntervalProblem, grid: &Grid, degree: usize) -> Result<Option<Approximation>, Refusal> {
    let (bvp, Some(u)) = (&problem.bvp, &problem.truth) else { return Ok(None) };
    let interpolation = measure::distance(bvp, grid, u, &Curve::Piecewise(measure::interpolant(u, grid, degree)?))?;
    let roughness = problem.smooth_truth().map(|u| measure::l2(bvp, grid, |x| u.sample(degree + 1, x))).transpose()?;
    let bounds = |roughness: f64| {
        let h1 = grid.h().powi(degree as i32) * roughness;
        Norms([(Norm::L2, grid.h() * h1), (Norm::H1Seminorm, h1)].into())
    };
    let cea = cea_constant(bvp).zip(interpolation.get(Norm::H1Seminorm)).map(|(constant, error)| CeaBound {
        constant,
        constant_h1: (1.0 + bvp.length().powi(2)) * constant,
        bound: constant * error,
    });
    Ok(Some(Approximation { interpolation, interpolation_bound: roughness.map(bounds), cea }))
}

/// M/α in the H¹ seminorm: k_max/k_min, with b, c and Robin's α bounded through Poincaré's inequality.
pub fn cea_constant(bvp: &Problem) -> Option<f64> {
    let (panels, length) = (&bvp.panels, bvp.length());
    let (k, b, c) = (panels.range(&bvp.k), panels.range(&bvp.b), panels.range(&bvp.c));
    let held_ends = bvp.ends.iter().filter(|end| end.is_value()).count();
    if held_ends == 0 && !(bvp.floats() && b == [0.0; 2]) {
        return None;
    }
    let poincare = length / PI * if held_ends == 2 { 1.0 } else { 2.0 };
    let alphas = bvp.ends.map(|end| end.natural().0 * length);
    let c = c.map(|c| c * poincare * poincare);
    let drift = max_norm(&b) * poincare;
    let continuity = max_norm(&k) + drift + max_norm(&c) + max_norm(&alphas);
    let against_k = |terms: [f64; 2]| terms.iter().map(|term| -k[0].signum() * term).fold(0.0, f64::max);
    // (b v′, v) = 0 when b is constant and v vanishes at both ends.
    let is_skew = b[0] == b[1] && held_ends == 2;
    let coercivity = bvp.ellipticity() - against_k(c) - against_k(alphas) - if is_skew { 0.0 } else { drift };
    Some(continuity / coercivity).filter(|constant| coercivity > 0.0 && constant.is_finite())
}

/// Stretches k about its least modulus to each k_max/k_min from 1 to 1000. A constant k becomes a ramp.
fn contrast(problem: &IntervalProblem, grid: &Grid, degree: usize) -> Result<Vec<Contrast>, Refusal> {
    let (bvp, constant) = (&problem.bvp, Formula::constant);
    let range = bvp.panels.range(&bvp.k);
    if !problem.base_report.elliptic || !max_norm(&range).is_finite() {
        return Ok(Vec::new());
    }
    let [least, most] = if range[0] > 0.0 { range } else { [range[1], range[0]] };
    let shape = if most / least > 1.0 + 1e-9 {
        (bvp.k.clone() - constant(least)) / constant(most - least)
    } else {
        (problem.parse("x", "equation.k")? - constant(bvp.interval()[0])) / constant(bvp.length())
    };
    let mut grid = grid.clone();
    while grid.cells() > MOST_CONTRAST_CELLS {
        grid = grid.coarsened();
    }
    let mut points = Vec::new();
    for ratio in (0..=12).map(|i| 10_f64.powf(f64::from(i) / 4.0)) {
        let k = (constant(least) + constant(least * (ratio - 1.0)) * shape.clone()).named("equation.k");
        let mut bvp = Problem { k, ..bvp.clone() };
        let Reference::Found(u) = reference::solve(&bvp)? else { continue };
        bvp.panels.grid = u.grid.clone();
        let Some(solved) = elements::assemble(&bvp, &grid, degree)?.solve() else { continue };
        let round_off = RoundOff::of_reference(&bvp, &grid, &u).in_norm(Norm::H1Seminorm);
        let u = Curve::Piecewise(u);
        let miss = |v| {
            let v = Curve::Piecewise(v);
            measure::l2(&bvp, &grid, |x| measure::difference(&u, &v, 1, x))
                .map(|miss| significant_or_zero(miss, round_off))
        };
        let error = miss(Piecewise::new(&grid, degree, solved.x))?;
        let interpolation = miss(measure::interpolant(&u, &grid, degree)?)?;
        points.push(Contrast { ratio, error, interpolation, bound: cea_constant(&bvp).map(|c| c * interpolation) });
    }
    Ok(points)
}

/// u, Πu and u_h, and then their derivatives.
fn main_figures(problem: &IntervalProblem, run: &Run) -> Result<Vec<Figure>, Refusal> {
    let (Some(u), Some(u_h)) = (&problem.truth, &run.u_h) else {
        return Ok(vec![plot::no_solution(msg!("line.bounds.values"), &run.report)]);
    };
    let interpolant = measure::interpolant(u, &u_h.grid, run.method.degree())?;
    let chart = |order: usize, title, axis| {
        let mut chart = plot::along(problem, title, axis);
        chart.series.extend(plot::truth(problem, |u, x| u.sample(order, x))?);
        let label = msg!("line.galerkin-solution", method = run.method.name());
        chart.series.push(plot::piecewise(label, u_h, order, Stroke::Line, ink(run.method)));
        chart.series.push(plot::piecewise(
            msg!("line.bounds.interpolant"),
            &interpolant,
            order,
            Stroke::Dashed,
            INTERPOLANT,
        ));
        chart.series.extend(plot::marks(&interpolant, INTERPOLANT).filter(|_| order == 0));
        Ok(Figure::Chart(chart.flattened([run.round_off.value, run.round_off.slope][order])))
    };
    [chart(0, msg!("line.bounds.values"), msg!("line.u")), chart(1, msg!("line.bounds.slopes"), msg!("line.slope"))]
        .into_iter()
        .collect()
}

/// A report whose errors are those of the interpolant, with their bounds.
fn interpolation_report(problem: &IntervalProblem, grid: &Grid, degree: usize) -> Result<Report, Refusal> {
    let mesh = MeshFacts { cells: grid.cells(), h: grid.h(), ..MeshFacts::default() };
    let mut report = Report { mesh: Some(mesh), ..Report::default() };
    if let (Some(u), Some(found)) = (&problem.truth, approximation(problem, grid, degree)?) {
        let round_off = RoundOff::new(problem, grid, u);
        report.errors =
            Some(Errors::new(found.interpolation.clone(), problem.against(), |norm| round_off.in_norm(norm)));
        report.line.approximation = Some(found);
    }
    Ok(report)
}

fn interpolation_figures(problem: &IntervalProblem, grid: &Grid, method: LineMethod) -> Result<Vec<Figure>, Refusal> {
    let report = interpolation_report(problem, grid, method.degree())?;
    let Some(own) = &report.line.approximation else { return Ok(Vec::new()) };
    if report.is_round_off(Norm::H1Seminorm) {
        return Ok(vec![Figure::Note(msg!("line.bounds.round-off"))]);
    }
    let levels = plot::study(&refinement_levels(grid), |grid| interpolation_report(problem, grid, method.degree()))?;
    let mut chart = plot::against_h(msg!("line.bounds.convergence"), msg!("line.error"));
    let mut facts = Vec::new();
    let norms = [
        (Norm::H1Seminorm, msg!("line.bounds.h1"), msg!("line.bounds.h1-bound")),
        (Norm::L2, msg!("line.bounds.l2"), msg!("line.bounds.l2-bound")),
    ];
    for (i, (norm, label, bound_label)) in norms.into_iter().enumerate() {
        let bound = |found: &Approximation| found.interpolation_bound.as_ref()?.get(norm);
        let bounds = plot::points_against_h(&levels, |level| bound(level.line.approximation.as_ref()?));
        let errors = plot::errors_against_h(&levels, norm);
        facts.extend([(label.clone(), plot::error_fact(&report, norm)), (bound_label.clone(), plot::fact(bound(own)))]);
        chart = chart
            .with(Series::new(label, errors, Stroke::LineAndDots, Ink::Colour(1 - i)))
            .with_slope((method.degree() + i) as f64);
        chart
            .series
            .extend((!bounds.is_empty()).then(|| Series::new(bound_label, bounds, Stroke::Dashed, Ink::Colour(1 - i))));
    }
    let note = match own.interpolation_bound {
        Some(_) => msg!("line.bounds.note", degree = method.degree()),
        None => msg!("line.bounds.not-smooth"),
    };
    let mut figures = vec![Figure::Note(note), Figure::Chart(chart), plot::facts(msg!("line.on-this-mesh"), facts)];
    figures.extend(cell_by_cell(problem, grid, method.degree())?);
    Ok(figures)
}

/// The bound on the slope's error holds on each cell, with that cell's own width.
fn cell_by_cell(problem: &IntervalProblem, grid: &Grid, degree: usize) -> Result<Option<Figure>, Refusal> {
    let Some(u) = problem.smooth_truth() else { return Ok(None) };
    let interpolant = Curve::Piecewise(measure::interpolant(u, grid, degree)?);
    let errors = measure::cell_norms(&problem.bvp, grid, |x| measure::difference(u, &interpolant, 1, x))?;
    let roughness = measure::cell_norms(&problem.bvp, grid, |x| u.sample(degree + 1, x))?;
    let bounds = grid.widths().zip(roughness).map(|(h, roughness)| h.powi(degree as i32) * roughness).collect();
    let steps =
        |label, values, stroke| plot::piecewise(label, &Piecewise::new(grid, 0, values), 0, stroke, Ink::Colour(1));
    let chart = plot::along(problem, msg!("line.bounds.cells"), msg!("line.error"))
        .with(steps(msg!("line.bounds.h1"), errors, Stroke::Area))
        .with(steps(msg!("line.bounds.cell-bound"), bounds, Stroke::Dashed));
    Ok(Some(Figure::Chart(chart)))
}

fn cea_figures(problem: &IntervalProblem, grid: &Grid, method: LineMethod) -> Result<Vec<Figure>, Refusal> {
    let (report, interpolation) =
        (run(problem, grid, method)?.report, interpolation_report(problem, grid, method.degree())?);
    let is_exact = interpolation.is_round_off(Norm::H1Seminorm);
    let (Some(own), Some(error)) = (&interpolation.line.approximation, report.error(Norm::H1Seminorm)) else {
        return Ok(Vec::new());
    };
    let Some(cea) = own.cea else { return Ok(vec![Figure::Note(msg!("line.cea.not-coercive"))]) };
    let ratio = max_norm(&problem.bvp.panels.range(&problem.bvp.k)) / report.ellipticity;
    let sweep = contrast(problem, grid, method.degree())?;
    let series = |label, value: fn(&Contrast) -> Option<f64>, stroke, ink| {
        let point = |point: &Contrast| Some([point.ratio, value(point).filter(|value| *value > 0.0)?]);
        Series::new(label, sweep.iter().filter_map(point).collect(), stroke, ink)
    };
    let mut chart =
        Chart::new(msg!("line.cea.chart"), Axis::log(msg!("line.cea.ratio")), Axis::log(msg!("line.error")))
            .with(series(msg!("line.cea.bound"), |point| point.bound, Stroke::Dashed, Ink::Plain))
            .with(series(msg!("line.norm.h1"), |point| Some(point.error), Stroke::Line, ink(method)))
            .with(series(msg!("line.bounds.h1"), |point| Some(point.interpolation), Stroke::Dashed, INTERPOLANT));
    let mut figures = vec![Figure::Note(msg!("line.cea.note"))];
    if grid.cells() > MOST_CONTRAST_CELLS {
        figures.push(Figure::Note(msg!("line.cea.limit", limit = MOST_CONTRAST_CELLS)));
    } else if !is_exact {
        chart.series.push(Series::new(None, vec![[ratio, error], [ratio, cea.bound]], Stroke::Rings, Ink::Plain));
    }
    let facts = [
        (msg!("line.cea.ratio"), plot::fact(ratio)),
        (msg!("line.cea.constant"), plot::fact(cea.constant)),
        (msg!("line.cea.constant-h1"), plot::fact(cea.constant_h1)),
        (msg!("line.bounds.h1"), plot::error_fact(&interpolation, Norm::H1Seminorm)),
        (msg!("line.norm.h1"), plot::error_fact(&report, Norm::H1Seminorm)),
        (msg!("line.cea.bound"), plot::fact(cea.bound).unless_round_off(is_exact)),
    ];
    figures.extend(chart.has_points().then_some(Figure::Chart(chart)));
    figures.push(plot::facts(msg!("line.on-this-mesh"), facts));
    Ok(figures)
}
