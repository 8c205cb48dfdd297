//! The equation: typeset, with boxes for its data.

use common::scene::{Condition, Diffusion, Material, PlaneScene, SideCondition, Sign, Text};

use super::coefficients::Coefficients;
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
            Some(a) if second_derivatives(a, equation.sign).is_some() && !has_material_a(scene) => None,
            Some(Diffusion::Matrix([first, second])) => definition("A", &[first, second]),
            Some(Diffusion::Scalar(a)) => datum("A", Some(a), "1"),
            None => None,
        };
        let b = equation.b.as_ref().filter(|b| b.iter().any(is_given)).and_then(|b| definition(r"\mathbf{b}", &[b]));
        let everywhere = scene.boundary.iter().all(|entry| entry.on == "all").then(|| everywhere(scene));
        let alpha = if let Some(Condition::Robin(robin)) = &everywhere { Some(&robin.alpha) } else { None };
        let (c, g) = (datum("c", equation.c.as_ref(), "0"), datum("g", everywhere.as_ref().map(Condition::data), "0"));
        let element = ELEMENTS.iter().find(|element| element.0 == scene.element).map(|element| t(element.1));
        let element = element.map(|name| format!("<mtext>{name}</mtext>"));
        let (equation, condition) = (Some(in_domain(scene)), Some(on_boundary(scene)));
        let parts = [
            equation,
            a,
            b,
            c,
            source_definition(),
            in_regions(scene),
            condition,
            datum(r"\alpha", alpha, ""),
            g,
            element,
        ];
        parts.into_iter().flatten().collect()
    })
}

/// The data of the first region, or that several regions have data of their own.
fn in_regions(scene: &PlaneScene) -> Option<String> {
    let words = |message: Message| format!("<mtext>&nbsp;{}</mtext>", t(message));
    match &scene.materials[..] {
        [] => None,
        [Material { a: a @ (None | Some(Diffusion::Scalar(_))), b: None, c, f, .. }] => {
            let a = if let Some(Diffusion::Scalar(a)) = a { Some(a) } else { None };
            let data = [datum("A", a, ""), datum("c", c.as_ref(), ""), datum("f", f.as_ref(), "")];
            Some(data.into_iter().flatten().collect::<Vec<_>>().join("<mo>,</mo>") + &words(msg!("material.in-region")))
        }
        _ => Some(words(msg!("material.by-region"))),
    }
}

/// The equation as MathML, leaving out terms that are zero and writing Δu where A is the identity.
pub fn in_domain(scene: &PlaneScene) -> String {
    let equation = &scene.equation;
    let principal = match &equation.a {
        _ if has_material_a(scene) => tex_row(r"\operatorname{div}(A\nabla u)"),
        None => tex_row(r"\Delta u"),
        Some(Diffusion::Scalar(a)) if a.0.trim() == "1" => tex_row(r"\Delta u"),
        Some(a) => second_derivatives(a, equation.sign).unwrap_or_else(|| tex_row(r"\operatorname{div}(A\nabla u)")),
    };
    let has_convection = equation.b.iter().chain(scene.materials.iter().flat_map(|own| &own.b)).flatten().any(is_given);
    let sign = if equation.sign == Sign::Minus { "<mo form=\"prefix\" lspace=\"0\" rspace=\"0\">−</mo>" } else { "" };
    let convection = if has_convection { r"{} + \mathbf{b}\cdot\nabla u" } else { "" };
    let has_reaction = equation.c.iter().chain(scene.materials.iter().flat_map(|own| &own.c)).any(is_given);
    let sources = ["", r"+ Q\,\delta_P", r"+ \textstyle\sum Q_i\,\delta_{P_i}"][scene.sources.len().min(2)];
    let reaction = if has_reaction { r"{} + c\,u" } else { "" };
    format!("{sign}{principal}{}", tex_row(&format!("{convection}{reaction} {{}}= f {sources}")))
}

fn has_material_a(scene: &PlaneScene) -> bool {
    scene.materials.iter().any(|material| material.a.is_some())
}

/// The condition on the parts of the boundary that have none of their own.
fn everywhere(scene: &PlaneScene) -> Condition {
    scene.condition_on(&[]).given().cloned().unwrap_or_default()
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
    let flux = if scene.equation.a.is_none() && !has_material_a(scene) {
        r"\partial_n u"
    } else {
        r"A\nabla u\cdot\mathbf{n}"
    };
    let everywhere = everywhere(scene);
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
        let sign = sign_choice(["equation.minus", "equation.plus"]);
        (sign, Coefficients::OF_EQUATION.operator(plane), super::mesh::load_rule()).into()
    })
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
    if scene.entry_on(&[]).is_none() {
        scene.set_condition("all", Condition::default());
    }
    for entry in &mut scene.boundary {
        if let SideCondition::Given(condition) = &mut entry.condition {
            *condition.data_mut() = "auto".into();
        }
    }
    for material in &mut scene.materials {
        material.f = None;
    }
}
