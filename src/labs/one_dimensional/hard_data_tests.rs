//! Problems on which a wrong number could pass unnoticed: poles, narrow features, resonance, poor bases and odd units.

use std::f64::consts::PI;

use serde_json::{Value, json};

use super::testing::{assert_near, attempt, warnings};
use crate::Report;
use crate::linalg::vector::noise;

const METHODS: [(&str, f64); 4] = [("FD", 1.0), ("P1", 1.0), ("P2", 2.0), ("P3", 3.0)];
const WEIGHTS: [&str; 4] = ["collocation", "subdomain", "least-squares", "galerkin"];

#[track_caller]
fn solve(lab: &str, keys: Value) -> Report {
    attempt(lab, keys).unwrap()
}

#[test]
fn radial_equations_converge_at_the_usual_order() {
    for (method, degree) in METHODS {
        for (interval, b, left, right, exact) in [
            ([0.0, 1.0], "1/x", "neumann", "dirichlet", "cos(2x)"),
            ([0.0, 2.0], "2/x", "neumann", "neumann", "exp(-x^2)"),
            ([0.0, 1.0], "0.5/x + 1", "neumann", "dirichlet", "cos(2x)"),
            ([1.0, 3.0], "1/(x - 3)", "dirichlet", "neumann", "cos(x - 3)"),
            ([0.0, 3.0], "2/x", "neumann", "dirichlet", "sin(x)/x"),
            ([0.0, PI], "cot(x)", "neumann", "neumann", "cos(x)"),
        ] {
            let report = solve(
                "line",
                json!({"method": method, "interval": interval, "mesh": {"cells": 16}, "study": {"levels": 3},
                    "equation": {"sign": "+", "b": b, "c": -1, "f": "auto"}, "exact": exact,
                    "left": {left: "auto"}, "right": {right: "auto"}}),
            );
            let order = report.number("levels.2.order.l2").unwrap();
            assert!(order > degree + 0.75, "{method}, {b}: order {order}");
            assert_eq!(warnings(&report), [""; 0], "{method}, {b}");
        }
    }
}

#[test]
fn every_lab_solves_a_radial_equation() {
    // u = I₀(2x)/I₀(2)
    let disc = |mut keys: Value| {
        keys["equation"] = json!({"sign": "+", "b": "1/x", "c": -4, "f": 0});
        (keys["left"], keys["right"], keys["probes"]) = (json!({"neumann": 0}), json!({"dirichlet": 1}), json!([0]));
        keys
    };
    for (lab, keys) in [
        ("line", json!({"method": "FD", "mesh": {"cells": 200}})),
        ("line", json!({"method": "P2", "mesh": {"cells": 20}})),
        ("mixed", json!({"mesh": {"cells": 400}})),
        ("residuals", json!({"family": {"polynomial": 8}})),
        (
            "residuals",
            json!({"method": "collocation", "family": {"polynomial": 8}, "points": [0, 0.1, 0.3, 0.4, 0.6, 0.7, 0.9, 1]}),
        ),
    ] {
        let report = solve(lab, disc(keys));
        assert_near(&report, "probes.0", 0.438_676_279_837, 2e-5);
        assert_near(&report, "errors.l2", 0.0, 1e-3);
    }
    assert_eq!(attempt("residuals", disc(json!({"basis": ["1 - x"]}))).unwrap_err().field(), "basis.0");
}

#[test]
fn a_pole_that_leaves_no_unique_solution_is_pointed_out() {
    let with = |b: &str, flux: f64| attempt("line", json!({"equation": {"b": b}, "left": {"neumann": flux}}));
    assert!(with("2/x", 0.0).unwrap().is_singular());
    assert_eq!(with("-1/x", 1.0).unwrap_err().field(), "equation.b");
    assert_eq!(with("-1/x^2", 0.0).unwrap_err().field(), "equation.b");
    assert!(warnings(&solve("line", json!({"equation": {"b": "-1/x"}}))).contains(&"value-at-pole"));
    // In a disc, a source of 2 balances an outflow of 1.
    for (f, expected) in [(2, "up-to-a-constant"), (1, "incompatible-data")] {
        let keys = json!({"equation": {"b": "-1/x", "f": f}, "left": {"neumann": 0}, "right": {"neumann": -1}});
        assert_eq!(warnings(&solve("line", keys)), [expected]);
    }
}

