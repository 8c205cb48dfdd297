use common::geometry::lattice::lattice;
use common::geometry::{Point, cross, signed_area, sub};
use common::message::Refusal;
use common::report::{AdaptStep, Norm, Report, Status};
use common::scene::examples::Example;
use common::scene::{Field, PlaneScene};
use serde_json::{Value, json};

use super::session::Session;
use crate::labs::Unobserved;

pub(super) const ELEMENTS: [(&str, f64); 4] = [("P1", 1.0), ("P2", 2.0), ("P3", 3.0), ("CR", 1.0)];

fn square(side: f64, offset: f64) -> Value {
    let (a, b) = (offset, offset + side);
    json!({"outer": {"polygon": [[a, a], [b, a], [b, b], [a, b]]}})
}

pub(super) fn disc() -> Value {
    json!({"outer": {"circle": {"center": [0, 0], "radius": 1}}})
}

pub(super) fn l_shape() -> Value {
    json!({"outer": {"polygon": [[-1, -1], [0, -1], [0, 0], [1, 0], [1, 1], [-1, 1]]}})
}

pub(super) fn with(mut base: Value, keys: Value) -> Value {
    base.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    base
}

/// A 6 × 6 grid on the unit square, with no errors measured, unless `keys` say otherwise.
pub(super) fn scene(keys: Value) -> PlaneScene {
    let study = json!({"errors": keys.get("exact").is_some()});
    let base = json!({"domain": square(1.0, 0.0), "mesh": {"grid": [6, 6]}, "study": study});
    serde_json::from_value(with(base, keys)).unwrap()
}

pub(super) fn attempt(keys: Value) -> Result<Report, Refusal> {
    Session::default().solve(&scene(keys), &mut Unobserved)
}

pub(super) fn solve(keys: Value) -> Report {
    attempt(keys).unwrap()
}

pub(super) fn everywhere(kind: &str, g: &str) -> Value {
    json!([{"on": "all", kind: g}])
}

pub(super) fn warns(report: &Report, code: &str) -> bool {
    report.warnings.iter().any(|warning| warning.code == code)
}

fn last_order(report: &Report, norm: Norm) -> f64 {
    report.levels.last().unwrap().order.as_ref().unwrap().get(norm).unwrap()
}

#[track_caller]
pub(super) fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[test]
fn every_element_has_its_orders_with_every_term_and_condition_under_either_sign() {
    for ((element, k), sign) in ELEMENTS.into_iter().zip(["-", "+", "-", "+"]) {
        let report = solve(json!({
            "element": element, "exact": "exp(x/2) sin(1+2y)", "mesh": {"grid": [4, 4]}, "study": {"levels": 3},
            "equation": {"sign": sign, "A": [["2+x", "0.3y"], [-0.2, "1+y"]], "b": [1, "-x"], "c": "1+xy", "f": "auto"},
            "boundary": [{"on": "all", "dirichlet": "auto"}, {"on": "outer.2", "neumann": "auto"},
                         {"on": "outer.3", "robin": {"alpha": "2+x", "g": "auto"}}]}));
        assert_near(last_order(&report, Norm::L2), k + 1.0, 0.1);
        assert_near(last_order(&report, Norm::H1Seminorm), k, 0.1);
    }
}

#[test]
fn curved_edges_keep_the_order_that_straight_ones_lose() {
    for (element, edges, order) in [("P2", "curved", 3.0), ("P3", "curved", 4.0), ("P3", "straight", 2.0)] {
        let report = solve(json!({"domain": disc(), "mesh": {"size": 0.5}, "element": element, "edges": edges,
            "exact": "cos(πr²/2)", "equation": {"f": "auto"}, "study": {"levels": 3}}));
        assert_near(last_order(&report, Norm::L2), order, 0.25);
    }
}

#[test]
fn the_patch_test_passes_unless_the_node_leaves_the_midpoint() {
    let patch = json!({"domain": disc(), "mesh": {"size": 0.6}, "exact": "1+x-2y", "equation": {"f": 0},
        "boundary": everywhere("dirichlet", "auto"), "probes": [[0.6, 0.8], [0.99, 0.1]]});
    for (element, _) in ELEMENTS {
        let report = solve(with(patch.clone(), json!({"element": element})));
        assert!(report.error(Norm::H1Seminorm).unwrap() < 1e-11, "{element}");
        assert_near(report.probes[0], 0.0, 1e-11);
        assert_near(report.probes[1], 1.79, 1e-11);
    }
    let skewed = solve(with(patch, json!({"element": "CR", "edge_node": 0.3})));
    assert!(skewed.error(Norm::H1Seminorm).unwrap() > 0.1);
}

