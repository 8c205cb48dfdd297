//! The equation, its interval and the conditions at the ends.

use common::formula::Formula;
use common::report::Warning;
use common::scene::examples::Example;
use common::scene::{Condition, IntervalScene, Lab, Scene, Sign, Text};

use super::answers::Answers;
use crate::prelude::*;
use crate::widgets::*;

fn ends_of(scene: &IntervalScene) -> [Condition; 2] {
    [&scene.left, &scene.right].map(|end| end.clone().unwrap_or_default())
}

fn lab() -> Lab {
    scene(Scene::lab)
}

fn has_k(scene: &IntervalScene) -> bool {
    scene.equation.k.as_ref().is_some_and(|k| k.0.trim() != "1")
}

/// The equation as TeX, leaving out terms that are zero and coefficients that are 1.
fn in_interval(scene: &IntervalScene, lab: Lab) -> String {
    let sign = if scene.equation.sign == Sign::Minus { "-" } else { "" };
    let term =
        |coefficient: Option<Text>, name: &str, unknown: &str| match coefficient.as_ref().map(|text| text.0.trim()) {
            None | Some("0") => String::new(),
            Some("1") => format!(" + {unknown}"),
            Some(_) => format!(r" + {name}\,{unknown}"),
        };
    let (convection, reaction) = (term(scene.equation.b.clone(), "b", "u'"), term(scene.equation.c.clone(), "c", "u"));
    match (lab, has_k(scene)) {
        (Lab::Mixed, has_k) => {
            format!(r"s = {}u',\quad {{{sign}s'}}{convection}{reaction} = f", if has_k { r"k\," } else { "" })
        }
        (_, true) => format!(r"{sign}(k\,u')'{convection}{reaction} = f"),
        (_, false) => format!("{sign}u''{convection}{reaction} = f"),
    }
}

/// The two boundary conditions, as MathML.
fn at_ends(scene: &IntervalScene) -> String {
    let interval = scene.ends();
    let value = |text: &Text, name: &str| match text.0.trim().parse::<f64>() {
        Ok(value) if value.is_finite() => format!("<mn>{}</mn>", number::brief(value, 4)),
        _ => tex_row(name),
    };
    let condition = |(side, condition): (usize, &Condition)| {
        let x = number::brief(interval[side], 4);
        let at = |tex: &str| {
            format!("{}<mo stretchy=\"false\">(</mo><mn>{x}</mn><mo stretchy=\"false\">)</mo>", tex_row(tex))
        };
        let flux = at(&format!("{}{}u'", ["-", ""][side], if has_k(scene) { r"k\," } else { "" }));
        let (left, g) = match condition {
            Condition::Dirichlet(g) => (at("u"), g),
            Condition::Neumann(g) => (flux, g),
            Condition::Robin(robin) => (format!("{flux}<mo>+</mo>{}", at(r"\alpha u")), &robin.g),
        };
        format!("<mrow>{left}<mo>=</mo>{}</mrow>", value(g, "g"))
    };
    ends_of(scene).iter().enumerate().map(condition).collect::<Vec<_>>().join("<mo>,</mo><mspace width=\"0.6em\"/>")
}

/// The equation, its data and its conditions, as MathML.
pub fn in_one_line() -> Vec<String> {
    IntervalScene::read(|scene| {
        let data = [("k", &scene.equation.k), ("b", &scene.equation.b), ("c", &scene.equation.c)];
        // The equation names no coefficient that is 1.
        let is_named = |text: &&Text| text.0.trim() != "1";
        let data = data.into_iter().filter_map(|(name, text)| datum(name, text.as_ref().filter(is_named), "0"));
        let equation = tex_row(&in_interval(scene, lab()));
        [equation].into_iter().chain(data).chain(source_definition()).chain([at_ends(scene)]).collect()
    })
}

/// The typeset problem, and the box for the source f.
pub fn equation(answers: Answers) -> View {
    let typeset = keyed(
        || IntervalScene::read(|scene| [in_interval(scene, lab()), at_ends(scene)]),
        |[equation, ends]| {
            let content = (scrolling("", math(&tex_row(&equation))), group("condition", scrolling("", math(&ends))));
            div().class("equation").attr("data-control", "equation.typeset").children(content).into()
        },
    );
    group("block", (typeset, source_field().show(answers.refusal)))
}

