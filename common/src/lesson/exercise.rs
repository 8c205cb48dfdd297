//! An exercise to do on paper: what its answers are, by hand and by the solver.
//!
//! Every answer is a matrix of formulas. A number is one of a single entry and no variable.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::data::{Choices, Data, in_formula};
use super::key::{Key, Values, sampled};
use super::values::{paths, with_numbers};
use crate::message::{Message, msg};
use crate::scene::Text;

/// The most rows and columns of an answer.
const MOST: usize = 6;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exercise {
    #[serde(rename = "data", default)]
    pub choices: Choices,
    /// The choices that the seed has made.
    #[serde(skip)]
    pub data: Data,
    pub answers: Vec<Answer>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Answer {
    /// The result on paper, in terms of the data.
    hand: Entries,
    /// The same from the solver's numbers. Typed answers are compared with this, if it is given.
    solver: Option<Entries>,
    /// The variables of a formula, each with its range.
    #[serde(default)]
    pub variables: BTreeMap<String, [f64; 2]>,
    /// Relative. For an answer that the solver only approaches, such as an order of convergence.
    tolerance: Option<f64>,
    /// The results of likely mistakes. The text has a hint for each.
    #[serde(default)]
    pub slips: Vec<Entries>,
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
pub enum Entries {
    /// For a matrix, the same formula for each entry, with `#i` and `#j` for its row and its column.
    One(Text),
    Row(Vec<Text>),
    Rows(Vec<Vec<Text>>),
}

impl Exercise {
    /// How many sets of data it has.
    pub fn count(&self) -> u64 {
        super::data::count(&self.choices)
    }

    /// The paths of the solver's numbers that its answers are made of.
    pub fn paths(&self) -> Vec<String> {
        let entries: Vec<String> = self.answers.iter().flat_map(Answer::solver_entries).collect();
        entries.iter().flat_map(|entry| paths(entry)).map(str::to_owned).collect()
    }

    pub(super) fn keys(&self, number_at: &dyn Fn(&str) -> Result<f64, Message>) -> Result<Vec<Key>, Message> {
        let key = |(answer, number): (&Answer, usize)| {
            answer
                .key(&self.data, number_at)
                .map_err(|fault| msg!("lesson.fault.answer", answer = number, fault = fault))
        };
        self.answers.iter().zip(1..).map(key).collect()
    }
}

impl Answer {
    /// Its rows and columns.
    pub fn size(&self) -> [usize; 2] {
        match &self.hand {
            Entries::One(_) => [1, 1],
            Entries::Row(row) => [1, row.len()],
            Entries::Rows(rows) => [rows.len(), rows.first().map_or(0, Vec::len)],
        }
    }

    pub(super) fn has_valid_size(&self) -> bool {
        let [rows, columns] = self.size();
        let mut all = [&self.hand].into_iter().chain(&self.solver).chain(&self.slips);
        self.size().iter().all(|count| (1..=MOST).contains(count))
            && all.all(|own| self.listed(own).len() == rows * columns)
    }

    fn listed(&self, entries: &Entries) -> Vec<String> {
        let [rows, columns] = self.size();
        let at = |text: &Text, k: usize| {
            text.0.replace("#i", &(k / columns).to_string()).replace("#j", &(k % columns).to_string())
        };
        match entries {
            Entries::One(text) => (0..rows * columns).map(|k| at(text, k)).collect(),
            Entries::Row(row) => row.iter().map(|text| text.0.clone()).collect(),
            Entries::Rows(rows) => rows.iter().flatten().map(|text| text.0.clone()).collect(),
        }
    }

    fn solver_entries(&self) -> Vec<String> {
        self.solver.iter().flat_map(|entries| self.listed(entries)).collect()
    }

    fn key(&self, data: &Data, number_at: &dyn Fn(&str) -> Result<f64, Message>) -> Result<Key, Message> {
        let values = |entries: &Entries| -> Result<Values, Message> {
            let of_entry = |entry: String| {
                let formula = with_numbers(&entry, number_at)?;
                sampled(&formula, &self.variables, data).map_err(|cause| in_formula(&entry, cause))
            };
            self.listed(entries).into_iter().map(of_entry).collect()
        };
        let (hand, tolerance) = (values(&self.hand)?, self.tolerance.unwrap_or(1e-6));
        let right = self.solver.as_ref().map_or_else(|| Ok(hand.clone()), values)?;
        let slips = self.slips.iter().map(values).collect::<Result<_, _>>()?;
        let key = Key { size: self.size(), variables: self.variables.clone(), tolerance, right, hand, slips };
        let Some(entry) = key.disagreement() else { return Ok(key) };
        let [hand, solver] = [&key.hand, &key.right].map(|values| values[entry][0].to_string());
        Err(msg!("lesson.fault.disagree", entry = entry + 1, hand = hand, solver = solver))
    }
}
