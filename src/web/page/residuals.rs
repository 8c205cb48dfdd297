//! The residuals lab: four methods on one basis.

use super::interval::Bench;
use super::prelude::*;
use crate::labs::interval::edit;
use crate::labs::residuals::{DEFAULT_FAMILY, MOST_FUNCTIONS};
use crate::scene::{Family, Scene, Text};

static QUESTIONS: &[Question<Bench>] = &[
    Question { id: "solutions", group: "question.group.accuracy", show: Bench::answer },
    Question { id: "enrichment", group: "question.group.accuracy", show: Bench::answer },
    Question { id: "residuals", group: "question.group.inside", show: Bench::answer },
    Question { id: "weights", group: "question.group.inside", show: Bench::answer },
    Question { id: "systems", group: "question.group.inside", show: Bench::answer },
];

/// The keys of φ₁ to φ₁₂.
const LABELS: [&str; MOST_FUNCTIONS] = [
    "residuals.phi1",
    "residuals.phi2",
    "residuals.phi3",
    "residuals.phi4",
    "residuals.phi5",
    "residuals.phi6",
    "residuals.phi7",
    "residuals.phi8",
    "residuals.phi9",
    "residuals.phi10",
    "residuals.phi11",
    "residuals.phi12",
];

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Polynomials,
    Sines,
    Typed,
}

fn source(scene: &Scene) -> Source {
    match scene.family.unwrap_or(DEFAULT_FAMILY) {
        _ if !scene.basis.is_empty() => Source::Typed,
        Family::Polynomial(_) => Source::Polynomials,
        Family::Sine(_) => Source::Sines,
    }
}

pub fn lab() -> View {
    let bench = Bench::new();
    let weight = FormulaField::at("residuals.p", "weight", |s| &mut s.weight, |s| &s.weight, Blank::Unfinished("1"));
    let weight = (note("residuals.weight-about"), weight.show(bench.refusal));
    bench.lab((block("residuals.basis", basis(bench)), block("residuals.weights-title", (points(), weight))), QUESTIONS)
}

fn basis(bench: Bench) -> View {
    let in_use = move || bench.sheet(|sheet| sheet.basis.clone()).unwrap_or_default();
    let choose = move |source| {
        app().edit(|scene| {
            let size = edit::basis_size(scene);
            (scene.family, scene.basis) = match source {
                Source::Polynomials => (Some(Family::Polynomial(size)), Vec::new()),
                Source::Sines => (Some(Family::Sine(size)), Vec::new()),
                Source::Typed if scene.basis.is_empty() => (None, in_use().into_iter().map(Text).collect()),
                Source::Typed => return,
            };
        });
    };
    let sources = [
        (Source::Polynomials, "residuals.polynomials"),
        (Source::Sines, "residuals.sines"),
        (Source::Typed, "residuals.typed"),
    ];
    let size = slider(
        "residuals.size-label",
        || Track::Linear(1.0, MOST_FUNCTIONS as f64, 1.0),
        || scene(edit::basis_size) as f64,
        |size| app().edit_live("size", |scene| edit::set_basis_size(scene, size.round() as usize)),
    );
    let functions = keyed(
        || scene(|scene| scene.basis.len()),
        move |typed| match typed {
            0 => keyed(in_use, listing),
            _ => LABELS
                .into_iter()
                .take(typed)
                .enumerate()
                .map(|(i, label)| field(i, label).show(bench.refusal))
                .collect::<Vec<_>>()
                .into(),
        },
    );
    (choice("residuals.source", &sources, || scene(source), choose), size, functions).into()
}

/// A family's first functions and its last, typeset.
fn listing(texts: Vec<String>) -> View {
    let typeset = |text: &String| parse(text).map(|formula| formula.mathml()).unwrap_or_default();
    let shown = match &texts[..] {
        [first, second, _, _, .., last] | [first, second, _, last] => {
            vec![typeset(first), typeset(second), "<mo>…</mo>".into(), typeset(last)]
        }
        all => all.iter().map(typeset).collect(),
    };
    let item = |row: &String| View::from(html::li().children(scrolling("", math(row))));
    html::ul()
        .class("functions")
        .attr("data-control", "residuals.functions")
        .children(shown.iter().map(item).collect::<Vec<_>>())
        .into()
}

fn field(index: usize, label: &'static str) -> FormulaField {
    FormulaField {
        label,
        path: Box::new(move |_| format!("basis.{index}")),
        get: Box::new(move |scene| scene.basis.get(index).cloned()),
        set: Box::new(move |scene, text| _ = scene.basis.get_mut(index).zip(text).map(|(old, new)| *old = new)),
        blank: Blank::Unfinished(""),
    }
}

/// The collocation points, as numbers to type.
fn points() -> View {
    let count = || scene(|scene| edit::points(scene).len());
    let point = |index: usize| {
        let value = create_selector(move || scene(|scene| edit::points(scene).get(index).copied().unwrap_or(0.0)));
        let set = move |x: f64| {
            let [a, b] = scene(edit::interval);
            if !(a..=b).contains(&x) {
                return Err(msg!("line.outside", x = x, a = a, b = b));
            }
            app().edit_live("point", |scene| edit::set_point(scene, index, x));
            Ok(())
        };
        number_box(msg!("residuals.handle.point", index = index + 1), "residuals.point", value, Box::new(set))
    };
    let boxes =
        keyed(count, move |count| group("points", (0..count.min(edit::MOST_POINTS)).map(point).collect::<Vec<_>>()));
    let fewer = icon_button(Icon::MINUS, "residuals.remove-point", move || {
        let last = count().saturating_sub(1);
        app().edit(|scene| edit::remove_point(scene, last));
    });
    let more = icon_button(Icon::PLUS, "residuals.add-point", || app().edit(edit::add_point_in_widest_gap));
    let buttons =
        (fewer.enabled(move || count() > scene(edit::basis_size)), more.enabled(move || count() < edit::MOST_POINTS));
    (labelled("residuals.points", group("row", buttons)), boxes).into()
}
