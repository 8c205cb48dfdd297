//! Whether a typed answer is right, and if not, what can be said about it.

use std::collections::BTreeMap;

use super::data::Data;
use crate::formula::{Formula, Scope, Variables};
use crate::message::{Message, msg};

/// A formula is compared at this many values of its variables.
const SAMPLES: usize = 12;

/// The longest text that is read as one entry.
const LONGEST: usize = 300;

/// The values of each entry, row by row, at each sample of the variables.
pub type Values = Vec<Vec<f64>>;

/// What to say of a typed answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Right,
    /// It is the slip of this number.
    Slip(usize),
    /// With the entries that are at fault, and what can be said about them.
    Wrong(Vec<bool>, Message),
    /// An entry is empty or cannot be read, which is not yet an attempt.
    Unread(usize, Message),
}

/// The right values of one answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Key {
    pub(super) size: [usize; 2],
    pub(super) variables: BTreeMap<String, [f64; 2]>,
    pub(super) tolerance: f64,
    pub(super) right: Values,
    pub(super) hand: Values,
    pub(super) slips: Vec<Values>,
}

impl Key {
    /// `typed` has the entries row by row.
    pub fn judge(&self, typed: &[String]) -> Verdict {
        let mut entries = Vec::new();
        for k in 0..self.right.len() {
            match self.read(typed.get(k).map_or("", |text| text.trim())) {
                Ok(entry) => entries.push(entry),
                Err(why) => return Verdict::Unread(k, why),
            }
        }
        let misses = |values: &Values| -> Vec<bool> {
            entries
                .iter()
                .enumerate()
                .map(|(k, entry)| !self.is_near(&entry.values, values, k, entry.allowance))
                .collect()
        };
        let is = |values: &Values| !misses(values).contains(&true);
        let wrong: Vec<bool> =
            misses(&self.right).iter().zip(misses(&self.hand)).map(|(solver, hand)| *solver && hand).collect();
        if !wrong.contains(&true) {
            return Verdict::Right;
        }
        if let Some(slip) = self.slips.iter().position(is) {
            return Verdict::Slip(slip);
        }
        let changed = |change: &dyn Fn(f64) -> f64| -> Values {
            self.hand.iter().map(|entry| entry.iter().copied().map(change).collect()).collect()
        };
        let [rows, columns] = self.size;
        let transposed = || (0..rows * rows).map(|k| self.hand[k % rows * rows + k / rows].clone()).collect();
        let is_rounded = |(k, entry): (usize, &Typed)| {
            self.is_near(&entry.values, &self.hand, k, entry.allowance.max(entry.last_digit / 2.0))
        };
        let why = match [2.0, 3.0, 4.0, 6.0, 10.0]
            .into_iter()
            .find(|&by| is(&changed(&|x| x * by)) || is(&changed(&|x| x / by)))
        {
            _ if entries.iter().enumerate().all(is_rounded) => msg!("exercise.more-digits"),
            _ if is(&changed(&|x| -x)) => msg!("exercise.sign"),
            _ if rows == columns && rows > 1 && is(&transposed()) => msg!("exercise.transposed"),
            _ if is(&changed(&f64::recip)) => msg!("exercise.reciprocal"),
            Some(by) => msg!("exercise.factor", factor = by as usize),
            None if wrong.contains(&false) => msg!("exercise.some-entries"),
            None => msg!("exercise.wrong"),
        };
        Verdict::Wrong(wrong, why)
    }

    /// The first entry that the solver and the author do not agree on.
    pub(super) fn disagreement(&self) -> Option<usize> {
        (0..self.hand.len()).find(|&k| !self.is_near(&self.hand[k], &self.right, k, 0.0))
    }

    /// The answer on paper, as it would be typed if it has no variables.
    pub fn by_hand(&self) -> Vec<String> {
        self.hand.iter().map(|entry| entry[0].to_string()).collect()
    }

    fn read(&self, text: &str) -> Result<Typed, Message> {
        if text.is_empty() || text.len() > LONGEST {
            return Err(msg!(if text.is_empty() { "exercise.empty" } else { "exercise.long" }));
        }
        let plain = text.replacen(',', ".", 1).replace('−', "-");
        let Some(value) = plain.parse::<f64>().ok().filter(|value| value.is_finite() && self.variables.is_empty())
        else {
            let values =
                sampled(text, &self.variables, &Data::default()).map_err(|cause| self.with_variables(cause))?;
            // Coefficients that are typed as decimals have been rounded.
            let size = values.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
            return Ok(Typed {
                values,
                allowance: if text.contains('.') { 2e-3 * size } else { 0.0 },
                last_digit: 0.0,
            });
        };
        let (digits, power) = plain
            .split_once(['e', 'E'])
            .map_or((&*plain, 0_i32), |(digits, power)| (digits, power.parse().unwrap_or(0)));
        let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        let last_digit = 10_f64.powi(power.saturating_sub(decimals));
        let has_three_digits = value.abs() >= 99.999 * last_digit;
        let allowance = match (has_three_digits, decimals) {
            (false, _) => 0.0,
            (true, 0) => last_digit / 2.0,
            (true, _) => last_digit.max(5e-4 * value.abs()) * 0.999,
        };
        Ok(Typed { values: vec![value], allowance, last_digit: if decimals > 0 { last_digit } else { 0.0 } })
    }