#[test]
fn a_narrow_feature_is_integrated_and_flagged_wherever_it_is() {
    for centre in noise(1).take(12).map(|random| 0.01 + 0.48 * random) {
        let with = |mut keys: Value| {
            (keys["parameters"], keys["probes"]) = (json!({"a": centre, "w": 1e-4}), json!([0.5]));
            let report = solve("line", keys);
            assert_eq!(warnings(&report), ["unresolved-data"], "at {centre}");
            report
        };
        // Linear elements are exact at the nodes, where a point load gives Green's function.
        for f in ["(|x - a| < w/2)/w", "2exp(-(2(x - a)/w)^2)/(w sqrt(pi))"] {
            assert_near(&with(json!({"equation": {"f": f}})), "probes.0", centre / 2.0, 1e-6);
        }
        for (peak, square) in
            [("exp(-((x - a)/w)^2)", (PI / 2.0).sqrt() / 1e-4), ("max(0, 1 - (2(x - a)/w)^2)^2", 512e4 / 105.0)]
        {
            let report = with(json!({"equation": {"f": "auto"}, "exact": peak}));
            assert_near(&report, "errors.h1_seminorm", square.sqrt(), 1e-2 * square.sqrt());
        }
        // The sheet takes half of the drop in u, and u_h does not see it.
        let sheet = with(json!({"equation": {"k": "|x - a| < w/2 ? w : 1", "f": 0}, "right": {"dirichlet": 1}}));
        assert_near(&sheet, "errors.h1_seminorm", 50.0, 0.5);
    }
}

#[test]
fn a_feature_between_all_the_samples_is_found_from_its_formula() {
    for (f, expected) in [
        ("(|x - a| < w/2)/w", 0.15617),
        ("(a < x < a + w)/w", 0.15617),
        ("(heaviside(x - a) - heaviside(x - a - w))/w", 0.15617),
        ("exp(-((x - a)/w)^2)/(w sqrt(pi))", 0.15617),
        ("x exp(-x/w)/w^3", 1.0),
    ] {
        let keys = json!({"parameters": {"a": 0.31234, "w": 1e-7}, "equation": {"f": f}, "probes": [0.5]});
        let report = solve("line", keys);
        assert_near(&report, "probes.0", expected, 1e-3 * expected);
        assert_eq!(warnings(&report), ["unresolved-data"], "{f}");
    }
}

#[test]
fn only_a_mesh_that_is_too_coarse_is_warned_of() {
    let sheet = "|x - 0.3| < 0.001 ? 1e-3 : 1";
    for (keys, expected) in [
        (json!({"equation": {"k": "2 + sin(3x)", "f": "cos(9x)"}}), None),
        (json!({"equation": {"k": "x < 0.3 ? 1 : 100", "f": "x > 0.6"}}), None),
        (json!({"equation": {"k": sheet}, "mesh": {"points": [0, 0.299, 0.301, 1]}}), None),
        (json!({"equation": {"k": sheet}, "method": "FD"}), Some("unresolved-data")),
        (json!({"equation": {"f": "|x - 0.5| < 0.001"}}), Some("unresolved-data")),
        (json!({"equation": {"c": "1e6 (x > 0.9999)"}}), Some("unresolved-data")),
        (json!({"equation": {"f": "sin(200x)"}}), Some("unresolved-data")),
        (json!({"equation": {"f": "(1 - cos(x))/x^2"}}), None),
        (json!({"equation": {"b": "-1/x", "f": "x < 1e-3"}, "left": {"neumann": 0}}), Some("unresolved-data")),
        (json!({"mesh": {"cells": 1}}), Some("no-unknowns")),
        (json!({"mesh": {"cells": 1}, "method": "P2"}), None),
        (json!({"equation": {"k": 1e-4, "b": 1}}), Some("convection-dominated")),
        (json!({"equation": {"k": 1e-2, "b": 1}, "mesh": {"cells": 64}}), None),
        (json!({"equation": {"c": -9.87}, "study": {"errors": false}}), Some("near-singular")),
        (json!({"equation": {"c": -9.997}}), Some("near-singular")),
        (json!({"equation": {"c": -9.5}, "mesh": {"cells": 64}}), None),
        (json!({"equation": {"c": -25}}), None),
    ] {
        assert_eq!(warnings(&solve("line", keys.clone())), expected.as_slice(), "{keys}");
    }
    for lab in ["residuals", "mixed"] {
        assert_eq!(warnings(&solve(lab, json!({"equation": {"f": "|x - 0.3| < 1e-4"}}))), ["unresolved-data"]);
        assert_eq!(warnings(&solve(lab, json!({"equation": {"c": -9.87}}))), ["near-singular"]);
    }
}

