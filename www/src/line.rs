//! The line lab: finite differences and finite elements on an interval.

use common::report::Norm;
use common::scene::{IntervalScene, LineMethod, LineScene, Model, Quotients, Text, physical_name};

use crate::one_dimensional::{Answers, cells};
use crate::prelude::*;
use crate::widgets::*;

static QUESTIONS: &[Question<Answers>] = &[
    Question { id: "errors", group: "question.group.accuracy", show: errors },
    Question { id: "quotients", group: "line.group.differences", show: quotients },
    Question { id: "lax", group: "line.group.differences", show: Answers::answer },
    Question { id: "norms", group: "line.group.differences", show: Answers::answer },
    Question { id: "sobolev", group: "line.group.elements", show: sobolev },
    Question { id: "hats", group: "line.group.elements", show: Answers::answer },
    Question { id: "two-matrices", group: "line.group.elements", show: Answers::answer },
    Question { id: "interpolant", group: "line.group.elements", show: Answers::answer },
    Question { id: "contrast", group: "line.group.elements", show: contrast },
    Question { id: "minimum", group: "line.group.elements", show: minimum },
    Question { id: "conditioning", group: "line.group.elements", show: Answers::answer },
];

const METHODS: [(LineMethod, &str); 4] = [
    (LineMethod::Differences, "line.fd"),
    (LineMethod::P1, "element.p1"),
    (LineMethod::P2, "element.p2"),
    (LineMethod::P3, "element.p3"),
];

fn on_show() -> &'static str {
    question_on_show(QUESTIONS).id
}

pub fn lab() -> View {
    let answers = Answers::new();
    let method = keyed(on_show, |question| match question {
        "errors" => (method(&METHODS), overlay()).into(),
        "lax" | "norms" | "quotients" | "sobolev" => View::new(),
        _ => method(&METHODS[1..]),
    });
    answers.lab((block("meshing.title", (cells(answers), method)), physics()), QUESTIONS)
}

fn method(options: &[(LineMethod, &'static str)]) -> View {
    let shown = || {
        let question = on_show();
        view(|view| LineScene::read(|scene| scene.methods_shown(&view.line, question)[0]))
    };
    labelled(
        "line.method-label",
        choice("line.method-label", options, shown, |method| LineScene::edit(|scene| scene.method = Some(method))),
    )
}

/// The other methods, each of which can be drawn beside the chosen one.
fn overlay() -> View {
    let toggle = |(method, key): (LineMethod, &'static str)| {
        let is_own = move || LineScene::read(LineScene::method) == method;
        let is_on = move || view(|view| view.line.overlay.contains(&method));
        let flip = move || {
            let was_on = is_on();
            app().edit_view(|view| {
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
        let entry = |model: Option<Model>| Entry::new(model.map_or("", Model::name), physical_name(model, "name"));
        [None].into_iter().chain(Model::ALL.map(Some)).map(entry).collect()
    };
    let choose = |name: String| {
        app().edit_view(|view| view.line.model = Model::ALL.into_iter().find(|model| model.name() == name))
    };
    let example = when(
        move || model().is_some(),
        move || {
            let open = move || model().into_iter().for_each(|model| app().open_example_for_experiment(model.name()));
            button("line.physics-example", open).class("link").into()
        },
    );
    let preset = menu("line.physics", entries, move || model().map_or("", Model::name).to_owned(), choose);
    let laws = html::p().class("note").children(say_live(move || Some(physical_name(Some(model()?), "laws"))));
    let flux = when(
        || on_show() == "errors",
        || {
            switch(
                "line.show-flux",
                || view(|view| view.line.flux),
                |flux| app().edit_view(|view| view.line.flux = flux),
            )
        },
    );
    group("block", (labelled("line.physics", preset), laws, example, flux))
}

fn errors(answers: Answers) -> View {
    let norms = error_norms(answers.report, &[Norm::L2, Norm::H1Seminorm, Norm::MaxNodal]);
    (fading(answers.main, norms), answers.answer()).into()
}

fn spec(scene: &IntervalScene) -> Quotients {
    scene.study.line.quotients.clone().unwrap_or_default()
}

fn change_spec(name: &str, change: impl FnOnce(&mut Quotients)) {
    IntervalScene::edit_live(name, |scene| change(scene.study.line.quotients.get_or_insert_default()));
}

fn function_field(label: &'static str, answers: Answers) -> View {
    let field = FormulaField::<IntervalScene> {
        label,
        path: Box::new(|_| "study.line.quotients.function".into()),
        get: Box::new(move |scene| Some(spec(scene).function)),
        set: Box::new(|scene, text| {
            scene.study.line.quotients.get_or_insert_default().function = text.unwrap_or(Text(String::new()))
        }),
        blank: Blank::Unfinished(""),
    };
    field.show(answers.refusal)
}

/// `least` is a share of the interval.
fn step_slider(key: &'static str, least: f64) -> View {
    let length = || IntervalScene::read(IntervalScene::ends)[1] - IntervalScene::read(IntervalScene::ends)[0];
    let track = move || SliderScale::Logarithmic(least * length(), 0.5 * length());
    slider(key, track, || IntervalScene::read(spec).step, |step| change_spec("step", |spec| spec.step = step))
}

fn quotients(answers: Answers) -> View {
    let at =
        number_field("line.quotients.at", || IntervalScene::read(spec).at, |at| change_spec("at", |spec| spec.at = at));
    let step = step_slider("line.quotients.step-label", 1e-15);
    (function_field("symbol.g", answers), labelled("line.quotients.at", at), step, answers.answer()).into()
}

fn sobolev(answers: Answers) -> View {
    let offer = |(key, formula): (&'static str, &'static str)| {
        let choose = move || {
            let [a, b] = IntervalScene::read(IntervalScene::ends);
            let formula = formula.replace('M', &a.midpoint(b).to_string()).replace("- -", "+ ");
            IntervalScene::edit(|scene| scene.study.line.quotients.get_or_insert_default().function = Text(formula));
        };
        View::from(button(key, choose))
    };
    let offers = [("sobolev.step", "if(x < M, 0, 1)"), ("sobolev.kink", "|x - M|"), ("sobolev.cusp", "sqrt(|x - M|)")];
    let offers = group("row even", Vec::from(offers.map(offer)));
    (function_field("sobolev.v", answers), offers, step_slider("sobolev.width-label", 1e-5), answers.answer()).into()
}

fn contrast(answers: Answers) -> View {
    let offer = when(
        || IntervalScene::read(|scene| scene.equation.k.is_none()),
        || button("line.cea.try", || app().open_example_for_experiment("contrast")).into(),
    );
    (offer, answers.answer()).into()
}

fn minimum(answers: Answers) -> View {
    let reset = button("line.energy.reset", || IntervalScene::edit(|scene| scene.study.line.nudges.clear()));
    (reset.enabled(|| IntervalScene::read(|scene| !scene.study.line.nudges.is_empty())), answers.answer()).into()
}
