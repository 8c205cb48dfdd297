use std::f64::consts::PI;

use common::figure::Cell;
use common::report::{Norm, Report, figures};
use serde_json::{Value, json};

use crate::labs::Unobserved;
use crate::labs::plane::Session;
use crate::labs::plane::tests::{attempt, disc, example, l_shape, scene, with};

fn solve(keys: Value) -> Report {
    let report = attempt(keys).unwrap();
    assert!(report.to_value().is_some());
    report
}

fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} against {expected}");
}

fn exact(u: &str) -> Value {
    json!({"exact": u, "equation": {"f": "auto"}, "boundary": [{"on": "all", "dirichlet": "auto"}]})
}

/// Checks the first reason and the predicted orders in L² and H¹, where 0 stands for none.
fn predicted(keys: &Value, code: &str, orders: [f64; 2]) -> bool {
    let prediction = solve(with(keys.clone(), json!({"study": {"prediction": true, "errors": false}}))).prediction;
    let prediction = prediction.unwrap();
    assert_eq!(prediction.reasons[0].code, code, "{keys}");
    for (norm, order) in [Norm::L2, Norm::H1Seminorm].into_iter().zip(orders) {
        assert!((prediction.order.get(norm).unwrap_or(0.0) - order).abs() < 0.01, "{keys}: {prediction:?}");
    }
    prediction.certain
}

/// Also checks that the method really shows those orders.
fn observed(keys: Value, code: &str, orders: [f64; 2]) {
    assert!(predicted(&keys, code, orders), "{keys}");
    let report = solve(with(keys.clone(), json!({"study": {"levels": 3}})));
    let seen = [Norm::L2, Norm::H1Seminorm].map(|norm| report.levels[2].order_in(norm).unwrap());
    assert!((0..2).all(|i| (seen[i] - orders[i]).abs() < 0.2), "{keys}: {seen:?}");
}

#[test]
fn a_smooth_solution_has_the_full_order_even_at_a_re_entrant_corner() {
    for (element, k) in [("P1", 1.0), ("P2", 2.0), ("P3", 3.0), ("CR", 1.0)] {
        let keys = json!({"element": element, "domain": l_shape(), "mesh": {"size": 0.5}});
        observed(with(exact("sin(2x + y)"), keys), "smooth", [k + 1.0, k]);
    }
    assert!(predicted(&exact("tanh(200(x - 0.4))"), "smooth", [2.0, 1.0]));
    assert!(predicted(&with(exact("r^4"), json!({"element": "P3"})), "smooth", [4.0, 3.0]));
}

#[test]
fn corners_limit_the_order_by_their_angle_and_their_conditions() {
    let l = json!({"domain": l_shape(), "mesh": {"size": 0.5}, "element": "P2"});
    assert!(predicted(&l, "re-entrant-corner", [4.0 / 3.0, 2.0 / 3.0]));
    observed(with(l.clone(), exact("r^(2/3) sin(2θ/3)")), "re-entrant-corner", [4.0 / 3.0, 2.0 / 3.0]);
    let insulated = json!({"boundary": [{"on": "outer.2", "neumann": 0}]});
    assert!(predicted(&with(l, insulated), "mixed-corner", [2.0 / 3.0, 1.0 / 3.0]));

    observed(json!({"element": "P3", "mesh": {"grid": [2, 2]}}), "logarithm", [3.0, 2.0]);
    assert!(predicted(&json!({"element": "P3", "equation": {"f": "sin(πx) sin(πy)"}}), "regular", [4.0, 3.0]));
    let side =
        |g| json!({"element": "P2", "equation": {"f": "xy(1-x)(1-y)"}, "boundary": [{"on": "outer.1", "neumann": g}]});
    assert!(predicted(&side(0), "regular", [3.0, 2.0]));
    assert!(!predicted(&side(1), "possible-logarithm", [2.0, 1.0]));
    predicted(&json!({"boundary": [{"on": "outer.3", "dirichlet": 1}]}), "boundary-jump", [1.0, 0.0]);
}

