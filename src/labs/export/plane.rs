//! The files of the plane lab.

use common::export::{Format, too_large};
use common::figure::{Axis, Cell, Chart, Figure, Ink, Series, Stroke, Table};
use common::message::{Language, Message, Refusal, msg};
use common::report::{AdaptStep, Norm, Report};
use common::scene::{PlaneScene, PlaneStudy, limits};

use super::parts::{Exported, LinearSystem, figures_file, levels_table, no_errors, singular, table_file};
use super::picture;
use crate::fem::plane::system::{Assembled, lifting, load};
use crate::fem::system::right_hand_side;
use crate::formats::export::{gmsh, script, vtu};
use crate::labs::Observer;
use crate::labs::plane::{LastSolve, Session, Solved};

pub fn export(
    scene: &PlaneScene,
    format: Format,
    language: Language,
    observer: &mut dyn Observer,
) -> Result<Exported, Refusal> {
    let mut session = Session::default();
    let is_study = matches!(format, Format::ConvergenceSvg | Format::Csv | Format::Latex);
    let is_script = matches!(format, Format::Freefem | Format::ScikitFem);
    let errors = Some(is_script && scene.exact.is_some() && scene.study.wants_errors());
    let bare = PlaneStudy { errors, adapt: scene.study.adapt.clone(), ..PlaneStudy::default() };
    let drawn = PlaneScene { study: bare, ..scene.clone() };
    let report = if is_study {
        study(&mut session, scene, format == Format::ConvergenceSvg || scene.study.wants_errors(), observer)?
    } else {
        session.solve(&drawn, observer)?
    };
    let last = session.last().ok_or_else(singular)?;
    let solved = last.solution.solved.clone();
    let estimated = last.problem.exact.is_none();
    Ok(match format {
        Format::Svg => picture::file(&mut session, &drawn, report, language, observer)?.into(),
        Format::ConvergenceSvg => {
            let chart = convergence(&report, solved.space.degree() as f64)?;
            figures_file(&[Figure::Chart(chart)], 1, estimated, language)
        }
        Format::Csv | Format::Latex => {
            let table = if report.adapt.is_empty() { levels_table(&report)? } else { steps_table(&report) };
            table_file(&table, estimated, format, language)
        }
        Format::Vtu => vtu::write(&solved.space, solved.u.as_ref()).into(),
        Format::Gmsh => {
            let bytes = gmsh::write(&solved.space, solved.u.as_ref(), limits::FILE_BYTES);
            Exported { warning: too_large(bytes.len()), bytes }
        }
        Format::Matrix | Format::Load => linear_system(&solved)?.write(last.problem.sign, format, language)?.into(),
        Format::Freefem => script::freefem(&stated(scene, last, &report)?, language)?.into(),
        Format::ScikitFem => script::scikit_fem(&stated(scene, last, &report)?, language)?.into(),
    })
}

/// The study that the scene asks for, or else the meshes that the page charts.
fn study(
    session: &mut Session,
    scene: &PlaneScene,
    errors: bool,
    observer: &mut dyn Observer,
) -> Result<Report, Refusal> {
    let (levels, adapt) = (scene.study.levels, scene.study.adapt.clone());
    let is_asked = levels.is_some() || adapt.is_some() || !errors;
    let study = PlaneStudy { errors: Some(errors), levels, adapt, ..PlaneStudy::default() };
    let scene = PlaneScene { study, ..scene.clone() };
    if is_asked { session.solve(&scene, observer) } else { session.errors_by_level(&scene, observer) }
}

fn convergence(report: &Report, degree: f64) -> Result<Chart, Refusal> {
    let chart = if report.adapt.is_empty() {
        report.error_chart(&[(Norm::L2, Some(degree + 1.0)), (Norm::H1Seminorm, Some(degree)), (Norm::MaxNodal, None)])
    } else {
        steps_chart(&report.adapt, degree)
    };
    let has_points = chart.series.iter().flat_map(|series| &series.pieces).any(|piece| !piece.is_empty());
    has_points.then_some(chart).ok_or_else(|| if report.u.is_none() { singular() } else { no_errors() })
}

fn error_of(step: &AdaptStep, norm: Norm) -> Option<f64> {
    step.errors.as_ref()?.norms.get(norm)
}

fn steps_chart(steps: &[AdaptStep], degree: f64) -> Chart {
    let series = |label: Message, colour: usize, value: &dyn Fn(&AdaptStep) -> Option<f64>| {
        let points = steps.iter().filter_map(|step| Some([step.unknowns as f64, value(step)?])).collect();
        Series::new(label, points, Stroke::LineAndDots, Ink::Colour(colour))
    };
    Chart::new(msg!("export.adaptive"), Axis::log(msg!("errors.unknowns")), Axis::log(msg!("errors.axis")))
        .with(series(Norm::H1Seminorm.short_name(), 1, &|step| error_of(step, Norm::H1Seminorm)))
        .with(series(msg!("export.estimate"), 2, &|step| Some(step.estimate)))
        .with_slope(-degree / 2.0)
}

