use common::geometry::norm;
use common::report::{Cut, Norm, PatchTest, Report};
use common::scene::Field;
use serde_json::{Value, json};

use crate::labs::Unobserved;
use crate::labs::plane::Session;
use crate::labs::plane::tests::{assert_near, attempt, everywhere, l_shape, scene, solve, with};

fn holed_square() -> Value {
    json!({"outer": {"polygon": [[0, 0], [1, 0], [1, 1], [0, 1]]},
        "holes": [{"circle": {"center": [0.5, 0.5], "radius": 0.2}}]})
}

/// The problem that has this solution, with its values on the boundary.
fn known(u: &str, keys: Value) -> Value {
    with(json!({"exact": u, "equation": {"f": "auto"}, "boundary": everywhere("dirichlet", "auto")}), keys)
}

#[test]
fn a_grid_has_the_constants_of_its_right_triangles() {
    for ny in [4, 40] {
        let quality = solve(json!({"mesh": {"grid": [4, ny]}, "study": {"quality": true}})).quality.unwrap();
        let (a, b) = (0.25, 1.0 / f64::from(ny));
        assert_near(quality.regularity, b.hypot(a) / (a + b - b.hypot(a)), 1e-10);
        assert_near(quality.quasi_uniformity, 1.0, 1e-12);
        assert_near(quality.max_angle, 90.0, 1e-9);
        let bin = quality.histogram.counts.iter().position(|&count| count == 8 * ny as usize).unwrap();
        let edges = &quality.histogram.edges;
        assert!(edges[bin] <= quality.regularity && quality.regularity <= edges[bin + 1] + 1e-9);
    }
}

#[test]
fn squashing_spoils_the_error_only_when_angles_near_180_degrees() {
    let squashed = |ny: u32, stagger: bool| {
        let keys = json!({"mesh": {"grid": [8, ny], "stagger": stagger}, "study": {"quality": true}});
        solve(known("x(1-x)", keys))
    };
    let error = |report: &Report| report.error(Norm::H1Seminorm).unwrap();
    // On a plain grid u_h interpolates a function of x alone, however many rows there are.
    assert_near(error(&squashed(256, false)), 0.125 / 3_f64.sqrt(), 1e-9);
    let flat = squashed(256, true);
    assert!(error(&flat) > 4.0 * error(&squashed(8, true)));
    assert_near(flat.quality.unwrap().max_angle, 2.0 * 16_f64.atan().to_degrees(), 1e-8);
}

#[test]
fn a_staggered_grid_is_conforming_and_keeps_its_sides() {
    for grid in [[1, 1], [1, 2], [3, 4], [4, 5]] {
        let boundary = json!([{"on": "all", "dirichlet": "auto"}, {"on": "outer.2", "neumann": "2 + y"}]);
        let keys = json!({"mesh": {"grid": grid, "stagger": true}, "element": "P2", "boundary": boundary});
        let report = solve(known("x^2 + xy", keys));
        assert_near(report.mesh.as_ref().unwrap().area.unwrap(), 1.0, 1e-14);
        assert!(report.error(Norm::H1Seminorm).unwrap() < 1e-12);
    }
    assert_eq!(attempt(json!({"mesh": {"size": 0.3, "stagger": true}})).unwrap_err().field, "mesh.stagger");
}

#[test]
fn a_pulled_node_stops_before_a_triangle_folds_and_raises_the_condition_number() {
    let study = json!({"quality": true, "spectrum": true, "errors": false});
    let (mut session, plain) = (Session::default(), scene(json!({"study": study})));
    let before = session.solve(&plain, &mut Unobserved).unwrap();
    let mesh = session.overlay().unwrap().draggable_mesh.unwrap();
    let vertex = mesh.node_near([0.51, 0.5], 0.05).unwrap();
    assert_eq!((mesh.inner.len(), mesh.pulled(vertex, [0.52, 0.5])), (25, [0.52, 0.5]));
    for to in [[5.0, 0.3], [0.5, -9.0], [0.2, 0.7]] {
        let moved = json!([{"vertex": vertex, "to": mesh.pulled(vertex, to)}]);
        let after = solve(json!({"mesh": {"grid": [6, 6], "moved": moved}, "study": study}));
        let condition = |report: &Report| report.spectrum.as_ref().unwrap().condition.unwrap();
        assert!(condition(&after) > 10.0 * condition(&before));
        assert!(after.quality.unwrap().regularity > 200.0);
    }
}