#[test]
fn the_diffusion_matrix_changes_a_corner() {
    // A turns two right angles into 120°.
    observed(json!({"element": "P2", "equation": {"A": [[1, 0.5], [0.5, 1]]}}), "corner", [2.5, 1.5]);
    // This u has u = 0 on y = 0 and u_x + u_y = 0 on x = 0. The adjoint problem has the exponent 3/2.
    let boundary = json!([{"on": "all", "dirichlet": "auto"}, {"on": "outer.4", "neumann": 0}]);
    let oblique = json!({"equation": {"A": [[1, 1], [-1, 1]], "f": 0}, "boundary": boundary});
    observed(with(exact("r^(1/2) sin(θ/2)"), oblique), "mixed-corner", [1.5, 0.5]);
}

#[test]
fn straight_edges_and_a_poor_load_rule_cost_order() {
    let round = json!({"domain": disc(), "mesh": {"size": 0.5}, "element": "P3", "edges": "straight"});
    let round = with(exact("cos(πr^2/2)"), round);
    observed(with(round.clone(), json!({"boundary": []})), "straight-edges", [2.0, 1.5]);
    observed(round, "smooth", [4.0, 3.0]);
    for (element, rule) in [("P2", "vertices"), ("P2", "barycentre"), ("P3", "midpoints")] {
        observed(with(exact("sin(2x + y)"), json!({"element": element, "quadrature": rule})), "load-rule", [2.0, 1.0]);
    }
    observed(with(exact("sin(2x + y)"), json!({"element": "P2", "quadrature": "midpoints"})), "smooth", [3.0, 2.0]);
}

#[test]
fn jumps_and_rough_solutions_are_found() {
    let layers = |at: &str| {
        let u = format!("cos(y) if(x < {at}, x - {at}, (x - {at})/10)");
        with(exact(&u), json!({"equation": {"A": format!("if(x < {at}, 1, 10)"), "f": "auto"}}))
    };
    observed(layers("0.5"), "smooth", [2.0, 1.0]);
    let later = solve(with(layers("0.25"), json!({"study": {"prediction": true, "levels": 2}})));
    assert_eq!(later.prediction.unwrap().reasons[0].code, "smooth");
    assert!(predicted(&layers("0.47"), "interface", [1.0, 0.5]));
    assert!(!predicted(&json!({"equation": {"A": "if(x < 0.5, 1, 10)"}}), "fitted-jump", [2.0, 1.0]));
    assert!(!predicted(&json!({"equation": {"f": "x < 0.47"}}), "jump-in-source", [1.0, 1.0]));
    assert!(!predicted(&with(exact("x^1.25"), json!({})), "rough-solution", [1.5, 0.75]));
    let cone = json!({"domain": disc(), "mesh": {"size": 0.3}, "element": "P3"});
    assert!(predicted(&with(exact("r^2.5"), cone), "singular-point", [3.5, 2.5]));
}

#[test]
fn no_order_is_predicted_without_grounds() {
    predicted(&json!({"equation": {"A": [[1, 0], [0, -2]]}}), "not-elliptic", [0.0; 2]);
    predicted(&json!({"element": "CR", "edge_node": 0.3}), "inconsistent", [0.0; 2]);
    for wrong in [json!({"equation": {"f": 1}}), json!({"boundary": []}), json!({"exact": "|x - 0.5|"})] {
        predicted(&with(exact("e^x"), wrong), "not-a-solution", [0.0; 2]);
    }
}

#[test]
fn a_departure_from_the_prediction_is_explained() {
    let last = |keys: Value| {
        let report = solve(with(keys, json!({"study": {"prediction": true, "levels": 2}})));
        report.prediction.unwrap().reasons.pop().unwrap().code
    };
    assert_eq!(last(exact("sin(2x + y)")), "smooth");
    assert_eq!(last(exact("1 + x - y")), "round-off");
    assert_eq!(last(exact("sin(40x) sin(40y)")), "slower");
    assert_eq!(last(with(exact("e^(200(x - 1))"), json!({"equation": {"b": [200, 0], "f": 0}}))), "convection");
}

fn cea(keys: Value) -> Report {
    solve(with(with(exact("sin(πx) sin(πy)"), json!({"boundary": [], "study": {"cea": true, "levels": 2}})), keys))
}