    fn with_variables(&self, cause: Message) -> Message {
        match self.variables.keys().cloned().collect::<Vec<_>>().join(", ") {
            names if names.is_empty() => msg!("exercise.unread-number", cause = cause),
            names => msg!("exercise.unread-formula", cause = cause, variables = names),
        }
    }

    /// Whether `found` is the entry `k` of `values`, to within the tolerance or else `allowance`.
    fn is_near(&self, found: &[f64], values: &Values, k: usize, allowance: f64) -> bool {
        let largest = |values: &[f64]| values.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
        // An entry that is 0 on paper is round-off in the solver.
        let round_off = 1e-9 * Some(largest(&self.hand.concat())).filter(|&size| size > 0.0).unwrap_or(1.0);
        let limit = (self.tolerance * largest(&values[k])).max(round_off).max(allowance);
        found.iter().zip(&values[k]).all(|(found, value)| value.is_finite() && (found - value).abs() <= limit)
    }
}

struct Typed {
    values: Vec<f64>,
    /// How far from the right value rounding may have taken it.
    allowance: f64,
    /// The place value of a decimal's last digit.
    last_digit: f64,
}

/// A formula's values at points that are spread evenly over the ranges of its variables.
pub fn sampled(text: &str, variables: &BTreeMap<String, [f64; 2]>, data: &Data) -> Result<Vec<f64>, Message> {
    let sample = |k: usize| {
        let (mut parameters, mut point) = (data.0.clone(), [0.0; 2]);
        for ((name, [from, to]), axis) in variables.iter().zip(0..) {
            let value =
                from + (to - from) * ((k as f64 + 0.7) * (2.0 + f64::from(axis * (axis + 1)) / 2.0).sqrt()).fract();
            match ["x", "y"].iter().position(|axis| axis == name) {
                Some(axis) => point[axis] = value,
                None => _ = parameters.insert(name.clone(), value),
            }
        }
        let has = |name: &str| variables.contains_key(name);
        let scope =
            Scope { variables: if has("y") { Variables::Plane } else { Variables::Line }, parameters: &parameters };
        match has("x") || has("y") {
            true => Formula::parse(text, "", &scope)?.try_at(point),
            false => Formula::parse_constant(text, "", &parameters),
        }
    };
    (0..if variables.is_empty() { 1 } else { SAMPLES }).map(|k| sample(k).map_err(|refusal| refusal.message)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The key of its verdict on each of some texts, whose entries are parted by semicolons.
    fn verdicts(hand: &[&str], variables: &[&str], texts: &[&str]) -> String {
        let variables: BTreeMap<_, _> = variables.iter().map(|name| ((*name).to_owned(), [0.0, 1.0])).collect();
        let hand: Values = hand.iter().map(|entry| sampled(entry, &variables, &Data::default()).unwrap()).collect();
        let (size, slips) = ([hand.len().isqrt(); 2], vec![vec![vec![7.0; SAMPLES]; hand.len()]]);
        let key = Key { size, variables, tolerance: 1e-6, right: hand.clone(), hand, slips };
        let word = |text: &&str| match key.judge(&text.split(';').map(str::to_owned).collect::<Vec<_>>()) {
            Verdict::Right => "right".to_owned(),
            Verdict::Slip(_) => "slip".to_owned(),
            Verdict::Wrong(_, why) | Verdict::Unread(_, why) => why.key.replace("exercise.", ""),
        };
        texts.iter().map(word).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_number_is_exact_or_has_three_digits() {
        let right = ["2/3", "4/6", "0.667", "0,6667", "0.666", "6.67e-1", "sqrt(4/9)"];
        assert_eq!(verdicts(&["2/3"], &[], &right), ["right"; 7].join(" "));
        let wrong = ["0.67", "0.669", "-2/3", "3/2", "1/3", "7", "1", "", "2/", "x", "inf", "1e999"];
        let expected = "more-digits wrong sign reciprocal factor slip wrong empty";
        assert_eq!(verdicts(&["2/3"], &[], &wrong), format!("{expected} {}", ["unread-number"; 4].join(" ")));
        assert_eq!(verdicts(&["39601"], &[], &["39601", "199^2", "39600", "39602"]), "right right wrong wrong");
        assert_eq!(verdicts(&["0"], &[], &["0", "0.0", "0.001", "1"]), "right right wrong wrong");
    }

    #[test]
    fn a_formula_may_be_written_in_any_way() {
        let texts = ["(x - x^2) h/3", "0.3333 h x(1 - x)", "h x (1 - x)", "h x/3", "k x", "1/0"];
        assert_eq!(
            verdicts(&["h x(1 - x)/3"], &["x", "h"], &texts),
            "right right factor wrong unread-formula unread-formula"
        );
    }

    #[test]
    fn a_matrix_is_judged_entry_by_entry() {
        let texts = ["1;2;0;4", "1;0;2;4", "1;2;0;5", "1;2;0", "2;4;0;8"];
        assert_eq!(verdicts(&["1", "2", "0", "4"], &[], &texts), "right transposed some-entries empty factor");
    }
}
