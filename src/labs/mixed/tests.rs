use std::f64::consts::PI;

use common::figure::{Figure, Sheet};
use common::message::Language;
use serde_json::{Value, json};

use crate::Report;
use crate::labs::one_dimensional::testing::{assert_near, attempt, scene, warnings};
use crate::labs::{main_figures, side_figures};

fn solve(keys: Value) -> Report {
    attempt("mixed", keys).unwrap()
}

#[test]
fn the_stable_pair_converges_with_every_sign_and_end() {
    let ends = [json!({"dirichlet": "auto"}), json!({"neumann": "auto"}), json!({"robin": {"alpha": 2, "g": "auto"}})];
    for (i, (sign, c)) in (0..9).flat_map(|i| [(i, ("-", "0")), (i, ("+", "-1-x"))]) {
        let report =
            solve(json!({"interval": [1, 2], "left": ends[i / 3], "right": ends[i % 3], "study": {"levels": 4},
            "equation": {"sign": sign, "k": "1+x^2", "b": "x", "c": c, "f": "auto"}, "exact": "exp(x) sin(3x)"}));
        assert_near(&report, "levels.3.order.l2", 1.0, 0.05);
        assert_near(&report, "levels.3.order.flux_l2", 2.0, 0.05);
    }
}

#[test]
fn equal_orders_have_the_sawtooth_in_their_kernel_on_any_mesh() {
    let report = solve(json!({"pair": "P1-P1", "mesh": {"points": [0, 0.1, 0.45, 0.5, 1]}, "equation": {"k": "1+x"}}));
    assert!(report.is_singular() && report.get("u").is_none() && warnings(&report) == ["sawtooth"]);
    assert_near(&report, "kernel_dimension", 1.0, 0.0);
    assert_near(&report, "sawtooth_load", 0.0, 0.0);
    let general = solve(json!({"pair": "P1-P1", "equation": {"f": "exp(x)"}, "study": {"levels": 3}}));
    assert!(general.number("sawtooth_load").unwrap() > 1e-4);
    assert_near(&general, "levels.2.order.flux_l2", 2.0, 0.1);
    let floating = solve(json!({"pair": "P1-P1", "left": {"neumann": -0.5}, "right": {"neumann": -0.5}}));
    assert_near(&floating, "kernel_dimension", 2.0, 0.0);
    assert_near(&floating, "errors.flux_l2", 0.0, 1e-11);
    assert!(!solve(json!({"pair": "P1-P1", "equation": {"c": 1}})).is_singular());
}

#[test]
fn a_quadratic_flux_gives_a_sixth_of_the_solution() {
    assert_near(&solve(json!({"pair": "P2-P0", "mesh": {"cells": 128}})), "u.max", 0.020836, 1e-6);
    let variable =
        solve(json!({"pair": "P2-P0", "mesh": {"cells": 2000}, "equation": {"k": "1e9 (1+x)", "f": "exp(x)"}}));
    assert_near(&variable, "height_ratio", 1.0 / 6.0, 1e-5);
}

#[test]
fn each_failing_pair_fails_a_different_condition() {
    let with = |pair| solve(json!({"pair": pair, "mesh": {"cells": 32}, "study": {"line": {"inf_sup": true}}}));
    let continuous = PI / PI.hypot(1.0);
    for (pair, beta, alpha) in
        [("P1-P0", continuous, 1.0), ("P1-P1", 0.0, 1.0), ("P2-P0", continuous, 1.0 / 60.0 / 1024.0)]
    {
        assert_near(&with(pair), "inf_sup", beta, 1e-3);
        assert_near(&with(pair), "kernel_coercivity", alpha, 1e-2 * alpha);
    }
    assert_eq!(warnings(&solve(json!({"mesh": {"cells": 500}, "study": {"line": {"inf_sup": true}}}))), ["too-large"]);
}

/// The main figures with their hint, and then the side figures.
fn shown(question: &str, mut keys: Value) -> (Sheet, Vec<Figure>) {
    keys["view"] = json!({"question": question});
    let scene = scene("mixed", keys);
    (main_figures(&scene).unwrap().1, side_figures(&scene).unwrap().figures)
}

#[test]
fn no_curve_is_drawn_where_there_is_no_solution() {
    for (keys, has_solutions) in [
        (json!({}), true),
        (json!({"equation": {"f": "exp(x)"}}), false),
        (json!({"equation": {"f": "sin(πx)"}, "mesh": {"cells": 9}}), true),
        (json!({"equation": {"f": "exp(x)", "b": "1"}}), false),
        (json!({"right": {"neumann": "0"}}), true),
        (json!({"equation": {"f": "0", "b": "1"}, "left": {"dirichlet": 1}, "right": {"dirichlet": 1}}), true),
    ] {
        let (sheet, _) = shown("sawtooth", keys.clone());
        assert_eq!([matches!(sheet.figures[0], Figure::Chart(_)), sheet.has_sawtooth], [has_solutions; 2], "{keys}");
    }
}

#[test]
fn the_verdict_on_each_pair_follows_the_data() {
    let verdicts = |keys| {
        let Figure::Table(table) = shown("pairs", keys).1.remove(1) else { panic!("a table") };
        let cells = table.rows.iter().flat_map(|row| &row[1..]);
        cells.map(|cell| cell.text(Language::English)).collect::<Vec<_>>()
    };
    let stalls = "error stays";
    assert_eq!(verdicts(json!({})), ["converges", "exact", "not unique", "exact", stalls, stalls]);
    assert_eq!(
        verdicts(json!({"equation": {"f": "exp(x)"}}))[..4],
        ["converges", "converges", "no solution", "no solution"]
    );
    assert_eq!(verdicts(json!({"equation": {"c": 1}}))[2..4], ["converges"; 2]);
    assert_eq!(verdicts(json!({"equation": {"f": 0}, "right": {"dirichlet": 1}}))[4..], ["converges", stalls]);
}

#[test]
fn a_sixth_is_claimed_only_where_it_is_the_limit() {
    let auto = json!({"dirichlet": "auto"});
    for keys in [
        json!({}),
        json!({"exact": "sin(πx)", "equation": {"f": "auto", "k": "1 + x"}, "left": auto, "right": auto}),
        json!({"equation": {"c": 10}}),
        json!({"equation": {"b": 3}}),
        json!({"right": {"dirichlet": 1}}),
    ] {
        let is_claimed = shown("sixth", keys.clone()).1[0] == Figure::Note("mixed.note.sixth".into());
        let mut fine = keys.clone();
        (fine["pair"], fine["mesh"]) = (json!("P2-P0"), json!({"cells": 1000}));
        assert_eq!(is_claimed, (6.0 * solve(fine).number("height_ratio").unwrap() - 1.0).abs() < 1e-3, "{keys}");
    }
}