#[test]
fn coefficients_are_right_or_left_out() {
    for (method, size) in WEIGHTS.into_iter().flat_map(|method| (1..=12).map(move |size| (method, size))) {
        for [a, b] in [[0.0, 1.0], [1.6, 1.9], [100.0, 101.0]] {
            let basis: Vec<_> = (0..size).map(|n| format!("x^{n} (x - {a})({b} - x)")).collect();
            let keys = json!({"method": method, "interval": [a, b], "equation": {"f": 2}, "basis": basis,
                "probes": [(a + b) / 2.0]});
            let (report, height) = (solve("residuals", keys), (b - a) * (b - a) / 4.0);
            assert_near(&report, "probes.0", height, 1e-4 * height);
            if warnings(&report) == ["ill-conditioned-basis"] {
                assert!(
                    report.get("coefficients").is_none() && size > 2 && (a > 0.0 || size > 10),
                    "{method} {size} {a}"
                );
            } else {
                assert_near(&report, "coefficients.0", 1.0, 5e-3);
            }
        }
    }
}

#[test]
fn a_basis_whose_integrals_are_infinite_is_refused() {
    for (phi, refused) in [
        ("sqrt(x)(1 - x)", [true; 4]),
        ("(1e3x + sqrt(x))(1 - x)", [true; 4]),
        ("x^0.75 (1 - x)", [false, true, true, false]),
        ("x^1.5 (1 - x)", [false, false, true, false]),
        ("x^2.5 (1 - x)", [false; 4]),
        ("max(0, 1 - 1e4|x - 0.31|)", [true, true, true, false]),
    ] {
        let found = WEIGHTS.map(|method| attempt("residuals", json!({"method": method, "basis": [phi]})).is_err());
        assert_eq!(found, refused, "{phi}");
    }
}

