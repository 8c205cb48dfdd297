//! The figures for each of the line lab's questions.

use super::{Run, bounds, energy, lax, matrices, method, quotients, run};
use crate::fem::line::{Grid, Piecewise, values};
use crate::figure::{Ink, Series, Stroke};
use crate::labs::Report;
use crate::labs::interval::{self, Case, Figure, Grip, Sheet, ladder, plot};
use crate::labs::report::Norm;
use crate::message::{Message, Refusal, msg};
use crate::scene::{Method, Model, Scene};

pub fn ink(method: Method) -> Ink {
    Ink::Colour([1, 0, 2, 3][method as usize % 4])
}

/// The methods that a question shows, the main one first.
pub fn methods(scene: &Scene, question: &str) -> Vec<Method> {
    let own = method(scene);
    let others = Method::ON_A_MESH.into_iter().filter(|other| *other != own && scene.view.line.overlay.contains(other));
    let chosen: Vec<Method> = [own].into_iter().chain(others).collect();
    let element = chosen.iter().copied().find(|&method| method != Method::Differences).unwrap_or(Method::P1);
    match question {
        "errors" | "quotients" => chosen,
        "lax" => vec![Method::Differences],
        "two-matrices" => vec![element, Method::Differences],
        _ => vec![element],
    }
}

fn prepare<'a>(scene: &'a Scene, question: &str) -> Result<(Case<'a>, Grid, Vec<Method>), Refusal> {
    let methods = methods(scene, question);
    let grid = interval::grid(scene, methods.iter().map(|method| method.degree()).max().unwrap_or(1))?;
    Ok((Case::read_to_draw(scene)?, grid, methods))
}

fn run_all(case: &Case, grid: &Grid, methods: &[Method]) -> Result<Vec<Run>, Refusal> {
    methods.iter().map(|&method| run(case, grid, method)).collect()
}

pub fn stage(scene: &Scene, question: &str) -> Result<(Report, Sheet), Refusal> {
    let (case, grid, methods) = prepare(scene, question)?;
    let mut runs = run_all(&case, &grid, &methods)?;
    let sheet = match question {
        "quotients" => quotients::stage(&case, &scene.study.line.quotients.clone().unwrap_or_default())?,
        "minimum" => energy::stage(&case, &runs[0])?,
        "two-matrices" => matrices::both_systems(&runs),
        _ => {
            let figures = match question {
                "lax" => lax::stage(&case, &grid, &runs[0])?,
                "hats" => matrices::basis_stage(&case, &runs[0])?,
                "interpolant" | "contrast" => bounds::stage(&case, &runs[0])?,
                _ => solutions(&case, &runs)?,
            };
            match Sheet::new(1, figures) {
                sheet if grid.cells() < plot::MOST_MARKS => {
                    sheet.with_handles_on_axis(Grip::Vertices, &grid.vertices[1..grid.cells()])
                }
                sheet => Sheet { hint: Some(msg!("line.hint.too-many", limit = plot::MOST_MARKS)), ..sheet },
            }
        }
    };
    Ok((runs.swap_remove(0).report, sheet))
}

pub fn aside(scene: &Scene, question: &str) -> Result<Vec<Figure>, Refusal> {
    let (case, grid, methods) = prepare(scene, question)?;
    match question {
        "quotients" => quotients::aside(&case, &scene.study.line.quotients.clone().unwrap_or_default()),
        "lax" => lax::aside(&case, &grid),
        "hats" => Ok(matrices::basis_aside(&run(&case, &grid, methods[0])?)),
        "two-matrices" => {
            let runs = run_all(&case, &grid, &methods)?;
            Ok(matrices::comparison(&runs[1], &runs[0], &Piecewise::new(&grid, 1, Vec::new()).masses()))
        }
        "interpolant" => bounds::interpolation_aside(&case, &grid, methods[0]),
        "contrast" => bounds::cea_aside(&case, &grid, methods[0]),
        "minimum" => energy::aside(&case, &run(&case, &grid, methods[0])?),
        _ => convergence(&case, &grid, &methods),
    }
}

/// What a physical model calls something, such as `u` or `flux`.
pub fn physical(model: Option<Model>, what: &str) -> Message {
    Message::new(format!("line.{}.{what}", model.map_or("abstract", Model::name)))
}

