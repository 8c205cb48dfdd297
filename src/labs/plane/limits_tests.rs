//! What happens at the limits of memory and of the lists' lengths.

use common::report::Report;
use serde_json::{Value, json};

use super::tests::{attempt, l_shape, solve, with};
use crate::linalg::memory::with_limit;

fn convection(keys: Value) -> Value {
    with(json!({"equation": {"b": ["1", "0"]}}), keys)
}

fn warning(report: &Report, code: &str) -> Option<String> {
    let warning = report.warnings.iter().find(|warning| warning.code == code)?;
    Some(warning.message.text(Default::default()))
}

#[test]
fn a_refusal_for_memory_names_a_size_that_fits() {
    let on_grid = |n: usize| with_limit(1e6, || attempt(convection(json!({"mesh": {"grid": [n, n]}}))));
    let (refused, was_short) = on_grid(80);
    let text = refused.unwrap_err().to_string();
    let fitting: usize =
        text.split("About ").nth(1).unwrap().split(' ').next().unwrap().replace(',', "").parse().unwrap();
    assert!(was_short && fitting > 300, "{text}");
    assert!(matches!(on_grid(fitting.isqrt() + 1), (Ok(_), false)));
}

#[test]
fn a_study_keeps_the_levels_that_fit() {
    let keys = convection(json!({"study": {"levels": 5, "errors": false}}));
    let report = with_limit(1e6, || solve(keys)).0;
    assert_eq!(report.levels.len(), 3);
    assert!(warning(&report, "too-large").unwrap().contains("3 of its 5"));
}

#[test]
fn adaptivity_says_why_it_stops_short() {
    let adapt = |keys: Value, adapt: Value| solve(with(keys, json!({"study": {"adapt": adapt, "errors": false}})));
    let why = |report: Report| warning(&report, "adapt-stopped");
    let corner = json!({"domain": l_shape(), "mesh": {"size": 0.5}});
    assert_eq!(why(adapt(corner.clone(), json!({"max_unknowns": 300}))), None);
    assert_eq!(why(adapt(corner.clone(), json!({"max_unknowns": 300, "steps": 2}))), None);
    assert!(why(adapt(corner.clone(), json!({"max_unknowns": 9000, "bulk": 1e-9}))).unwrap().contains("200 steps"));
    let starved = with_limit(1e6, || adapt(convection(corner), json!({"max_unknowns": 9000}))).0;
    assert!(starved.unknowns > 300 && why(starved).unwrap().contains("memory"));
    let linear = json!({"equation": {"f": "0"}, "boundary": [{"on": "all", "dirichlet": "x"}]});
    assert!(why(adapt(linear, json!({"max_unknowns": 300}))).unwrap().contains("round-off"));
}

#[test]
fn long_lists_are_refused_and_overridden_entries_are_not_derived() {
    let entry = json!({"on": "all", "dirichlet": "0"});
    assert_eq!(attempt(json!({"boundary": vec![&entry; 100_000]})).unwrap_err().field, "boundary");
    assert_eq!(attempt(json!({"probes": vec![[0.5, 0.5]; 100_001]})).unwrap_err().field, "probes");
    // With no exact solution, deriving the first entry would be refused.
    let overridden = solve(json!({"boundary": [{"on": "outer.1", "neumann": "auto"}, entry]}));
    assert_eq!(overridden.u, solve(json!({})).u);
}

#[test]
fn a_row_of_separate_triangles_is_a_mesh_unless_one_lies_in_another() {
    let mut points: Vec<[f64; 2]> =
        (0..300).flat_map(|i| [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|[x, y]| [x + 2.0 * f64::from(i), y])).collect();
    let listed = |points: &[[f64; 2]]| {
        let triangles: Vec<_> = (0..points.len() / 3).map(|t| [3 * t, 3 * t + 1, 3 * t + 2]).collect();
        attempt(json!({"domain": null, "mesh": {"points": points, "triangles": triangles}}))
    };
    assert_eq!(listed(&points).unwrap().mesh.unwrap().triangles, 300);
    points.extend([[100.1, 0.1], [100.3, 0.1], [100.1, 0.3]]);
    assert_eq!(listed(&points).unwrap_err().message.key, "mesh.overlap");
}

#[test]
fn a_study_keeps_the_levels_that_are_within_the_limits() {
    let report = solve(json!({"mesh": {"grid": [510, 510]}, "study": {"levels": 3, "errors": false}}));
    assert!(report.levels.len() == 1 && super::tests::warns(&report, "too-large"));
}