#[test]
fn a_jump_of_a_along_edges_gives_the_exact_piecewise_solution() {
    for (element, _) in ELEMENTS {
        let report = solve(json!({"element": element, "exact": "if(x<1/2, 10x, 4.5+x)",
            "equation": {"A": "(x<1/2) + 10(x>1/2)", "f": 0},
            "boundary": [{"on": "all", "neumann": "auto"}, {"on": "outer.4", "dirichlet": 0}],
            "study": {"adapt": {"max_unknowns": 1000, "steps": 0}}}));
        assert!(report.error(Norm::Energy).unwrap() < 1e-10, "{element}");
        assert!(report.adapt[0].estimate < 1e-8, "{element}");
        assert_near(report.ellipticity, 1.0, 0.0);
    }
}

#[test]
fn scale_and_offset_change_nothing() {
    let relative = |side: f64, offset: f64| {
        let report = solve(json!({"domain": square(side, offset), "element": "P2", "study": {}}));
        [report.u.as_ref().unwrap().max, report.error(Norm::L2).unwrap() / side].map(|value| value / side / side)
    };
    let [max, error] = relative(1.0, 0.0);
    for (side, offset) in [(1e-60, 0.0), (1e60, 0.0), (3.0, 1e8)] {
        assert_near(relative(side, offset)[0], max, 1e-9);
        assert_near(relative(side, offset)[1], error, 0.01 * error);
    }
}

#[test]
fn neumann_data_are_judged_by_their_own_balance_and_not_the_meshs() {
    let status = |domain: Value, equation: Value, g: &str| {
        let keys = json!({"domain": domain, "mesh": {"size": 0.15}, "equation": equation});
        solve(with(keys, json!({"boundary": everywhere("neumann", g)}))).status
    };
    let unit = || square(1.0, 0.0);
    assert_eq!(status(disc(), json!({"f": 1}), "-1/2"), Status::Solved);
    assert_eq!(status(disc(), json!({"sign": "+", "f": 1}), "1/2"), Status::Solved);
    assert_eq!(status(disc(), json!({"f": 1}), "-0.48"), Status::Singular);
    assert_eq!(status(unit(), json!({"f": "(x<1/3) - 1/3"}), "0"), Status::Solved);
    assert_eq!(status(unit(), json!({"f": "x - 0.499"}), "0"), Status::Singular);
    assert_eq!(status(unit(), json!({"b": [2, 0], "f": "π²cos(πx) - 2π sin(πx)"}), "0"), Status::Solved);
    assert_eq!(status(unit(), json!({"b": [2, 0], "f": "x - 1/2"}), "0"), Status::Singular);
}

#[test]
fn a_floating_solution_converges_up_to_its_constant() {
    let report = solve(json!({"exact": "5 + exp(x) sin(2y)", "equation": {"b": [3, "x"], "f": "auto"},
        "boundary": everywhere("neumann", "auto"), "study": {"levels": 3}}));
    assert!(warns(&report, "up-to-a-constant"));
    assert_near(report.u.as_ref().unwrap().integral, 0.0, 1e-12);
    assert_near(last_order(&report, Norm::L2), 2.0, 0.1);
}

#[test]
fn each_piece_of_a_domain_floats_by_itself() {
    let mesh = json!({"points": [[0, 0], [1, 0], [0, 1], [3, 0], [4, 0], [3, 1]], "triangles": [[0, 1, 2], [3, 4, 5]],
        "names": {"held": [[0, 1]]}, "refine": 2});
    let report = solve(json!({"domain": null, "mesh": mesh, "exact": "x", "equation": {"f": 0},
        "boundary": [{"on": "all", "neumann": "auto"}, {"on": "held", "dirichlet": "auto"}],
        "probes": [[0.25, 0.25], [4, 0]]}));
    assert_near(report.probes[0], 0.25, 1e-12);
    assert_near(report.probes[1], 2.0 / 3.0, 1e-12);
    assert!(report.error(Norm::MaxNodal).unwrap() < 1e-12);
}