fn steps_table(report: &Report) -> Table {
    const NORMS: [Norm; 2] = [Norm::L2, Norm::H1Seminorm];
    let row = |step: &AdaptStep| {
        let own = [Cell::Count(step.triangles), Cell::Count(step.unknowns), Cell::number(step.estimate)];
        own.into_iter().chain(NORMS.map(|norm| Cell::number(error_of(step, norm)))).collect()
    };
    let head = [msg!("export.triangles"), msg!("errors.unknowns"), msg!("export.estimate")];
    let head = head.into_iter().chain(NORMS.map(Norm::short_name)).collect();
    Table { title: msg!("export.adaptive"), head, rows: report.adapt.iter().map(row).collect() }
}

/// K and F, assembled again by the same steps as in the solver.
fn linear_system(solved: &Solved) -> Result<LinearSystem, Refusal> {
    let (space, bvp) = (&*solved.space, &*solved.bvp);
    let mut load = load(space, bvp, solved.method.load_quadrature())?;
    let floats = !solved.null_space.is_empty();
    if floats && solved.u.is_some() {
        let system = Assembled::new(space, bvp)?.factorise(space, solved.coercive, None);
        system.and_then(|mut system| system.balance(&mut load)).map_err(|_| singular())?;
    }
    let Assembled { constraints, matrix, .. } = Assembled::new(space, bvp)?;
    let mut lifting = lifting(space, bvp)?;
    constraints.copy_values(&mut lifting);
    let load = right_hand_side(&constraints, &matrix.border, &load, &lifting);
    let notes = [
        Some(msg!("export.numbering")),
        constraints.has_copies().then(|| msg!("export.periodic-numbering")),
        floats.then(|| msg!("export.pinned")),
        solved.u.is_none().then(|| msg!("export.singular-matrix")),
    ];
    Ok(LinearSystem { matrix: matrix.unknowns, load, notes: notes.into_iter().flatten().collect() })
}

fn stated<'a>(scene: &'a PlaneScene, last: &'a LastSolve, report: &Report) -> Result<script::Plane<'a>, Refusal> {
    let Solved { bvp, u, null_space, space, coercive, .. } = &*last.solution.solved;
    let u = u.as_ref().ok_or_else(singular)?;
    let floats = !null_space.is_empty();
    if floats && (0..space.size as u32).any(|dof| null_space.piece(dof) != Some(0)) {
        return Err(Refusal::new("boundary", msg!("export.floating-pieces")));
    }
    let warnings = report.warnings.iter().map(|warning| warning.message.clone()).collect();
    Ok(script::Plane {
        problem: bvp,
        parameters: &scene.parameters,
        sign: last.problem.sign,
        load_rule: last.problem.method.load_rule,
        mesh_keys: &scene.mesh,
        is_adapted: last.problem.adapt.is_some(),
        probes: &last.problem.probes,
        exact: last.problem.exact.as_ref().filter(|_| scene.study.wants_errors()),
        u,
        floats,
        coercive: *coercive,
        has_infinite_energy: report.errors.is_some() && report.error(Norm::H1Seminorm).is_none(),
        warnings,
    })
}

#[cfg(test)]
mod tests {
    use common::scene::Scene;

    use super::*;
    use crate::formats;
    use crate::labs::Unobserved;

    #[test]
    fn a_binary_gmsh_file_opens_as_the_same_mesh_as_text_does() {
        for element in ["P1", "P2", "P3", "CR"] {
            let json = format!(
                r#"{{"version": 1, "lab": "plane", "element": "{element}", "mesh": {{"size": 0.4}},
                    "domain": {{"outer": {{"polygon": [[0, 0], [1, 0], [0.3, 1]]}}}}}}"#
            );
            let mut session = Session::default();
            session.solve(Scene::from_json(&json).unwrap().as_plane().unwrap(), &mut Unobserved).unwrap();
            let Solved { space, u, .. } = &*session.last().unwrap().solution.solved;
            let [text, binary] = [usize::MAX, 0].map(|most| gmsh::write(space, u.as_ref(), most));
            assert!(text.starts_with(b"$MeshFormat\n2.2 0") && binary.starts_with(b"$MeshFormat\n2.2 1"));
            assert_eq!(formats::open(&[("", &binary)]).unwrap().scene, formats::open(&[("", &text)]).unwrap().scene);
        }
    }
}
