//! Numbers by their path in a report, and formulas of them such as `{errors.l2}/{u.l2}`.

use serde_json::Value;

use super::data::Data;
use crate::message::Message;

/// Begins a path into the numbers of the open inspector.
pub const INSPECTOR: &str = "inspector.";

/// The value at a dotted path. A list's items count from 0, and its last one is also `last`.
pub fn at<'a>(root: &'a Value, path: &str) -> Option<&'a Value> {
    path.split('.').try_fold(root, |value, key| match value {
        Value::Array(items) if key == "last" => items.last(),
        Value::Array(items) => items.get(key.parse::<usize>().ok()?),
        _ => value.get(key),
    })
}

/// The paths in a formula.
pub fn paths(formula: &str) -> impl Iterator<Item = &str> {
    formula.split(['{', '}']).skip(1).step_by(2)
}

/// The formula with a number in place of each path.
pub fn with_numbers(formula: &str, number_at: &dyn Fn(&str) -> Result<f64, Message>) -> Result<String, Message> {
    let piece = |(index, piece): (usize, &str)| {
        Ok(if index % 2 == 1 { format!("({:e})", number_at(piece)?) } else { piece.to_owned() })
    };
    formula.split(['{', '}']).enumerate().map(piece).collect()
}

/// The value of a formula such as `{errors.l2}/{u.l2}`.
pub fn evaluate(formula: &str, number_at: &dyn Fn(&str) -> Result<f64, Message>) -> Result<f64, Message> {
    Data::default().value(&with_numbers(formula, number_at)?)
}

/// Whether `shown` is `value` rounded to the digits that it has. A fraction must be exact.
pub fn is_rounding_of(shown: &str, value: f64) -> bool {
    let number = |text: &str| text.parse().unwrap_or(f64::NAN);
    if let Some((above, below)) = shown.split_once('/') {
        return (number(above) / number(below) / value - 1.0).abs() < 1e-9;
    }
    let (digits, power) = shown.split_once('e').unwrap_or((shown, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    (number(shown) - value).abs() <= 0.500_001 * 10_f64.powf(number(power) - decimals as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quote_is_held_to_its_last_digit() {
        assert!(is_rounding_of("0.0250", 0.025_04) && !is_rounding_of("0.0250", 0.025_06));
        assert!(is_rounding_of("1.3e-5", 1.34e-5) && !is_rounding_of("1.3e-5", 1.36e-5));
        assert!(is_rounding_of("1/3", 1.0 / 3.0) && !is_rounding_of("1/3", 0.3333) && !is_rounding_of("many", 1.0));
    }
}