#[test]
fn a_conflict_is_a_real_jump_and_not_round_off() {
    let conflicts =
        |on: &str, g: &str| warns(&solve(json!({"boundary": [{"on": on, "dirichlet": g}]})), "corner-conflict");
    assert!(conflicts("outer.3", "1e-20") && conflicts("all", "x < 0.4") && conflicts("all", "y >= 1"));
    assert!(!conflicts("outer.3", "sin(πx)") && !conflicts("outer.2", "sin(πx) sin(πy)") && !conflicts("all", "√x"));
}

#[test]
fn touching_zero_is_not_uniformly_elliptic() {
    let nu = |a: Value| solve(json!({"equation": {"A": a}})).ellipticity;
    for a in [json!([["y", 0], [0, 1]]), json!("sin(πx)"), json!("(x-0.31)² + (y-0.47)²"), json!("|x-0.37|")] {
        assert_near(nu(a), 0.0, 0.0);
    }
    assert_near(nu(json!("-2-x")), 2.0, 1e-14);
    assert_near(nu(json!([[1, 5], [-5, 1]])), 1.0, 0.0);
    assert_near(nu(json!("exp(-30x)")), (-30.0_f64).exp(), 1e-25);
}

#[test]
fn resonance_is_singular() {
    // The one unknown of this grid has stiffness 4 and mass 1/8.
    let report = solve(json!({"mesh": {"grid": [2, 2]}, "equation": {"c": -32}, "probes": [[0.5, 0.5]]}));
    assert!(report.status == Status::Singular && report.elliptic && warns(&report, "singular"));
    assert!(report.u.is_none() && report.probes.is_empty());
}

#[test]
fn mild_singularities_are_solved_and_bad_input_is_refused_by_field() {
    for f in ["ln(r)", "1/r", "ln(x)", "sin(x-1/2)/(x-1/2)"] {
        assert_eq!(
            solve(json!({"equation": {"f": f}, "boundary": everywhere("dirichlet", "r² ln(r)")})).status,
            Status::Solved
        );
    }
    for (keys, field) in [
        (json!({"equation": {"f": "1/(x-1/2)"}}), "equation.f"),
        (json!({"equation": {"f": "1/r²"}}), "equation.f"),
        (json!({"equation": {"f": "auto"}}), "equation.f"),
        (json!({"equation": {"sign": "+", "c": "√(x-1/2)"}}), "equation.c"),
        (json!({"boundary": everywhere("dirichlet", "ln(r)")}), "boundary.0.dirichlet"),
        (json!({"boundary": [{"on": "hole1", "neumann": 0}]}), "boundary.0.on"),
        (json!({"probes": [[0, 0], [1.01, 0]]}), "probes.1"),
        (json!({"element": "CR", "edge_node": 1}), "edge_node"),
        (json!({"element": "P2", "edge_node": 0.3}), "edge_node"),
        (json!({"mesh": {"size": 0.1, "grid": [2, 2]}}), "mesh"),
        (json!({"mesh": {"grid": [500, 500]}, "element": "P3"}), "mesh"),
        (json!({"mesh": {"refine": u32::MAX}}), "mesh.refine"),
        (json!({"study": {"levels": 13}}), "study.levels"),
        (json!({"study": {"adapt": {"max_unknowns": 3}}}), "study.adapt.max_unknowns"),
    ] {
        assert_eq!(attempt(keys).unwrap_err().field(), field);
    }
}

#[test]
fn the_reference_agrees_with_the_exact_solution_at_a_re_entrant_corner() {
    let u = "r^(2/3) sin(2θ/3)";
    for element in ["P1", "P2", "CR"] {
        let keys = json!({"domain": l_shape(), "mesh": {"size": 0.4}, "element": element, "equation": {"f": 0},
            "boundary": everywhere("dirichlet", u), "study": {}});
        let (measured, exact) = (solve(keys.clone()), solve(with(keys, json!({"exact": u}))));
        for norm in [Norm::L2, Norm::H1Seminorm, Norm::Energy, Norm::MaxNodal] {
            assert_near(measured.error(norm).unwrap() / exact.error(norm).unwrap(), 1.0, 0.05);
        }
    }
}

