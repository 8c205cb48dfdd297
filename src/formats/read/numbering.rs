//! From the numbers that a file gives its nodes to their places in a list.

use std::collections::HashMap;

use common::message::{Refusal, msg};

use super::outcome::refuse;

#[derive(Default)]
pub struct Numbering {
    /// Numbers nearly always count up from the first, and so need no table for as long as they do.
    first: u64,
    in_order: u32,
    others: HashMap<u64, u32>,
}

impl Numbering {
    /// For `count` nodes that are numbered in order.
    pub fn counting(first: u64, count: usize) -> Self {
        Self { first, in_order: count as u32, others: HashMap::new() }
    }

    /// Gives the next place to a number.
    pub fn push(&mut self, number: u64) -> Result<(), Refusal> {
        if self.find(number).is_some() {
            return Err(refuse(msg!("import.node-twice", node = number.to_string())));
        }
        if self.in_order == 0 {
            self.first = number;
        }
        if self.others.is_empty() && number.checked_sub(self.first) == Some(self.in_order.into()) {
            self.in_order += 1;
        } else {
            self.others.insert(number, self.in_order + self.others.len() as u32);
        }
        Ok(())
    }

    pub fn find(&self, number: u64) -> Option<u32> {
        let place = number.checked_sub(self.first).filter(|&place| place < self.in_order.into());
        place.map(|place| place as u32).or_else(|| self.others.get(&number).copied())
    }

    pub fn place(&self, number: u64) -> Result<u32, Refusal> {
        self.find(number).ok_or_else(|| refuse(msg!("import.node-missing", node = number.to_string())))
    }
}
