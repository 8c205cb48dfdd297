//! The quick ways of solving give the direct solver's answer.

use serde_json::{Value, json};

use super::Session;
use super::tests::{l_shape, scene, with};
use crate::labs::Unobserved;
use crate::linalg::vector::{add_scaled, max_norm};

/// The method used, and u_h at the nodes.
fn solve(session: &mut Session, keys: &Value, f: &str) -> (String, Vec<f64>) {
    let mut keys = keys.clone();
    keys["equation"]["f"] = f.into();
    let report = session.solve(&scene(keys), &mut Unobserved).unwrap();
    (report.solver.unwrap().method, session.last().unwrap().solution.solved.u.clone().unwrap().values)
}

#[test]
fn multigrid_agrees_with_the_factors_that_replace_it_in_an_idle_moment() {
    let circle = |x: f64, radius: f64| json!({"circle": {"center": [x, 0], "radius": radius}});
    let annulus = json!({"domain": {"outer": circle(0.0, 1.0), "holes": [circle(0.4, 0.2)]}});
    let variable = json!({"sign": "+", "A": [["2 + x", "1/2"], ["1/2", "3 + y"]], "c": "-x²"});
    let cases = [
        json!({"mesh": {"grid": [90, 70]}, "boundary": [{"on": "outer.1", "dirichlet": "sin(πx)"}]}),
        json!({"mesh": {"grid": [10, 10], "refine": 3}, "equation": {"A": "if(x < 0.5, 1, 1000)"}}),
        json!({"domain": l_shape(), "mesh": {"size": 0.025}}),
        json!({"mesh": {"grid": [45, 45]}, "element": "CR"}),
        with(annulus.clone(), json!({"mesh": {"size": 0.11, "refine": 2}, "equation": variable})),
        with(annulus.clone(), json!({"mesh": {"size": 0.11, "refine": 1}, "element": "P2"})),
        with(annulus, json!({"mesh": {"size": 0.08}, "element": "P3", "boundary": [{"on": "hole1", "neumann": "1"}]})),
    ];
    for keys in &cases {
        let mut session = Session::default();
        let (first, mut error) = solve(&mut session, keys, "1 + sin(3x) y");
        session.prepare_for_new_data();
        solve(&mut session, keys, "2");
        let (later, direct) = solve(&mut session, keys, "1 + sin(3x) y");
        assert_eq!([first, later], ["multigrid", "cholesky"], "{keys}");
        add_scaled(&mut error, -1.0, &direct);
        assert!(max_norm(&error) < 1e-8 * max_norm(&direct), "{keys}: {:e}", max_norm(&error));
    }
}
