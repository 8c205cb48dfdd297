//! The residuals lab: four weighted residual methods, compared on the same basis functions.

use common::scene::{IntervalScene, MAX_BASIS_FUNCTIONS, MAX_POINTS_SHOWN, ResidualsScene, Spare, StandardBasis, Text};

use crate::one_dimensional::Answers;
use crate::prelude::*;
use crate::widgets::*;

static QUESTIONS: &[Question<Answers>] = &[
    Question { id: "solutions", group: "question.group.accuracy", show: Answers::answer },
    Question { id: "enrichment", group: "question.group.accuracy", show: Answers::answer },
    Question { id: "residuals", group: "question.group.inside", show: Answers::answer },
    Question { id: "weights", group: "question.group.inside", show: Answers::answer },
    Question { id: "systems", group: "question.group.inside", show: Answers::answer },
];

/// The message keys of the labels φ₁ to φ₁₂.
const LABELS: [&str; MAX_BASIS_FUNCTIONS] = [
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

fn source(scene: &ResidualsScene) -> Source {
    match scene.family() {
        _ if !scene.basis.is_empty() => Source::Typed,
        StandardBasis::Polynomial(_) => Source::Polynomials,
        StandardBasis::Sine(_) => Source::Sines,
    }
}

pub fn lab() -> View {
    let answers = Answers::new();
    let weight = FormulaField::<ResidualsScene>::at(
        "residuals.p",
        "weight",
        |s| &mut s.weight,
        |s| &s.weight,
        Blank::Unfinished("1"),
    );
    let weight = (note("residuals.weight-about"), weight.show(answers.refusal));
    answers.lab(
        (block("residuals.basis", basis(answers)), block("residuals.weights-title", (points(), weight))),
        QUESTIONS,
    )
}

fn basis(answers: Answers) -> View {
    let in_use = move || answers.sheet(|sheet| sheet.basis.clone()).unwrap_or_default();
    let choose = move |source| {
        app().end_undo_step();
        edit_with_spare(|scene, spare| match source {
            Source::Polynomials => scene.set_family(StandardBasis::Polynomial(scene.basis_size()), spare),
            Source::Sines => scene.set_family(StandardBasis::Sine(scene.basis_size()), spare),
            Source::Typed => scene.type_basis(in_use().into_iter().map(Text).collect(), spare),
        });
        app().end_undo_step();
    };
    let sources = [
        (Source::Polynomials, "residuals.polynomials"),
        (Source::Sines, "residuals.sines"),
        (Source::Typed, "residuals.typed"),
    ];
    let size = count_slider(
        "residuals.size-label",
        [MAX_BASIS_FUNCTIONS as u32; 2],
        || ResidualsScene::read(ResidualsScene::basis_size) as f64,
        |size| edit_with_spare(|scene, spare| scene.set_basis_size(size as usize, spare)),
    );
    let functions = keyed(
        || ResidualsScene::read(|scene| scene.basis.len()),
        move |typed| match typed {
            0 => keyed(in_use, listing),
            _ => LABELS
                .into_iter()
                .take(typed)
                .enumerate()
                .map(|(i, label)| field(i, label).show(answers.refusal))
                .collect::<Vec<_>>()
                .into(),
        },
    );
    (choice("residuals.source", &sources, || ResidualsScene::read(source), choose), size, functions).into()
}

/// Changes the basis. What goes out of use is kept in the view.
fn edit_with_spare(change: impl FnOnce(&mut ResidualsScene, &mut Spare)) {
    let mut spare = view(|view| view.line.spare.clone());
    ResidualsScene::edit_live("basis", |scene| change(scene, &mut spare));
    app().edit_view(|view| view.line.spare = spare);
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

fn field(index: usize, label: &'static str) -> FormulaField<ResidualsScene> {
    FormulaField::<ResidualsScene> {
        label,
        path: Box::new(move |_| format!("basis.{index}")),
        get: Box::new(move |scene| scene.basis.get(index).cloned()),
        set: Box::new(move |scene, text| _ = scene.basis.get_mut(index).zip(text).map(|(old, new)| *old = new)),
        blank: Blank::Unfinished(""),
    }
}

/// The collocation points, as numbers to type.
fn points() -> View {
    let count = || ResidualsScene::read(|scene| scene.collocation_points().len());
    let point = |index: usize| {
        let value = create_selector(move || {
            ResidualsScene::read(|scene| scene.collocation_points().get(index).copied().unwrap_or(0.0))
        });
        let set = move |x: f64| {
            let [a, b] = IntervalScene::read(IntervalScene::ends);
            if !(a..=b).contains(&x) {
                return Err(msg!("line.outside", x = x, a = a, b = b));
            }
            ResidualsScene::edit_live("point", |scene| scene.set_point(index, x));
            Ok(())
        };
        number_box(msg!("residuals.handle.point", index = index + 1), "residuals.point", value, Box::new(set))
    };
    let boxes =
        keyed(count, move |count| group("points", (0..count.min(MAX_POINTS_SHOWN)).map(point).collect::<Vec<_>>()));
    let fewer = icon_button(Icon::MINUS, "residuals.remove-point", move || {
        let last = count().saturating_sub(1);
        ResidualsScene::edit(|scene| scene.remove_point(last));
    });
    let more = icon_button(Icon::PLUS, "residuals.add-point", || {
        ResidualsScene::edit(ResidualsScene::add_point_in_widest_gap)
    });
    let buttons = (
        fewer.enabled(move || count() > ResidualsScene::read(ResidualsScene::basis_size)),
        more.enabled(move || count() < MAX_POINTS_SHOWN),
    );
    (labelled("residuals.points", group("row", buttons)), boxes).into()
}