/// With x = L t, the coefficients scale as K, K/L and K/L², and u as U.
#[test]
fn other_units_give_the_same_answer_or_a_warning() {
    let mut random = noise(2);
    let mut pick = |count: usize| (random.next().unwrap() * count as f64) as usize;
    let ends = [
        json!({"dirichlet": "U"}),
        json!({"neumann": "K U/L"}),
        json!({"neumann": 0}),
        json!({"robin": {"alpha": "2K/L", "g": "3K U/L"}}),
    ];
    let methods = [
        ("line", "method", "FD"),
        ("line", "method", "P1"),
        ("line", "method", "P2"),
        ("line", "method", "P3"),
        ("mixed", "pair", "P1-P0"),
        ("residuals", "method", "galerkin"),
    ];
    let mut failures = Vec::new();
    for _ in 0..150 {
        let ((lab, key, method), contrast) = (methods[pick(6)], 10_f64.powi(pick(27) as i32 - 13));
        let k = ["K", "K(1 + x/L)", "K(x < 0.5L ? 1 : C)", "K(|x/L - 0.5| < 0.25 ? C : 1)"][pick(4)];
        let (b, c) = (["0", "0", "3K/L"][pick(3)], ["0", "5K/L^2", "-2K/L^2"][pick(3)]);
        let f = ["1", "sin(3x/L)", "1e3 (|x/L - 0.3| < 1e-3)"][pick(3)];
        let (left, right) = (&ends[pick(4)], &ends[pick(4)]);
        let scene = |[length, stiffness, height]: [f64; 3]| {
            json!({key: method, "parameters": {"L": length, "K": stiffness, "U": height, "C": contrast},
                "interval": [0, length], "equation": {"k": k, "b": b, "c": c, "f": format!("K U/L^2 * ({f})")},
                "left": left, "right": right, "probes": [0.4 * length]})
        };
        let units = [(); 3].map(|()| 10_f64.powf(pick(181) as f64 / 10.0 - 9.0));
        let (plain, scaled) = (solve(lab, scene([1.0; 3])), solve(lab, scene(units)));
        let [length, _, height] = units;
        let size = plain.number("u.l2").unwrap_or(0.0);
        let agrees = |(path, unit): (&str, f64)| match (plain.number(path), scaled.number(path)) {
            (Some(plain), Some(scaled)) => (scaled / unit - plain).abs() <= 1e-3 * plain.abs() + 1e-6 * size,
            (plain, scaled) => plain == scaled,
        };
        let l2_unit = height * length.sqrt();
        let is_same = [("probes.0", height), ("u.l2", l2_unit), ("errors.l2", l2_unit)].into_iter().all(agrees);
        let is_warned =
            [&plain, &scaled].iter().any(|report| warnings(report).iter().any(|&code| code != "unresolved-data"));
        if !is_same && !is_warned {
            failures.push(format!("{lab} {}", scene(units)));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_contrast_of_thirteen_orders_is_solved() {
    for (method, _) in METHODS {
        for (k, middle) in
            [("x < 0.5 ? 1 : 1e13", 1.0), ("x < 0.5 ? 1 : 1e-13", 0.0), ("|x - 0.5| < 0.25 ? 1e13 : 1", 0.5)]
        {
            let keys =
                json!({"method": method, "equation": {"k": k, "f": 0}, "right": {"dirichlet": 1}, "probes": [0.5]});
            let report = solve("line", keys);
            assert_near(&report, "probes.0", middle, 1e-6);
            assert_near(&report, "errors.l2", 0.0, 1e-9);
        }
    }
}

#[test]
fn a_false_exact_solution_hides_neither_at_the_midpoint_nor_under_a_large_constant() {
    for keys in [
        json!({"equation": {"f": "0"}, "exact": "min(x, 1 - x)"}),
        json!({"interval": [-1, 1], "equation": {"f": "auto"}, "exact": "1 - |x|"}),
        json!({"equation": {"f": "0"}, "exact": "if(x < 0.5, 0, 1)", "right": {"dirichlet": "1"}}),
        json!({"equation": {"k": "if(x < 0.5, 1, 10)", "f": "0"}, "exact": "x", "right": {"dirichlet": "1"}}),
        json!({"equation": {"f": "0"}, "exact": "101325 + 10x", "left": {"dirichlet": "101325"}, "right": {"dirichlet": "101330"}}),
    ] {
        assert!(warnings(&solve("line", keys.clone())).contains(&"exact-mismatch"), "{keys}");
    }
}

#[test]
fn a_coefficient_that_vanishes_at_an_end_is_no_narrow_feature() {
    for (k, cells) in [("x", 1000), ("x^2", 8)] {
        let report =
            solve("line", json!({"equation": {"k": k, "f": k}, "left": {"neumann": "0"}, "mesh": {"cells": cells}}));
        assert!(!warnings(&report).contains(&"unresolved-data"), "{k}");
    }
}

#[test]
fn a_study_keeps_the_levels_that_are_within_the_limit() {
    let report = solve("line", json!({"mesh": {"cells": 300_000}, "study": {"levels": 12, "errors": false}}));
    assert!(report.number("levels.1.unknowns").is_some() && report.number("levels.2.unknowns").is_none());
    assert_eq!(warnings(&report), ["too-large"]);
}

/// With −u″ + b u′ = 1, u′(0) = 0 and u(1) = 0, u(0) = (eᵇ − 1 − b)/b².
#[test]
fn exponential_growth_upstream_is_right_or_flagged() {
    for (method, _) in METHODS {
        for (b, cells) in [(3.0, 8), (14.0, 8), (14.0, 20), (14.0, 100), (14.0, 3)] {
            let keys = json!({"method": method, "equation": {"b": b}, "left": {"neumann": "0"}, "mesh": {"cells": cells}, "probes": [0]});
            let report = solve("line", keys);
            let ratio = report.number("probes.0").unwrap() * b * b / (f64::exp(b) - 1.0 - b);
            let is_flagged = warnings(&report).contains(&"convection-dominated");
            assert!(
                if is_flagged { (ratio - 1.0).abs() > 0.1 } else { (ratio - 1.0).abs() < 0.4 },
                "{method}, {b}, {cells}: {ratio}"
            );
        }
    }
}
