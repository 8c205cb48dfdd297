//! The line lab: finite differences and elements.

use super::interval::{Bench, cells};
use super::prelude::*;
use crate::labs::interval::{edit, question};
use crate::labs::line::figures::{methods, physical};
use crate::labs::report::Norm;
use crate::scene::{Method, Model, Quotients, Scene, Text};

static QUESTIONS: &[Question<Bench>] = &[
    Question { id: "errors", group: "question.group.accuracy", show: errors },
    Question { id: "quotients", group: "line.group.differences", show: quotients },
    Question { id: "lax", group: "line.group.differences", show: Bench::answer },
    Question { id: "hats", group: "line.group.elements", show: Bench::answer },
    Question { id: "two-matrices", group: "line.group.elements", show: Bench::answer },
    Question { id: "interpolant", group: "line.group.elements", show: Bench::answer },
    Question { id: "contrast", group: "line.group.elements", show: contrast },
    Question { id: "minimum", group: "line.group.elements", show: minimum },
];

const METHODS: [(Method, &str); 4] = [
    (Method::Differences, "line.fd"),
    (Method::P1, "element.p1"),
    (Method::P2, "element.p2"),
    (Method::P3, "element.p3"),
];

fn on_show() -> &'static str {
    view(|view| question(crate::scene::Lab::Line, view))
}

pub fn lab() -> View {
    let bench = Bench::new();
    let method = keyed(on_show, |question| match question {
        "errors" => (method(&METHODS), overlay()).into(),
        "lax" | "quotients" => View::new(),
        _ => method(&METHODS[1..]),
    });
    bench.lab((block("meshing.title", (cells(bench), method)), physics()), QUESTIONS)
}

fn method(options: &[(Method, &'static str)]) -> View {
    let shown = || methods(&app().whole_scene(), on_show())[0];
    labelled(
        "line.method-label",
        choice("line.method-label", options, shown, |method| app().edit(|scene| scene.method = Some(method))),
    )
}

/// The other methods, each of which can be drawn beside the chosen one.
fn overlay() -> View {
    let toggle = |(method, key): (Method, &'static str)| {
        let is_own = move || scene(|scene| scene.method.unwrap_or(Method::P1) == method);
        let is_on = move || view(|view| view.line.overlay.contains(&method));
        let flip = move || {
            let was_on = is_on();
            app().look(|view| {
                view.line.overlay.retain(|other| *other != method);
                view.line.overlay.extend((!was_on).then_some(method));
            });
        };
        View::from(button(key, flip).pressed(move || is_on() || is_own()).enabled(move || !is_own()))
    };
    let toggles = div()
        .class("toggles")
        .attr("role", "group")
        .attr("aria-label", || t("line.overlay"))
        .attr("data-control", "line.overlay");
    labelled("line.overlay", toggles.children(Vec::from(METHODS.map(toggle))).into())
}

fn physics() -> View {
    let model = || view(|view| view.line.model);
    let entries = || {
        let entry = |model: Option<Model>| Entry::new(model.map_or("", Model::name), physical(model, "name"));
        [None].into_iter().chain(Model::ALL.map(Some)).map(entry).collect()
    };
    let choose = |name: String| match name.as_str() {
        "" => app().look(|view| view.line.model = None),
        preset => app().open_example(preset),
    };
    let preset = menu("line.physics", entries, move || model().map_or("", Model::name).to_owned(), choose);
    let laws = html::p().class("note").children(say_live(move || Some(physical(Some(model()?), "laws"))));
    let flux = when(
        || on_show() == "errors",
        || switch("line.show-flux", || view(|view| view.line.flux), |flux| app().look(|view| view.line.flux = flux)),
    );
    group("block", (labelled("line.physics", preset), laws, flux))
}

fn errors(bench: Bench) -> View {
    (error_norms(bench.report, &[Norm::L2, Norm::H1Seminorm, Norm::MaxNodal]), bench.answer()).into()
}

fn quotients(bench: Bench) -> View {
    let spec = |scene: &Scene| scene.study.line.quotients.clone().unwrap_or_default();
    let change = |name, change: &dyn Fn(&mut Quotients)| {
        app().edit_live(name, |scene| change(scene.study.line.quotients.get_or_insert_default()));
    };
    let function = FormulaField {
        label: "symbol.g",
        path: Box::new(|_| "study.line.quotients.function".into()),
        get: Box::new(move |scene| Some(spec(scene).function)),
        set: Box::new(|scene, text| {
            scene.study.line.quotients.get_or_insert_default().function = text.unwrap_or(Text(String::new()))
        }),
        blank: Blank::Unfinished(""),
    };
    let length = || scene(edit::interval)[1] - scene(edit::interval)[0];
    let step = slider(
        "line.quotients.step-label",
        move || Track::Logarithmic(1e-15 * length(), 0.5 * length()),
        move || scene(spec).step,
        move |step| change("step", &|spec| spec.step = step),
    );
    let at = number_field("line.quotients.at", move || scene(spec).at, move |at| change("at", &|spec| spec.at = at));
    (function.show(bench.refusal), labelled("line.quotients.at", at), step, bench.answer()).into()
}

fn contrast(bench: Bench) -> View {
    let offer = when(
        || scene(|scene| scene.equation.k.is_none()),
        || button("line.cea.try", || app().open_example("contrast")).into(),
    );
    (offer, bench.answer()).into()
}

fn minimum(bench: Bench) -> View {
    let reset = button("line.energy.reset", || app().edit(|scene| scene.study.line.nudges.clear()));
    (reset.enabled(|| scene(|scene| !scene.study.line.nudges.is_empty())), bench.answer()).into()
}
