//! How far a reader has come in one lesson. Steps go by their ids, so this survives edits and a change of language.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Lesson, Step};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    /// Where to resume.
    pub step: String,
    /// The share of the lesson's steps that are done, for the index, which does not fetch the lessons.
    pub share: f64,
    seen: Vec<String>,
    solved: Vec<String>,
    predictions: Vec<(String, usize)>,
    /// By the exercise's step.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub attempts: BTreeMap<String, Attempt>,
}

/// The reader's work on an exercise with one set of data.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Attempt {
    pub seed: u32,
    /// For each answer, its entries.
    pub typed: Vec<Vec<String>>,
    /// Whether the worked solution has been seen. The exercise can then be done only with other data.
    pub is_shown: bool,
}

impl Progress {
    /// Whatever cannot be read counts as no progress.
    pub fn from_json(text: &str) -> Self {
        serde_json::from_str(text).unwrap_or_default()
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// Adds what the reader has done elsewhere, such as in another tab. The place to resume stays, and its attempts win.
    pub fn merge(&mut self, other: Self) {
        for (own, others) in [(&mut self.seen, other.seen), (&mut self.solved, other.solved)] {
            let new: Vec<_> = others.into_iter().filter(|id| !own.contains(id)).collect();
            own.extend(new);
        }
        self.attempts.extend(other.attempts);
        for prediction in other.predictions {
            if self.predictions.iter().all(|(id, _)| *id != prediction.0) {
                self.predictions.push(prediction);
            }
        }
    }

    pub fn position(&self, lesson: &Lesson) -> usize {
        lesson.steps.iter().position(|step| step.id == self.step).unwrap_or(0)
    }

    pub fn visit(&mut self, step: &Step) {
        self.step.clone_from(&step.id);
        if !self.seen.contains(&step.id) {
            self.seen.push(step.id.clone());
        }
    }

    pub fn predict(&mut self, step: &Step, option: usize) {
        if self.awaits_prediction(step) {
            self.predictions.push((step.id.clone(), option));
        }
    }

    pub fn solve(&mut self, step: &Step) {
        if !self.has_solved(step) {
            self.solved.push(step.id.clone());
        }
    }

    pub fn prediction(&self, step: &Step) -> Option<usize> {
        self.predictions.iter().find(|(id, _)| *id == step.id).map(|&(_, option)| option)
    }

    pub fn awaits_prediction(&self, step: &Step) -> bool {
        step.block(super::Kind::Predict).is_some() && self.prediction(step).is_none()
    }

    pub fn has_solved(&self, step: &Step) -> bool {
        self.solved.contains(&step.id)
    }

    pub fn is_done(&self, step: &Step) -> bool {
        let owes_task = (step.setting.task.is_some() || step.setting.exercise.is_some()) && !self.has_solved(step);
        self.seen.contains(&step.id) && !self.awaits_prediction(step) && !owes_task
    }

    pub fn take_stock(&mut self, lesson: &Lesson) {
        let done = lesson.steps.iter().filter(|step| self.is_done(step)).count();
        self.share = done as f64 / lesson.steps.len() as f64;
    }
}
