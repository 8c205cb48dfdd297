//! The experiments on the hypotheses of the theory, against closed forms.

use std::f64::consts::PI;

use common::lesson::{Request, values};
use common::scene::Scene;
use serde_json::{Value, json};

use super::{Unobserved, numbers, plane};

/// The numbers of the question that a scene's view names.
fn ask(mut keys: Value) -> impl Fn(&str) -> f64 {
    keys["version"] = json!(1);
    let request = Request { scene: Scene::from_json(&keys.to_string()).unwrap(), is_inspector: true };
    let answer = numbers(&request, &mut plane::Session::default(), &mut Unobserved).unwrap();
    move |path| values::at(&answer, path).and_then(Value::as_f64).unwrap_or(f64::NAN)
}

fn on_square(question: &str, mut keys: Value) -> impl Fn(&str) -> f64 + use<> {
    (keys["lab"], keys["view"]["question"], keys["mesh"]) = (json!("plane"), json!(question), json!({"grid": [8, 8]}));
    keys["domain"] = json!({"outer": {"polygon": [[0, 0], [1, 0], [1, 1], [0, 1]]}});
    ask(keys)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} is not {expected}");
}

#[test]
fn the_mean_of_a_step_is_a_ramp_and_that_of_a_hat_stays_put() {
    let averaged = |function: &str| {
        ask(
            json!({"lab": "line", "study": {"line": {"quotients": {"function": function, "step": 0.01}}}, "view": {"question": "sobolev"}}),
        )
    };
    let step = averaged("if(x < 0.37, 0, 3)");
    assert_near(step("0.0.1"), 30.0, 1e-7);
    assert_near(step("0.3.2"), -0.5, 1e-5);
    assert_near(averaged("1 - |2x - 1|")("0.0.1"), 2.0 * (1.0_f64 - 0.05 / 3.0).sqrt(), 1e-7);
    // |v_ε|₁² grows by ln(4)/4 each time.
    let root = averaged("sqrt(x)");
    assert_near(root("0.3.1").powi(2) - root("0.2.1").powi(2), 4_f64.ln() / 4.0, 1e-3);
}

#[test]
fn the_three_norms_of_the_inverse_are_the_known_ones() {
    let found = ask(
        json!({"lab": "line", "mesh": {"cells": 8}, "equation": {"f": "12 x^2"}, "exact": "x - x^4", "view": {"question": "norms"}}),
    );
    for (row, stability, entries) in
        [(0, 0.125, 1.0), (1, 1.0 / (16.0 * (PI / 16.0).sin()).powi(2), 7_f64.sqrt()), (2, 0.125, 7.0)]
    {
        assert_near(found(&format!("0.{row}.1")), stability, 1e-9);
        assert_near(found(&format!("0.{row}.2")), entries / 32.0, 1e-9);
        assert!(found(&format!("0.{row}.4")) <= found(&format!("0.{row}.3")) * (1.0 + 1e-9));
        assert_near(found(&format!("1.{row}.2")), 2.0 - f64::from(row) / 2.0, 0.01);
    }
}

#[test]
fn the_eigenvalues_on_an_interval_are_those_of_the_tridiagonal_matrices() {
    let found = ask(json!({"lab": "line", "mesh": {"cells": 6}, "view": {"question": "conditioning"}}));
    let cosine = (PI / 6.0).cos();
    for (path, expected) in [
        ("0.0.1", 12.0 * (1.0 - cosine)),
        ("0.0.2", 12.0 * (1.0 + cosine)),
        ("1.0.1", (2.0 - cosine) / 18.0),
        ("1.0.2", (2.0 + cosine) / 18.0),
    ] {
        assert_near(found(path), expected, 1e-6);
    }
    [1.0, -1.0, -2.0]
        .into_iter()
        .zip(1..)
        .for_each(|(power, column)| assert_near(found(&format!("0.last.{column}")), power, 0.01));
}

