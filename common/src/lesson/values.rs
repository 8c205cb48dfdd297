//! Numbers by their path in a report, and formulas of them such as `{errors.l2}/{u.l2}`.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::formula::{Formula, Scope, Variables};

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

/// The value of a formula such as `{errors.l2}/{u.l2}`.
/// `None` if a path leads to no number, or the value is not finite.
pub fn evaluate(expression: &str, number_at: &dyn Fn(&str) -> Option<f64>) -> Option<f64> {
    let mut text = String::new();
    for (index, piece) in expression.split(['{', '}']).enumerate() {
        text += &if index % 2 == 1 { format!("({:e})", number_at(piece)?) } else { piece.to_owned() };
    }
    let scope = Scope { variables: Variables::Line, parameters: &BTreeMap::new() };
    Formula::parse(&text, "", &scope).ok()?.as_constant()
}
