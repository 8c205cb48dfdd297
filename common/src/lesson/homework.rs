//! Homework: a list of exercises whose data a student's identifier chooses, and the file of that student's answers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Kind, Source, Step, is_name};
use crate::message::{Message, msg};

/// The most exercises in one homework.
pub const MOST: usize = 40;

/// The longest identifier, in characters.
pub const LONGEST_IDENTIFIER: usize = 80;

/// An exercise, by its lesson and its step.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Assigned {
    pub lesson: String,
    pub step: String,
}

impl Assigned {
    pub fn name(&self) -> String {
        format!("{}.{}", self.lesson, self.step)
    }

    /// The exercise as this student gets it from its lesson: under its full name, and with no worked solution.
    pub fn posed(&self, source: &Source, student: &str) -> Result<Step, Message> {
        let steps = source.posed(&|step| if step == self.step { self.seed(student) } else { 0 })?.steps;
        let found = steps.into_iter().find(|step| step.id == self.step && step.setting.exercise.is_some());
        let mut step = found.ok_or_else(|| msg!("homework.no-exercise", name = self.name()))?;
        step.blocks.retain(|block| !matches!(block.kind, Kind::Solution | Kind::Success));
        Ok(Step { id: self.name(), ..step })
    }

    /// The same student always gets the same data, whatever the case of the identifier and the spaces in it.
    /// The hash is FNV-1a, and must never change.
    pub fn seed(&self, student: &str) -> u64 {
        let text = format!("{}\n{}", normalised(student), self.name());
        let hash = text
            .bytes()
            .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
        // Its low bits are poorly mixed.
        (hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32
    }
}

pub fn normalised(student: &str) -> String {
    student.split_whitespace().collect::<String>().to_lowercase()
}

/// Reads a list such as `hats.ex-matrix,cea.ex-bound`, or a whole link that has one.
pub fn read_list(text: &str) -> Result<Vec<Assigned>, Message> {
    let list = text.split_once("homework=").map_or(text, |(_, rest)| rest.split(['&', '#']).next().unwrap_or(rest));
    let mut all = Vec::new();
    for name in list.replace("%2C", ",").split(',').map(str::trim) {
        let names = name.split_once('.').filter(|(lesson, step)| is_name(lesson) && is_name(step));
        let (lesson, step) =
            names.ok_or_else(|| msg!("homework.bad-name", name = name.chars().take(60).collect::<String>()))?;
        let exercise = Assigned { lesson: lesson.to_owned(), step: step.to_owned() };
        if !all.contains(&exercise) {
            all.push(exercise);
        }
        if all.len() > MOST {
            return Err(msg!("homework.too-many", limit = MOST));
        }
    }
    Ok(all)
}

pub fn write_list(exercises: &[Assigned]) -> String {
    exercises.iter().map(Assigned::name).collect::<Vec<_>>().join(",")
}

/// What a student hands in. It holds no verdict.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AnswerFile {
    pub version: u32,
    /// The list of the exercises.
    pub homework: String,
    pub student: String,
    /// By the exercise's name.
    #[serde(default)]
    pub exercises: BTreeMap<String, Handed>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Handed {
    /// The data that the student saw. Marking works them out again, and only notes if these differ.
    pub data: BTreeMap<String, f64>,
    /// For each answer, its entries as they were typed.
    pub answers: Vec<Vec<String>>,
}

impl AnswerFile {
    pub fn new(exercises: &[Assigned], student: &str) -> Self {
        Self {
            version: 1,
            homework: write_list(exercises),
            student: student.trim().to_owned(),
            exercises: BTreeMap::new(),
        }
    }

    pub fn from_json(text: &str) -> Result<Self, Message> {
        let file: Self = serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| msg!("homework.unreadable", cause = error.to_string()))?;
        match file.version {
            1 if (1..=LONGEST_IDENTIFIER).contains(&file.student.trim().chars().count()) => Ok(file),
            1 => Err(msg!("homework.no-student", limit = LONGEST_IDENTIFIER)),
            _ => Err(msg!("homework.later-version")),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_read_from_a_link_and_refuses_what_is_no_name() {
        let list = read_list("https://example.org/?lang=it&homework=a.b%2Cc.d,a.b#x").unwrap();
        assert_eq!(write_list(&list), "a.b,c.d");
        assert!(["", "a", "../a.b", "a.b,", "a.b.c"].iter().all(|list| read_list(list).is_err()));
    }

    #[test]
    fn neighbouring_identifiers_get_every_set_of_data_about_equally() {
        let exercise = &read_list("hats.ex-matrix").unwrap()[0];
        assert_eq!(exercise.seed(" AB 123 "), exercise.seed("ab123"));
        let mut counts = [0; 12];
        (1_000_000..1_001_200).for_each(|student| counts[(exercise.seed(&student.to_string()) % 12) as usize] += 1);
        assert!(counts.iter().all(|count| (70..130).contains(count)), "{counts:?}");
    }
}