#[test]
fn adaptivity_recovers_the_best_rate_on_the_l_shape() {
    let study = json!({"adapt": {"max_unknowns": 3000}, "levels": 4, "estimate": true});
    let keys = json!({"domain": l_shape(), "mesh": {"size": 0.5}, "equation": {"f": "0"}, "study": study});
    let report = solve(known("r^(2/3) sin(2θ/3)", keys));
    let (rates, estimate) = (report.rates.clone().unwrap(), report.estimate.clone().unwrap());
    assert_near(rates.adaptive.unwrap(), -0.5, 0.04);
    assert_near(rates.uniform.unwrap(), -1.0 / 3.0, 0.03);
    assert_eq!(estimate.total, report.adapt.last().unwrap().estimate);
    let slopes: Vec<f64> = report.adaptivity_chart(1, 0).slopes.iter().map(|slope| slope.order).collect();
    assert_eq!(slopes, [-0.5, -1.0 / 3.0]);
}

#[test]
fn the_estimate_is_greatest_at_the_corner_and_the_marked_triangles_hold_the_bulk() {
    let keys = json!({"domain": l_shape(), "mesh": {"size": 0.3}, "study": {"estimate": true}});
    let (mut session, scene) = (Session::default(), scene(known("r^(2/3) sin(2θ/3)", keys)));
    let estimate = session.solve(&scene, &mut Unobserved).unwrap().estimate.unwrap();
    assert!(norm(estimate.at) < 0.3);
    assert_eq!(session.picture(Field::Estimate, &mut Unobserved).unwrap().range.unwrap()[1], estimate.max);
    let marked = session.overlay().unwrap().outlines;
    let share = |outline: &Vec<[f64; 2]>| {
        let centre = [0, 1].map(|k| outline[..3].iter().map(|p| p[k] / 3.0).sum());
        (session.value_at(Field::Estimate, centre).unwrap() / estimate.total).powi(2)
    };
    let shares: Vec<f64> = marked.iter().map(share).collect();
    assert_eq!(shares.len(), estimate.marked);
    assert!(shares.iter().sum::<f64>() >= 0.5 && shares[..shares.len() - 1].iter().sum::<f64>() < 0.5);
}

fn two_triangles(u: &str, t: f64) -> PatchTest {
    let mesh = json!({"points": [[0, 0], [1, 0], [1, 1], [0, 1]], "triangles": [[0, 1, 2], [0, 2, 3]]});
    let study = json!({"patch": u, "errors": false});
    solve(json!({"domain": null, "mesh": mesh, "element": "CR", "edge_node": t, "study": study})).patch.unwrap()
}

#[test]
fn two_triangles_pass_only_with_the_node_at_the_midpoint() {
    let middle = two_triangles("x + y", 0.5);
    assert!(middle.passed && middle.passed_by_all && middle.at == [0.5, 0.5]);
    assert_near(middle.u_h, 1.0, 1e-14);
    for t in [0.05, 0.25, 0.499, 0.8] {
        let test = two_triangles("x + y", t);
        assert!(!test.passed && !test.passed_by_all);
        assert_near(test.u, 2.0 * t, 1e-14);
        assert_near(test.u - test.u_h, (1.0 - 2.0 * t) * t * (1.0 - t) / (t * t + 3.0 * (1.0 - t).powi(2)), 1e-13);
    }
}

#[test]
fn a_special_u_hides_the_failure() {
    let test = two_triangles("3 + y", 0.25);
    assert!(test.passed && !test.passed_by_all);
}

#[test]
fn every_element_passes_on_a_domain_with_a_hole_whatever_the_equation() {
    let keys = json!({"domain": holed_square(), "mesh": {"size": 0.2}, "equation": {"A": "1 + x", "c": "2"},
        "parameters": {"k": 3}, "study": {"patch": "1 + 2(x - ky)/7", "errors": false}});
    for element in ["P1", "P2", "P3", "CR"] {
        assert!(solve(with(keys.clone(), json!({"element": element}))).patch.unwrap().passed_by_all, "{element}");
    }
    let mut posed = scene(keys);
    assert_eq!(posed.posed_patch_test(), None);
    posed.pose_patch_test("x - y".into());
    assert_eq!(posed.posed_patch_test(), Some(&"x - y".into()));
    let curve = Session::default().answer("edge-node", &posed, &mut Unobserved).unwrap();
    assert!(
        serde_json::from_value::<Vec<[f64; 2]>>(curve)
            .unwrap()
            .iter()
            .all(|&[t, deviation]| (deviation == 0.0) == (t == 0.5))
    );
    for u in ["xy", "x > 0.5", "|x|", "x +"] {
        assert_eq!(attempt(json!({"study": {"patch": u}})).unwrap_err().field, "study.patch");
    }
}

