//! The files of the one-dimensional labs.

use common::export::Format;
use common::figure::{Chart, Figure, Table};
use common::message::{Language, Refusal, msg};
use common::report::Norm;
use common::scene::{Lab, LineMethod, LineScene, Scene};

use super::parts::{LinearSystem, chart_file, levels_table, no_errors, singular, table_file, titled, unsuited};
use crate::fem::line::{differences, elements};
use crate::formats::export::script;
use crate::labs::line::LineProblem;
use crate::labs::one_dimensional::Purpose;
use crate::labs::{
    Observer, line, {self},
};
use crate::linalg::Csr;

pub fn export(
    scene: &Scene,
    format: Format,
    language: Language,
    observer: &mut dyn Observer,
) -> Result<String, Refusal> {
    match format {
        Format::Svg => Ok(chart_file(&picture(scene)?, language)),
        Format::ConvergenceSvg => Ok(chart_file(&convergence(scene, observer)?, language)),
        Format::Csv | Format::Latex => Ok(table_file(&table(scene, observer)?, format, language)),
        _ => match scene {
            Scene::Line(scene) if format == Format::ScikitFem => python(scene, language, observer),
            Scene::Line(scene) if matches!(format, Format::Matrix | Format::Load) => {
                let problem = LineProblem::read(scene, vec![scene.method()], Purpose::Report)?;
                linear_system(&problem)?.write(problem.base.sign, format, language)
            }
            _ => Err(unsuited(format)),
        },
    }
}

/// The scene with the experiment named `question` on show; `None` is the lab's first.
fn asking(scene: &Scene, question: Option<&str>) -> Scene {
    let mut scene = scene.clone();
    scene.view_mut().question = question.map(str::to_owned);
    scene
}

fn first_chart(figures: impl IntoIterator<Item = Figure>) -> Option<Chart> {
    figures.into_iter().find_map(|figure| if let Figure::Chart(chart) = figure { Some(chart) } else { None })
}

/// The main chart on show, or the solution's if the experiment has only tables.
fn picture(scene: &Scene) -> Result<Chart, Refusal> {
    for scene in [scene, &asking(scene, None)] {
        let sheet = labs::main_figures(scene)?.1;
        // The mixed lab may chart its three pairs of spaces side by side. Take the chart of the scene's pair.
        let own = match scene {
            Scene::Mixed(scene) if sheet.columns == 3 => scene.pair() as usize,
            _ => 0,
        };
        if let Some(chart) = first_chart(sheet.figures.into_iter().skip(own)) {
            return Ok(chart);
        }
    }
    Err(singular())
}

fn convergence(scene: &Scene, observer: &mut dyn Observer) -> Result<Chart, Refusal> {
    let mut scene = asking(scene, (scene.lab() == Lab::Residuals).then_some("enrichment"));
    scene.as_interval_mut().into_iter().for_each(|base| base.study.errors = None);
    let report = labs::solve(&scene, observer)?;
    let chart = if let Scene::Line(scene) = &scene
        && report.levels.iter().any(|level| level.errors.is_some())
    {
        let degree = scene.method().degree() as f64;
        report.error_chart(&[(Norm::L2, Some(degree + 1.0)), (Norm::H1Seminorm, Some(degree))])
    } else {
        first_chart(labs::side_figures(&scene)?.figures).ok_or_else(no_errors)?
    };
    Ok(Chart { title: titled(chart.title.clone(), &report), ..chart })
}

/// The study that the scene asks for, or else the first table beside the picture.
fn table(scene: &Scene, observer: &mut dyn Observer) -> Result<Table, Refusal> {
    let report = labs::solve(scene, observer)?;
    let figures = if report.levels.is_empty() { labs::side_figures(scene)?.figures } else { Vec::new() };
    let shown =
        figures.into_iter().find_map(|figure| if let Figure::Table(table) = figure { Some(table) } else { None });
    shown.map_or_else(|| levels_table(&report), Ok)
}

fn linear_system(problem: &LineProblem) -> Result<LinearSystem, Refusal> {
    let (method, grid, bvp) = (problem.method(), &problem.grid, &problem.base.bvp);
    let system = match method {
        LineMethod::Differences => differences::assemble(bvp, grid)?,
        _ => elements::assemble(bvp, grid, method.degree())?,
    };
    // Only the ends can be fixed, so the unknowns are one run of rows.
    let first = system.free().next().unwrap_or(0);
    let free = first..first + system.unknowns();
    let mut entries = Vec::new();
    for row in free.clone() {
        let band = system.matrix.band(row).map(|column| (column, system.matrix.get(row, column)));
        let kept = band.filter(|(column, value)| free.contains(column) && *value != 0.0);
        entries.extend(kept.map(|(column, value)| ((row - first) as u32, (column - first) as u32, value)));
    }
    let notes = [Some(msg!("export.line-numbering")), bvp.floats().then(|| msg!("export.line-floats"))];
    let (matrix, load) = (Csr::from_triplets(free.len(), &entries), system.load[free].to_vec());
    Ok(LinearSystem { matrix, load, notes: notes.into_iter().flatten().collect() })
}

fn python(scene: &LineScene, language: Language, observer: &mut dyn Observer) -> Result<String, Refusal> {
    line::solve(scene, observer)?.u.ok_or_else(singular)?;
    let LineProblem { base, grid, .. } = LineProblem::read(scene, vec![scene.method()], Purpose::Report)?;
    let exact = scene.base.exact.as_ref().filter(|_| scene.base.study.wants_errors());
    let exact = exact.map(|text| base.parse(&text.0, "exact")).transpose()?;
    let line = script::Line {
        problem: &base.bvp,
        parameters: &scene.base.parameters,
        sign: base.sign,
        method: scene.method(),
        grid: &grid,
        probes: &base.probes,
        exact: exact.as_ref(),
    };
    script::scikit_fem_line(&line, language)
}
