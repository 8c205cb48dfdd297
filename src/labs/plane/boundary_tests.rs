//! Boundary data, and coefficients on edges, that a plain quadrature would misread.

use std::f64::consts::PI;

use common::report::Norm;
use serde_json::{Value, json};

use super::hard_tests::rectangle;
use super::tests::{assert_near, disc, solve, warns, with};

#[test]
fn a_narrow_flux_on_the_short_side_of_a_long_grid_is_whole() {
    let boundary =
        json!([{"on": "all", "neumann": "0"}, {"on": "outer.4", "neumann": "1000 exp(-((y - 0.37)/0.001)^2)"}]);
    let keys = json!({"equation": {"c": 1, "f": 0}, "boundary": boundary, "mesh": {"grid": [5000, 1]}, "study": {"errors": false}});
    assert_near(solve(keys).u.unwrap().integral / PI.sqrt(), 1.0, 5e-3);
}

#[test]
fn a_flux_that_names_its_side_by_an_equality_is_whole() {
    let triangle = json!({"outer": {"polygon": [[0, 0], [1, 0], [0, 1]]}});
    for (domain, g, total) in [
        (rectangle(1.0, 1.0), "if(y == 0 and |x - 0.53| < 0.001, 500, 0)", 1.0),
        (rectangle(1.0, 1.0), "if(x >= 1 and 0.4 < y < 0.63, 5, 0)", 1.15),
        (triangle, "if(x + y == 1 and |x - 0.53| < 0.001, 500, 0)", 2_f64.sqrt()),
        (disc(), "if(r == 1 and |theta - 1| < 0.001, 500, 0)", 1.0),
    ] {
        let boundary = json!([{"on": "all", "neumann": g}]);
        let report =
            solve(json!({"domain": domain, "mesh": {"size": 0.1}, "equation": {"c": 1, "f": 0}, "boundary": boundary}));
        assert!((report.u.unwrap().integral / total - 1.0).abs() < 0.01, "{g}");
    }
}

#[test]
fn a_coefficient_with_only_a_limit_on_an_edge_is_read_as_that_limit() {
    let facts = |a: &str| {
        let report = solve(json!({
            "domain": {"outer": {"polygon": [[-1, 0], [1, 0], [1, 1], [-1, 1]]}}, "equation": {"A": a}, "mesh": {"grid": [4, 4]},
            "boundary": [{"on": "outer.1", "neumann": "0"}], "study": {"estimate": true, "flux": true, "errors": false}}));
        [report.estimate.unwrap().total, report.flux.unwrap().outflow["all"]]
    };
    let (found, expected) = (facts("sin(x)/x + y ln(y)/2"), facts("sin(x + 1e-13)/(x + 1e-13) + y ln(y + 1e-300)/2"));
    found.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected, 1e-7));
}

#[test]
fn an_exact_solution_with_only_a_limit_on_a_side_keeps_its_energy_error() {
    let report = solve(json!({
        "exact": "x^2 ln(x)", "equation": {"b": [0, 1], "f": "auto"}, "mesh": {"grid": [8, 8]},
        "boundary": [{"on": "all", "dirichlet": "auto"}, {"on": "outer.4", "neumann": "0"}]}));
    assert_near(report.error(Norm::Energy).unwrap(), report.error(Norm::H1Seminorm).unwrap(), 1e-9);
}

#[test]
fn neumann_data_on_a_circle_must_balance_to_well_within_one_per_cent() {
    for element in ["P1", "P2", "CR"] {
        let is_refused = |domain: Value, f: &str, g: &str| {
            let keys = json!({"element": element, "mesh": {"size": 0.3}, "equation": {"f": f}, "boundary": [{"on": "all", "neumann": g}]});
            warns(&solve(with(keys, json!({"domain": domain}))), "incompatible-data")
        };
        let ring = with(disc(), json!({"holes": [{"circle": {"center": [0, 0], "radius": 0.5}}]}));
        assert!(is_refused(disc(), "1", "-0.497") && !is_refused(disc(), "1", "-0.5"), "{element}");
        assert!(!is_refused(disc(), "r^6", "-1/8") && !is_refused(ring, "1", "-0.25"), "{element}");
    }
}

#[test]
fn a_narrow_robin_coefficient_is_flagged_and_convection_is_not_called_resonance() {
    let robin = json!({"on": "outer.1", "robin": {"alpha": "if(|x - 0.53| < 0.001, 1e6, 0)", "g": "0"}});
    assert!(warns(&solve(json!({"boundary": [{"on": "all", "neumann": "0"}, robin]})), "unresolved-data"));
    let boundary = json!([{"on": "all", "neumann": "0"}, {"on": "outer.2", "dirichlet": "0"}]);
    let report = solve(json!({"mesh": {"grid": [16, 16]}, "equation": {"b": [25, 0]}, "boundary": boundary}));
    assert!(report.warnings.iter().any(|warning| warning.message.key == "plane.singular-round-off"));
}

/// With −u″ + b u′ = 1, u′(0) = 0 and u(1) = 0, u(0) = (eᵇ − 1 − b)/b².
#[test]
fn exponential_growth_upstream_is_right_or_flagged() {
    let boundary = json!([{"on": "all", "neumann": "0"}, {"on": "outer.2", "dirichlet": "0"}]);
    for (b, cells, element) in
        [(3.0, 8, "P1"), (10.0, 8, "P1"), (10.0, 16, "P1"), (10.0, 40, "P1"), (10.0, 8, "P2"), (12.0, 3, "P2")]
    {
        let report = solve(
            json!({"mesh": {"grid": [cells, cells]}, "element": element, "equation": {"b": [b, 0]}, "boundary": boundary}),
        );
        let miss = (report.u.as_ref().unwrap().max * b * b / (f64::exp(b) - 1.0 - b)).ln().abs();
        assert!(
            if warns(&report, "convection-dominated") { miss > 0.1 } else { miss < 0.3 },
            "{b}, {cells}, {element}: {miss}"
        );
    }
}
