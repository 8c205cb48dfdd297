//! The error norms, which are shown whichever question is selected, and their chart.

use common::report::{Norm, Report, Warning};
use common::scene::PlaneScene;

use super::ellipticity::show_failure;
use super::experiments::accuracy::reasons;
use super::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

const NORMS: [Norm; 3] = [Norm::L2, Norm::H1Seminorm, Norm::MaxNodal];

/// The top of the results panel: whether the problem is elliptic, any warnings, and the error norms.
pub fn summary(plane: Plane) -> View {
    let ellipticity = badge("ellipticity.badge", move || {
        plane.report(|report| {
            let key = if report.elliptic { "ellipticity.holds" } else { "ellipticity.fails" };
            (report.elliptic, msg!(key, nu = report.ellipticity))
        })
    });
    let is_elsewhere = || view(|view| view.question.as_deref() != Some("ellipticity"));
    let failure = when(is_elsewhere, move || {
        button("ellipticity.show-failure", move || show_failure(plane)).class("link").into()
    });
    // The ellipticity badge already shows that warning.
    let listed =
        move || all_warnings(plane).into_iter().filter(|warning| warning.code != "not-elliptic").collect::<Vec<_>>();
    let is_doubted = move || listed().iter().any(|warning| warning.code == "exact-mismatch");
    let forget = when(is_doubted, forget_exact_button);
    let own_failure = when(move || plane.solved.failure.with(Option::is_none), move || failure_of(plane.errors));
    let norms = when(move || has_errors(plane), move || fading(plane.errors, error_norms(plane.errors.value, &NORMS)));
    let verdicts = fading(plane.solved, (group("row spread wrap", (ellipticity, failure)), warnings(listed), forget));
    block("errors.title", (norms, own_failure, div().attr("data-control", "errors.verdicts").children(verdicts)))
}

/// Whether a warning puts the result in doubt.
pub fn is_in_doubt(plane: Plane) -> bool {
    const HARMLESS: [&str; 3] = ["no-reference", "up-to-a-constant", "ignored-key"];
    all_warnings(plane).iter().any(|warning| !HARMLESS.contains(&warning.code.as_str()))
}

/// All but those of the formulas, which their own boxes show.
fn all_warnings(plane: Plane) -> Vec<Warning> {
    let from_errors = plane.errors.read(|report| report.warnings.clone()).filter(|_| !plane.errors.stale.get());
    let mut all = from_errors.or_else(|| plane.report(|report| report.warnings.clone())).unwrap_or_default();
    all.retain(|warning| warning.code != "ambiguous-formula");
    all
}

/// Whether to show the error norms. False if the report has none and gives a warning instead.
fn has_errors(plane: Plane) -> bool {
    plane.errors.read(|report| report.errors.is_some() || report.warnings.is_empty()) != Some(false)
}

pub fn question(plane: Plane) -> View {
    let degree = || PlaneScene::read(|scene| scene.element.degree() as f64);
    let curves = move || {
        let norms = [(Norm::L2, Some(degree() + 1.0)), (Norm::H1Seminorm, Some(degree())), (Norm::MaxNodal, None)];
        plane.errors.read(|report| report.error_chart(&norms))
    };

    let is_exact = move || {
        let is_round_off = |report: &Report| report.is_round_off(Norm::H1Seminorm);
        plane.errors.read(|report| report.levels.iter().chain([report]).all(is_round_off)) == Some(true)
    };
    let orders = move || plane.errors.read(|report| report.order_table(&NORMS)).filter(|table| !table.rows.is_empty());
    keyed(
        move || has_errors(plane),
        move |has_errors| match has_errors {
            true => fading(
                plane.errors,
                keyed(is_exact, move |is_exact| match is_exact {
                    true => note("errors.round-off"),
                    false => (chart(curves), why_orders_are_low(plane), table(orders)).into(),
                }),
            ),
            false => note("errors.no-chart"),
        },
    )
}

/// If the errors fall more slowly than the chart's slopes, the reason that theory gives, such as a re-entrant corner.
fn why_orders_are_low(plane: Plane) -> View {
    /// An order that is this much too low is plain to see on the chart.
    const SHORTFALL: f64 = 0.15;
    let are_low = move || {
        let degree = PlaneScene::read(|scene| scene.element.degree() as f64);
        let is_low = |level: &Report, (norm, due)| level.order_in(norm).is_some_and(|order| order < due - SHORTFALL);
        let due = [(Norm::L2, degree + 1.0), (Norm::H1Seminorm, degree)];
        plane.errors.read(|report| report.levels.last().is_some_and(|last| due.iter().any(|&due| is_low(last, due))))
    };
    let is_wanted = create_selector(move || !plane.errors.busy.get() && are_low() == Some(true));
    let theory = query::<Report>(workers().study, move || {
        plane
            .study(|scene| (scene.study.prediction, scene.study.errors) = (true, Some(false)))
            .filter(|_| is_wanted.get())
    });
    reasons(move || {
        let all =
            theory.read(|report| Some(report.prediction.clone()?.reasons)).flatten().filter(|_| !theory.stale.get());
        all.into_iter().flatten().filter(|reason| !["smooth", "regular"].contains(&reason.code.as_str())).collect()
    })
}
