use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::Report;
use crate::labs::one_dimensional::testing::{assert_near, attempt, warnings};

const METHODS: [(&str, f64); 4] = [("FD", 1.0), ("P1", 1.0), ("P2", 2.0), ("P3", 3.0)];

fn solve(keys: Value) -> Report {
    attempt("line", keys).unwrap()
}

#[test]
fn every_method_has_its_order_with_every_sign_and_end() {
    let ends =
        [json!({"dirichlet": "auto"}), json!({"neumann": "auto"}), json!({"robin": {"alpha": "2+x", "g": "auto"}})];
    let points: Vec<f64> = (0..=8).map(|i| 1.0 + (f64::from(i) / 8.0).powf(1.4)).collect();
    for (method, degree) in METHODS {
        for (i, left) in ends.iter().enumerate() {
            for (sign, c, right) in [("-", "1+x", &ends[(i + 1) % 3]), ("+", "-2", left)] {
                let report = solve(json!({
                    "method": method, "mesh": {"points": points}, "study": {"levels": 4}, "left": left, "right": right,
                    "equation": {"sign": sign, "k": "1+x^2", "b": "cos(x)", "c": c, "f": "auto"}, "exact": "exp(x) sin(3x)",
                }));
                assert_near(&report, "levels.3.order.l2", degree + 1.0, 0.08);
                assert_near(&report, "levels.3.order.h1_seminorm", degree, 0.08);
                assert_eq!(warnings(&report), [""; 0]);
            }
        }
    }
}

#[test]
fn the_normal_points_outwards_under_either_sign() {
    for (sign, f) in [("-", "-4"), ("+", "4")] {
        let report = solve(json!({"method": "FD", "interval": [1, 2], "equation": {"sign": sign, "k": 2, "f": f},
            "left": {"neumann": -4}, "right": {"robin": {"alpha": 3, "g": 20}}, "probes": [1, 2]}));
        assert_near(&report, "probes.0", 1.0, 1e-13);
        assert_near(&report, "probes.1", 4.0, 1e-13);
    }
}

#[test]
fn the_reference_measures_what_the_exact_solution_does() {
    for (equation, exact) in [
        (json!({"f": "π² sin(πx)"}), "sin(πx)"),
        (json!({"k": "1e-4", "b": "1"}), "x - exp(1e4 (x-1))"),
        (json!({"k": "1e-7", "b": "-1"}), "1 - x - exp(-1e7 x)"),
        (json!({"f": "3/16 x^(-5/4)"}), "x^(3/4) - x"),
    ] {
        let scene = json!({"method": "P3", "equation": equation, "mesh": {"cells": 40}});
        let mut with_exact = scene.clone();
        with_exact["exact"] = exact.into();
        let (found, known) = (solve(scene), solve(with_exact));
        assert_eq!(found.get("errors.against").unwrap(), "reference", "{exact}");
        for norm in ["errors.l2", "errors.h1_seminorm"] {
            assert_near(&found, norm, known.number(norm).unwrap(), 1e-4 * known.number(norm).unwrap());
        }
    }
}

#[test]
fn a_jump_in_k_costs_order_unless_a_node_is_on_it() {
    let layered = |mesh: Value| {
        solve(json!({"equation": {"k": "if(x < 1/3, 1, 10)", "f": 0}, "right": {"dirichlet": 1}, "mesh": mesh,
            "probes": [1.0 / 3.0], "study": {"levels": 3}}))
    };
    assert_near(&layered(json!({"cells": 3})), "probes.0", 5.0 / 6.0, 1e-10);
    assert_near(&layered(json!({"cells": 64})), "levels.2.order.h1_seminorm", 0.5, 0.5);
    assert!(layered(json!({"cells": 64})).number("errors.h1_seminorm").unwrap() > 0.05);
}

#[test]
fn a_hundred_thousand_cubic_cells_keep_their_digits() {
    let report = solve(json!({"method": "P3", "mesh": {"cells": 100_000}, "right": {"neumann": 0}, "probes": [1],
        "equation": {"k": "if(x < 1/2, 1, 1e6)"}, "study": {"errors": false}}));
    assert_near(&report, "probes.0", 0.375 + 0.125e-6, 1e-10);
}

