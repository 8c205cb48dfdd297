//! Inputs on which a plain solver gives a wrong number with no warning.

use std::f64::consts::PI;

use common::formula::Formula;
use common::geometry::{Point, dot, sub};
use common::report::Norm;
use common::scene::examples::Example;
use common::scene::{Condition, PlaneScene, Scene};
use serde_json::{Value, json};

use super::PlaneProblem;
use super::session::Session;
use super::tests::{assert_near, attempt, disc, l_shape, scene, solve, warns, with};
use crate::fem::function::Function;
use crate::fem::quadrature::gauss_legendre;
use crate::labs::Unobserved;
use crate::linalg::vector::noise;

pub(super) fn rectangle(width: f64, height: f64) -> Value {
    json!({"outer": {"polygon": [[0, 0], [width, 0], [width, height], [0, height]]}})
}

/// With c = 1 and no flux but g, the integral of u_h is that of f plus that of g.
#[test]
fn loads_with_features_of_a_ten_thousandth_are_right() {
    let insulated = json!({"on": "all", "neumann": "0"});
    let loads = [
        "(hypot(x - 0.3137, y - 0.61) < 5e-5)/(pi*25e-10)",
        "(abs(hypot(x - 0.5, y - 0.5) - 0.3) < 5e-5)/(2pi*0.3e-4)",
        "((hypot(x - 0.5, y - 0.5) - 0.3)^2 < 25e-10)/(2pi*0.3e-4)",
        "1e4 (abs(x - 0.3y - 0.2) < 5e-5)",
        "1e4 exp(-1e8 (x - 0.3y - 0.2)^2)/sqrt(pi)",
        "1e8 exp(-1e8 ((x - 0.51)^2 + (y - 0.117)^2))/pi",
        "1e-4/pi/((x - 0.317)^2 + 1e-8)",
        "5000/cosh(1e4 (x - 0.317))^2",
        "1e8 max(0, 1 - 1e4 abs(x - 0.37)) max(0, 1 - 1e4 abs(y - 0.77))",
        "5001 x^5000",
        "2 sin(300x)^2",
    ];
    let in_domain = loads.map(|f| json!({"equation": {"c": "1", "f": f}, "boundary": [insulated]}));
    let spike = json!({"on": "outer.1", "neumann": "1e4 (abs(x - 0.313) < 5e-5)"});
    for keys in in_domain.into_iter().chain([json!({"equation": {"c": "1", "f": "0"}, "boundary": [insulated, spike]})])
    {
        let report = solve(with(keys.clone(), json!({"mesh": {"grid": [9, 9]}})));
        let integral = report.u.as_ref().unwrap().integral;
        assert!((integral - 1.0).abs() < 0.01, "{keys}: {integral}");
        assert!(warns(&report, "unresolved-data") && report.unresolved.len() == 1, "{keys}");
    }
}

#[test]
fn ordinary_jumps_and_singular_corners_raise_no_alarm() {
    let derived = json!([{"on": "all", "dirichlet": "auto"}]);
    let scenes = [
        json!({"equation": {"A": "if(hypot(x - 0.5, y - 0.5) < 0.3, 10, 1)", "f": "x < 0.33"}}),
        json!({"equation": {"A": "if(max(abs(x - 0.5), abs(y - 0.5)) < 0.21, 100, 1)", "f": "floor(3.3x)"}}),
        json!({"domain": disc(), "equation": {"A": "if(r < 0.5, 2, 1)", "f": "4"}, "exact": "if(r < 0.5, 7/8 - r^2/2, 1 - r^2)"}),
        json!({"domain": l_shape(), "equation": {"f": "auto"}, "exact": "r^(2/3) sin(2theta/3)", "boundary": derived}),
        json!({"domain": disc(), "element": "P2", "boundary": [{"on": "all", "dirichlet": "sqrt(1 - r^2)"}]}),
        json!({"element": "P2", "equation": {"c": "-19.5"}}),
    ];
    for keys in scenes {
        let report = solve(with(keys.clone(), json!({"mesh": {}})));
        assert_eq!(report.warnings, [], "{keys}");
    }
}

