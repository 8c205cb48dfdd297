//! Hands a scene to its lab.

use common::figure::{Cell, Figure, Sheet};
use common::lesson::{Numbers, Request};
use common::message::{Refusal, msg};
use common::report::Report;
use common::scene::Scene;
use serde_json::json;

use super::{Observer, line, mixed, plane, residuals};

pub fn solve(scene: &Scene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
    match scene {
        Scene::Plane(scene) => plane::Session::default().solve(scene, observer),
        Scene::Line(scene) => line::solve(scene, observer),
        Scene::Residuals(scene) => residuals::solve(scene, observer),
        Scene::Mixed(scene) => mixed::solve(scene, observer),
    }
}

/// The main figures of the experiment that a one-dimensional scene's view names, with the report on the scene's mesh.
pub fn main_figures(scene: &Scene) -> Result<(Report, Sheet), Refusal> {
    match scene {
        Scene::Plane(_) => Err(not_one_dimensional()),
        Scene::Line(scene) => line::main_figures(scene),
        Scene::Residuals(scene) => residuals::main_figures(scene),
        Scene::Mixed(scene) => mixed::main_figures(scene),
    }
}

/// The figures that stand beside the main ones, and take longer to compute.
pub fn side_figures(scene: &Scene) -> Result<Sheet, Refusal> {
    let figures = match scene {
        Scene::Plane(_) => Err(not_one_dimensional()),
        Scene::Line(scene) => line::side_figures(scene),
        Scene::Residuals(scene) => residuals::side_figures(scene),
        Scene::Mixed(scene) => mixed::side_figures(scene),
    };
    Ok(Sheet::new(1, figures?))
}

/// What a lesson asks for. In a one-dimensional lab, the numbers of a question are the rows of its tables.
pub fn numbers(
    Request { scene, is_inspector }: &Request,
    session: &mut plane::Session,
    observer: &mut dyn Observer,
) -> Numbers {
    let report = |report: Report| report.to_value().ok_or_else(|| Refusal::new("equation", msg!("report.overflow")));
    let rows = |figure: &Figure| match figure {
        Figure::Table(table) => {
            Some(table.rows.iter().map(|row| row.iter().map(Cell::value).collect()).collect::<Vec<Vec<_>>>())
        }
        _ => None,
    };
    let numbers = match (scene, is_inspector) {
        (Scene::Plane(scene), true) => {
            session.answer(scene.view.question.as_deref().unwrap_or_default(), scene, observer)
        }
        (Scene::Plane(scene), false) => session.solve(scene, observer).and_then(report),
        (scene, true) => {
            side_figures(scene).map(|sheet| json!(sheet.figures.iter().filter_map(rows).collect::<Vec<_>>()))
        }
        (scene, false) => solve(scene, observer).and_then(report),
    };
    numbers.map_err(|refusal| msg!("lesson.fault.scene", field = refusal.field, cause = refusal.message))
}

fn not_one_dimensional() -> Refusal {
    Refusal::new("lab", msg!("scene.invalid"))
}

#[cfg(test)]
mod tests {
    use common::message::Language;

    use super::*;
    use crate::labs::experiment::{Entry, Lab};
    use crate::labs::one_dimensional::testing::scene;

    fn names<L: Lab>(list: &[Entry<L>]) -> Vec<&'static str> {
        list.iter().map(|entry| entry.name).collect()
    }

    #[test]
    fn every_question_has_finite_bounded_figures_in_words_for_awkward_problems() {
        let problems = [
            json!({}),
            json!({"mesh": {"cells": 1}}),
            json!({"mesh": {"cells": 1500}, "equation": {"f": "sin(40x)"}}),
            json!({"equation": {"c": "-π²"}}),
            json!({"equation": {"f": 0}}),
            json!({"equation": {"k": "if(x < 0.3, 1, 5)", "b": 2}, "left": {"robin": {"alpha": 1, "g": 2}}}),
            json!({"equation": {"f": "cos(πx)"}, "left": {"neumann": 0}, "right": {"neumann": 0}}),
            json!({"equation": {"f": "auto"}, "exact": "x ln(x)"}),
        ];
        let labs = [
            ("line", names(line::EXPERIMENTS)),
            ("residuals", names(residuals::EXPERIMENTS)),
            ("mixed", names(mixed::EXPERIMENTS)),
        ];
        for (name, questions) in labs {
            for (question, problem) in questions.iter().flat_map(|q| problems.iter().map(move |p| (q, p))) {
                let mut keys = problem.clone();
                keys["view"] = json!({"question": question, "line": {"overlay": ["FD", "P3"], "flux": true}});
                let scene = scene(name, keys);
                let sheets = main_figures(&scene).and_then(|(_, main)| Ok([main, side_figures(&scene)?]));
                let sheets = sheets.unwrap_or_else(|refusal| panic!("{name} {question} {problem}: {refusal}"));
                let mut value = serde_json::to_value(&sheets).unwrap();
                assert!(serde_json::from_value::<[Sheet; 2]>(value.clone()).is_ok(), "{name} {question} {problem}");
                common::message::spell_out(&mut value, Language::Italian);
                let text = value.to_string();
                assert!(!sheets[0].figures.is_empty() && text.len() < 600_000, "{name} {question} {problem}");
                assert!(
                    !["\"line.", "\"residuals.", "\"mixed."].iter().any(|key| text.contains(key)),
                    "{name} {question}"
                );
            }
        }
    }
}