#[test]
fn the_constants_on_the_space_approach_those_of_the_form() {
    let found = on_square("constants", json!({"element": "P2", "equation": {"A": "3"}}));
    assert_near(found("coercivity"), 3.0 / (1.0 + 0.5 / (PI * PI)), 1e-4);
    assert!(
        (2.99..3.0).contains(&found("continuity"))
            && found("solution_norm") <= found("load_norm") / found("coercivity")
    );
    let inner_product = on_square("constants", json!({"equation": {"c": "1"}}));
    ["coercivity", "continuity"].into_iter().for_each(|path| assert_near(inner_product(path), 1.0, 1e-6));
    assert_near(inner_product("solution_norm"), inner_product("load_norm"), 1e-9);
    // Constant convection adds nothing to a(v, v).
    let drift = on_square("constants", json!({"equation": {"c": "1", "b": ["30", "0"]}}));
    assert!((drift("coercivity") - 1.0).abs() < 1e-6 && (2.0..1.0 + 15.0 / PI).contains(&drift("continuity")));
    assert!(on_square("constants", json!({"equation": {"A": [[1, 0], [0, -0.3]]}}))("coercivity") < 0.0);
}

#[test]
fn a_rule_is_consistent_exactly_where_it_is_exact() {
    let constant = on_square("consistency", json!({}));
    assert!(
        ["vertices", "barycentre", "midpoints", "auto"].iter().all(|rule| constant(&format!("errors.{rule}")) == 0.0)
    );
    // On this grid, the vertex rule misses h⁴/3 of each ∫ (x² + y²) φ, which is h²/3 times the load of f = 1.
    let quadratic = on_square("consistency", json!({"equation": {"f": "x^2 + y^2"}}));
    assert_near(quadratic("errors.vertices"), on_square("constants", json!({}))("load_norm") / 192.0, 1e-9);
    assert_near(quadratic("orders.barycentre"), 2.0, 0.03);
    assert_eq!(quadratic("errors.auto"), 0.0);
}

#[test]
fn a_hanging_node_opens_a_crack_unless_it_is_tied_or_the_function_is_linear() {
    let gap = |inspect: Value| on_square("hanging", json!({"view": {"inspect": inspect}}))("gap");
    assert_near(gap(json!({"hanging": 0.25})), -3.0 / 16.0, 1e-12);
    assert_eq!([gap(json!({"tied": true})), gap(json!({"function": "0.1 + 0.7x - y^2", "hanging": 0.3}))], [0.0; 2]);
}

#[test]
fn six_nodes_on_a_conic_are_not_unisolvent() {
    let with = |nodes: Value| on_square("unisolvence", json!({"view": {"inspect": {"nodes": nodes}}}));
    assert_near(with(Value::Null)("determinant").abs(), 1.0 / 64.0, 1e-12);
    assert_near(with(Value::Null)("greatest"), 1.0, 1e-12);
    let mut nodes = [0.0, 1.0, 2.2, 3.1, 4.0, 5.0_f64].map(|angle| [0.5 + 0.4 * angle.cos(), 0.5 + 0.4 * angle.sin()]);
    assert!(with(json!(nodes))("determinant") == 0.0 && with(json!(nodes))("greatest").is_nan());
    nodes[5] = [0.6, 0.3];
    let found = with(json!(nodes));
    assert_near((found("on_conic.0") - 0.5).hypot(found("on_conic.1") - 0.5), 0.4, 1e-9);
}

#[test]
fn scaling_is_exact_for_a_stretch_along_the_gradient() {
    let found =
        on_square("scaling", json!({"view": {"inspect": {"corners": [[0, 0], [3, 0], [0, 0.5]], "function": "x^2"}}}));
    for order in [0, 1] {
        assert_near(found(&format!("scaling.{order}.0.value")), found(&format!("scaling.{order}.0.bound")), 1e-9);
        assert_near(
            found(&format!("scaling.{order}.1.bound")) / found(&format!("scaling.{order}.1.value")),
            6_f64.powi(order + 1),
            1e-9,
        );
    }
    assert_near(found("scaling.1.0.value"), 18.0 / 2_f64.sqrt(), 1e-9);
}