#[test]
fn the_flux_of_a_quadratic_is_exact_with_p2_under_either_sign() {
    for sign in ["-", "+"] {
        let equation = json!({"sign": sign, "A": [["2", "1"], ["0", "3"]], "b": ["1", "y"], "c": "1", "f": "auto"});
        let keys = json!({"equation": equation, "element": "P2", "probes": [[0.3, 0.6]], "study": {"flux": true}});
        // q = −(4x + 1, 3)
        let flux = solve(known("x^2 + y", keys)).flux.unwrap();
        assert_near(norm([flux.probes[0][0] + 2.2, flux.probes[0][1] + 3.0]), 0.0, 1e-10);
        for (part, flow) in [("outer.1", 3.0), ("outer.2", -5.0), ("outer.4", 1.0), ("outer", -4.0), ("all", -4.0)] {
            assert_near(flux.outflow[part], flow, 1e-9);
        }
        assert_near(flux.source, -4.0, 1e-9);
    }
}

#[test]
fn what_leaves_a_hole_crosses_the_outline_and_the_arrows_follow_it() {
    let keys = json!({"domain": holed_square(), "mesh": {"size": 0.1}, "element": "P3", "study": {"flux": true}});
    let (mut session, scene) = (Session::default(), scene(known("-ln((x-1/2)^2 + (y-1/2)^2)/(4π)", keys)));
    let flux = session.solve(&scene, &mut Unobserved).unwrap().flux.unwrap();
    assert_near(flux.outflow["hole1"], -1.0, 3e-3);
    assert_near(flux.outflow["outer"], 1.0, 3e-3);
    let (arrows, radius) = (session.overlay().unwrap().arrows, |[x, y]: [f64; 2]| norm([x - 0.5, y - 0.5]));
    assert!(arrows.len() > 200 && arrows.iter().all(|&[tail, tip]| radius(tip) > radius(tail).max(0.2)));
}

fn cut(ends: [[f64; 2]; 2], keys: Value) -> Cut {
    solve(known("x^2 + y", with(json!({"study": {"cut": ends, "errors": false}}), keys))).cut.unwrap()
}

#[test]
fn a_cut_has_a_point_at_each_edge_even_along_edges_and_along_the_boundary() {
    for y in [0.0, 0.5, 1.0] {
        let cut = cut([[-1.0, y], [2.0, y]], json!({}));
        assert_eq!((cut.pieces.len(), cut.pieces[0].len(), cut.exact.len(), cut.jump), (1, 7, 1, 0.0));
        cut.pieces[0].iter().for_each(|&[s, u]| assert_near(u, (s - 1.0).powi(2) + y, 1e-12));
    }
    assert!(cut([[2.0, 0.0], [2.0, 1.0]], json!({})).pieces.is_empty());
    for ends in [[[0.5, 0.5], [0.5, 0.5]], [[0.0, 0.0], [1e300, 0.0]]] {
        assert_eq!(attempt(json!({"study": {"cut": ends}})).unwrap_err().field, "study.cut");
    }
}

#[test]
fn a_cut_stops_at_the_circle_of_a_curved_hole() {
    let cut =
        cut([[0.0, 0.62], [1.0, 0.62]], json!({"domain": holed_square(), "mesh": {"size": 0.15}, "element": "P2"}));
    assert_eq!((cut.pieces.len(), cut.exact.len()), (2, 2));
    assert_near(cut.pieces[0].last().unwrap()[0], 0.34, 1e-12);
    assert_near(cut.pieces[1][0][0], 0.66, 1e-12);
    cut.pieces.concat().iter().for_each(|&[s, u]| assert_near(u, s * s + 0.62, 1e-4));
}

#[test]
fn crouzeix_raviart_jumps_except_at_midpoints() {
    let along = |y: f64| cut([[0.0, y], [1.0, y]], json!({"element": "CR"}));
    assert_eq!((along(0.25).pieces.len(), along(0.25).jump), (1, 0.0));
    assert!(along(0.3).pieces.len() > 5);
    // A jump is linear along its edge, and zero at the midpoint.
    assert_near(along(0.31).jump, 2.0 * along(0.28).jump, 1e-12);
}

#[test]
fn both_conflicting_corners_of_a_lid_are_reported() {
    let report = solve(json!({"boundary": [{"on": "outer.3", "dirichlet": "1"}]}));
    let found: Vec<_> = report.conflicts.iter().map(|conflict| (conflict.at, conflict.values)).collect();
    assert_eq!(found, [([1.0, 1.0], [0.0, 1.0]), ([0.0, 1.0], [0.0, 1.0])]);
}
