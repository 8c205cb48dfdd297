//! Lessons. Each is a text in Markdown for every language, and one script that the languages share.
//! `docs/lessons.md` describes both.

mod check;
mod data;
mod difference;
mod exercise;
pub mod homework;
pub mod index;
mod key;
pub mod markdown;
mod numbers;
pub mod patch;
pub mod progress;
mod script;
mod task;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
pub mod tex;
mod text;
pub mod values;

use serde::{Deserialize, Serialize};

use crate::message::{Language, Message, msg};

pub use exercise::{Answer, Exercise};
pub use key::{Key, Verdict};
pub use numbers::{Numbers, Request, Solve};
pub use script::Setting;
pub use task::{GoalState, Task};
pub use text::{Block, Kind};

/// The most bytes in a lesson's text or in its script.
pub const LARGEST_FILE: usize = 300_000;

/// The two files of a lesson.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub text: String,
    /// Empty if the lesson has none. It then leaves the lab on its opening example.
    pub script: String,
    pub language: Language,
}

#[derive(Debug)]
pub struct Lesson {
    /// The language of the text. It differs from the page's if the lesson has no translation.
    pub language: Language,
    pub title: String,
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub struct Step {
    pub id: String,
    pub title: String,
    /// That of its heading in the text.
    pub line: usize,
    pub blocks: Vec<Block>,
    pub setting: Setting,
}

impl Source {
    /// Reads the lesson, with the data that `seed` chooses for each step's exercise. An error is worded for its author.
    pub fn posed(&self, seed: &dyn Fn(&str) -> u64) -> Result<Lesson, Message> {
        if self.text.len().max(self.script.len()) > LARGEST_FILE {
            return Err(msg!("lesson.fault.large", limit = LARGEST_FILE));
        }
        let (title, sections) = text::read(&self.text)?;
        let ids: Vec<_> = sections.iter().map(|section| section.id.as_str()).collect();
        let settings = script::read(&self.script, &ids, seed)?;
        let step = |(text::Section { id, title, line, blocks }, setting)| {
            let mut step = Step { id, title, line, blocks, setting };
            step.fill().and_then(|()| step.check()).map_err(|fault| in_step(&step.id, fault)).map(|()| step)
        };
        Ok(Lesson {
            language: self.language,
            title,
            steps: sections.into_iter().zip(settings).map(step).collect::<Result<_, _>>()?,
        })
    }
}

impl Step {
    pub fn block(&self, kind: Kind) -> Option<&Block> {
        self.blocks.iter().find(|block| block.kind == kind)
    }

    /// The blocks up to and including the prediction, and those that wait for it to be made.
    pub fn around_prediction(&self) -> (&[Block], &[Block]) {
        let asked = self.blocks.iter().position(|block| block.kind == Kind::Predict);
        self.blocks.split_at(asked.map_or(self.blocks.len(), |index| index + 1))
    }

    /// Puts an exercise's data into the text.
    fn fill(&mut self) -> Result<(), Message> {
        let Some(exercise) = &self.setting.exercise else { return Ok(()) };
        for source in self.blocks.iter_mut().flat_map(Block::sources_mut) {
            *source = exercise.data.fill_text(source)?;
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Message> {
        let count = |kind| self.blocks.iter().filter(|block| block.kind == kind).count();
        let goals = self.setting.task.as_ref().map(|task| task.goals.len());
        let has_answer = |block: &Block| block.items.len() > 1 && block.right.len() == 1;
        let answers = self.setting.exercise.as_ref().map(|exercise| &exercise.answers);
        let slips = answers.map(|answers| answers.iter().map(|answer| answer.slips.len()).collect::<Vec<_>>());
        let hints = self.block(Kind::Exercise).map(|block| block.slips.iter().map(Vec::len).collect());
        Err(msg!(if count(Kind::Predict) > 1 || count(Kind::Task) > 1 {
            "lesson.fault.one-a-step"
        } else if count(Kind::Exercise) > 0 && count(Kind::Exercise) + count(Kind::Predict) + count(Kind::Task) > 1 {
            "lesson.fault.exercise-alone"
        } else if !self.block(Kind::Predict).is_none_or(has_answer) {
            "lesson.fault.options"
        } else if self.block(Kind::Task).map(|block| block.items.len()) != goals {
            "lesson.fault.goals"
        } else if hints != slips || answers.is_some_and(Vec::is_empty) {
            "lesson.fault.answers"
        } else if !answers.into_iter().flatten().all(Answer::has_valid_size) {
            "lesson.fault.size"
        } else {
            return Ok(());
        }))
    }
}

fn in_step(id: &str, fault: Message) -> Message {
    msg!("lesson.fault.step", step = id, fault = fault)
}

/// Whether this is a valid name for a lesson. The name becomes part of a URL, so it must not lead out of the folder.
pub fn is_name(name: &str) -> bool {
    (1..=80).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}