#[test]
fn typed_data_are_read_on_the_arc_and_not_on_its_chord() {
    for element in ["P1", "CR"] {
        for condition in [json!({"dirichlet": "1000 (1 - r)"}), json!({"robin": {"alpha": "1", "g": "r < 1"}})] {
            let boundary = [with(condition, json!({"on": "all"}))];
            let keys = json!({"domain": disc(), "mesh": {"size": 0.4}, "equation": {"f": "0"}, "boundary": boundary});
            assert!(solve(with(keys, json!({"element": element}))).u.unwrap().l2 < 1e-9);
        }
    }
}

#[test]
fn a_resonance_is_flagged_whatever_the_load_and_the_mesh() {
    for (c, f, cells) in [(2.0, "0", 20), (5.0, "x", 20), (2.0, "1", 4), (2.0, "1", 150)] {
        let report = solve(json!({"equation": {"c": -c * PI * PI, "f": f}, "mesh": {"grid": [cells, cells]}}));
        assert!(warns(&report, "near-singular"), "{c} {f} {cells}");
    }
}

#[test]
fn a_problem_in_other_units_has_the_same_answer() {
    let mut random = noise(7);
    for case in 0..24 {
        let [length, a, u] = [0; 3].map(|_| 10_f64.powf(24.0 * random.next().unwrap() - 12.0));
        let answer = |[length, a, u]: [f64; 3]| {
            let conditions = [
                json!({"on": "all", "dirichlet": "U x/L"}),
                json!({"on": "all", "robin": {"alpha": "1e-9 K/L", "g": "0"}}),
                json!({"on": "outer.2", "neumann": "K U/L (y < 0.4L)"}),
            ];
            let diffusion = ["K", "K if(max(abs(x/L - 0.5), abs(y/L - 0.5)) < 1/3, 6e12, 1)"][case / 3 % 2];
            let report = solve(json!({
                "domain": rectangle(length, length), "parameters": {"L": length, "K": a, "U": u},
                "equation": {"A": diffusion, "f": "K U/L^2 (1 + 1e4 (hypot(x/L - 0.3, y/L - 0.1) < 0.002))"},
                "boundary": [conditions[case % 3]], "element": (["P1", "P2"][case / 6 % 2]), "probes": [[0.4 * length, 0.6 * length]],
            }));
            (report.probes[0] / u, report.warnings.into_iter().map(|warning| warning.code).collect::<Vec<_>>())
        };
        let (plain, scaled) = (answer([1.0; 3]), answer([length, a, u]));
        assert!((scaled.0 / plain.0 - 1.0).abs() < 1e-4 && plain.1 == scaled.1, "{case}: {plain:?}, {scaled:?}");
    }
}

#[test]
fn a_weak_robin_term_and_a_huge_contrast_still_hold_the_solution() {
    // On a tiny square u is all but constant, and the flux αu through four sides balances the source.
    for (side, cells) in [(1e-9, 8), (1e-12, 100)] {
        let boundary = json!([{"on": "all", "robin": {"alpha": "1", "g": "0"}}]);
        let u =
            solve(json!({"domain": rectangle(side, side), "mesh": {"grid": [cells, cells]}, "boundary": boundary})).u;
        assert!((u.unwrap().max / (side / 4.0) - 1.0).abs() < 1e-8);
    }
    let peak = |contrast: f64| {
        let a = format!("if(max(abs(x - 0.5), abs(y - 0.5)) < 0.25, {contrast:e}, 1)");
        solve(json!({"equation": {"A": a}, "mesh": {"grid": [80, 80]}})).u.unwrap().max
    };
    assert!((peak(6e12) / peak(1e6) - 1.0).abs() < 1e-5);
}

#[test]
fn sizes_and_overflows_are_refused_for_their_true_cause() {
    assert_eq!(attempt(json!({"equation": {"A": "1e-200", "f": "1e200"}})).unwrap_err().message.key, "report.overflow");
    let boundary = json!([{"on": "all", "robin": {"alpha": "1", "g": "0"}}]);
    let refusal = attempt(json!({"element": "P3", "mesh": {"grid": [122_000, 1]}, "boundary": boundary})).unwrap_err();
    assert!(refusal.to_string().contains("1,464,00"), "{refusal}");
}

