//! The equation: typeset, with boxes for its data.

use common::scene::{Condition, Diffusion, PlaneScene, Sign, Text};

use super::mesh::ELEMENTS;
use super::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

pub fn equation(plane: Plane) -> View {
    let typeset = keyed(
        || PlaneScene::read(|scene| [in_domain(scene), on_boundary(scene)]),
        |[equation, condition]| {
            let condition = html::p().class("condition").children(math(&condition));
            div()
                .class("equation")
                .attr("data-control", "equation.typeset")
                .children((scrolling("", math(&equation)), condition))
                .into()
        },
    );
    group("block", (typeset, source_field().show(plane.refusal)))
}

/// The equation, its data, its conditions and the element, as MathML.
pub fn in_one_line() -> Vec<String> {
    PlaneScene::read(|scene| {
        let equation = &scene.equation;
        let a = match &equation.a {
            Some(a) if second_derivatives(a, equation.sign).is_some() => None,
            Some(Diffusion::Matrix([first, second])) => definition("A", &[first, second]),
            Some(Diffusion::Scalar(a)) => datum("A", Some(a), "1"),
            None => None,
        };
        let b = equation.b.as_ref().filter(|b| b.iter().any(is_given)).and_then(|b| definition(r"\mathbf{b}", &[b]));
        let everywhere = scene.boundary.iter().all(|entry| entry.on == "all").then(|| scene.condition_on(&[]).1);
        let alpha = if let Some(Condition::Robin(robin)) = &everywhere { Some(&robin.alpha) } else { None };
        let (c, g) = (datum("c", equation.c.as_ref(), "0"), datum("g", everywhere.as_ref().map(Condition::data), "0"));
        let element = ELEMENTS.iter().find(|element| element.0 == scene.element).map(|element| t(element.1));
        let element = element.map(|name| format!("<mtext>{name}</mtext>"));
        let (equation, condition) = (Some(in_domain(scene)), Some(on_boundary(scene)));
        let parts = [equation, a, b, c, source_definition(), condition, datum(r"\alpha", alpha, ""), g, element];
        parts.into_iter().flatten().collect()
    })
}

/// The equation as MathML, leaving out terms that are zero and writing Δu where A is the identity.
pub fn in_domain(scene: &PlaneScene) -> String {
    let equation = &scene.equation;
    let principal = match &equation.a {
        None => tex_row(r"\Delta u"),
        Some(Diffusion::Scalar(a)) if a.0.trim() == "1" => tex_row(r"\Delta u"),
        Some(a) => second_derivatives(a, equation.sign).unwrap_or_else(|| tex_row(r"\operatorname{div}(A\nabla u)")),
    };
    let has_convection = equation.b.iter().flatten().any(is_given);
    let sign = if equation.sign == Sign::Minus { "<mo form=\"prefix\" lspace=\"0\" rspace=\"0\">−</mo>" } else { "" };
    let convection = if has_convection { r"{} + \mathbf{b}\cdot\nabla u" } else { "" };
    let reaction = if equation.c.as_ref().is_some_and(is_given) { r"{} + c\,u" } else { "" };
    format!("{sign}{principal}{}", tex_row(&format!("{convection}{reaction} {{}}= f")))
}

/// The second-order term written out, such as `6u_xx + u_yy`, if A is constant and diagonal.
fn second_derivatives(a: &Diffusion, sign: Sign) -> Option<String> {
    let Diffusion::Matrix(a) = a else { return None };
    let [xx, xy, yx, yy] = [&a[0][0], &a[0][1], &a[1][0], &a[1][1]].map(|text| parse(&text.0).ok()?.as_constant());
    let (xx, yy) = (xx?, yy?);
    let factor = |value: f64| {
        if value.abs() == 1.0 {
            Some(String::new())
        } else {
            Some(value.abs().to_string()).filter(|digits| digits.len() <= 6)
        }
    };
    let (first, second) = (if xx < 0.0 { "-" } else { "" }, if yy < 0.0 { "-" } else { "+" });
    let sum = format!("{first}{}u_{{xx}} {second} {}u_{{yy}}", factor(xx)?, factor(yy)?);
    (xy? == 0.0 && yx? == 0.0).then(|| tex_row(&if sign == Sign::Minus { format!("({sum})") } else { sum }))
}

fn on_boundary(scene: &PlaneScene) -> String {
    let flux = if scene.equation.a.is_none() { r"\partial_n u" } else { r"A\nabla u\cdot n" };
    let everywhere = scene.condition_on(&[]).1;
    let data = |g: &Text| if is_given(g) { "g" } else { "0" };
    if scene.boundary.iter().any(|entry| entry.on != "all") {
        return format!("<mtext>{}</mtext>", t("equation.mixed-conditions"));
    }
    let condition = match &everywhere {
        Condition::Dirichlet(g) => format!("u = {}", data(g)),
        Condition::Neumann(g) => format!("{flux} = {}", data(g)),
        Condition::Robin(robin) => format!(r"{flux} + \alpha u = {}", data(&robin.g)),
    };
    format!("{}<mtext>&nbsp;{}&nbsp;</mtext>{}", tex_row(&condition), t("equation.on"), tex_row(r"\partial\Omega"))
}

