//! The three pairs side by side, and why two of them fail.

use super::{Run, block_order, run, true_flux};
use crate::fem::line::{End, Grid, Piecewise};
use crate::figure::{Axis, Cell, Chart, Ink, Series, Stroke, Table};
use crate::labs::Report;
use crate::labs::interval::{self, Case, Figure, Sheet, ladder, measure, plot};
use crate::labs::report::Norm;
use crate::linalg::vector::max_norm;
use crate::message::{Message, Refusal, msg};
use crate::scene::{Pair, Scene};

/// The most cells whose block matrix is written out.
const MOST_CELLS_SHOWN: usize = 4;
const BREZZI_CELLS: [usize; 5] = [2, 4, 8, 16, 32];

fn ink(pair: Pair) -> Ink {
    Ink::Colour(pair as usize)
}

fn name(pair: Pair) -> Message {
    plot::verbatim(pair.name())
}

fn prepare(scene: &Scene) -> Result<(Grid, Case<'_>), Refusal> {
    Ok((interval::grid(scene, 3)?, Case::read_to_draw(scene)?))
}

pub fn stage(scene: &Scene, question: &str) -> Result<(Report, Sheet), Refusal> {
    let (grid, case) = prepare(scene)?;
    let own = match question {
        "sawtooth" => Pair::P1P1,
        "sixth" => Pair::P2P0,
        _ => scene.pair.unwrap_or(Pair::P1P0),
    };
    let first = run(&case, &grid, own)?;
    let sheet = match question {
        "sawtooth" => Sheet::new(1, [scalar(&case, &first)?, kernel(&case, &first)]),
        "sixth" => Sheet::new(1, [sixth(&case, &first)?, flux(&case, &first)?]),
        "brezzi" => Sheet::new(1, brezzi_charts(&constants(&case)?)),
        "blocks" => Sheet::new(1, [blocks(&case, &grid, own)?]),
        _ => {
            let (mut scalars, mut fluxes) = (Vec::new(), Vec::new());
            for pair in Pair::ALL {
                let other = (pair != own).then(|| run(&case, &grid, pair)).transpose()?;
                scalars.push(scalar(&case, other.as_ref().unwrap_or(&first))?);
                fluxes.push(flux(&case, other.as_ref().unwrap_or(&first))?);
            }
            plot::share_scale(&mut scalars);
            plot::share_scale(&mut fluxes);
            Sheet::new(3, scalars.into_iter().chain(fluxes))
        }
    };
    // The sawtooth is in the kernel unless the term in c sees it.
    let has_sawtooth = case.is_well_posed() && case.problem.vanishes(&case.problem.c);
    let hint = Some(Message::new(format!("mixed.hint.{question}")));
    Ok((first.report, Sheet { has_sawtooth, hint, ..sheet }))
}

pub fn aside(scene: &Scene, question: &str) -> Result<Vec<Figure>, Refusal> {
    let (grid, case) = prepare(scene)?;
    let levels = |pair| plot::study(&ladder(&grid), |grid| Ok(run(&case, grid, pair)?.report));
    let mut figures = vec![Figure::Note(Message::new(format!("mixed.note.{question}")))];
    match question {
        "sawtooth" => {
            let report = run(&case, &grid, Pair::P1P1)?.report;
            let dimension = report.line.kernel_dimension.unwrap_or(0);
            figures.push(Figure::Note(msg!("mixed.kernel-dimension", dimension = dimension)));
            let facts = [
                (msg!("mixed.sawtooth-load"), report.line.sawtooth_load),
                (msg!("mixed.norm.s"), report.error(Norm::FluxL2)),
            ];
            figures.push(plot::facts(msg!("line.on-this-mesh"), facts));
        }
        "sixth" => figures.push(height_table(&levels(Pair::P2P0)?)),
        "brezzi" => figures.push(brezzi_table(&constants(&case)?)),
        "blocks" => {}
        _ => figures.extend(convergence(&case, &Pair::ALL.into_iter().map(levels).collect::<Result<Vec<_>, _>>()?)),
    }
    Ok(figures)
}

/// The sawtooth's values, if the matrix has it in its kernel.
fn sawtooth(case: &Case, run: &Run) -> Option<Piecewise> {
    let mode = run.system.kernel.get(usize::from(case.problem.floats()))?;
    Some(run.spaces.separate(&mode.vector).1)
}

