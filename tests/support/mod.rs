//! The cases in `tests/cases`: scenes with independently computed answers. Shared by the native and browser tests.

use serde_json::Value;

/// Runs a file of cases, and fails with every expectation that was missed. `answer` gives a case's report or refusal.
pub fn check_cases(file: &str, mut answer: impl FnMut(&Value) -> Value) {
    let cases: Vec<Value> = serde_json::from_str(file).expect("a list of cases");
    assert!(!cases.is_empty());
    let faults: Vec<String> = cases.iter().flat_map(|case| faults(case, &answer(case))).collect();
    assert!(faults.is_empty(), "{} expectations were missed:\n{}", faults.len(), faults.join("\n"));
}

/// An expectation's key is a dotted path into the report, in which `*` maps over a list.
fn faults(case: &Value, report: &Value) -> Vec<String> {
    let fault = |(path, expected): (&String, &Value)| match look_up(report, &path.split('.').collect::<Vec<_>>()) {
        Some(found) if holds(&found, expected) == Some(true) => None,
        Some(found) => Some(format!("{}: {path} is {found}, expected {expected}", case["name"])),
        None if expected["optional"] == true => None,
        None => Some(format!("{}: {path} is missing (refused: {})", case["name"], report["refused"])),
    };
    case["expect"].as_object().expect("a case has expectations").iter().filter_map(fault).collect()
}

fn look_up(node: &Value, path: &[&str]) -> Option<Value> {
    match (path, node) {
        ([], _) => Some(node.clone()),
        (["*", rest @ ..], Value::Array(items)) => items.iter().map(|item| look_up(item, rest)).collect(),
        ([index, rest @ ..], Value::Array(items)) => {
            let index: isize = index.parse().ok()?;
            look_up(items.get(if index < 0 { items.len().checked_add_signed(index)? } else { index as usize })?, rest)
        }
        ([key, rest @ ..], _) => look_up(node.get(key)?, rest),
    }
}

/// `expected` is a literal, `{"value", "rel"}`, `{"between": [low, high]}`, `{"has": item}`, `{"lacks": item}` or
/// `{"starts": prefix}`. With `"optional": true`, the path may be missing.
fn holds(found: &Value, expected: &Value) -> Option<bool> {
    Some(if let Some(value) = expected.get("value") {
        (found.as_f64()? - value.as_f64()?).abs() <= expected["rel"].as_f64()? * value.as_f64()?.abs()
    } else if let Some(range) = expected.get("between") {
        (range[0].as_f64()?..=range[1].as_f64()?).contains(&found.as_f64()?)
    } else if let Some(item) = expected.get("has") {
        match found {
            Value::String(text) => text.contains(item.as_str()?),
            _ => found.as_array()?.iter().any(|other| same(other, item)),
        }
    } else if let Some(item) = expected.get("lacks") {
        !found.as_array()?.contains(item)
    } else if let Some(prefix) = expected.get("starts") {
        found.as_str()?.starts_with(prefix.as_str()?)
    } else {
        same(found, expected)
    })
}

/// JavaScript has one kind of number, so 1 and 1.0 are the same.
fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => a.as_f64() == b.as_f64(),
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        _ => a == b,
    }
}
