//! What the page shows for the question in `view.question`: the stage, and the aside that answers it.

use serde::{Deserialize, Serialize};

use crate::figure::{Chart, Table};
use crate::geometry::Point;
use crate::labs::{Report, line, mixed, residuals};
use crate::message::{Message, Refusal};
use crate::scene::{Lab, Scene};

/// Figures of bounded size, in reading order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub figures: Vec<Figure>,
    /// How many figures stand side by side.
    pub columns: usize,
    /// The points that may be dragged on the first chart.
    pub handles: Vec<Point>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    Chart(Chart),
    Table(Table),
    /// A linear system: each row has its name, its entries and its load.
    System(Table),
    Note(Message),
    /// Why a figure is missing: its title, and the cause.
    Missing(Message, Message),
}

impl Sheet {
    pub fn new(columns: usize, figures: impl IntoIterator<Item = Figure>) -> Self {
        Self { figures: figures.into_iter().collect(), columns, handles: Vec::new() }
    }
}

/// A lab's questions. The first is on show when the scene names none of them.
pub fn questions(lab: Lab) -> &'static [&'static str] {
    match lab {
        Lab::Residuals => &["solutions", "residuals", "weights", "systems", "convergence"],
        Lab::Mixed => &["errors", "sawtooth", "sixth", "inf-sup", "blocks"],
        Lab::Line | Lab::Plane => {
            &["errors", "quotients", "lax", "basis", "matrices", "interpolation", "cea", "energy"]
        }
    }
}

fn question(scene: &Scene) -> &'static str {
    let all = questions(scene.lab);
    all.iter().find(|&&name| scene.view.question.as_deref() == Some(name)).unwrap_or(&all[0])
}

/// The pictures, with the report on the scene's own method and mesh.
pub fn stage(scene: &Scene) -> Result<(Report, Sheet), Refusal> {
    match scene.lab {
        Lab::Residuals => residuals::figures::stage(scene, question(scene)),
        Lab::Mixed => mixed::figures::stage(scene, question(scene)),
        Lab::Line | Lab::Plane => line::figures::stage(scene, question(scene)),
    }
}

/// The slower studies beside the pictures.
pub fn aside(scene: &Scene) -> Result<Sheet, Refusal> {
    let figures = match scene.lab {
        Lab::Residuals => residuals::figures::aside(scene, question(scene)),
        Lab::Mixed => mixed::figures::aside(scene, question(scene)),
        Lab::Line | Lab::Plane => line::figures::aside(scene, question(scene)),
    };
    Ok(Sheet::new(1, figures?))
}

/// Every chart and table that the page shows for a scene, the main picture first.
pub fn figures(scene: &Scene) -> Result<(Vec<Chart>, Vec<Table>), Refusal> {
    let (mut charts, mut tables) = (Vec::new(), Vec::new());
    for figure in stage(scene)?.1.figures.into_iter().chain(aside(scene)?.figures) {
        match figure {
            Figure::Chart(chart) => charts.push(chart),
            Figure::Table(table) | Figure::System(table) => tables.push(table),
            Figure::Note(_) | Figure::Missing(..) => {}
        }
    }
    Ok((charts, tables))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::labs::interval::testing::scene;
    use crate::message::Language;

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
        for (lab, name) in [(Lab::Line, "line"), (Lab::Residuals, "residuals"), (Lab::Mixed, "mixed")] {
            for (question, problem) in questions(lab).iter().flat_map(|q| problems.iter().map(move |p| (q, p))) {
                let mut keys = problem.clone();
                keys["view"] = json!({"question": question, "line": {"overlay": ["FD", "P3"], "flux": true}});
                let scene = scene(name, keys);
                let sheets = stage(&scene).and_then(|(_, stage)| Ok([stage, aside(&scene)?]));
                let sheets = sheets.unwrap_or_else(|refusal| panic!("{name} {question} {problem}: {refusal}"));
                let mut value = serde_json::to_value(&sheets).unwrap();
                assert!(serde_json::from_value::<[Sheet; 2]>(value.clone()).is_ok(), "{name} {question} {problem}");
                crate::message::spell_out(&mut value, Language::Italian);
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