/// The collapsible section for the coefficients of the differential operator.
pub fn operator(answers: Answers) -> View {
    let matters = |scene: &IntervalScene| {
        lab() == Lab::Line && (has_k(scene) || scene.equation.b.is_some() || scene.equation.c.is_some())
    };
    problem_fold("equation.operator", fold_state(matters), OPERATOR_PATHS, answers.refusal, move || {
        let k = FormulaField::<IntervalScene>::at(
            "line.k",
            "equation.k",
            |s| &mut s.equation.k,
            |s| &s.equation.k,
            Blank::Unfinished("1"),
        );
        let b = FormulaField::<IntervalScene>::at(
            "line.b",
            "equation.b",
            |s| &mut s.equation.b,
            |s| &s.equation.b,
            Blank::Absent("field.zero"),
        );
        let fields = (k.show(answers.refusal), b.show(answers.refusal), reaction_field().show(answers.refusal));
        (fields, sign_choice(["line.minus", "line.plus"])).into()
    })
}

/// The collapsible section for the boundary conditions at the two ends.
pub fn ends(answers: Answers) -> View {
    let (open, paths) = (fold_state::<IntervalScene>(|_| false), &["left", "right", "interval"]);
    problem_fold("line.ends", open, paths, answers.refusal, move || (end(answers, 0), end(answers, 1)).into())
}

fn end(answers: Answers, side: usize) -> View {
    let title = ["line.left", "line.right"][side];
    let place = create_selector(move || IntervalScene::read(IntervalScene::ends)[side]);
    let set_place = move |x: f64| {
        let mut interval = IntervalScene::read(IntervalScene::ends);
        interval[side] = x;
        if interval[0] >= interval[1] {
            return Err(msg!("line.interval-order"));
        }
        app().edit_live(title, |scene| scene.set_interval(interval));
        Ok(())
    };
    let place = number_box(Message::new(title), "line.place", place, Box::new(set_place));
    let find = move |scene: &IntervalScene| (["left", "right"][side].to_owned(), ends_of(scene)[side].clone());
    let set = move |scene: &mut IntervalScene, condition| {
        *if side == 0 { &mut scene.left } else { &mut scene.right } = Some(condition)
    };
    let form = move |kind: ConditionKind| group("row centred", say(msg!(format!("{title}.{}", kind.name()))));
    let content = (labelled(title, place), condition_editor(find, set, form, answers.refusal));
    div().class("stack end").attr("data-control", title).children(content).into()
}

pub fn exact_solution(answers: Answers) -> View {
    problem_fold("equation.exact", fold_state(has_derived_source), EXACT_PATHS, answers.refusal, move || {
        let doubt = warnings(move || answers.warnings().into_iter().filter(is_about_preset).collect());
        (exact_field(answers.refusal, IntervalScene::derive_data, derived_source), fading(answers.main, doubt)).into()
    })
}

/// Whether a warning says that an example's own exact solution no longer applies. That is the usual result of changing
/// the example and no slip of the user's, so it is shown only beside that formula.
pub fn is_about_preset(warning: &Warning) -> bool {
    thread_local! {
        static PRESETS: Vec<Text> = Example::all().filter_map(|example| example.scene()?.as_interval()?.exact.clone()).collect();
    }
    let is_preset = |exact: &Text| PRESETS.with(|presets| presets.contains(exact));
    warning.code == "exact-mismatch" && scene(|scene| scene.exact().as_ref().is_none_or(is_preset))
}

/// The source f = ∓(k u′)′ + b u′ + c u, which `"auto"` stands for.
fn derived_source(scene: &IntervalScene) -> Option<Formula> {
    let read = |text: Option<Text>, default: &str| parse(text.as_ref().map_or(default, |text| &text.0)).ok();
    let (equation, u) = (scene.equation.clone(), read(scene.derive_from.clone().or(scene.exact.clone()), "")?);
    let diffusion = (read(equation.k, "1")? * u.derivative(0)).derivative(0);
    let diffusion = if equation.sign == Sign::Minus { -diffusion } else { diffusion };
    Some(diffusion + read(scene.equation.b.clone(), "0")? * u.derivative(0) + read(equation.c, "0")? * u)
}
