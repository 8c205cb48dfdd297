//! The files of the one-dimensional labs.

use common::export::Format;
use common::figure::{Chart, Figure, Table};
use common::message::{Language, Refusal, msg};
use common::report::{Norm, Report};
use common::scene::{Lab, LineMethod, LineScene, Scene};

use super::parts::{Exported, LinearSystem, figures_file, levels_table, no_errors, singular, table_file, unsuited};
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
) -> Result<Exported, Refusal> {
    match format {
        Format::Svg => {
            let (report, sheet) = labs::main_figures(scene)?;
            if sheet.figures.iter().all(|figure| matches!(figure, Figure::Missing(..))) && report.u.is_none() {
                return Err(singular());
            }
            Ok(figures_file(&sheet.figures, sheet.columns, is_estimated(&report), language))
        }
        Format::ConvergenceSvg => {
            let (chart, estimated) = convergence(scene, observer)?;
            Ok(figures_file(&[Figure::Chart(chart)], 1, estimated, language))
        }
        Format::Csv | Format::Latex => {
            let (table, estimated) = table(scene, observer)?;
            Ok(table_file(&table, estimated, format, language))
        }
        _ => match scene {
            Scene::Line(scene) if format == Format::ScikitFem => Ok(python(scene, language, observer)?.into()),
            Scene::Line(scene) if matches!(format, Format::Matrix | Format::Load) => {
                let problem = LineProblem::read(scene, vec![scene.method()], Purpose::Report)?;
                Ok(linear_system(&problem)?.write(problem.base.sign, format, language)?.into())
            }
            _ => Err(unsuited(format)),
        },
    }
}

fn is_estimated(report: &Report) -> bool {
    report.errors_are_estimated() == Some(true)
}

/// The figures beside the picture, and whether their errors are estimates. Unlike a report, they set aside an exact
/// solution that does not solve the problem.
fn side_figures(scene: &Scene) -> Result<(Vec<Figure>, bool), Refusal> {
    Ok((labs::side_figures(scene)?.figures, is_estimated(&labs::main_figures(scene)?.0)))
}

/// The scene with the experiment named `question` on show; `None` is the lab's first.
fn asking(scene: &Scene, question: Option<&str>) -> Scene {
    let mut scene = scene.clone();
    scene.view_mut().question = question.map(str::to_owned);
    scene
}

/// The chart, and whether its errors are estimates.
fn convergence(scene: &Scene, observer: &mut dyn Observer) -> Result<(Chart, bool), Refusal> {
    let mut scene = asking(scene, (scene.lab() == Lab::Residuals).then_some("enrichment"));
    scene.as_interval_mut().into_iter().for_each(|base| base.study.errors = None);
    let report = labs::solve(&scene, observer)?;
    if let Scene::Line(scene) = &scene
        && report.levels.iter().any(|level| level.errors.is_some())
    {
        let degree = scene.method().degree() as f64;
        let chart = report.error_chart(&[(Norm::L2, Some(degree + 1.0)), (Norm::H1Seminorm, Some(degree))]);
        return Ok((chart, is_estimated(&report)));
    }
    let (figures, estimated) = side_figures(&scene)?;
    let first =
        figures.into_iter().find_map(|figure| if let Figure::Chart(chart) = figure { Some(chart) } else { None });
    Ok((first.ok_or_else(no_errors)?, estimated))
}

/// The study that the scene asks for, or else the first table beside the picture; and whether its errors are estimates.
fn table(scene: &Scene, observer: &mut dyn Observer) -> Result<(Table, bool), Refusal> {
    let report = labs::solve(scene, observer)?;
    let (figures, estimated) = if report.levels.is_empty() { side_figures(scene)? } else { Default::default() };
    match figures.into_iter().find_map(|figure| if let Figure::Table(table) = figure { Some(table) } else { None }) {
        Some(table) => Ok((table, estimated)),
        None => Ok((levels_table(&report)?, is_estimated(&report))),
    }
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
