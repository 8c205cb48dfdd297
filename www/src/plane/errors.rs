//! The error norms, which are shown whichever question is selected, and their chart.

use common::report::{Norm, Report, Warning};
use common::scene::PlaneScene;

use super::ellipticity::show_failure;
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

/// On a narrow screen the results are far below the picture. This stands under it, and leads to their warnings.
pub fn pointer_to_warnings(plane: Plane) -> View {
    const HARMLESS: [&str; 3] = ["no-reference", "up-to-a-constant", "ignored-key"];
    let show =
        || dom::control("errors.verdicts").iter().for_each(|verdicts| verdicts.scroll_into_view_with_bool(false));
    let has_doubt = move || all_warnings(plane).iter().any(|warning| !HARMLESS.contains(&warning.code.as_str()));
    when(has_doubt, move || button("hint.see-warning", show).class("caution see-warning").into())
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
                    false => (chart(curves), table(orders)).into(),
                }),
            ),
            false => note("errors.no-chart"),
        },
    )
}