#[test]
fn pure_neumann_data_are_checked_for_balance() {
    for (method, _) in METHODS {
        let with = |equation: Value| {
            solve(
                json!({"method": method, "equation": equation, "left": {"neumann": "auto"}, "right": {"neumann": "auto"},
                "exact": "5 + exp(x)", "mesh": {"cells": 32}}),
            )
        };
        for b in [0, 30, -30] {
            let balanced = with(json!({"f": "auto", "b": b}));
            assert_eq!(warnings(&balanced), ["up-to-a-constant"]);
            assert_near(&balanced, "u.integral", 0.0, 1e-12);
            assert_near(&balanced, "errors.l2", 0.0, 3e-3);
        }
        let unbalanced = with(json!({}));
        assert!(unbalanced.is_singular() && warnings(&unbalanced).contains(&"incompatible-data"));
    }
}

#[test]
fn resonance_is_singular_and_its_neighbourhood_is_not() {
    let with = |method: &str, c: &str| solve(json!({"method": method, "equation": {"c": c}, "mesh": {"cells": 16}}));
    for (method, _) in METHODS {
        assert_eq!(warnings(&with(method, "-4π²")), ["resonance"]);
        assert!(with(method, "-π²").is_singular() && !with(method, "-9.8696").is_singular());
    }
    assert_eq!(warnings(&with("FD", "-1024 sin(π/32)^2")), ["singular"]);
    let robin = solve(json!({"right": {"robin": {"alpha": -1, "g": 0}}}));
    assert!(robin.is_singular() && robin.get("u").is_none());
}

#[test]
fn a_k_that_changes_sign_is_solved_and_flagged() {
    let report =
        solve(json!({"equation": {"k": "if(x < 1/4, -1, 1)", "f": 0}, "right": {"dirichlet": 1}, "probes": [0.25]}));
    assert_near(&report, "probes.0", -0.5, 1e-10);
    assert_near(&report, "ellipticity", -1.0, 0.0);
    assert_eq!(warnings(&report), ["not-elliptic"]);
    assert!(solve(json!({"equation": {"k": "sign(x - 1/2)"}})).is_singular());
    assert!(solve(json!({"equation": {"k": 0}})).is_singular());
    assert_near(&solve(json!({"equation": {"k": "-2-x"}})), "ellipticity", 2.0, 1e-15);
    assert_near(&solve(json!({"equation": {"k": "(x-0.3701)^2"}})), "ellipticity", 0.0, 0.0);
}

#[test]
fn laxs_bound_is_attained_when_the_fourth_derivative_is_constant() {
    let report = solve(json!({"method": "FD", "equation": {"f": "12x^2"}}));
    for path in ["errors.max_nodal", "lax.bound", "lax.a_priori"] {
        assert_near(&report, path, 24.0 / 96.0 / 64.0, 1e-12);
    }
}

#[test]
fn the_interpolation_and_cea_bounds_hold() {
    let report = solve(
        json!({"equation": {"k": "1+9x", "f": "auto"}, "exact": "x(1-x)", "study": {"line": {"bounds": true, "contrast": true}}}),
    );
    assert_near(&report, "approximation.interpolation.h1_seminorm", 0.125 / 3_f64.sqrt(), 1e-13);
    assert_near(&report, "approximation.interpolation_bound.l2", 2.0 / 64.0, 1e-13);
    assert_near(&report, "approximation.cea.constant", 10.0, 1e-13);
    assert_near(&report, "approximation.cea.constant_h1", 20.0, 1e-13);
    assert_near(&report, "contrast.4.error", report.number("errors.h1_seminorm").unwrap(), 1e-10);
    for point in report.get("contrast").unwrap().as_array().unwrap() {
        let [interpolation, error, bound] = ["interpolation", "error", "bound"].map(|key| point[key].as_f64().unwrap());
        assert!(interpolation <= error + 1e-12 && error <= bound + 1e-12, "{point}");
    }
}

