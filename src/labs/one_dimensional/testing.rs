//! Short ways to solve a scene in a test.

use common::scene::Scene;
use serde_json::Value;

use crate::{Refusal, Report};

pub fn scene(lab: &str, mut keys: Value) -> Scene {
    keys["version"] = 1.into();
    keys["lab"] = lab.into();
    Scene::from_json(&keys.to_string()).unwrap()
}

pub fn attempt(lab: &str, keys: Value) -> Result<Report, Refusal> {
    crate::solve(&crate::Scene(scene(lab, keys)))
}

#[track_caller]
pub fn assert_near(report: &Report, path: &str, expected: f64, tolerance: f64) {
    let found = report.number(path).unwrap_or_else(|| panic!("no {path} in {report:?}"));
    assert!((found - expected).abs() <= tolerance, "{path} is {found}, not {expected}");
}

pub fn warnings(report: &Report) -> Vec<&str> {
    report.get("warnings").and_then(Value::as_array).into_iter().flatten().filter_map(|w| w["code"].as_str()).collect()
}