fn scalar(case: &Case, run: &Run) -> Result<Figure, Refusal> {
    let title = msg!("mixed.u-of", pair = run.pair.name());
    let Some((_, u_h)) = &run.solution else { return Ok(plot::no_solution(title, &run.report)) };
    let (mut u_h, sawtooth) = (u_h.clone(), sawtooth(case, run));
    let title = if sawtooth.is_some() { msg!("mixed.u-singular", pair = run.pair.name()) } else { title };
    let mut chart = plot::along(case, title, msg!("line.u"));
    chart.series.extend(plot::truth(case, |u, x| u.sample(0, x))?);
    let mut label = msg!("line.u-h");
    if let Some(sawtooth) = sawtooth {
        let share = case.scene.view.line.sawtooth.clamp(-1.0, 1.0);
        let amount = share * Some(max_norm(&u_h.values)).filter(|height| *height > 0.0).unwrap_or(1.0);
        u_h.values.iter_mut().zip(sawtooth.values).for_each(|(u, tooth)| *u += amount * tooth);
        label = if share == 0.0 { msg!("mixed.least-norm") } else { msg!("mixed.with-sawtooth") };
    }
    Ok(Figure::Chart(chart.with(plot::piecewise(label, &u_h, 0, Stroke::Line, ink(run.pair)))))
}

fn flux(case: &Case, run: &Run) -> Result<Figure, Refusal> {
    let title = msg!("mixed.s-of", pair = run.pair.name());
    let Some((s_h, _)) = &run.solution else { return Ok(plot::no_solution(title, &run.report)) };
    let mut chart = plot::along(case, title, msg!("mixed.s")).with(plot::piecewise(
        msg!("mixed.s-h"),
        s_h,
        0,
        Stroke::Line,
        ink(run.pair),
    ));
    chart.series.splice(0..0, plot::truth(case, |u, x| true_flux(case, u, x))?);
    Ok(Figure::Chart(chart))
}

/// The sawtooth has mean zero on every cell, so no piecewise constant t′ can see it.
fn kernel(case: &Case, run: &Run) -> Figure {
    let Some(sawtooth) = sawtooth(case, run) else {
        return Figure::Missing(msg!("mixed.kernel"), msg!("mixed.no-kernel"));
    };
    let series = plot::piecewise(None, &sawtooth, 0, Stroke::Area, ink(run.pair));
    Figure::Chart(plot::along(case, msg!("mixed.kernel"), msg!("mixed.z")).with(series))
}

fn sixth(case: &Case, run: &Run) -> Result<Figure, Refusal> {
    let mut figure = scalar(case, run)?;
    // The limit is u/6 only if u is driven by f alone, and held at zero at both ends.
    let problem = &case.problem;
    let is_held = problem.ends == [End::Value(0.0); 2];
    if let Figure::Chart(chart) = &mut figure
        && is_held
        && problem.vanishes(&problem.b)
        && problem.vanishes(&problem.c)
        && let Some(limit) = plot::truth(case, |u, x| Ok(u.sample(0, x)?.into_iter().map(|u| u / 6.0).collect()))?
    {
        chart.series.push(Series { label: Some(msg!("mixed.u-sixth")), ink: Ink::Colour(1), ..limit });
    }
    Ok(figure)
}

fn height_table(levels: &[Report]) -> Figure {
    let row = |level: &Report| {
        let ratio = level.line.height_ratio.map_or(Cell::Empty, |ratio| Cell::Number(ratio, 5));
        vec![
            Cell::Count(level.mesh.as_ref().map_or(0, |mesh| mesh.cells)),
            ratio,
            Cell::number(level.error(Norm::FluxL2)),
        ]
    };
    let head = vec![msg!("line.cells"), msg!("mixed.height-ratio"), msg!("mixed.norm.s")];
    Figure::Table(Table {
        title: msg!("line.errors-of", method = Pair::P2P0.name()),
        head,
        rows: levels.iter().map(row).collect(),
    })
}

fn blocks(case: &Case, grid: &Grid, pair: Pair) -> Result<Figure, Refusal> {
    let (title, grid) = match grid.cells() {
        cells @ ..=MOST_CELLS_SHOWN => (msg!("mixed.blocks", pair = pair.name(), cells = cells), grid.clone()),
        _ => (
            msg!("mixed.blocks-limit", pair = pair.name(), cells = MOST_CELLS_SHOWN),
            Grid::uniform(grid.interval(), MOST_CELLS_SHOWN),
        ),
    };
    let Run { spaces, system, .. } = run(case, &grid, pair)?;
    let first_block = system.unknowns() - spaces.scalar_rows().count();
    let names = |flux: &str, scalar: &str| {
        let fluxes = spaces.flux_rows().enumerate().filter(|(_, row)| !system.fixed.contains(row));
        let scalars = (0..spaces.scalar_rows().count()).map(|node| plot::indexed(scalar, node));
        fluxes.map(|(node, _)| plot::indexed(flux, node)).chain(scalars).collect()
    };
    Ok(plot::system(
        title,
        &measure::dense(&system, &block_order(&spaces, &system)),
        names("t", "v"),
        names("s", "u"),
        first_block,
    ))
}

