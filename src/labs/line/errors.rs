//! The solutions of several methods, and their errors as the grid is refined.

use common::figure::{Chart, Figure, Ink, Series, Sheet, Stroke};
use common::message::{Refusal, msg};
use common::report::Norm;
use common::scene::{LineMethod, LineScene, LineView, Model, physical_name};

use super::problem::{Line, LineProblem, Run, run};
use super::style::{ink, method_label, with_vertex_handles};
use crate::fem::line::{Grid, values};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, RoundOff, plot, refinement_levels};

pub struct SolutionsAndErrors {
    view: LineView,
}

impl Experiment<Line> for SolutionsAndErrors {
    fn read(scene: &LineScene) -> Result<Self, Refusal> {
        Ok(Self { view: scene.base.view.line.clone() })
    }

    fn draw(&self, problem: &LineProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        let others =
            problem.methods[1..].iter().map(|&method| problem.solve_by(method)).collect::<Result<Vec<_>, _>>()?;
        let runs: Vec<&Run> = [run].into_iter().chain(&others).collect();
        *sheet = with_vertex_handles(solutions(&problem.base, &self.view, &runs)?, &problem.grid);
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        convergence(&problem.base, &problem.grid, &problem.methods)
    }
}

/// Each method's u_h, and its flux if that is asked for.
fn solutions(problem: &IntervalProblem, view: &LineView, runs: &[&Run]) -> Result<Vec<Figure>, Refusal> {
    let k = &problem.bvp.k;
    let name = |what| physical_name(view.model, what);
    if runs.iter().all(|run| run.u_h.is_none()) {
        return Ok(vec![plot::no_solution(name("u-title"), &runs[0].report)]);
    }
    let sign = view.model.map_or(1.0, Model::flux_sign);
    let (mut solution, mut flux) =
        (plot::along(problem, name("u-title"), name("u")), plot::along(problem, name("flux-title"), name("flux")));
    solution.series.extend(plot::truth(problem, |u, x| u.sample(0, x))?);
    let true_flux = plot::truth(problem, |u, x| {
        Ok(u.sample(1, x)?.iter().zip(values(k, x)?).map(|(du, k)| sign * k * du).collect())
    });
    flux.series.extend(true_flux?);
    for (method, u_h) in runs.iter().filter_map(|run| Some((run.method, run.u_h.as_ref()?))) {
        let (label, ink, grid) = (Some(method_label(method)), ink(method), &u_h.grid);
        // Finite differences know u only at the nodes, and the flux only at the midpoints.
        let is_discrete = method == LineMethod::Differences && grid.cells() < plot::MOST_MARKS;
        let flux_at =
            |cell, t: f64| sign * k.at([grid.point(cell, t.clamp(1e-9, 1.0 - 1e-9)), 0.0]) * u_h.derivative(cell, 1, t);
        if is_discrete {
            solution.series.push(plot::piecewise(None, u_h, 0, Stroke::Thin, ink));
            solution.series.push(Series::new(
                label.clone(),
                plot::zip(&grid.vertices, &u_h.values),
                Stroke::Rings,
                ink,
            ));
        } else {
            solution.series.push(plot::piecewise(label.clone(), u_h, 0, Stroke::Line, ink));
            solution.series.extend(plot::marks(u_h, ink));
        }
        if view.flux && method == LineMethod::Differences {
            let points =
                plot::thin((0..grid.cells()).map(|cell| [grid.point(cell, 0.5), flux_at(cell, 0.5)]).collect());
            flux.series.push(Series::new(label, points, if is_discrete { Stroke::Rings } else { Stroke::Line }, ink));
        } else if view.flux {
            flux.series.push(Series { label, pieces: plot::by_cell(grid, flux_at), stroke: Stroke::Line, ink });
        }
    }
    let most = |read: fn(&RoundOff) -> f64| runs.iter().map(|run| read(&run.round_off)).fold(0.0, f64::max);
    let (solution, flux) =
        (solution.flattened(most(|round_off| round_off.value)), flux.flattened(most(|round_off| round_off.flux)));
    Ok([Some(solution), view.flux.then_some(flux)].into_iter().flatten().map(Figure::Chart).collect())
}

/// The errors against h: a chart with both norms for one method, or a chart a norm for several.
fn convergence(problem: &IntervalProblem, grid: &Grid, methods: &[LineMethod]) -> Result<Vec<Figure>, Refusal> {
    if problem.truth.is_none() {
        return Ok(Vec::new());
    }
    let grids = refinement_levels(grid);
    let own = grids.iter().position(|other| other == grid).unwrap_or(0);
    let norms = [Norm::L2, Norm::H1Seminorm];
    let titles = match methods {
        [_] => vec![msg!("errors.chart")],
        _ => norms.iter().map(|norm| msg!(norm.key())).collect(),
    };
    let mut charts: Vec<_> = titles.into_iter().map(|title| plot::against_h(title, msg!("line.error"))).collect();
    let (mut notes, mut tables) = (Vec::new(), Vec::new());
    for &method in methods {
        let levels = plot::study(&grids, |grid| Ok(run(problem, grid, method)?.report))?;
        if levels.iter().all(|level| norms.iter().all(|&norm| level.is_round_off(norm))) {
            notes.push(Figure::Note(msg!("line.round-off", method = method_label(method))));
            continue;
        }
        for (i, norm) in norms.iter().enumerate() {
            let (chart, label, ink) = match methods {
                [_] => (&mut charts[0], norm.short_name(), Ink::Colour(i)),
                _ => (&mut charts[i], method_label(method), ink(method)),
            };
            let errors = |levels| plot::errors_against_h(levels, *norm);
            let series = Series::new(label, errors(&levels), Stroke::LineAndDots, ink);
            *chart = chart.clone().with(series).with_slope((method.degree() + 1 - i) as f64);
            chart.series.push(Series::new(None, errors(&levels[own..=own]), Stroke::Rings, ink));
        }
        let second = if method == LineMethod::Differences { Norm::MaxNodal } else { Norm::H1Seminorm };
        let title = msg!("line.errors-of", method = method_label(method));
        tables.push(plot::error_table(title, &levels, &[Norm::L2, second]));
    }
    let charts = charts.into_iter().filter(Chart::has_points).map(Figure::Chart);
    Ok(charts.chain(notes).chain(tables).collect())
}