pub fn method_label(method: Method) -> Message {
    if method == Method::Differences { msg!("line.differences") } else { plot::verbatim(method.name()) }
}

/// Each method's u_h, and its flux if that is asked for.
fn solutions(case: &Case, runs: &[Run]) -> Result<Vec<Figure>, Refusal> {
    let (view, k) = (&case.scene.view.line, &case.problem.k);
    let name = |what| physical(view.model, what);
    if runs.iter().all(|run| run.u_h.is_none()) {
        return Ok(vec![plot::no_solution(name("u-title"), &runs[0].report)]);
    }
    let sign = view.model.map_or(1.0, Model::flux_sign);
    let (mut solution, mut flux) =
        (plot::along(case, name("u-title"), name("u")), plot::along(case, name("flux-title"), name("flux")));
    solution.series.extend(plot::truth(case, |u, x| u.sample(0, x))?);
    let true_flux =
        plot::truth(case, |u, x| Ok(u.sample(1, x)?.iter().zip(values(k, x)?).map(|(du, k)| sign * k * du).collect()));
    flux.series.extend(true_flux?);
    for (method, u_h) in runs.iter().filter_map(|run| Some((run.method, run.u_h.as_ref()?))) {
        let (label, ink, grid) = (Some(method_label(method)), ink(method), &u_h.grid);
        // Finite differences know u only at the nodes, and the flux only at the midpoints.
        let is_discrete = method == Method::Differences && grid.cells() < plot::MOST_MARKS;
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
        if view.flux && method == Method::Differences {
            let points =
                plot::thin((0..grid.cells()).map(|cell| [grid.point(cell, 0.5), flux_at(cell, 0.5)]).collect());
            flux.series.push(Series::new(label, points, if is_discrete { Stroke::Rings } else { Stroke::Line }, ink));
        } else if view.flux {
            flux.series.push(Series { label, pieces: plot::by_cell(grid, flux_at), stroke: Stroke::Line, ink });
        }
    }
    Ok([Some(solution), view.flux.then_some(flux)].into_iter().flatten().map(Figure::Chart).collect())
}

/// The errors against h: a chart with both norms for one method, or a chart a norm for several.
fn convergence(case: &Case, grid: &Grid, methods: &[Method]) -> Result<Vec<Figure>, Refusal> {
    if case.truth.is_none() {
        return Ok(Vec::new());
    }
    let grids = ladder(grid);
    let own = grids.iter().position(|other| other == grid).unwrap_or(0);
    let norms = [Norm::L2, Norm::H1Seminorm];
    let titles = match methods {
        [_] => vec![msg!("errors.chart")],
        _ => norms.iter().map(|norm| msg!(norm.key())).collect(),
    };
    let mut charts: Vec<_> = titles.into_iter().map(|title| plot::against_h(title, msg!("line.error"))).collect();
    let (mut notes, mut tables) = (Vec::new(), Vec::new());
    for &method in methods {
        let levels = plot::study(&grids, |grid| Ok(run(case, grid, method)?.report))?;
        if plot::is_round_off(case, &levels[0], Norm::L2) {
            notes.push(Figure::Note(msg!("line.round-off", method = method_label(method))));
            continue;
        }
        for (i, norm) in norms.iter().enumerate() {
            let (chart, label, ink) = match methods {
                [_] => (&mut charts[0], norm.short_name(), Ink::Colour(i)),
                _ => (&mut charts[i], method_label(method), ink(method)),
            };
            let errors = |levels| plot::history(levels, |level| level.error(*norm));
            let series = Series::new(label, errors(&levels), Stroke::LineAndDots, ink);
            *chart = chart.clone().with(series).with_slope((method.degree() + 1 - i) as f64);
            chart.series.push(Series::new(None, errors(&levels[own..=own]), Stroke::Rings, ink));
        }
        let second = if method == Method::Differences { Norm::MaxNodal } else { Norm::H1Seminorm };
        let title = msg!("line.errors-of", method = method_label(method));
        tables.push(plot::error_table(case, title, &levels, &[Norm::L2, second]));
    }
    let charts = charts.into_iter().filter(|chart| !chart.series.is_empty()).map(Figure::Chart);
    Ok(charts.chain(notes).chain(tables).collect())
}
