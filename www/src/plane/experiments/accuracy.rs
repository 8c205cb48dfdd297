//! Experiments on accuracy: observed against predicted orders of convergence, and u_h against the best approximation in
//! the finite element space (Céa's lemma).

use common::report::Warning;
use common::report::figures::accuracy as figures;
use common::scene::{PlaneScene, PlaneStudy, Plot};

use super::{LevelStudy, chart_and_table, chart_unless_empty, plots, remark};
use crate::plane::marks::{Mark, Tone};
use crate::plane::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

const MOST_UNKNOWNS: usize = 600_000;
/// The most studies that can be pinned for comparison: each needs its own colour, and the palette has no more.
const MOST_PINNED: usize = 4;

/// The question that compares the observed orders of convergence with those that the theory predicts.
pub fn convergence(plane: Plane) -> View {
    let study = LevelStudy::new(plane, "convergence", PlaneStudy { prediction: true, ..PlaneStudy::default() });
    let report = study.report;
    let prediction =
        create_selector(move || report.read(|report| report.prediction.clone()).flatten().unwrap_or_default());
    plane.layer(move || {
        let points = prediction.get_clone().points.into_iter().filter(|_| !report.stale.get());
        points.map(|point| Mark::Ring(point, 13.0, Tone::Danger)).collect()
    });
    let reasons = reasons(move || prediction.get_clone().reasons);
    let settings = create_selector(|| view(|view| view.experiment.clone()));
    let curves = move || {
        report.read(|report| PlaneScene::read(|scene| settings.with(|view| figures::convergence(scene, report, view))))
    };
    let orders = group("summed", table(move || report.read(figures::orders)));
    study.show(
        plane,
        MOST_UNKNOWNS,
        (orders, reasons, chart_controls(study), chart_unless_empty(curves), study.other_meshes(plane)),
    )
}

/// The theory's reasons for the orders that it predicts.
pub fn reasons(reasons: impl Fn() -> Vec<Warning> + 'static) -> View {
    let show = |Warning { code, message }| {
        View::from(html::p().class("reason").attr("data-reason", code).children(say(message)))
    };
    keyed(reasons, move |reasons| reasons.into_iter().map(show).collect::<Vec<_>>().into())
}

fn chart_controls(LevelStudy { report, .. }: LevelStudy) -> View {
    let axis = choice(
        "convergence.axis",
        &[(false, "convergence.by-h"), (true, "convergence.by-unknowns")],
        || view(|view| view.experiment.against_unknowns),
        |against| app().edit_view(|view| view.experiment.against_unknowns = against),
    );
    let present = move || report.read(|report| PlaneScene::read(|scene| figures::pin(scene, report)));
    let can_pin = move || {
        let is_new =
            |study| view(|view| !view.experiment.pinned.contains(&study) && view.experiment.pinned.len() < MOST_PINNED);
        !report.busy.get() && !report.stale.get() && present().is_some_and(is_new)
    };
    let pin = button("convergence.pin", move || app().edit_view(|view| view.experiment.pinned.extend(present())));
    let has_pins = || view(|view| !view.experiment.pinned.is_empty());
    let norm = when(has_pins, || plots(&[(Plot::H1, "norm.h1.short"), (Plot::L2, "norm.l2.short")]).0);
    let clear = || {
        icon_button(Icon::CLOSE, "convergence.unpin", || app().edit_view(|view| view.experiment.pinned.clear())).into()
    };
    group("row spread wrap", (axis, norm, group("row", (pin.enabled(can_pin), when(has_pins, clear)))))
}

/// The question on Céa's lemma, which compares the error of u_h with that of the best approximation.
pub fn cea(plane: Plane) -> View {
    let study = LevelStudy::new(plane, "cea", PlaneStudy { cea: true, ..PlaneStudy::default() });
    let (choice, plot) = plots(&[(Plot::Errors, "cea.plot.errors"), (Plot::Energy, "cea.plot.energy")]);
    let found = create_selector(move || study.finest(|level| level.cea.clone()));
    let verdict = remark("cea.verdict", move || {
        let cea = found.get_clone()?;
        Some(match (plot.get(), cea.constant) {
            (Plot::Energy, _) if cea.least_energy.is_some() => msg!("cea.about-energy"),
            (Plot::Energy, _) if cea.energy.is_some() => msg!("cea.about-energy-unsure"),
            (Plot::Energy, _) => msg!("cea.no-energy"),
            (_, Some(constant)) if constant < 1.0 + 1e-9 => msg!("cea.about-best"),
            (_, Some(constant)) => msg!("cea.about", constant = constant),
            (_, None) => cea.withheld?.message,
        })
    });
    let has_figures = move || {
        found.get_clone().is_none_or(|cea| if plot.get() == Plot::Energy { cea.energy } else { cea.best }.is_some())
    };
    let figures = move || study.report.read(if plot.get() == Plot::Energy { figures::energy } else { figures::cea });
    let figures = when(has_figures, move || chart_and_table(figures));
    study.show(plane, MOST_UNKNOWNS, (choice, verdict, figures, study.other_meshes(plane)))
}