#[test]
fn for_the_laplacian_galerkin_is_best_and_the_energy_falls_to_its_minimum() {
    let report = cea(json!({}));
    let [coarse, fine] = [0, 1].map(|level| report.levels[level].cea.clone().unwrap());
    assert_near(fine.constant.unwrap(), 1.0, 1e-12);
    assert_near(fine.best.unwrap(), report.levels[1].error(Norm::H1Seminorm).unwrap(), 1e-8);
    assert!(fine.best < fine.interpolation && fine.energy < coarse.energy);
    assert_near(fine.least_energy.unwrap(), -PI * PI / 4.0, 1e-5);
}

#[test]
fn the_bound_of_cea_holds_or_is_withheld() {
    let poincare = 1.0 / (PI * 2_f64.sqrt());
    for (equation, constant) in [
        (json!({"A": "1 + 9x"}), 10.0),
        (json!({"A": [[1, 2], [-2, 1]]}), 5_f64.sqrt()),
        (json!({"b": [30, 40], "c": -5}), (1.0 + poincare * (50.0 + 5.0 * poincare)) / (1.0 - 5.0 * poincare.powi(2))),
    ] {
        let report = cea(json!({"equation": with(equation, json!({"f": "auto"}))}));
        let (error, found) = (report.error(Norm::H1Seminorm), report.cea.unwrap());
        assert_near(found.constant.unwrap(), constant, 1e-6);
        assert!(found.best.unwrap() <= error.unwrap() + 1e-12 && error <= found.bound);
    }
    let reacting = json!({"equation": {"c": 1, "f": "auto"}});
    for (keys, code) in [
        (json!({"element": "CR"}), "non-conforming"),
        (json!({"equation": {"c": -30, "f": "auto"}}), "not-coercive"),
        (json!({"domain": disc(), "mesh": {"size": 0.5}, "exact": "1 - r^2"}), "curved-boundary"),
        (json!({"quadrature": "vertices"}), "load-rule"),
        (json!({"equation": {"f": 1}}), "not-a-solution"),
        (with(exact("e^x"), reacting.clone()), "boundary-data"),
        (with(reacting, json!({"boundary": [{"on": "all", "neumann": "auto"}]})), "unknown-constant"),
    ] {
        let found = cea(keys).cea.unwrap();
        assert_eq!((found.withheld.unwrap().code.as_str(), found.bound), (code, None));
    }
}

#[test]
fn the_grid_has_its_known_spectrum_and_slopes() {
    let report =
        solve(json!({"mesh": {"grid": [8, 8]}, "study": {"conditioning": true, "levels": 3, "errors": false}}));
    let found = report.levels[2].conditioning.clone().unwrap();
    let angle = PI / 64.0;
    assert_near(found.stiffness.min.unwrap(), 8.0 * angle.sin().powi(2), 1e-9);
    assert_near(found.stiffness.condition.unwrap(), angle.tan().powi(-2), 1e-3);
    // The symbol of the mass matrix runs from h²/4 to h².
    assert_near(found.mass.condition.unwrap(), 4.0, 0.06);
    assert_near(found.inverse_inequality.unwrap(), (2.0 * (12.0 + 8.0 * 3_f64.sqrt())).sqrt(), 0.03);
    let slope = found.slope.unwrap();
    assert_near(slope.stiffness.condition.unwrap(), -2.0, 0.02);
    assert_near(slope.mass.min.unwrap(), 2.0, 0.05);
    assert_near(slope.cg_iterations.unwrap(), -1.0, 0.15);
}

#[test]
fn the_first_eigenvalues_of_the_square_and_the_l_shape_are_found() {
    let study = json!({"element": "P3", "study": {"poincare": true, "levels": 3, "errors": false}});
    let square = solve(with(study.clone(), json!({"mesh": {"grid": [4, 4]}, "probes": [[0.5, 0.5]]})));
    let found = square.levels[2].poincare.clone().unwrap();
    assert_near(found.eigenvalue, 2.0 * PI * PI, 1e-5);
    assert_near(found.probes[0], 2.0, 1e-4);
    let l = solve(with(study, json!({"domain": l_shape(), "mesh": {"size": 0.4}})));
    let found = l.levels[2].poincare.clone().unwrap();
    assert!(found.eigenvalue > 9.639_723_844);
    assert_near(found.extrapolated.unwrap(), 9.639_723_844, 2e-4);
}

