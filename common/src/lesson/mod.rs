//! Lessons. Each is a text in Markdown for every language, and one script that the languages share.
//! `docs/lessons.md` describes both.

mod difference;
pub mod index;
pub mod markdown;
pub mod patch;
pub mod progress;
mod script;
mod task;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod text;
pub mod values;

use crate::message::{Language, Message, msg};

pub use script::Setting;
pub use task::{GoalState, Task};
pub use text::{Block, Kind};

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
    pub blocks: Vec<Block>,
    pub setting: Setting,
}

impl Lesson {
    /// Reads a lesson from its text and its script. An error is worded for the lesson's author.
    pub fn read(text: &str, script: &str, language: Language) -> Result<Self, Message> {
        let (title, sections) = text::read(text)?;
        let ids: Vec<_> = sections.iter().map(|section| section.id.as_str()).collect();
        let settings = script::read(script, &ids)?;
        let step = |(text::Section { id, title, blocks }, setting)| Step { id, title, blocks, setting }.checked();
        Ok(Self { language, title, steps: sections.into_iter().zip(settings).map(step).collect::<Result<_, _>>()? })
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

    fn checked(self) -> Result<Self, Message> {
        let count = |kind| self.blocks.iter().filter(|block| block.kind == kind).count();
        let goals = self.setting.task.as_ref().map(|task| task.goals.len());
        let has_answer = |block: &Block| block.items.len() > 1 && block.right.len() == 1;
        let fault = if count(Kind::Predict) > 1 || count(Kind::Task) > 1 {
            msg!("lesson.fault.one-a-step")
        } else if !self.block(Kind::Predict).is_none_or(has_answer) {
            msg!("lesson.fault.options")
        } else if self.block(Kind::Task).map(|block| block.items.len()) != goals {
            msg!("lesson.fault.goals")
        } else {
            return Ok(self);
        };
        Err(in_step(&self.id, fault))
    }
}

fn in_step(id: &str, fault: Message) -> Message {
    msg!("lesson.fault.step", step = id, fault = fault)
}

/// Whether this is a valid name for a lesson. The name becomes part of a URL, so it must not lead out of the folder.
pub fn is_name(name: &str) -> bool {
    (1..=80).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}
