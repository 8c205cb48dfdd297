//! The data of an exercise, which vary with a seed. `@{k/2}` stands for a formula of them, in the text and in the script.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::formula::Formula;
use crate::message::{Message, msg, number};
use crate::scene::Text;

/// The values that each datum may take.
pub type Choices = BTreeMap<String, Vec<Text>>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Data(pub BTreeMap<String, f64>);

/// How many different sets of data there are.
pub fn count(choices: &Choices) -> u64 {
    choices.values().fold(1, |count, values| count.saturating_mul(values.len() as u64))
}

impl Data {
    /// The seeds from 0 to [`count`] give every set once. Answer files rely on this order.
    pub fn chosen(choices: &Choices, mut seed: u64) -> Result<Self, Message> {
        let mut data = Self::default();
        for (name, values) in choices {
            let count = values.len().max(1) as u64;
            let value = values
                .get((seed % count) as usize)
                .ok_or_else(|| msg!("lesson.fault.no-values", name = name.as_str()))?;
            data.0.insert(name.clone(), Self::default().value(&value.0)?);
            seed /= count;
        }
        Ok(data)
    }

    pub fn value(&self, formula: &str) -> Result<f64, Message> {
        Formula::parse_constant(formula, "", &self.0).map_err(|refusal| in_formula(formula, refusal.message))
    }

    /// Fills a text. The numbers are TeX: fractions, or with `@{x|3}` decimals of three digits.
    pub fn fill_text(&self, text: &str) -> Result<String, Message> {
        fill(text, |inside| {
            let with_digits =
                inside.rsplit_once('|').and_then(|(formula, digits)| Some((formula, digits.parse().ok()?)));
            Ok(match with_digits {
                Some((formula, digits @ 1..=15)) => decimal(self.value(formula)?, digits),
                _ => tex(self.value(inside)?),
            })
        })
    }

    /// Fills the strings of a script. One that is nothing but a `@{…}` becomes a number.
    pub fn fill_json(&self, json: &mut Value) -> Result<(), Message> {
        match json {
            Value::Array(items) => items.iter_mut().try_for_each(|item| self.fill_json(item))?,
            Value::Object(keys) => keys.values_mut().try_for_each(|item| self.fill_json(item))?,
            Value::String(text) => match text.strip_prefix("@{").and_then(|rest| rest.strip_suffix('}')) {
                Some(formula) if !formula.contains('}') => {
                    let value = self.value(formula)?;
                    *json = if let Some((whole, 1)) = fraction(value) { whole.into() } else { value.into() };
                }
                _ => *text = fill(text, |formula| Ok(in_a_formula(self.value(formula)?)))?,
            },
            _ => {}
        }
        Ok(())
    }
}

pub fn in_formula(formula: &str, cause: Message) -> Message {
    msg!("lesson.fault.formula", formula = formula, cause = cause)
}

fn fill(text: &str, replace: impl Fn(&str) -> Result<String, Message>) -> Result<String, Message> {
    let mut pieces = text.split("@{");
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (inside, rest) = piece.split_once('}').ok_or(msg!("lesson.fault.brace"))?;
        filled.extend([&replace(inside)?, rest]);
    }
    Ok(filled)
}

/// The numerator and the denominator, if the value is a fraction that one would write by hand.
fn fraction(value: f64) -> Option<(i64, i64)> {
    let numerator = |denominator: i64| {
        let product = value * denominator as f64;
        let is_whole = (product - product.round()).abs() <= 1e-12 * product.abs() || value.abs() < 1e-14;
        (is_whole && product.abs() < 1e9).then(|| (product.round() as i64, denominator))
    };
    (1..=20_000).find_map(numerator)
}

fn tex(value: f64) -> String {
    match fraction(value) {
        Some((whole, 1)) => whole.to_string(),
        Some((above, below)) => format!(r"{}\frac{{{}}}{{{below}}}", if above < 0 { "-" } else { "" }, above.abs()),
        None => decimal(value, 4),
    }
}

fn decimal(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits - 1);
    match rounded
        .split_once('e')
        .and_then(|(digits, power)| Some((digits.parse::<f64>().ok()?, power.parse::<i32>().ok()?)))
    {
        Some((digits, power)) if !(-4..6).contains(&power) => format!(r"{digits}\cdot10^{{{power}}}"),
        _ => rounded.parse::<f64>().map_or_else(|_| number::brief(value, digits), |value| value.to_string()),
    }
}

fn in_a_formula(value: f64) -> String {
    match fraction(value) {
        Some((whole @ 0.., 1)) => whole.to_string(),
        Some((above, below)) if below > 1 => format!("({above}/{below})"),
        _ => format!("({value})"),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_seeds_go_through_every_set_of_data() {
        let choices: Choices = serde_json::from_value(json!({"n": [2, 3], "a": ["1/2", -1, 4]})).unwrap();
        let all: Vec<_> =
            (0..7).map(|seed| Data::chosen(&choices, seed).unwrap().0.into_values().collect::<Vec<_>>()).collect();
        assert_eq!(count(&choices), 6);
        assert_eq!(all, [[0.5, 2.0], [-1.0, 2.0], [4.0, 2.0], [0.5, 3.0], [-1.0, 3.0], [4.0, 3.0], [0.5, 2.0]]);
    }

    #[test]
    fn numbers_are_written_as_by_hand() {
        let data = Data([("k".to_owned(), 3.0)].into());
        let text = data.fill_text(r"\frac{@{k}}{2}, @{-k/9}, @{sqrt(k)}, @{k/300|3}, @{|k|}, @{k 1e-7|2}");
        assert_eq!(text.unwrap(), r"\frac{3}{2}, -\frac{1}{3}, 1.732, 0.01, 3, 3\cdot10^{-7}");
        let mut script = json!({"cells": "@{k}", "f": "@{k} x + @{1/k} + @{-k}", "at": ["@{k/2}"]});
        data.fill_json(&mut script).unwrap();
        assert_eq!(script, json!({"cells": 3, "f": "3 x + (1/3) + (-3)", "at": [1.5]}));
        assert!(["@{m}", "@{k", "@{1/0}"].iter().all(|text| data.fill_text(text).is_err()));
    }
}
