//! The labelled edges, triangles or nodes of a mesh file, and the names that their labels become.

use std::collections::{BTreeMap, BTreeSet};

use common::message::{Refusal, msg};
use common::scene::limits;

use super::outcome::{Notes, refuse};

/// Room for every triangle of the largest mesh to be in a few groups.
const MOST_MEMBERS: usize = 4 * limits::TRIANGLES;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Number(i64),
    Name(String),
}

#[derive(Clone, Default)]
pub struct Groups<T> {
    members: BTreeMap<Label, Vec<T>>,
    count: usize,
    /// A number without a name is its own name.
    pub names: BTreeMap<i64, String>,
}

impl From<i64> for Label {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl From<f64> for Label {
    fn from(number: f64) -> Self {
        if number as i64 as f64 == number { Self::Number(number as i64) } else { Self::Name(format!("{number:?}")) }
    }
}

impl<T: Ord> Groups<T> {
    pub fn add(&mut self, label: impl Into<Label>, member: T) -> Result<(), Refusal> {
        self.count += 1;
        self.members.entry(label.into()).or_default().push(member);
        if self.count > MOST_MEMBERS || self.members.len() > limits::LIST_ENTRIES {
            let message = msg!("import.too-many-labels", labels = limits::LIST_ENTRIES, limit = MOST_MEMBERS);
            return Err(refuse(message));
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The names of the numbers that have members.
    pub fn used_names(&self) -> impl Iterator<Item = &String> {
        self.names.iter().filter(|&(&number, _)| self.members.contains_key(&number.into())).map(|(_, name)| name)
    }

    /// The members under each name, in order and without repeats.
    pub fn by_name(self, notes: &mut Notes) -> BTreeMap<String, Vec<T>> {
        // `all` always means the whole boundary, which a group of that name need not be.
        let given = |label: &Label| {
            let name = match label {
                Label::Number(number) => self.names.get(number)?,
                Label::Name(name) => name,
            };
            Some(name.clone()).filter(|name| !["", "all"].contains(&name.as_str()))
        };
        let taken: BTreeSet<String> = self.members.keys().filter_map(given).collect();
        let mut named: BTreeMap<String, Vec<T>> = BTreeMap::new();
        for (label, members) in self.members {
            let name = given(&label).unwrap_or_else(|| {
                let (own, mut name) = match &label {
                    Label::Number(number) => (self.names.get(number).filter(|name| *name == "all"), number.to_string()),
                    Label::Name(name) => (Some(name), format!("#{name}")),
                };
                let old = own.unwrap_or(&name).clone();
                while taken.contains(&name) {
                    name.insert(0, '#');
                }
                notes.extend((old != name).then(|| msg!("import.renamed", old = old, new = name.as_str())));
                name
            });
            named.entry(name).or_default().extend(members);
        }
        for members in named.values_mut() {
            members.sort_unstable();
            members.dedup();
        }
        named
    }
}
