//! What the page shows for the question in `view.question`: the stage, and the aside that answers it.

use serde::{Deserialize, Serialize};

use super::plot;
use crate::figure::{Chart, Table};
use crate::geometry::Point;
use crate::labs::{Report, line, mixed, residuals};
use crate::message::{Message, Refusal, msg};
use crate::scene::{Lab, Scene, View};

/// Figures of bounded size, in reading order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub figures: Vec<Figure>,
    /// How many figures stand side by side.
    pub columns: usize,
    /// The points that may be dragged on the first chart, and what they are.
    pub handles: Vec<Point>,
    pub grip: Option<Grip>,
    /// Where each nodal value's handle lies on u_h.
    pub rest: Vec<Point>,
    /// A line on what to try.
    pub hint: Option<Message>,
    /// The basis of the residuals lab, as formulas.
    pub basis: Vec<String>,
    pub has_sawtooth: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Grip {
    /// The inner vertices of the mesh.
    Vertices,
    NodalValues,
    /// x, x + h and x − h.
    Stencil,
    Collocation,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    Chart(Chart),
    Table(Table),
    /// A linear system: each row has its name, its entries and its load.
    System {
        table: Table,
        /// The rows in the upper blocks of a saddle-point matrix.
        first_block: usize,
    },
    Note(Message),
    /// Why a figure is missing: its title, and the cause.
    Missing(Message, Message),
}

impl Sheet {
    pub fn new(columns: usize, figures: impl IntoIterator<Item = Figure>) -> Self {
        Self { figures: figures.into_iter().collect(), columns, ..Self::default() }
    }

    pub fn with_handles(self, grip: Grip, handles: Vec<Point>) -> Self {
        let hint = match grip {
            Grip::Vertices => msg!("line.hint.nodes"),
            Grip::NodalValues => msg!("line.hint.values"),
            Grip::Stencil => msg!("line.hint.stencil"),
            Grip::Collocation => msg!("residuals.hint"),
        };
        Self { handles, grip: Some(grip), hint: Some(hint), ..self }
    }

    /// Puts handles along the bottom of the first chart, if there is one.
    pub fn with_handles_on_axis(mut self, grip: Grip, x: &[f64]) -> Self {
        let Some(Figure::Chart(chart)) = self.figures.first_mut() else { return self };
        let flat = || {
            chart.series.iter().flat_map(|series| series.pieces.iter().flatten()).next().map_or(0.0, |point| point[1])
        };
        let around = |level: f64| [-1.0, 1.0].map(|side| level + side * level.abs().max(1.0));
        let range = chart.y.range.or_else(|| plot::heights([&*chart])).unwrap_or_else(|| around(flat()));
        chart.y.range = Some(range);
        self.with_handles(grip, x.iter().map(|&x| [x, range[0]]).collect())
    }
}

/// A lab's questions. The first is on show when the scene names none of them.
fn questions(lab: Lab) -> &'static [&'static str] {
    match lab {
        Lab::Residuals => &["solutions", "enrichment", "residuals", "weights", "systems"],
        Lab::Mixed => &["pairs", "sawtooth", "sixth", "brezzi", "blocks"],
        Lab::Line | Lab::Plane => {
            &["errors", "quotients", "lax", "hats", "two-matrices", "interpolant", "contrast", "minimum"]
        }
    }
}

pub fn question(lab: Lab, view: &View) -> &'static str {
    let all = questions(lab);
    all.iter().find(|&&name| view.question.as_deref() == Some(name)).unwrap_or(&all[0])
}

/// The pictures, with the report on the scene's own method and mesh.
pub fn stage(scene: &Scene) -> Result<(Report, Sheet), Refusal> {
    let question = question(scene.lab, &scene.view);
    match scene.lab {
        Lab::Residuals => residuals::figures::stage(scene, question),
        Lab::Mixed => mixed::figures::stage(scene, question),
        Lab::Line | Lab::Plane => line::figures::stage(scene, question),
    }
}

/// The slower studies beside the pictures.
pub fn aside(scene: &Scene) -> Result<Sheet, Refusal> {
    let question = question(scene.lab, &scene.view);
    let figures = match scene.lab {
        Lab::Residuals => residuals::figures::aside(scene, question),
        Lab::Mixed => mixed::figures::aside(scene, question),
        Lab::Line | Lab::Plane => line::figures::aside(scene, question),
    };
    Ok(Sheet::new(1, figures?))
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
