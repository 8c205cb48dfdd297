//! The public steps of the method: what they solve, and what they refuse.

use galerkin_lab::Refusal;
use galerkin_lab::engine::{Expression, Mesh, Space, dot, grad};

fn parse(text: &str) -> Expression {
    Expression::parse(text).unwrap()
}

fn laplacian() -> Expression {
    dot(&grad(&Expression::trial()), &grad(&Expression::test()))
}

/// The L² error on an 8 × 8 grid, with the exact solution as the Dirichlet data.
fn error(element: &str, bilinear: Expression, linear: Expression, exact: &Expression) -> Result<f64, Refusal> {
    Space::new(&Mesh::unit_square(8)?, element)?.assemble(&bilinear, &linear, exact)?.solve()?.l2_error(exact)
}

#[test]
fn a_solution_in_the_space_is_found_exactly() {
    let (u, v) = (Expression::trial, Expression::test);
    let bilinear = laplacian() + dot(&[parse("1"), parse("x")], &grad(&u())) * v() - parse("y") * u() * v();
    let found = error("P2", bilinear, parse("-2 + 2x + x - y (x^2 + y)") * v(), &parse("x^2 + y"));
    assert!(found.unwrap() < 1e-13);
}

#[test]
fn the_error_is_that_of_the_same_scene() {
    let scene = galerkin_lab::Scene::from_json(
        r#"{"version": 1, "lab": "plane", "domain": {"outer": {"polygon": [[0, 0], [1, 0], [1, 1], [0, 1]]}},
            "equation": {"f": "-2 exp(x + y)"}, "exact": "exp(x + y)", "boundary": [{"on": "all", "dirichlet": "auto"}],
            "mesh": {"grid": [8, 8]}, "element": "CR"}"#,
    );
    let expected = galerkin_lab::solve(&scene.unwrap()).unwrap().number("errors.l2").unwrap();
    let found = error("CR", laplacian(), parse("-2 exp(x + y)") * Expression::test(), &parse("exp(x + y)")).unwrap();
    assert!((found / expected - 1.0).abs() < 1e-10);
}

#[test]
fn a_slip_is_refused_with_its_cause() {
    let (u, v, zero) = (Expression::trial, Expression::test, &parse("0"));
    let [third, _] = grad(&grad(&grad(&u())[0])[0]);
    for (found, cause) in [
        (error("P7", laplacian(), v(), zero), "P1, P2, P3"),
        (error("RT0", laplacian(), v(), zero), "no element called"),
        (error("P1", u() * u() * v(), v(), zero), "bilinear form"),
        (error("P1", laplacian() + v(), v(), zero), "bilinear form"),
        (error("P1", laplacian(), u() * v(), zero), "no trial function"),
        (error("P1", laplacian(), parse("1"), zero), "linear in the test function"),
        (error("P1", laplacian(), v(), &u()), "no trial or test function"),
        (error("P3", third * v(), v(), zero), "at most twice"),
        (error("P1", laplacian() - laplacian(), v(), zero), "singular"),
        (error("P1", laplacian(), parse("sqrt(x - 0.5)") * v(), zero), "no value at"),
    ] {
        let message = found.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(Mesh::unit_square(0).is_err() && Mesh::unit_square(u32::MAX).is_err());
    assert!(Space::new(&Mesh::unit_square(600).unwrap(), "P3").is_err());
}
