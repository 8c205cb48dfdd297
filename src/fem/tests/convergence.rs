//! Each method converges with the order that theory gives it.

use super::meshes::{disc, quarter_ring, unit_box};
use super::*;
use crate::fem::null_space::NO_PIECE;
use crate::form::{Domain, diameter, div, dot, grad, jump, known, normal, test, trial};
use crate::mesh::ReferenceCell::{self, Interval, Quadrilateral, Tetrahedron, Triangle};
use common::formula::Side;

fn smooth_solution(dimension: usize) -> Formula {
    let in_plane = parse("sin(2x + 1) exp(y/2) + cos(3y)");
    match dimension {
        1 => parse("sin(3x + 1)"),
        2 => in_plane,
        _ => in_plane / (2.0 - z()),
    }
}

/// The errors in L² and in the H¹ seminorm.
fn errors(u_h: &Function, u: &Formula) -> [f64; 2] {
    let e = u - known(0, 0);
    [norm(u_h, std::slice::from_ref(&e)), norm(u_h, &grad(&e, u_h.space.mesh.dimension()))]
}

fn avg(w: &Formula) -> Formula {
    0.5 * (w.on(Side::Plus) + w.on(Side::Minus))
}

/// −div(a∇u) = f, with a Robin condition on part 1 and Dirichlet data on the others.
fn diffusion(mesh: Mesh, element: &str) -> [f64; 2] {
    let (d, space) = (mesh.dimension(), space(mesh, &[element]));
    let (u, v, exact, a) = (trial(0), test(0), smooth_solution(d), parse("2 + sin(x)"));
    let flux = |w: &Formula| grad(w, d).into_iter().map(|slope| &a * slope).collect::<Vec<_>>();
    let (robin, fixed) = all_parts(&space).into_iter().partition(|&part| part == 1);
    let ds = Measure::over(Domain::Faces(robin));
    let problem = Problem {
        a: dot(&flux(&u), &grad(&v, d)) * dx() + &u * &v * ds.clone(),
        l: -div(&flux(&exact)) * &v * dx() + (dot(&flux(&exact), &normal(d)) + &exact) * &v * ds,
        dirichlet: vec![Dirichlet::scalar(fixed, exact.clone())],
        ..Problem::default()
    };
    errors(&problem.solve(&space), &exact)
}

#[test]
fn scalar_elements_converge_on_every_shape() {
    let cases: [(ReferenceCell, &str, f64, usize); 14] = [
        (Interval, "P1", 1.0, 16),
        (Interval, "P2", 2.0, 16),
        (Interval, "P3", 3.0, 16),
        (Interval, "Hermite", 3.0, 32),
        (Triangle, "P1", 1.0, 8),
        (Triangle, "P2", 2.0, 8),
        (Triangle, "P3", 3.0, 8),
        (Triangle, "P1b", 1.0, 8),
        (Triangle, "CR", 1.0, 8),
        (Quadrilateral, "Q1", 1.0, 8),
        (Quadrilateral, "Q2", 2.0, 8),
        (Tetrahedron, "P1", 1.0, 5),
        (Tetrahedron, "P2", 2.0, 3),
        (Tetrahedron, "P3", 3.0, 2),
    ];
    for (cell, element, k, n) in cases {
        assert_orders(&format!("{element} on {cell:?}"), n, [k + 1.0, k], |n| diffusion(unit_box(cell, n), element));
    }
}

#[test]
fn isoparametric_quadrilaterals_keep_their_order_on_a_ring() {
    assert_orders("Q2", 8, [3.0, 2.0], |n| diffusion(quarter_ring(n), "Q2"));
    let area_error = |n| {
        let [area] = integrate(&space(quarter_ring(n), &["Q2"]), [parse("1")], &dx(), Inputs::NONE).unwrap();
        [(area - 0.75 * std::f64::consts::PI).abs()]
    };
    assert_orders("area", 4, [4.0], area_error);
}