#[test]
fn an_ordinary_problem_gets_every_norm_and_no_warning() {
    for keys in
        [json!({"mesh": {"grid": [50, 50]}}), json!({"element": "P2"}), json!({"domain": l_shape(), "mesh": {}})]
    {
        let report = solve(with(keys, json!({"study": {}})));
        assert_eq!((report.errors.unwrap().norms.0.len(), report.warnings), (4, Vec::new()));
    }
}

#[test]
fn norms_that_mean_nothing_are_left_out() {
    let wave = solve(json!({"equation": {"A": [[1, 0], [0, -0.3]]}, "study": {}}));
    assert!(wave.errors.is_none() && warns(&wave, "no-reference"));
    let lid = solve(json!({"boundary": [{"on": "outer.3", "dirichlet": 1}], "study": {}}));
    assert!(lid.error(Norm::L2).is_some() && lid.error(Norm::H1Seminorm).is_none());
    let helmholtz = solve(json!({"exact": "xy(1-x)(1-y)", "equation": {"c": -30, "f": "auto"}}));
    assert!(helmholtz.error(Norm::H1Seminorm).is_some() && helmholtz.error(Norm::Energy).is_none());
}

#[test]
fn adaptivity_recovers_the_optimal_rate_and_the_estimate_follows_the_error() {
    for (element, k) in ELEMENTS {
        let report =
            solve(json!({"domain": l_shape(), "mesh": {"size": 0.8}, "element": element, "equation": {"f": 0},
            "exact": "r^(2/3) sin(2θ/3)", "boundary": everywhere("dirichlet", "auto"),
            "study": {"adapt": {"max_unknowns": 1000}}}));
        let error = |step: &AdaptStep| step.errors.as_ref().unwrap().norms.get(Norm::Energy).unwrap();
        assert!(report.adapt.iter().all(|step| (1.0..10.0).contains(&(step.estimate / error(step)))), "{element}");
        let (first, last) = (&report.adapt[report.adapt.len() / 2], report.adapt.last().unwrap());
        let rate = (error(first) / error(last)).log(last.unknowns as f64 / first.unknowns as f64);
        assert!(rate > 0.85 * k / 2.0 && last.unknowns <= 1000, "{element}: {rate}");
    }
}

#[test]
fn a_session_gives_what_a_fresh_solve_gives_and_survives_a_refusal() {
    let mut session = Session::default();
    let mut keys = json!({"probes": [[0.3, 0.6]]});
    for change in [
        json!({}),
        json!({"equation": {"f": "x"}}),
        json!({"boundary": everywhere("dirichlet", "y")}),
        json!({"mesh": {"grid": [6, 6], "refine": 1}}),
        json!({"parameters": {"k": 2}, "equation": {"A": "k+x"}}),
        json!({"parameters": {"k": 3}}),
        json!({"boundary": [{"on": "outer.1", "robin": {"alpha": 1, "g": 2}}]}),
        json!({"boundary": [{"on": "outer.1", "robin": {"alpha": 4, "g": 2}}]}),
        json!({"element": "P2"}),
        json!({"quadrature": "midpoints"}),
        json!({"study": {"errors": false, "adapt": {"max_unknowns": 5000, "steps": 2}}}),
        json!({"study": {"errors": false, "adapt": {"max_unknowns": 5000, "steps": 1}}}),
    ] {
        keys = with(keys, change);
        let (kept, fresh) = (session.solve(&scene(keys.clone()), &mut Unobserved).unwrap(), solve(keys.clone()));
        assert_eq!((kept.u, &kept.probes, kept.adapt), (fresh.u, &fresh.probes, fresh.adapt), "{keys}");
        assert!(session.solve(&scene(with(keys.clone(), json!({"probes": [[2, 2]]}))), &mut Unobserved).is_err());
        assert_eq!(session.value_at(Field::Solution, [0.3, 0.6]), Some(fresh.probes[0]));
    }
}

