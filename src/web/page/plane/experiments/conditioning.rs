//! The ends of the spectrum: the condition number, and the first eigenvalue of the domain.

use super::{Ladder, chart_and_table, mode_switch, plots, remark};
use crate::figure::Cell;
use crate::labs::plane::experiments::figures::spectra as figures;
use crate::labs::plane::experiments::findings::Poincare;
use crate::scene::{Field, Plot, Study};
use crate::web::page::plane::Plane;
use crate::web::page::prelude::*;

/// Eigenvalues need factorisations, and so more memory than a solve.
const MOST_UNKNOWNS: usize = 300_000;

const PLOTS: &[(Plot, &str)] = &[
    (Plot::Stiffness, "conditioning.plot.stiffness"),
    (Plot::Mass, "conditioning.plot.mass"),
    (Plot::Iterations, "conditioning.plot.iterations"),
    (Plot::Inverse, "conditioning.plot.inverse"),
];

pub fn conditioning(plane: Plane) -> View {
    let ladder =
        Ladder::new(plane, "conditioning", Study { conditioning: true, errors: Some(false), ..Study::default() });
    let (choice, plot) = plots(PLOTS);
    let figures = chart_and_table(move || ladder.report.read(|report| figures::conditioning(report, plot.get())));
    let about = remark("conditioning.about", move || {
        let Some(found) = ladder.finest(|level| Some(level.conditioning.clone()))? else {
            return Some(msg!("study.no-eigenvalues"));
        };
        Some(match plot.get() {
            Plot::Mass => msg!("conditioning.about-mass"),
            Plot::Inverse => msg!("conditioning.about-inverse"),
            Plot::Iterations if found.cg_iterations.is_none() => msg!("conditioning.no-iterations"),
            Plot::Iterations => msg!("conditioning.about-iterations"),
            _ if found.stiffness.condition.is_none() => msg!("conditioning.about-singular"),
            _ if ladder.report.read(figures::is_positive)? => msg!("conditioning.about-stiffness"),
            _ => msg!("conditioning.about-negative"),
        })
    });
    ladder.show(plane, MOST_UNKNOWNS, (choice, group("stack summed", figures), about))
}

pub fn poincare(plane: Plane) -> View {
    let ladder = Ladder::new(plane, "poincare", Study { poincare: true, errors: Some(false), ..Study::default() });
    let number = |key, read: fn(&Poincare) -> Option<f64>| {
        fact(key, move || {
            ladder.finest(|level| read(level.poincare.as_ref()?)).map_or(Cell::Empty, |x| Cell::Number(x, 7))
        })
    };
    let facts = (
        number("poincare.eigenvalue", |found| Some(found.eigenvalue)),
        number("poincare.extrapolated", |found| found.extrapolated),
        number("poincare.constant", |found| Some(found.constant)),
    );
    let curve = chart(move || ladder.report.read(figures::first_eigenvalue));
    let mode = mode_switch(plane, "poincare.show", Field::FirstMode, true);
    ladder.show(plane, MOST_UNKNOWNS, (mode, group("facts", facts), curve, note("poincare.about")))
}