/// The L² and H¹ errors on a square, by a product of Gauss rules that crowd round `feature`.
fn errors_by_brute_force(u_h: &Function, u: &Formula, side: f64, feature: Point, width: f64) -> [f64; 2] {
    // The steps follow the grid's lines. If they were equal, rows of points would lie along its diagonals.
    let cells = (u_h.space.cells().len() / 2).isqrt() as u32;
    let [along, up] = [(feature[0], 13 * cells), (feature[1], 17 * cells)].map(|(centre, steps)| {
        let near = (0..60).map(|step| 0.05 * width * 1.25_f64.powi(step)).flat_map(|gap| [centre - gap, centre + gap]);
        let cuts = (0..=steps).map(|step| side * f64::from(step) / f64::from(steps)).chain(near).chain([centre]);
        let mut cuts: Vec<f64> = cuts.filter(|cut| (0.0..=side).contains(cut)).collect();
        cuts.sort_by(f64::total_cmp);
        let rule = |ends: &[f64]| {
            let (start, length) = (ends[0], ends[1] - ends[0]);
            gauss_legendre(2).into_iter().map(move |(t, weight)| (start + t * length, weight * length))
        };
        cuts.windows(2).flat_map(rule).collect::<Vec<_>>()
    });
    let (slopes, mut squares) = ([0, 1].map(|axis| u.derivative(axis)), [0.0; 2]);
    for (p, weight) in along.iter().flat_map(|x| up.iter().map(|y| ([x.0, y.0], x.1 * y.1))) {
        let (cell, lambda) = u_h.space.geometry.locate(p);
        let gap = sub(slopes.each_ref().map(|slope| slope.at(p)), u_h.gradient_on(cell, lambda));
        squares = [squares[0] + weight * (u.at(p) - u_h.on(cell, lambda)).powi(2), squares[1] + weight * dot(gap, gap)];
    }
    squares.map(f64::sqrt)
}

/// Manufactured solutions with peaks, layers, fronts and jumps, at odd scales. `SEARCH_CASES` asks for more of them.
#[test]
fn a_reported_error_is_right_or_flagged() {
    let shapes = [
        ("1", "exp(-((x - p)^2 + (y - q)^2)/w^2)"),
        ("1", "tanh((x - p)/w) + y/L"),
        ("1", "exp(-abs(y - q)^2/w^2) sin(3x/L)"),
        ("1", "w^2/(w^2 + (x - p)^2 + (y - q)^2)"),
        ("if(x < p, 20, 1)", "if(x < p, (x - p)/20, x - p)/L + (y/L)^2"),
        ("1", "atan((x - p)/w) y/L"),
    ];
    let mut noise = noise(11);
    let mut random = move || noise.next().unwrap();
    for case in 0..std::env::var("SEARCH_CASES").map_or(18, |count| count.parse().unwrap()) {
        let ((a, u), side) = (shapes[case % shapes.len()], 10_f64.powf(12.0 * random() - 6.0));
        let (feature, width) =
            ([0; 2].map(|_| side * (0.1 + 0.8 * random())), side * 10_f64.powf(-1.0 - 3.0 * random()));
        let cells = 4 + (12.0 * random()) as u32;
        let keys = json!({
            "domain": rectangle(side, side), "mesh": {"grid": [cells, cells]}, "element": (["P1", "P2", "CR"][(3.0 * random()) as usize]),
            "parameters": {"L": side, "p": feature[0], "q": feature[1], "w": width}, "study": {},
            "equation": {"A": a, "f": "auto"}, "boundary": [{"on": "all", "dirichlet": "auto"}], "derive_from": u,
        });
        let known = scene(with(keys.clone(), json!({"exact": u})));
        let (mut session, u) = (Session::default(), PlaneProblem::read(&known).unwrap().exact.unwrap());
        let measured = session.solve(&known, &mut Unobserved).unwrap();
        let expected = errors_by_brute_force(
            session.last().unwrap().solution.solved.u.as_ref().unwrap(),
            &u,
            side,
            feature,
            width,
        );
        let estimated = solve(keys.clone());
        assert!(!warns(&measured, "exact-mismatch"), "{keys}");
        for (norm, expected) in [Norm::L2, Norm::H1Seminorm].into_iter().zip(expected) {
            let ratios = [&measured, &estimated].map(|report| report.error(norm).map(|error| error / expected));
            assert!((ratios[0].unwrap() - 1.0).abs() < 0.02, "{norm:?} {ratios:?} {keys}");
            let is_right = ratios[1].map_or(warns(&estimated, "no-reference"), |ratio| (ratio - 1.0).abs() < 0.25);
            assert!(is_right, "{norm:?} {ratios:?} {keys}");
        }
    }
}

