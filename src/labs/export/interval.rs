//! The files of the one-dimensional labs.

use super::{LinearSystem, chart_file, levels_table, no_errors, singular, table_file, titled, unsuited};
use crate::fem::line::{differences, elements};
use crate::figure::{Chart, Table};
use crate::formats::export::{Format, script};
use crate::labs::interval::{self, Case, Figure};
use crate::labs::report::Norm;
use crate::labs::{self, Observer, line};
use crate::linalg::Csr;
use crate::message::{Language, Refusal, msg};
use crate::scene::{Lab, Method, Scene};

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
        Format::Matrix | Format::Load => linear_system(scene)?.write(scene, format, language),
        Format::ScikitFem => python(scene, language, observer),
        Format::Vtu | Format::Gmsh | Format::Freefem => Err(unsuited(format)),
    }
}

/// The scene with another question on show; `None` is the lab's first.
fn asking(scene: &Scene, question: Option<&str>) -> Scene {
    let mut scene = scene.clone();
    scene.view.question = question.map(str::to_owned);
    scene
}

fn first_chart(figures: impl IntoIterator<Item = Figure>) -> Option<Chart> {
    figures.into_iter().find_map(|figure| if let Figure::Chart(chart) = figure { Some(chart) } else { None })
}

/// The main chart on show, or the solution's if the question has only tables.
fn picture(scene: &Scene) -> Result<Chart, Refusal> {
    for scene in [scene, &asking(scene, None)] {
        let sheet = interval::stage(scene)?.1;
        // The three pairs stand side by side.
        let own = scene.pair.filter(|_| sheet.columns == 3).map_or(0, |pair| pair as usize);
        if let Some(chart) = first_chart(sheet.figures.into_iter().skip(own)) {
            return Ok(chart);
        }
    }
    Err(singular())
}

fn convergence(scene: &Scene, observer: &mut dyn Observer) -> Result<Chart, Refusal> {
    let mut scene = asking(scene, (scene.lab == Lab::Residuals).then_some("enrichment"));
    scene.study.errors = None;
    let report = labs::solve(&scene, observer)?;
    let chart = if scene.lab == Lab::Line && report.levels.iter().any(|level| level.errors.is_some()) {
        let degree = scene.method.map_or(1, Method::degree) as f64;
        report.error_chart(&[(Norm::L2, Some(degree + 1.0)), (Norm::H1Seminorm, Some(degree))])
    } else {
        first_chart(interval::aside(&scene)?.figures).ok_or_else(no_errors)?
    };
    Ok(Chart { title: titled(chart.title.clone(), &report), ..chart })
}

/// The study that the scene asks for, or else the first table beside the picture.
fn table(scene: &Scene, observer: &mut dyn Observer) -> Result<Table, Refusal> {
    let report = labs::solve(scene, observer)?;
    let figures = if report.levels.is_empty() { interval::aside(scene)?.figures } else { Vec::new() };
    let shown =
        figures.into_iter().find_map(|figure| if let Figure::Table(table) = figure { Some(table) } else { None });
    shown.map_or_else(|| levels_table(&report), Ok)
}

fn linear_system(scene: &Scene) -> Result<LinearSystem, Refusal> {
    let method = line::figures::methods(scene, "errors")[0];
    let (grid, problem) = (interval::grid(scene, method.degree())?, Case::read(scene)?.problem);
    let system = match method {
        Method::Differences => differences::assemble(&problem, &grid)?,
        _ => elements::assemble(&problem, &grid, method.degree())?,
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
    let notes = [Some(msg!("export.line-numbering")), problem.floats().then(|| msg!("export.line-floats"))];
    let (matrix, load) = (Csr::from_triplets(free.len(), &entries), system.load[free].to_vec());
    Ok(LinearSystem { matrix, load, notes: notes.into_iter().flatten().collect() })
}

fn python(scene: &Scene, language: Language, observer: &mut dyn Observer) -> Result<String, Refusal> {
    labs::solve(scene, observer)?.u.ok_or_else(singular)?;
    let (case, grid) = (Case::read(scene)?, interval::grid(scene, scene.method.map_or(1, Method::degree))?);
    let exact = scene.exact.as_ref().filter(|_| scene.study.wants_errors());
    let exact = exact.map(|text| case.parse(&text.0, "exact")).transpose()?;
    script::scikit_fem_line(scene, &case.problem, &grid, exact.as_ref(), language)
}