/// The collapsible section for the coefficients A, b and c.
pub fn operator(plane: Plane) -> View {
    let matters =
        |scene: &PlaneScene| scene.equation.a.is_some() || scene.equation.b.is_some() || scene.equation.c.is_some();
    problem_fold("equation.operator", fold_state(matters), OPERATOR_PATHS, plane.refusal, move || {
        let is_matrix = || PlaneScene::read(|scene| matches!(scene.equation.a, Some(Diffusion::Matrix(_))));
        let shape = choice(
            "equation.diffusion",
            &[(false, "equation.scalar"), (true, "equation.matrix")],
            is_matrix,
            set_matrix,
        );
        let a = keyed(is_matrix, move |is_matrix| match is_matrix {
            true => group(
                "pairs",
                [(0, 0), (0, 1), (1, 0), (1, 1)]
                    .map(|(i, j)| entry_of_a(i, j).show(plane.refusal))
                    .into_iter()
                    .collect::<Vec<_>>(),
            ),
            false => scalar_a().show(plane.refusal),
        });
        let b = group("pairs", (entry_of_b(0).show(plane.refusal), entry_of_b(1).show(plane.refusal)));
        (
            sign_choice(["equation.minus", "equation.plus"]),
            labelled("equation.diffusion", shape),
            a,
            b,
            reaction_field().show(plane.refusal),
            super::mesh::load_rule(),
        )
            .into()
    })
}

fn set_matrix(is_matrix: bool) {
    PlaneScene::edit(|scene| {
        let diagonal = |a: Text| Diffusion::Matrix([[a.clone(), "0".into()], ["0".into(), a]]);
        scene.equation.a = match (scene.equation.a.take(), is_matrix) {
            (None, true) => Some(diagonal("1".into())),
            (Some(Diffusion::Scalar(a)), true) => Some(diagonal(a)),
            (Some(Diffusion::Matrix([[a, _], _])), false) => Some(Diffusion::Scalar(a)),
            (a, _) => a,
        };
    });
}

fn scalar_a() -> FormulaField<PlaneScene> {
    FormulaField::<PlaneScene> {
        label: "symbol.A",
        path: Box::new(|_| "equation.A".into()),
        get: Box::new(|scene| if let Some(Diffusion::Scalar(a)) = &scene.equation.a { Some(a.clone()) } else { None }),
        set: Box::new(|scene, a| scene.equation.a = a.map(Diffusion::Scalar)),
        blank: Blank::Unfinished("1"),
    }
}

fn entry_of_a(i: usize, j: usize) -> FormulaField<PlaneScene> {
    FormulaField::<PlaneScene> {
        label: [["symbol.A11", "symbol.A12"], ["symbol.A21", "symbol.A22"]][i][j],
        path: Box::new(move |_| format!("equation.A.{i}.{j}")),
        get: Box::new(
            move |scene| if let Some(Diffusion::Matrix(a)) = &scene.equation.a { Some(a[i][j].clone()) } else { None },
        ),
        set: Box::new(move |scene, text| {
            if let (Some(Diffusion::Matrix(a)), Some(text)) = (&mut scene.equation.a, text) {
                a[i][j] = text;
            }
        }),
        blank: Blank::Unfinished("0"),
    }
}

fn entry_of_b(i: usize) -> FormulaField<PlaneScene> {
    let vector = |scene: &PlaneScene| scene.equation.b.clone().unwrap_or(["0".into(), "0".into()]);
    FormulaField::<PlaneScene> {
        label: ["symbol.b1", "symbol.b2"][i],
        path: Box::new(move |_| format!("equation.b.{i}")),
        get: Box::new(move |scene| Some(vector(scene)[i].clone())),
        set: Box::new(move |scene, text| {
            let mut b = vector(scene);
            b[i] = text.unwrap_or("0".into());
            scene.equation.b = b.iter().any(is_given).then_some(b);
        }),
        blank: Blank::Unfinished("0"),
    }
}

pub fn exact_solution(plane: Plane) -> View {
    let open = fold_state::<PlaneScene>(|scene| scene.exact.is_some() || scene.derive_from.is_some());
    problem_fold("equation.exact", open, EXACT_PATHS, plane.refusal, move || {
        exact_field(plane.refusal, derive_data, PlaneScene::derived_source)
    })
}

/// Derives f and all boundary data from the exact solution, so that it solves the problem (a manufactured solution).
fn derive_data(scene: &mut PlaneScene) {
    (scene.equation.f, scene.derive_from) = (Some("auto".into()), None);
    if scene.condition_on(&[]).0.is_none() {
        scene.set_condition("all", Condition::default());
    }
    for entry in &mut scene.boundary {
        *entry.condition.data_mut() = "auto".into();
    }
}