fn convergence(case: &Case, studies: &[Vec<Report>]) -> Vec<Figure> {
    let norms = [(Norm::L2, msg!("mixed.norm.u")), (Norm::FluxL2, msg!("mixed.norm.s"))];
    let (mut figures, mut exact_fluxes) = (Vec::new(), Vec::new());
    for ((norm, label), order) in norms.iter().zip([1.0, 2.0]) {
        let mut chart = plot::against_h(label.clone(), msg!("line.error"));
        for (pair, levels) in Pair::ALL.into_iter().zip(studies) {
            let points = plot::history(levels, |level| level.error(*norm));
            if plot::is_round_off(case, &levels[0], *norm) {
                exact_fluxes.extend((*norm == Norm::FluxL2).then_some(pair.name()));
            } else if !points.is_empty() {
                chart.series.push(Series::new(name(pair), points, Stroke::LineAndDots, ink(pair)));
                chart = if pair == Pair::P1P0 { chart.with_slope(order) } else { chart };
            }
        }
        // A curve that does not converge must look flat, not fill the chart.
        let errors = chart.series.iter().flat_map(|series| &series.pieces[0]).map(|point| point[1]);
        let [low, high] = errors.fold([f64::MAX, 0.0], |[low, high], error| [low.min(error), error.max(high)]);
        chart.y.range = (high < 10.0 * low).then_some([high / 30.0, 3.0 * high]);
        figures.extend((!chart.series.is_empty()).then_some(Figure::Chart(chart)));
    }
    if !exact_fluxes.is_empty() {
        figures.push(Figure::Note(msg!("mixed.exact-flux", pairs = exact_fluxes.join(", "))));
    }
    for (pair, levels) in Pair::ALL.into_iter().zip(studies).filter(|(_, levels)| levels[0].errors.is_some()) {
        figures.push(plot::error_table(
            case,
            msg!("line.errors-of", method = pair.name()),
            levels,
            &[Norm::L2, Norm::FluxL2],
        ));
    }
    figures
}

/// For each pair, reports with Brezzi's constants on uniform meshes, the finest last.
fn constants(case: &Case) -> Result<Vec<Vec<Report>>, Refusal> {
    let grids = BREZZI_CELLS.map(|cells| Grid::uniform(case.problem.interval(), cells));
    let report_on = |grid: &Grid, pair| {
        let mut run = run(case, grid, pair)?;
        run.add_constants(case);
        Ok(run.report)
    };
    Pair::ALL.into_iter().map(|pair| plot::study(&grids, |grid| report_on(grid, pair))).collect()
}

fn brezzi_charts(studies: &[Vec<Report>]) -> [Figure; 2] {
    // The inf-sup constant that fails is exactly zero, which a logarithmic axis could not show.
    let y = Axis { range: Some([-0.08, 1.08]), ..Axis::linear(msg!("mixed.beta")) };
    let mut inf_sup = Chart::new(msg!("mixed.inf-sup"), Axis::log(msg!("line.h")), y);
    let mut coercivity = plot::against_h(msg!("mixed.coercivity"), msg!("mixed.alpha"));
    for (pair, levels) in Pair::ALL.into_iter().zip(studies) {
        // The stable pair's points coincide with another's in each chart.
        let stroke = if pair == Pair::P1P0 { Stroke::Rings } else { Stroke::LineAndDots };
        let betas = levels.iter().filter_map(|level| Some([level.h()?, level.line.inf_sup?])).collect();
        let alphas = plot::history(levels, |level| level.line.kernel_coercivity);
        inf_sup.series.push(Series::new(name(pair), betas, stroke, ink(pair)));
        coercivity.series.push(Series::new(name(pair), alphas, stroke, ink(pair)));
    }
    [inf_sup, coercivity.with_slope(2.0)].map(Figure::Chart)
}

fn brezzi_table(studies: &[Vec<Report>]) -> Figure {
    let finest = BREZZI_CELLS.len() - 1;
    let row = |(pair, levels): (Pair, &Vec<Report>)| {
        let found = &levels[finest].line;
        vec![Cell::Label(name(pair)), Cell::number(found.inf_sup), Cell::number(found.kernel_coercivity)]
    };
    let head = vec![plot::verbatim(""), msg!("mixed.beta"), msg!("mixed.alpha")];
    let rows = Pair::ALL.into_iter().zip(studies).map(row).collect();
    Figure::Table(Table { title: msg!("mixed.constants", cells = BREZZI_CELLS[finest]), head, rows })
}
