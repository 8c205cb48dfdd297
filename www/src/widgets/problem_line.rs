//! The problem in one line, for when its controls are put away or too small for the back row.

use common::message::number;
use common::scene::Text;

use super::fitting::scrolling;
use super::formula::parse;
use super::layout::keyed;
use crate::prelude::*;

/// Beyond this much MathML a formula is left as its name.
const LEGIBLE: usize = 1500;

/// Shows the `parts`, which are MathML, and then the values of the parameters.
pub(super) fn problem_line(parts: fn() -> Vec<String>) -> View {
    let parameter = |(name, &value): (&String, &f64)| {
        Some(format!("{}<mo>=</mo><mn>{}</mn>", parse(name).ok()?.mathml(), number::brief(value, 4)))
    };
    let all = move || [parts(), scene(|scene| scene.parameters().iter().filter_map(parameter).collect())].concat();
    let line = keyed(all, |all| scrolling("", div().children(all.iter().map(|part| math(part)).collect::<Vec<_>>())));
    div().class("problem-line").attr("data-control", "page.problem-line").children(line).into()
}

/// MathML for `name = …`: a formula, a vector or a matrix. `name` is TeX. `None` if a formula is derived, unfinished or
/// very long.
pub fn definition(name: &str, rows: &[&[Text]]) -> Option<String> {
    let row = |row: &&[Text]| row.iter().map(|text| Some(parse(&text.0).ok()?.mathml())).collect::<Option<Vec<_>>>();
    let rows = rows.iter().map(row).collect::<Option<Vec<_>>>()?;
    let value = match &rows[..] {
        [row] if row.len() == 1 => row.concat(),
        [row] => format!("<mo>(</mo>{}<mo>)</mo>", row.join("<mo>,</mo>")),
        _ => {
            let rows: Vec<_> = rows.iter().map(|row| row.join("</mtd><mtd>")).collect();
            format!(
                "<mo>(</mo><mtable><mtr><mtd>{}</mtd></mtr></mtable><mo>)</mo>",
                rows.join("</mtd></mtr><mtr><mtd>")
            )
        }
    };
    (value.len() < LEGIBLE).then(|| format!("{}<mo>=</mo><mrow>{value}</mrow>", tex_row(name)))
}

/// The [`definition`] of one formula, unless the scene has none or it is this `usual` one.
pub fn datum(name: &str, text: Option<&Text>, usual: &str) -> Option<String> {
    definition(name, &[std::slice::from_ref(text.filter(|text| text.0.trim() != usual)?)])
}

/// The definition of f, or of the function that it is derived from.
pub fn source_definition() -> Option<String> {
    scene(|scene| match scene.source() {
        Some(f) if f.is_auto() => datum("u", scene.exact().as_ref(), ""),
        f => datum("f", Some(&f.clone().unwrap_or("1".into())), ""),
    })
}
