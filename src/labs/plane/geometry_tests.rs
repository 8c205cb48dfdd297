//! Materials, curved sides, slits, periodic sides and point sources, against closed forms and orders of convergence.

use std::f64::consts::{PI, TAU};

use common::message::Refusal;
use common::report::{Norm, Report, Status};
use serde_json::{Value, json};

use super::Session;
use super::tests::scene;
use crate::labs::Unobserved;

fn try_solve(keys: Value) -> Result<Report, Refusal> {
    Session::default().solve(&scene(with(json!({"mesh": {}}), keys)), &mut Unobserved)
}

fn solve(keys: Value) -> Report {
    try_solve(keys).unwrap()
}

/// `base` with more keys.
fn with(mut base: Value, keys: Value) -> Value {
    base.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    base
}

fn codes(report: &Report) -> Vec<&str> {
    report.warnings.iter().map(|warning| warning.code.as_str()).collect()
}

fn square() -> Value {
    json!({"polygon": [[0, 0], [1, 0], [1, 1], [0, 1]]})
}

fn disc(radius: f64) -> Value {
    json!({"circle": {"center": [0, 0], "radius": radius}})
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

/// Checks the last level's orders in L² and H¹, and that theory predicts them.
#[track_caller]
fn assert_orders(keys: Value, expected: [Option<f64>; 2]) -> Report {
    let report = solve(with(keys, json!({"study": {"levels": 3, "prediction": true}})));
    assert!(!codes(&report).contains(&"exact-mismatch"), "{:?}", report.warnings);
    let (last, prediction) = (report.levels.last().unwrap(), report.prediction.as_ref().unwrap());
    for (norm, expected) in [Norm::L2, Norm::H1Seminorm].into_iter().zip(expected) {
        assert_eq!(
            (last.order_in(norm).is_some(), prediction.order.get(norm)),
            (expected.is_some(), expected),
            "{:?}",
            prediction.reasons
        );
        assert_near(last.order_in(norm).unwrap_or(0.0), expected.unwrap_or(0.0), 0.2);
    }
    report
}

/// The p in N^−p, over the last four adaptive steps.
fn adaptive_rate(report: &Report, norm: Norm) -> f64 {
    let [first, last] = [5, 1].map(|back| &report.adapt[report.adapt.len() - back]);
    let [before, after] = [first, last].map(|step| step.errors.as_ref().unwrap().norms.get(norm).unwrap());
    (before / after).ln() / (last.unknowns as f64 / first.unknowns as f64).ln()
}

fn heated_core() -> Value {
    json!({"domain": {"outer": disc(1.0), "regions": [disc(0.4)]}, "mesh": {"size": 0.25},
        "equation": {"f": "0"}, "materials": [{"in": "region1", "A": "10", "f": "1"}],
        "exact": "if(r < 0.4, (0.16 - r^2)/40 - 0.08 ln(0.4), -0.08 ln(r))"})
}

#[test]
fn a_wall_is_exact_and_the_later_material_wins_key_by_key() {
    let layer = |x: f64| json!({"polygon": [[x, -1], [2, -1], [2, 2], [x, 2]]});
    for (mesh, element) in [
        (json!({"size": 0.3}), "P1"),
        (json!({"grid": [4, 3]}), "P2"),
        (json!({"size": 0.4, "refine": 5}), "P1"),
        (json!({"size": 0.3}), "CR"),
    ] {
        let report = solve(
            json!({"domain": {"outer": square(), "regions": [layer(0.25), layer(0.5)]}, "mesh": mesh, "element": element,
            "equation": {"f": "0"}, "materials": [{"in": "region1", "A": "7", "c": "0"}, {"in": "region2", "A": [["0.5", "0"], ["0", "3"]]}, {"in": "region1", "A": "0.25"}],
            "boundary": [{"on": "all", "neumann": "0"}, {"on": "outer.4", "dirichlet": "0"}, {"on": "outer.2", "dirichlet": "9"}],
            "exact": "if(x < 0.25, 4x, if(x < 0.5, 16x - 3, 8x + 1))", "probes": [[0.5, 0.3]], "study": {"flux": true, "estimate": true}}),
        );
        assert_eq!((codes(&report), report.ellipticity), (vec![], 0.25));
        assert_near(report.probes[0], 5.0, 1e-7);
        assert_near(report.flux.unwrap().outflow["outer.4"], 4.0, 1e-6);
        assert_near(report.estimate.unwrap().total, 0.0, 1e-5);
    }
}

#[test]
fn a_curved_interface_keeps_the_orders_and_the_reference_agrees() {
    assert_orders(heated_core(), [Some(2.0), Some(1.0)]);
    let report = assert_orders(with(heated_core(), json!({"element": "P2"})), [Some(3.0), Some(2.0)]);
    let inclusion = json!({"domain": {"outer": disc(1.0), "regions": [disc(0.5)]}, "mesh": {"size": 0.25}, "element": "P2", "equation": {"f": "auto"},
        "materials": [{"in": "region1", "A": "3"}], "boundary": [{"on": "all", "dirichlet": "auto"}], "exact": "if(r < 0.5, 2x, 4x - 0.5x/r^2)/3.5"});
    assert_orders(inclusion, [Some(3.0), Some(2.0)]);
    assert_orders(with(heated_core(), json!({"element": "P3"})), [Some(4.0), Some(3.0)]);
    let estimated = solve(with(heated_core(), json!({"element": "P2", "exact": null})));
    assert_near(estimated.error(Norm::L2).unwrap() / report.error(Norm::L2).unwrap(), 1.0, 0.1);
}

#[test]
fn a_false_exact_solution_is_caught_at_an_interface_a_periodic_side_and_a_source() {
    let periodic = json!({"domain": {"outer": square()}, "equation": {"f": "0"}, "exact": "x",
        "boundary": [{"on": "all", "dirichlet": "auto"}, {"on": "outer.2", "periodic": "outer.4"}]});
    let green =
        json!({"domain": {"outer": disc(1.0)}, "equation": {"f": "0"}, "sources": [{"at": [0, 0], "strength": "2"}]});
    for keys in [
        with(heated_core(), json!({"exact": "if(r < 0.4, (0.16 - r^2)/40 - 0.1 ln(0.4), -0.1 ln(r))"})),
        with(
            heated_core(),
            json!({"equation": {"f": "auto"}, "materials": [{"in": "region1", "A": "10"}], "exact": "1 - r^2"}),
        ),
        periodic,
        with(green.clone(), json!({"exact": "-ln(r)/(2pi)"})),
        with(green, json!({"exact": "0"})),
    ] {
        assert!(codes(&solve(keys.clone())).contains(&"exact-mismatch"), "{keys}");
    }
}

#[test]
fn typed_curves_keep_the_full_orders_at_any_pace() {
    let diameter = json!({"line": [[-1, 0], [1, 0]]});
    for (sides, element, k) in [
        (json!([{"curve": ["1.5 cos(t)", "sin(t)"], "t": [0, "2pi"]}]), "P3", 3.0),
        (json!([{"curve": ["t", "sqrt(1 - t^2)"], "t": [1, -1]}, diameter]), "P3", 3.0),
        (json!([{"curve": ["-t^3", "0.8 (1 - t^6)"], "t": [-1, 1]}, diameter]), "P2", 2.0),
    ] {
        let keys = json!({"domain": {"outer": {"sides": sides}}, "mesh": {"size": 0.3}, "element": element, "equation": {"f": "auto", "c": "1"},
            "exact": "sin(3x + 2y)", "boundary": [{"on": "all", "robin": {"alpha": "1", "g": "auto"}}]});
        assert_orders(keys, [Some(k + 1.0), Some(k)]);
    }
}

#[test]
fn each_lip_of_a_slit_has_its_own_data() {
    let domain = json!({"outer": disc(1.0), "slits": [[[0, 0], [2, 0]]]});
    let crack = json!({"domain": domain, "mesh": {"size": 0.2}, "equation": {"f": "0"}, "exact": "sqrt(r) cos(theta/2)",
        "boundary": [{"on": "all", "dirichlet": "auto"}, {"on": "slit1", "neumann": "0"}]});
    let report = assert_orders(crack.clone(), [Some(1.0), Some(0.5)]);
    assert!(report.error(Norm::MaxNodal).unwrap() < 0.1 && report.warnings.is_empty());
    let cut = solve(with(crack.clone(), json!({"study": {"cut": [[0.1, 0], [0.9, 0]]}}))).cut.unwrap();
    assert!(cut.pieces.iter().zip(&cut.exact).all(|(u_h, u)| (u_h[0][1] - u[0][1]).abs() < 0.15));
    let typed = json!([{"on": "outer", "dirichlet": "cos(theta/2)"}, {"on": "slit1", "neumann": "0"}]);
    let estimated = solve(with(crack.clone(), json!({"exact": null, "boundary": typed, "probes": [[0.5, 0]]})));
    assert_near(estimated.error(Norm::H1Seminorm).unwrap() / report.error(Norm::H1Seminorm).unwrap(), 1.0, 0.1);
    assert!(codes(&estimated).contains(&"on-slit"));

    let adapted = solve(with(crack, json!({"study": {"adapt": {"max_unknowns": 4000}}})));
    assert_near(adaptive_rate(&adapted, Norm::H1Seminorm), 0.5, 0.05);

    for data in ["if(y > x/3, 1, -1)", "if(y >= x/3, 1, -1)", "sign(3y - x)"] {
        let report = solve(
            json!({"domain": {"outer": disc(1.0), "slits": [[[-3, -1], [3, 1]]]}, "equation": {"f": "0"},
            "boundary": [{"on": "all", "neumann": "0"}, {"on": "slit1", "dirichlet": data}], "probes": [[0, 0.5], [0, -0.5]]}),
        );
        assert_near(report.probes[0], 1.0, 1e-9);
        assert_near(report.probes[1], -1.0, 1e-9);
    }
}

#[test]
fn the_energy_error_reads_each_lip_of_a_slit_with_robin_data() {
    let domain = json!({"outer": {"polygon": [[-1, -1], [1, -1], [1, 1], [-1, 1]]}, "slits": [[[0, 0], [2, 0]]]});
    let keys = json!({"domain": domain, "mesh": {"size": 0.3}, "element": "P3", "exact": "r^5 (theta + 1)", "equation": {"f": "auto"},
        "boundary": [{"on": "all", "dirichlet": "auto"}, {"on": "slit1", "robin": {"alpha": 2, "g": "auto"}}]});
    // FreeFEM and scikit-fem give this value on the same mesh.
    assert_near(solve(keys.clone()).error(Norm::Energy).unwrap(), 0.022_687, 1e-5);
    let keys = with(keys, json!({"element": "P1"}));
    let estimated = solve(with(keys.clone(), json!({"exact": null, "derive_from": "r^5 (theta + 1)"})));
    assert_near(estimated.error(Norm::Energy).unwrap() / solve(keys).error(Norm::Energy).unwrap(), 1.0, 0.05);
}

fn torus() -> Value {
    json!({"domain": {"outer": square()}, "mesh": {"size": 0.2}, "equation": {"f": "auto"}, "exact": "sin(2pi x + 1) cos(2pi y - 0.3)",
        "boundary": [{"on": "outer.2", "periodic": "outer.4"}, {"on": "outer.1", "periodic": "outer.3"}]})
}

#[test]
fn a_torus_has_the_full_orders_and_its_own_eigenvalues() {
    for (element, k) in [("P1", 1.0), ("P2", 2.0), ("P3", 3.0), ("CR", 1.0)] {
        let report = assert_orders(with(torus(), json!({"element": element})), [Some(k + 1.0), Some(k)]);
        assert_eq!(codes(&report), ["up-to-a-constant"]);
    }
    assert_orders(with(torus(), json!({"equation": {"f": "auto", "b": ["2", "1"]}})), [Some(2.0), Some(1.0)]);
    let modes = solve(with(torus(), json!({"element": "P3", "study": {"modes": true}}))).modes.unwrap().eigenvalues;
    [0.0, 1.0, 1.0, 1.0, 1.0, 2.0]
        .into_iter()
        .zip(modes)
        .for_each(|(n, found)| assert_near(found, n * TAU * TAU, 0.01));
    assert_eq!(solve(with(torus(), json!({"equation": {"f": "1"}}))).status, Status::Singular);

    let fine =
        solve(with(torus(), json!({"mesh": {"grid": [8, 8], "refine": 4}, "equation": {"f": "auto", "c": "1"}})));
    let solver = fine.solver.as_ref().unwrap();
    assert!(fine.unknowns == 128 * 128 && (1..15).contains(&solver.iterations) && fine.error(Norm::L2).unwrap() < 1e-3);
}

#[test]
fn adaptivity_crosses_a_periodic_side() {
    let keys = json!({"exact": "exp(8 cos(2pi x - 0.2) + 8 cos(2pi y - 2) - 16)", "equation": {"f": "auto", "c": "1"}, "study": {"adapt": {"max_unknowns": 3000}}});
    let steps = solve(with(torus(), keys)).adapt;
    let ratios: Vec<f64> = steps[steps.len() - 6..]
        .iter()
        .map(|step| step.estimate / step.errors.as_ref().unwrap().norms.get(Norm::Energy).unwrap())
        .collect();
    assert!(ratios.iter().all(|ratio| (ratio / ratios[0] - 1.0).abs() < 0.15), "{ratios:?}");
}

#[test]
fn a_green_function_converges_in_l2_and_has_no_energy_error() {
    let green = json!({"domain": {"outer": disc(1.0)}, "mesh": {"size": 0.2}, "equation": {"f": "0", "sign": "+"},
        "sources": [{"at": [0, 0], "strength": "-1"}], "exact": "-ln(r)/(2pi)"});
    let report = assert_orders(green.clone(), [Some(1.0), None]);
    assert_eq!((codes(&report), report.errors.as_ref().unwrap().norms.0.len()), (vec!["infinite-energy"], 1));
    let estimated = solve(with(green.clone(), json!({"exact": null})));
    assert_near(estimated.error(Norm::L2).unwrap() / report.error(Norm::L2).unwrap(), 1.0, 0.1);
    let adapted = solve(with(green, json!({"study": {"adapt": {"max_unknowns": 3000}}})));
    // Uniform refinement has the rate 0.5, and the best is 1.
    assert!(adaptive_rate(&adapted, Norm::L2) > 0.75);

    // Reciprocity: the value at one point of the response to a source at another.
    let response = |from: [f64; 2], to: [f64; 2]| {
        solve(json!({"domain": {"outer": square()}, "element": "P2", "equation": {"f": "0", "A": "1 + x"},
        "sources": [{"at": from, "strength": 1}], "probes": [to], "study": {"errors": false}}))
        .probes[0]
    };
    assert_near(response([0.31, 0.42], [0.7, 0.55]), response([0.7, 0.55], [0.31, 0.42]), 1e-12);
}

#[test]
fn pure_neumann_data_are_balanced_on_the_true_curves() {
    let keys = |strength: f64| {
        json!({"domain": {"outer": disc(1.0), "regions": [disc(0.4)]}, "mesh": {"size": 0.3}, "equation": {"f": "0"},
        "materials": [{"in": "region1", "f": "1"}], "sources": [{"at": [0.6, 0.1], "strength": strength}], "boundary": [{"on": "all", "neumann": "0"}]})
    };
    assert_eq!(
        [-0.16 * PI, -0.162 * PI].map(|strength| solve(keys(strength)).status),
        [Status::Solved, Status::Singular]
    );
}

#[test]
fn dirichlet_data_on_a_regions_edge_take_up_flux() {
    let keys = json!({"domain": {"outer": disc(1.0), "regions": [disc(0.5)]}, "element": "P2", "mesh": {"size": 0.1}, "equation": {"f": "0"},
        "boundary": [{"on": "region1", "dirichlet": "1"}], "exact": "min(1, -ln(r)/ln(2))", "study": {"flux": true, "estimate": true}});
    let report = solve(keys);
    assert!(report.warnings.is_empty() && report.estimate.unwrap().total < 0.1, "{:?}", report.warnings);
    assert_near(report.flux.unwrap().outflow["region1"], -TAU / 2_f64.ln(), 0.05);
}

#[test]
fn a_series_of_polygons_converges_to_the_disc_and_one_polygon_says_why_it_does_not() {
    let listed = |size: f64| {
        let mut session = Session::default();
        session
            .solve(
                &scene(json!({"domain": {"outer": disc(1.0)}, "mesh": {"size": size}})).without_errors(),
                &mut Unobserved,
            )
            .unwrap();
        let mesh = &session.last().unwrap().solution.solved.space.mesh;
        json!({"points": mesh.points(), "triangles": mesh.triangles()})
    };
    let keys = |mesh: Value| json!({"domain": null, "mesh": mesh, "exact": "(1 - r^2)/4"});
    let series = with(listed(0.27), json!({"finer": [listed(0.1), listed(0.03)]}));
    assert_eq!(
        assert_orders(keys(series), [Some(2.0), Some(1.0)]).levels[2].mesh.as_ref().unwrap().triangles,
        listed(0.03)["triangles"].as_array().unwrap().len()
    );
    let report = solve(with(keys(listed(0.27)), json!({"study": {"levels": 3, "prediction": true}})));
    assert_eq!(report.prediction.unwrap().reasons[0].code, "listed-polygon");
    assert!(report.warnings[0].message.text(Default::default()).contains("Refinement keeps that polygon"));
}

#[test]
fn what_cannot_be_posed_is_refused_and_what_has_no_effect_is_named() {
    let domain = json!({"outer": {"polygon": [[0, 0], [2, 0], [2, 1], [0, 2]]}, "regions": [disc(1.0)], "slits": [[[1, 0.5], [1.5, 0.5]]]});
    let periodic = |on: &str, other: &str| json!({"boundary": [{"on": on, "periodic": other}]});
    for (keys, field, key) in [
        (json!({"materials": [{"in": "region2", "A": "2"}]}), "materials.0.in", "plane.unknown-region"),
        (json!({"materials": [{"in": "region1", "f": "1/(x - 0.3)"}]}), "materials.0.f", "formula.infinite"),
        (json!({"boundary": [{"on": "region1", "neumann": "1"}]}), "boundary.0.on", "plane.inner-curve"),
        (periodic("outer.2", "outer.4"), "boundary.0.periodic", "mesh.periodic-not-translates"),
        (periodic("outer.2", "outer.2"), "boundary.0.periodic", "mesh.periodic-not-sides"),
        (periodic("outer.2", "slit1"), "boundary.0.periodic", "mesh.periodic-not-sides"),
        (periodic("outer.2", "outer.9"), "boundary.0.periodic", "plane.unknown-part"),
        (json!({"sources": [{"at": [3, 3], "strength": "1"}]}), "sources.0.at", "plane.source-outside"),
        (json!({"sources": [{"at": [1.2, 0.5], "strength": "1"}]}), "sources.0.at", "plane.source-on-slit"),
        (json!({"sources": [{"at": [1, 1], "strength": "x"}]}), "sources.0.strength", "formula.not-constant"),
        (json!({"mesh": {"size": "0.2r"}}), "mesh.size", "mesh.size-not-positive"),
        (json!({"mesh": {"size": "x - 1"}}), "mesh.size", "mesh.size-not-positive"),
        (json!({"mesh": {"size": "1e-5 (1 + x)"}}), "mesh.size", "mesh.too-many"),
    ] {
        let refusal = try_solve(with(json!({"domain": domain}), keys.clone())).unwrap_err();
        assert_eq!((refusal.field(), &*refusal.message.key), (field, key), "{keys}");
    }
    // A formula counts only in its own region.
    assert!(
        solve(
            json!({"domain": domain, "materials": [{"in": "region1", "A": "1 + sqrt(1.1 - r)", "f": "1/(x - 1.5)"}]})
        )
        .elliptic
    );

    let outside = json!({"outer": square(), "regions": [{"circle": {"center": [5, 5], "radius": 1}}], "slits": [[[0, 0], [1, 0]]]});
    let report = solve(
        json!({"domain": outside, "materials": [{"in": "region1", "A": "-1"}], "sources": [{"at": [1, 0.5], "strength": 1}],
        "boundary": [{"on": "outer.1", "periodic": "outer.3"}, {"on": "outer.3", "neumann": "0"},
            {"on": "slit1", "neumann": "1"}, {"on": "region1", "dirichlet": "1"}]}),
    );
    assert_eq!((codes(&report), report.elliptic), (vec!["ignored-key"; 4], true));
}