#[test]
fn a_nudge_raises_the_energy_and_breaks_orthogonality() {
    let report = solve(json!({"mesh": {"cells": 4}, "study": {"line": {"nudges": [{"at": 0.5, "by": 0.1}]}}}));
    let least = -1.0 / 24.0 + 1.0 / 384.0;
    assert_near(&report, "minimum.exact", -1.0 / 24.0, 1e-13);
    assert_near(&report, "minimum.galerkin.energy", least, 1e-13);
    assert_near(&report, "minimum.galerkin.orthogonality", 0.0, 1e-13);
    assert_near(&report, "minimum.nudged.energy", least + 0.04, 1e-13);
    assert_near(&report, "minimum.nudged.orthogonality", 0.8, 1e-12);
}

#[test]
fn the_quotients_of_a_cubic_are_known() {
    let report = solve(json!({"study": {"line": {"quotients": {"function": "x^3", "at": 1, "step": 0.5}}}}));
    for (name, error) in [("forward", 1.75), ("backward", 1.25), ("central", 0.25), ("second", 0.0)] {
        assert_near(&report, &format!("quotients.{name}.error"), error, 1e-14);
    }
}

#[test]
fn a_quotient_is_compared_only_with_a_derivative_that_exists() {
    for (function, at, expected) in [
        ("sign(x)", 0.0, [None, None]),
        ("|x - 2|", 2.0, [None, None]),
        ("x|x|", 0.0, [Some(0.0), None]),
        ("|x|^3", 0.0, [Some(0.0), Some(0.0)]),
        ("x|x|", -0.25, [Some(0.5), Some(-2.0)]),
        ("if(x < 1, x^2, 2x - 1)", 1.0, [Some(2.0), None]),
    ] {
        let report = solve(json!({"study": {"line": {"quotients": {"function": function, "at": at, "step": 0.5}}}}));
        let found = ["central", "second"].map(|name| report.number(&format!("quotients.{name}.derivative")));
        assert_eq!(found, expected, "{function}");
    }
}

#[test]
fn the_matrix_and_its_spectrum_are_the_textbooks() {
    let report = solve(json!({"equation": {"sign": "+"}, "study": {"spectrum": true, "line": {"system": true}}}));
    assert_near(&report, "linear_system.matrix.1.0", -8.0, 1e-12);
    assert_near(&report, "linear_system.load.1", -0.125, 1e-14);
    assert_near(&report, "spectrum.condition", (PI / 16.0).tan().powi(-2), 1e-6);
}

#[test]
fn a_wrong_exact_solution_is_pointed_out() {
    for keys in [
        json!({"exact": "sin(πx)"}),
        json!({"exact": "cos(x)", "equation": {"f": "auto"}}),
        json!({"exact": "sin(πx)", "equation": {"k": "1 + (x > 0.3)", "f": "auto"}}),
    ] {
        assert_eq!(warnings(&solve(keys)), ["exact-mismatch"]);
    }
}

#[test]
fn an_infinite_norm_is_left_out() {
    let report = solve(json!({"exact": "sqrt(x) - x", "equation": {"f": "auto"}}));
    assert_eq!(warnings(&report), ["infinite-energy"]);
    assert!(report.get("errors.l2").is_some() && report.get("errors.h1_seminorm").is_none());
}

#[test]
fn bad_input_is_refused_by_name() {
    for (keys, field) in [
        (json!({"interval": [1, 1]}), "interval"),
        (json!({"interval": [0, 1e300]}), "interval"),
        (json!({"mesh": {"cells": 0}}), "mesh.cells"),
        (json!({"mesh": {"cells": 4_000_000_000_u32}}), "mesh.cells"),
        (json!({"mesh": {"refine": 4000}}), "mesh.refine"),
        (json!({"mesh": {"points": [0, 0.6, 0.5, 1]}}), "mesh.points.2"),
        (json!({"interval": [0, 2], "mesh": {"points": [0, 0.5, 1]}}), "mesh.points"),
        (json!({"probes": [0.5, 2]}), "probes.1"),
        (json!({"equation": {"f": "auto"}}), "equation.f"),
        (json!({"equation": {"f": "sqrt(x - 1/2)"}}), "equation.f"),
        (json!({"equation": {"c": "1/(x - 0.3701)"}}), "equation.c"),
        (json!({"equation": {"k": "y"}}), "equation.k"),
        (json!({"left": {"dirichlet": "1/x"}}), "left.dirichlet"),
    ] {
        assert_eq!(attempt("line", keys).unwrap_err().field(), field);
    }
}
