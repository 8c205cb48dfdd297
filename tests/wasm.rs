//! Every case, compiled to WebAssembly and run in a browser.
#![cfg(target_arch = "wasm32")]

mod support;

use galerkin_lab::{Scene, solve};
use serde_json::{Value, json};
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

// In a worker, as on the page: the driver gives up on a main thread that is busy for long.
wasm_bindgen_test_configure!(run_in_dedicated_worker);

fn check(file: &str) {
    support::check_cases(file, |case| {
        match Scene::from_json(&case["scene"].to_string()).and_then(|scene| solve(&scene)) {
            Ok(report) => json!(report),
            Err(refusal) => json!({"refused": {"field": refusal.field(), "message": refusal.to_string()}}),
        }
    });
}

#[wasm_bindgen_test]
fn core_cases() {
    check(include_str!("cases/core.json"));
}

#[wasm_bindgen_test]
fn plane_cases() {
    check(include_str!("cases/plane.json"));
}

#[wasm_bindgen_test]
fn line_cases() {
    check(include_str!("cases/line.json"));
}

#[wasm_bindgen_test]
fn hard_cases() {
    check(include_str!("cases/hard.json"));
}

/// A browser cannot read the files that the other cases import.
#[wasm_bindgen_test]
fn geometry_cases_with_a_scene() {
    let mut cases: Vec<Value> = serde_json::from_str(include_str!("cases/geometry.json")).unwrap();
    cases.retain(|case| case.get("scene").is_some());
    check(&json!(cases).to_string());
}