/// Stokes flow: the errors of the velocity in L² and H¹, and of the pressure in L².
fn stokes(mesh: Mesh, [velocity, pressure]: [&str; 2]) -> [f64; 3] {
    let space = space(mesh, &[velocity, velocity, pressure]);
    let stream = parse("sin(πx)^2 sin(πy)^2 + x y");
    let (exact, exact_p) = ([stream.derivative(1), -stream.derivative(0)], parse("20 cos(πx) cos(πy)"));
    let ([u, v], [p, q]) = ([trial, test].map(|w| [w(0), w(1)]), [trial(2), test(2)]);
    let f = [0, 1].map(|i| exact_p.derivative(i) - div(&grad(&exact[i], 2)));

    let masses = assemble_vector(&space, &(q.clone() * dx()), Inputs::NONE).unwrap();
    let piece_of: Vec<u32> = masses.iter().map(|&mass| if mass > 0.0 { 0 } else { NO_PIECE }).collect();
    let viscous: Formula = (0..2).map(|i| dot(&grad(&u[i], 2), &grad(&v[i], 2))).sum();
    let problem = Problem {
        a: (viscous - p * div(&v) - q * div(&u)) * dx(),
        l: dot(&f, &v) * dx(),
        dirichlet: (0..2)
            .map(|field| Dirichlet { field, ..Dirichlet::scalar(all_parts(&space), exact[field].clone()) })
            .collect(),
        null_space: NullSpace { pins: vec![space.size as u32 - 1], piece_of, masses, solves_adjoint: true },
        ..Problem::default()
    };
    let (solution, e) = (problem.solve(&space), [0, 1].map(|i| &exact[i] - known(0, i as u8)));
    let slopes = [grad(&e[0], 2), grad(&e[1], 2)].concat();
    [norm(&solution, &e), norm(&solution, &slopes), norm(&solution, &[exact_p - known(0, 2)])]
}

#[test]
fn taylor_hood_converges() {
    assert_orders("P2–P1", 12, [3.0, 2.0, 2.0], |n| stokes(unit_box(Triangle, n), ["P2", "P1"]));
    assert_orders("Q2–Q1", 12, [3.0, 2.0, 2.0], |n| stokes(unit_box(Quadrilateral, n), ["Q2", "Q1"]));
}

/// σ = ∇u and −div σ = f, with σ·n given on part 1 and u on the others. The errors are those of σ, div σ and u.
fn mixed_poisson(space: &Rc<Space>) -> [f64; 3] {
    let (exact, [sigma, tau], [u, v]) = (smooth_solution(2), [trial, test].map(|w| [w(0), w(1)]), [trial(2), test(2)]);
    let flux = grad(&exact, 2);
    let (essential, natural) = all_parts(space).into_iter().partition(|&part| part == 1);
    let problem = Problem {
        a: (dot(&sigma, &tau) + u * div(&tau) + &v * div(&sigma)) * dx(),
        l: div(&flux) * v * dx() + &exact * dot(&tau, &normal(2)) * Measure::over(Domain::Faces(natural)),
        dirichlet: vec![Dirichlet { parts: essential, field: 0, g: flux.clone(), is_slope: false }],
        ..Problem::default()
    };
    let (solution, e) = (problem.solve(space), [0, 1].map(|i| &flux[i] - known(0, i as u8)));
    let normal_jumps = integral(&solution, jump(&dot(&e, &normal(2))).squared(), Measure::over(Domain::InnerFaces));
    assert!(normal_jumps < 1e-24, "σ·n is continuous");
    [norm(&solution, &e), norm(&solution, &[div(&e)]), norm(&solution, &[exact - known(0, 2)])]
}

#[test]
fn raviart_thomas_converges_on_straight_and_curved_triangles() {
    assert_orders("RT0–P0", 8, [1.0; 3], |n| mixed_poisson(&space(unit_box(Triangle, n), &["RT0", "P0"])));
    assert_orders("curved RT0–P0", 1, [1.0; 3], |refinements| {
        let elements = ["RT0", "P0"].map(|name| Element::named(name, Triangle).unwrap());
        mixed_poisson(&Rc::new(Space::product(Geometry::new(Rc::new(disc(refinements)), 2), elements)))
    });
}