#[test]
fn a_history_has_three_to_five_meshes_with_the_scenes_own_among_them() {
    for mesh in [json!({"grid": [24, 24]}), json!({"grid": [2, 2], "refine": 2}), json!({"size": 0.4}), json!({})] {
        let report = Session::default().errors_by_level(&scene(json!({"mesh": mesh})), &mut Unobserved).unwrap();
        assert!((3..=5).contains(&report.levels.len()), "{mesh}");
        assert!(report.levels.iter().any(|level| (&level.mesh, &level.errors) == (&report.mesh, &report.errors)));
        assert_near(last_order(&report, Norm::H1Seminorm), 1.0, 0.2);
    }
}

#[test]
fn pictures_show_the_true_values() {
    for (element, _) in ELEMENTS {
        let keys = json!({"domain": disc(), "mesh": {"size": 0.5}, "element": element, "exact": "(1-r²) exp(x)",
            "equation": {"sign": "+", "f": "auto"}});
        let mut session = Session::default();
        let report = session.solve(&scene(keys), &mut Unobserved).unwrap();
        for field in [Field::Solution, Field::Error, Field::Gradient, Field::Source] {
            let picture = session.picture(field, &mut Unobserved).unwrap();
            let ([min, max], size) = (picture.range.unwrap(), picture.bounds.diameter());
            let per_element = lattice(picture.pieces).len();
            assert_eq!(picture.triangles.len(), 3 * per_element * report.mesh.as_ref().unwrap().triangles);
            let mut area = 0.0;
            for piece in picture.triangles.chunks(3) {
                let read = |k: usize| [0, 1, 2].map(|r| f64::from(picture.points[3 * piece[r] as usize + k]));
                let [a, b, c]: [Point; 3] = [0, 1, 2].map(|r| [size * read(0)[r], size * read(1)[r]]);
                area += cross(sub(b, a), sub(c, a)) / 2.0;
                // Near a corner, but clear of the jumps along the sides.
                let [x, y, v] = [0, 1, 2].map(read).map(|[a, b, c]| 0.9 * a + 0.05 * (b + c));
                let value = session.value_at(field, [size * x, size * y]).unwrap();
                assert_near(min + v * (max - min), value, 0.12 * (max - min));
            }
            assert_near(area, report.mesh.as_ref().unwrap().area.unwrap(), 1e-3);
        }
    }
}

#[test]
fn the_shading_covers_where_the_type_changes() {
    let mut session = Session::default();
    session.solve(&scene(json!({"equation": {"A": [["y-0.3", 0], [0, 1]]}})), &mut Unobserved).unwrap();
    let area: f64 = session.non_elliptic_region().iter().map(|part| signed_area(part)).sum();
    assert_near(area, 0.3, 1e-3);
    assert!(session.outline().iter().all(|part| part.paths.len() == 1 && part.paths[0].len() == 7));
}

#[test]
fn a_pole_at_a_point_is_refused_only_inside_the_domain() {
    let annulus = with(disc(), json!({"holes": [{"circle": {"center": [0, 0], "radius": 0.3}}]}));
    let on = |domain: &Value, f: &str| attempt(json!({"domain": domain, "mesh": {"size": 0.2}, "equation": {"f": f}}));
    for f in ["1/((x - 0.313)^2 + (y - 0.477)^2)", "2 + 1/sqrt((x - 0.313)^2 + 3(y - 0.477)^2)"] {
        let refusal = on(&annulus, f).unwrap_err();
        assert!(refusal.field() == "equation.f" && refusal.to_string().contains("(0.313, 0.477)"), "{refusal}");
    }
    for f in ["1/r", "1/(2 + x)", "1/((x - 0.6)^2 + y^2 + 1e-10)", "1/sqrt((x - 0.3cos(1))^2 + (y - 0.3sin(1))^2)"] {
        assert!(on(&annulus, f).is_ok(), "{f}");
    }
    assert!(on(&l_shape(), "1/r").is_ok());
}

#[test]
fn no_error_is_measured_at_a_resonance() {
    let at = |c: &str| solve(json!({"equation": {"c": c}, "mesh": {"grid": [16, 16]}, "study": {}}));
    let resonant = at("-2π²");
    assert!(resonant.errors.is_none() && warns(&resonant, "no-reference"));
    assert!(at("-30").error(Norm::L2).is_some());
}

pub(super) fn example(id: &str) -> PlaneScene {
    Example::find(id).and_then(Example::scene).and_then(|scene| scene.as_plane().cloned()).unwrap()
}