#[test]
fn helmholtz_gains_a_negative_eigenvalue_at_each_resonance() {
    let sweep = json!({"parameter": "s", "from": 0, "to": 60, "steps": 3});
    let study = json!({"sweep": sweep, "modes": true, "errors": false});
    let helmholtz = json!({"parameters": {"s": 19}, "equation": {"c": "-s"}, "element": "P3", "study": study});
    let report = solve(helmholtz.clone());
    assert_near(report.modes.unwrap().eigenvalues[0], 2.0 * PI * PI - 19.0, 1e-3);
    assert_eq!(report.sweep.iter().map(|step| step.modes.negative).collect::<Vec<_>>(), [0, 1, 1, 3]);
    assert!(report.sweep[1].h1_seminorm.unwrap() > 50.0 * report.sweep[0].h1_seminorm.unwrap());
    for (key, value) in [("parameter", json!("t")), ("to", json!(0)), ("steps", json!(0))] {
        let study = json!({"study": {"sweep": with(sweep.clone(), json!({key: value}))}});
        assert_eq!(attempt(with(helmholtz.clone(), study)).unwrap_err().field(), format!("study.sweep.{key}"));
    }
}

#[test]
fn the_wave_operator_on_a_grid_has_a_symmetric_spectrum_with_a_kernel() {
    let modes = solve(json!({"equation": {"A": [[1, 0], [0, -1]]}, "study": {"modes": true}})).modes.unwrap();
    assert_eq!(modes.negative, (25 - 5) / 2);
    assert_eq!(modes.eigenvalues.iter().filter(|value| value.abs() < 1e-5).count(), 5);
}

#[test]
fn characteristics_keep_their_invariants() {
    let curves = |a: Value| {
        let keys =
            json!({"domain": disc(), "mesh": {"size": 0.3}, "study": {"characteristics": true, "errors": false}});
        solve(with(keys, json!({"equation": {"A": a}}))).characteristics
    };
    assert!(curves(json!(1)).is_empty());
    // Tricomi's equation has x ± (2/3)(−y)^(3/2) constant.
    let tricomi = curves(json!([["y", 0], [0, 1]]));
    assert!(tricomi.len() >= 8);
    for curve in tricomi {
        let is_constant = |sign: f64| {
            let invariant = |[x, y]: [f64; 2]| x + sign * 2.0 / 3.0 * (-y).max(0.0).powf(1.5);
            curve.iter().all(|&p| p[1] < 0.01 && (invariant(p) - invariant(curve[0])).abs() < 2e-3)
        };
        assert!(is_constant(1.0) || is_constant(-1.0));
    }
}

#[test]
fn a_study_starts_coarse_enough_for_four_levels_and_goes_further_on_request() {
    let sizes = |further| {
        let scene = scene(json!({"mesh": {"grid": [100, 100], "refine": 1}}));
        let report = Session::default().solve_levels(&scene, further, &mut Unobserved).unwrap();
        report.levels.iter().map(|level| level.mesh.as_ref().unwrap().triangles).collect::<Vec<_>>()
    };
    assert_eq!(sizes(0), [338, 1352, 5408, 21_632]);
    assert_eq!(sizes(1).last(), Some(&86_528));
}

#[test]
fn the_examples_show_the_orders_that_they_announce() {
    for (id, code, expected) in [
        ("quadratic", "smooth", [3.0, 2.0]),
        ("cubic", "smooth", [4.0, 3.0]),
        ("crouzeix-raviart", "smooth", [2.0, 1.0]),
        ("neumann", "smooth", [2.0, 1.0]),
        ("pure-neumann", "smooth", [2.0, 1.0]),
        ("changing-condition", "mixed-corner", [1.0, 0.5]),
        ("two-materials", "smooth", [2.0, 1.0]),
    ] {
        let mut scene = example(id);
        (scene.study.prediction, scene.study.levels) = (true, Some(3));
        let report = Session::default().solve(&scene, &mut Unobserved).unwrap();
        let table = figures::accuracy::orders(&report);
        assert_eq!([&table.rows[3][3], &table.rows[3][5]], expected.map(Cell::order).each_ref(), "{id}");
        let codes: Vec<_> = report.prediction.unwrap().reasons.into_iter().map(|reason| reason.code).collect();
        assert_eq!(codes, [code], "{id}");
    }
}
