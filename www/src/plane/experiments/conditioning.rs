//! Experiments on extreme eigenvalues: the matrix's condition number, and the first eigenvalue of the domain.

use common::figure::Cell;
use common::report::figures::spectra as figures;
use common::report::{Poincare, Report};
use common::scene::{Field, PlaneStudy, Plot};

use super::{LevelStudy, chart_and_table, mode_switch, plots, remark};
use crate::plane::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

/// Eigenvalues need factorisations, and so more memory than a solve.
const MOST_UNKNOWNS: usize = 300_000;
/// On a finer mesh, its own κ would hold up the study.
const QUICK_UNKNOWNS: usize = 30_000;

const PLOTS: &[(Plot, &str)] = &[
    (Plot::Stiffness, "conditioning.plot.stiffness"),
    (Plot::Mass, "conditioning.plot.mass"),
    (Plot::Iterations, "conditioning.plot.iterations"),
    (Plot::Inverse, "conditioning.plot.inverse"),
];

/// κ on the mesh in the picture, which is one number under every question.
pub fn condition_number(plane: Plane, key: &'static str) -> View {
    let spectrum = query::<Report>(workers().study, move || {
        plane.study(|scene| (scene.study.spectrum, scene.study.errors) = (true, Some(false)))
    });
    let condition = move || spectrum.read(|report| report.spectrum.as_ref()?.condition).flatten();
    fading(spectrum, fact(key, move || condition().map_or(Cell::Empty, |kappa| Cell::Number(kappa, 4))))
}

pub fn conditioning(plane: Plane) -> View {
    let study = LevelStudy::new(
        plane,
        "conditioning",
        PlaneStudy { conditioning: true, errors: Some(false), ..PlaneStudy::default() },
    );
    let (choice, plot) = plots(PLOTS);
    let figures = chart_and_table(move || study.report.read(|report| figures::conditioning(report, plot.get())));
    let about = remark("conditioning.about", move || {
        let Some(found) = study.finest(|level| Some(level.conditioning.clone()))? else {
            return Some(msg!("study.no-eigenvalues"));
        };
        Some(match plot.get() {
            Plot::Mass => msg!("conditioning.about-mass"),
            Plot::Inverse => msg!("conditioning.about-inverse"),
            Plot::Iterations if found.cg_iterations.is_none() => msg!("conditioning.no-iterations"),
            Plot::Iterations => msg!("conditioning.about-iterations"),
            _ if found.stiffness.condition.is_none() => msg!("conditioning.about-singular"),
            _ if study.report.read(figures::is_positive)? => msg!("conditioning.about-stiffness"),
            _ => msg!("conditioning.about-negative"),
        })
    });
    let is_quick = move || plane.report(|report| report.unknowns <= QUICK_UNKNOWNS) == Some(true);
    let own = when(
        move || plot.get() == Plot::Stiffness && is_quick(),
        move || group("facts", condition_number(plane, "conditioning.own")),
    );
    study.show(plane, MOST_UNKNOWNS, (choice, own, study.other_meshes(plane), group("stack summed", figures), about))
}

/// The question on the domain's first eigenvalue and the Poincaré constant that it gives.
pub fn poincare(plane: Plane) -> View {
    let study =
        LevelStudy::new(plane, "poincare", PlaneStudy { poincare: true, errors: Some(false), ..PlaneStudy::default() });
    let number = |key, read: fn(&Poincare) -> Option<f64>| {
        fact(key, move || {
            study.finest(|level| read(level.poincare.as_ref()?)).map_or(Cell::Empty, |x| Cell::Number(x, 7))
        })
    };
    let facts = (
        number("poincare.eigenvalue", |found| Some(found.eigenvalue)),
        number("poincare.extrapolated", |found| found.extrapolated),
        number("poincare.constant", |found| Some(found.constant)),
    );
    let curve = chart(move || study.report.read(figures::first_eigenvalue));
    let mode = mode_switch(plane, "poincare.show", Field::FirstMode, true);
    study.show(plane, MOST_UNKNOWNS, (mode, group("facts", facts), curve, note("poincare.about")))
}