fn is_doubted(mut scene: PlaneScene) -> bool {
    scene.study = Default::default();
    Session::default()
        .solve(&scene, &mut Unobserved)
        .unwrap()
        .warnings
        .iter()
        .any(|warning| warning.code == "exact-mismatch")
}

#[test]
fn no_example_is_doubted() {
    for example in Example::all().filter(|example| example.triangles().is_none_or(|count| count < 2000)) {
        let Some(Scene::Plane(scene)) = example.scene() else { continue };
        assert!(scene.exact.is_none() || !is_doubted(scene), "{}", example.id);
    }
}

#[test]
fn a_change_of_load_domain_or_condition_is_noticed() {
    let changes: [fn(&mut PlaneScene); 3] = [
        |scene| scene.equation.f = Some("sin(2πx) sin(πy)".into()),
        |scene| scene.move_vertex(common::contour::ShapeId::Outer, 2, [1.1, 1.05]),
        |scene| scene.set_condition("outer.2", Condition::Neumann("0".into())),
    ];
    for change in changes {
        let mut scene = crate::labs::plane::tests::example("bumps");
        change(&mut scene);
        assert!(is_doubted(scene));
    }
}

#[test]
fn the_estimate_scales_as_the_energy_norm_however_small_or_large_a_is() {
    let estimate = |size: f64| {
        let keys = json!({"equation": {"A": size, "f": size}, "mesh": {"grid": [4, 4]}, "study": {"estimate": true}});
        solve(keys).estimate.unwrap().total / size.sqrt()
    };
    [1e-200, 1e200].into_iter().for_each(|size| assert_near(estimate(size), estimate(1.0), 1e-9));
}

#[test]
fn a_jump_halfway_across_an_odd_grid_is_integrated() {
    for (f, total) in [("x < 0.5", 0.5), ("y > 0.25", 0.75)] {
        let keys = json!({"mesh": {"grid": [7, 7]}, "equation": {"c": 1, "f": f}, "boundary": [{"on": "all", "neumann": "0"}]});
        assert_near(solve(keys).u.unwrap().integral, total, 1e-12);
    }
}

#[test]
fn layers_and_peaks_of_a_ten_millionth_are_integrated() {
    let layer = solve(
        json!({"equation": {"A": 1e-14, "c": 1, "f": 0}, "exact": "exp(-x/1e-7)", "boundary": [{"on": "all", "dirichlet": "auto"}]}),
    );
    assert_near(layer.error(Norm::H1Seminorm).unwrap() / 5e6_f64.sqrt(), 1.0, 0.01);
    let f = "exp(-((x - 0.31)^2 + (y - 0.43)^2)/1e-14)/(pi 1e-14)";
    let peak = solve(json!({"equation": {"c": 1, "f": f}, "boundary": [{"on": "all", "neumann": "0"}]}));
    assert!(warns(&peak, "unresolved-data"));
    assert_near(peak.u.unwrap().integral, 1.0, 0.01);
}

#[test]
fn an_exact_solution_outside_h1_gets_no_error_in_h1() {
    let report = |exact: &str| {
        solve(json!({"equation": {"f": 0}, "exact": exact, "boundary": [{"on": "all", "dirichlet": "auto"}]}))
    };
    for (exact, has_source) in [
        ("ln((x - 0.37)^2 + (y - 0.41)^2)", true),
        ("(x - 0.37)/((x - 0.37)^2 + (y - 0.41)^2)", true),
        ("atan(y/x)", false),
    ] {
        let report = report(exact);
        assert_eq!((report.error(Norm::H1Seminorm), warns(&report, "exact-mismatch")), (None, has_source), "{exact}");
    }
    for exact in ["ln((x + 0.01)^2 + (y - 0.41)^2)", "sqrt(r) sin(theta/2)"] {
        assert!(report(exact).error(Norm::H1Seminorm).is_some(), "{exact}");
    }
}

#[test]
fn a_large_constant_hides_no_false_exact_solution() {
    let is_doubted = |exact: &str, g: &str| {
        warns(
            &solve(json!({"equation": {"f": 0}, "exact": exact, "boundary": [{"on": "all", "dirichlet": g}]})),
            "exact-mismatch",
        )
    };
    assert!(is_doubted("293.15 + 0.02x", "293.15") && is_doubted("101325 + 5 (x > 0.3)", "auto"));
    assert!(!is_doubted("101325 + 5x", "101325 + 5x") && !is_doubted("0.33333", "1/3"));
}