/// The symmetric interior penalty method, with the Dirichlet data imposed weakly.
fn interior_penalty(mesh: Mesh, element: &str) -> [f64; 2] {
    let (d, space) = (mesh.dimension(), space(mesh, &[element]));
    let (u, v, exact, penalty) = (trial(0), test(0), smooth_solution(d), 40.0 / diameter());
    let slope = |w: &Formula| dot(&grad(w, d), &normal(d));
    let (inner, ds) = (Measure::over(Domain::InnerFaces), Measure::over(Domain::Faces(all_parts(&space))));
    let problem = Problem {
        a: dot(&grad(&u, d), &grad(&v, d)) * dx()
            + (&penalty * jump(&u) * jump(&v) - avg(&slope(&u)) * jump(&v) - avg(&slope(&v)) * jump(&u)) * inner
            + (&penalty * &u * &v - slope(&u) * &v - slope(&v) * &u) * ds.clone(),
        l: -div(&grad(&exact, d)) * &v * dx() + &exact * (penalty * &v - slope(&v)) * ds,
        ..Problem::default()
    };
    errors(&problem.solve(&space), &exact)
}

#[test]
fn interior_penalty_converges_in_every_dimension() {
    let cases = [
        (Interval, "P2dc", 2.0, 32),
        (Triangle, "P1dc", 1.0, 8),
        (Triangle, "P2dc", 2.0, 8),
        (Tetrahedron, "P1dc", 1.0, 3),
    ];
    for (cell, element, k, n) in cases {
        assert_orders(&format!("{element} on {cell:?}"), n, [k + 1.0, k], |n| {
            interior_penalty(unit_box(cell, n), element)
        });
    }
}

#[test]
fn a_clamped_beam_converges_in_its_second_derivative() {
    assert_orders("Hermite", 16, [4.0, 2.0], |n| {
        let (space, exact) = (space(unit_box(Interval, n), &["Hermite"]), smooth_solution(1));
        let second = |w: &Formula| w.derivative(0).derivative(0);
        let clamp = |g: Formula, is_slope| Dirichlet { is_slope, ..Dirichlet::scalar(all_parts(&space), g) };
        let problem = Problem {
            a: second(&trial(0)) * second(&test(0)) * dx(),
            l: second(&second(&exact)) * test(0) * dx(),
            dirichlet: vec![clamp(exact.clone(), false), clamp(exact.derivative(0), true)],
            ..Problem::default()
        };
        let (u_h, e) = (problem.solve(&space), exact - known(0, 0));
        [norm(&u_h, std::slice::from_ref(&e)), norm(&u_h, &[second(&e)])]
    });
}

#[test]
fn a_periodic_problem_converges_and_its_corners_are_one() {
    for (cell, element, k) in [(Interval, "P2", 2.0), (Triangle, "P3", 3.0), (Quadrilateral, "Q1", 1.0)] {
        assert_orders(element, 12, [k + 1.0, k], |n| {
            let (d, space) = (cell.dimension(), space(unit_box(cell, n), &[element]));
            let (u, v, exact) = (trial(0), test(0), parse("sin(2πx + 1) cos(2πy - 0.3)"));
            let exact = if d == 1 { parse("sin(2πx + 1)") } else { exact };
            let periodic: Vec<_> =
                (0..d as u32).flat_map(|a| meshes::periodic_pairs(&space, [2 * a, 2 * a + 1]).unwrap()).collect();
            let unknowns = Constraints::with(space.size, [], &periodic, Rc::default()).unknowns;
            assert_eq!(unknowns, (k as usize * n).pow(d as u32));
            let a = (dot(&grad(&u, d), &grad(&v, d)) + &u * &v) * dx();
            let l = (&exact - div(&grad(&exact, d))) * v * dx();
            errors(&Problem { a, l, periodic, ..Problem::default() }.solve(&space), &exact)
        });
    }
}
