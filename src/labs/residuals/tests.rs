use common::figure::Figure;
use common::message::Language;
use serde_json::{Value, json};

use crate::Report;
use crate::labs::one_dimensional::testing::{assert_near, attempt, scene, warnings};

const METHODS: [&str; 4] = ["collocation", "subdomain", "least-squares", "galerkin"];

fn solve(keys: Value) -> Report {
    attempt("residuals", keys).unwrap()
}

#[test]
fn the_courses_fractions_are_recognised() {
    let classic = |points: Value| {
        let scene = scene("residuals", json!({"equation": {"sign": "+", "c": 1, "f": "-x"}, "points": points}));
        let tables = crate::labs::side_figures(&scene).unwrap().figures.into_iter().filter_map(|figure| match figure {
            Figure::Table(table) => Some(table),
            _ => None,
        });
        let table = tables.collect::<Vec<_>>().pop().unwrap();
        table
            .rows
            .iter()
            .flat_map(|row| &row[1..])
            .map(|cell| cell.text(Language::English))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(classic(json!([0.25, 0.5])), "6/31 40/217 97/517 8/47 46161/246137 413/2437 71/369 7/41");
    assert!(classic(json!([0.25, 0.5, 0.75])).starts_with("7376/38223 16/93 "));
}

#[test]
fn twelve_polynomials_converge_with_every_kind_of_end() {
    let ends = [json!({"dirichlet": "auto"}), json!({"neumann": "auto"}), json!({"robin": {"alpha": 2, "g": "auto"}})];
    for (method, left, right) in METHODS.iter().flat_map(|method| (0..9).map(move |i| (method, i / 3, i % 3))) {
        let report = solve(json!({"method": method, "family": {"polynomial": 12}, "interval": [-1, 0.5],
            "left": ends[left], "right": ends[right], "equation": {"k": "2+x", "b": "x", "f": "auto"}, "exact": "exp(x)"}));
        assert_near(&report, "errors.l2", 0.0, 1e-9);
    }
}

#[test]
fn galerkin_with_sines_gives_the_fourier_series() {
    let report = solve(json!({"family": {"sine": 5}}));
    assert_near(&report, "coefficients.2", 4.0 / (3.0 * std::f64::consts::PI).powi(3), 1e-14);
    assert_near(&report, "coefficients.3", 0.0, 1e-14);
}

#[test]
fn a_weight_changes_least_squares() {
    // R = 2α − x, so α is half the weighted mean of x.
    let report = solve(json!({"method": "least-squares", "basis": ["x(1-x)"], "equation": {"f": "x"}, "weight": "x"}));
    assert_near(&report, "coefficients.0", 1.0 / 3.0, 1e-14);
}

#[test]
fn only_galerkin_takes_natural_conditions_and_kinks() {
    let free_end = |method| json!({"method": method, "basis": ["x", "x^2"], "right": {"neumann": 1}});
    assert_near(&solve(free_end("galerkin")), "coefficients.0", 2.0, 1e-12);
    assert_eq!(attempt("residuals", free_end("subdomain")).unwrap_err().field(), "basis.0");
    let hat = |method| json!({"method": method, "basis": ["1 - |2x - 1|"]});
    assert_near(&solve(hat("galerkin")), "coefficients.0", 0.125, 1e-10);
    assert_eq!(attempt("residuals", hat("least-squares")).unwrap_err().field(), "method");
}

#[test]
fn a_bad_basis_is_explained() {
    assert_eq!(attempt("residuals", json!({"basis": ["x(1-x)", "x"]})).unwrap_err().field(), "basis.1");
    assert_eq!(attempt("residuals", json!({"family": {"sine": 13}})).unwrap_err().field(), "family");
    assert_eq!(attempt("residuals", json!({"method": "collocation", "points": [0.5]})).unwrap_err().field(), "points");
    for method in METHODS {
        let report = solve(json!({"method": method, "basis": ["x(1-x)", "x^2(1-x)", "x - x^3"]}));
        assert!(report.is_singular() && warnings(&report) == ["dependent-basis"]);
    }
    assert!(solve(json!({"method": "collocation", "points": [0.3, 0.3]})).is_singular());
    assert!(solve(json!({"method": "collocation", "basis": ["sin(2πx)"]})).is_singular());
}
