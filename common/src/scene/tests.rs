use serde_json::Value;

use super::*;
use crate::message::Language;

/// Between them they use every key of version 1.
const FIXTURES: [&str; 9] = [
    include_str!("../../../tests/fixtures/v1/plane.json"),
    include_str!("../../../tests/fixtures/v1/line.json"),
    include_str!("../../../tests/fixtures/v1/residuals.json"),
    include_str!("../../../tests/fixtures/v1/mixed.json"),
    include_str!("../../../tests/fixtures/v1/plane-experiments.json"),
    include_str!("../../../tests/fixtures/v1/plane-inspectors.json"),
    include_str!("../../../tests/fixtures/v1/line-experiments.json"),
    include_str!("../../../tests/fixtures/v1/residuals-family.json"),
    include_str!("../../../tests/fixtures/v1/mixed-sawtooth.json"),
];

fn read(lab: &str, keys: &str) -> Result<Scene, Refusal> {
    Scene::from_json(&format!(r#"{{"version": 1, "lab": "{lab}", {keys}}}"#))
}

/// Whether two documents are the same, taking 4 and 4.0 as one number.
fn is_same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| is_same(a, b)))
        }
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b)),
        _ => a == b || (a.is_number() && a.as_f64() == b.as_f64()),
    }
}

#[test]
fn version_1_files_open_whole() {
    for text in FIXTURES {
        let scene = Scene::from_json(text).unwrap();
        let [stored, written] = [text, &scene.to_json()].map(|text| serde_json::from_str(text).unwrap());
        assert!(is_same(&stored, &written), "{written}");
        assert_eq!(Scene::from_json(&format!("\u{feff}{}", text.replace('\n', "\r\n"))), Ok(scene));
    }
}

#[test]
fn a_refusal_names_the_key_at_fault() {
    for (lab, keys, field, words) in [
        ("plane", r#""equaton": {}"#, "equaton", "Did you mean “equation”?"),
        ("plane", r#""equation": {"ff": 1}"#, "equation.ff", "Did you mean “f”?"),
        ("plane", r#""equation": {"a": 1}"#, "equation.a", "Did you mean “A”?"),
        ("plane", r#""equation": {"g": 1}"#, "equation.g", "sign, A, b, c, f"),
        ("plane", r#""equation": {"f": 1, "f": 2}"#, "equation.f", "twice"),
        ("plane", r#""parameters": {"k": 1, "k": 2}"#, "parameters.k", "twice"),
        ("plane", r#""equation": {"A": [1, 2]}"#, "equation.A", "2 × 2"),
        ("plane", r#""equation": {"b": "1"}"#, "equation.b", "two in the plane"),
        (
            "plane",
            r#""boundary": [{"on": "all", "dirichlet": true}]"#,
            "boundary.0.dirichlet",
            "a formula is needed, not true",
        ),
        ("plane", r#""boundary": [{"on": "all", "dirichlet": 1, "neumann": 0}]"#, "boundary.0", "exactly one"),
        ("plane", r#""boundary": [{"on": "all", "neuman": 0}]"#, "boundary.0.neuman", "“neumann”"),
        ("plane", r#""boundary": [{"on": "all", "robin": {"g": 0}}]"#, "boundary.0.robin.alpha", "missing"),
        ("plane", r#""domain": {"outer": {"poligon": []}}"#, "domain.outer.poligon", "“polygon”"),
        ("plane", r#""domain": {"outer": {"polygon": [[0, 0], [1, 0, 0]]}}"#, "domain.outer.polygon.1", "length 2"),
        ("plane", r#""mesh": [0.1]"#, "mesh", "an object"),
        ("plane", r#""edge_node": "0.1""#, "edge_node", "a number is needed, not the text “0.1”"),
        ("plane", r#""mesh": {"grid": [4, 4.5]}"#, "mesh.grid.1", "whole number"),
        ("plane", r#""mesh": {"refine": -1}"#, "mesh.refine", "whole number"),
        ("plane", r#""mesh": {"refine": 1e30}"#, "mesh.refine", "too large"),
        ("plane", r#""element": "p2""#, "element", "Did you mean “P2”?"),
        ("plane", r#""element": 2"#, "element", "P1, P2, P3, CR"),
        ("plane", r#""probes": [[0, 0], 1]"#, "probes.1", "[x, y]"),
        ("plane", r#""probes": [[0, 0, 0]]"#, "probes.0", "[x, y]"),
        ("plane", r#""study": {"levels": 13}"#, "study.levels", "between 1 and 12"),
        ("plane", r#""study": {"levels": 0}"#, "study.levels", "between 1 and 12"),
        ("plane", r#""parameters": {"x": 1}"#, "parameters.x", "already has a meaning"),
        ("plane", r#""view": {"window": {"center": [0, 0], "width": 0}}"#, "view.window.width", "positive"),
        ("plane", r#""view": {"sliders": {"k": [2, 1]}}"#, "view.sliders.k", "least"),
        ("plane", r#""equation": {"k": 2}"#, "equation.k", "equation.A"),
        ("line", r#""element": "P2""#, "element", "method"),
        ("line", r#""method": "galerkin""#, "method", "FD, P1"),
        ("line", r#""left": "dirichlet""#, "left", "exactly one"),
        ("line", r#""left": {"dirichlet": 0, "neumann": 0}"#, "left", "exactly one"),
        ("line", r#""left": {"neumann": []}"#, "left.neumann", "a formula"),
        ("mixed", r#""basis": ["x"]"#, "basis", "mixed"),
        ("space", r#""exact": "x""#, "lab", "plane, line"),
    ] {
        let refusal = read(lab, keys).expect_err(keys);
        assert_eq!(refusal.field(), field, "{keys}");
        assert!(refusal.to_string().contains(words), "{keys}: {refusal}");
        assert!(!refusal.message.text(Language::Italian).contains("scene."), "{keys}");
    }
}

#[test]
fn the_version_is_checked_first() {
    let refusal = Scene::from_json(r#"{"tetrahedra": [], "lab": "space", "version": 2}"#).unwrap_err();
    assert!(refusal.field() == "version" && refusal.to_string().contains("later"), "{refusal}");
    for text in [r#"{"lab": "line"}"#, r#"{"version": 0, "lab": "line"}"#, r#"{"version": "1", "lab": "line"}"#] {
        assert_eq!(Scene::from_json(text).unwrap_err().field(), "version");
    }
}

#[test]
fn malformed_json_is_refused_with_its_place() {
    for (text, words) in [
        ("{\n \"exact\": \"ππ\" \"lab\": 1}", "line 2, column 16"),
        ("{\"version\": 1,}", "last comma"),
        ("{'version': 1}", "double quotes"),
        (r#"{"exact": "\sin x"}"#, "backslash"),
        ("{\"version\": 1", "ends too soon"),
        ("{\"version\": 1e999}", "finite"),
        (&"[".repeat(100_000), "nested"),
        ("[]", "an object"),
        (" ", "empty"),
    ] {
        let refusal = Scene::from_json(text).unwrap_err();
        assert!(refusal.field() == "scene" && refusal.to_string().contains(words), "{refusal}");
    }
}

#[test]
fn oversized_documents_are_refused_before_they_are_read() {
    assert!(Scene::from_json(&" ".repeat(limits::FILE_BYTES + 1)).unwrap_err().to_string().contains("100 MB"));
    assert!(Scene::from_json(&",".repeat(17_000_000)).unwrap_err().to_string().contains("too many"));
}

#[test]
fn whole_numbers_may_have_a_decimal_point_and_formulas_may_be_numbers() {
    let scene =
        read("plane", r#""mesh": {"grid": [4.0, 1e1]}, "equation": {"f": -2, "A": [[1, 0], [0, 0.5]], "sign": "−"}"#)
            .unwrap();
    assert_eq!((scene.as_plane().unwrap().mesh.grid, scene.source()), (Some([4, 10]), &Some("-2".into())));
}

#[test]
fn work_in_progress_opens_again() {
    let keys = r#""equation": {"f": "sin("}, "domain": {"outer": {"polygon": [[0, 0], [1, 1], [1, 0], [0, 1]]}}"#;
    let scene = read("plane", keys).unwrap();
    assert_eq!(Scene::from_json(&scene.to_json()), Ok(scene));
}

#[test]
fn a_number_that_json_cannot_hold_is_refused() {
    let scene = IntervalScene { probes: vec![0.5, f64::NAN], ..IntervalScene::default() };
    assert_eq!(scene.check().unwrap_err().field(), "probes.1");
}

#[test]
fn a_damaged_file_is_refused_or_reads_back_the_same() {
    for text in FIXTURES {
        let chars: Vec<char> = text.chars().collect();
        for (at, damage) in (0..chars.len()).flat_map(|at| ["", "-", "9e9", "[]", "\""].map(|damage| (at, damage))) {
            let damaged: String =
                chars[..at].iter().copied().chain(damage.chars()).chain(chars[at + 1..].iter().copied()).collect();
            match Scene::from_json(&damaged) {
                Ok(scene) => assert_eq!(Scene::from_json(&scene.to_json()), Ok(scene)),
                Err(refusal) => assert!(!refusal.to_string().starts_with("scene."), "{refusal}"),
            }
        }
    }
}

#[test]
fn another_labs_key_is_allowed_at_its_default() {
    let defaults = r#""element": "P1", "domain": null, "boundary": [], "basis": [], "equation": {"A": null},
        "mesh": {"stagger": false}, "study": {"cea": false}, "view": {"line": {"overlay": ["galerkin"]}}"#;
    assert_eq!(read("line", defaults), Ok(Scene::blank(Lab::Line)));
    assert_eq!(read("plane", r#""method": null, "mesh": {"cells": null}"#), Ok(Scene::blank(Lab::Plane)));
}

#[test]
fn serde_reads_what_from_json_reads() {
    for text in FIXTURES {
        assert_eq!(serde_json::from_str::<Scene>(text).ok(), Scene::from_json(text).ok());
    }
}

#[test]
fn vertices_stay_in_order_and_on_the_interval() {
    let mut scene = read("line", r#""mesh": {"cells": 2, "refine": 1}, "probes": [1]"#).unwrap();
    let base = scene.as_interval_mut().unwrap();
    base.move_vertex(1, 7.0);
    base.add_vertex(0.90004);
    base.add_vertex(-3.0);
    base.remove_vertex(3);
    base.remove_vertex(0);
    assert_eq!(base.grid(1).unwrap().vertices, [0.0, 0.496, 0.5, 0.9, 1.0]);
    scene.set_interval([-2.0, 0.0]);
    let base = scene.as_interval_mut().unwrap();
    base.coarsen();
    assert_eq!(base.grid(1).unwrap().vertices, [-2.0, -1.0, 0.0]);
    assert_eq!(base.probes, [0.0]);
}

#[test]
fn collocation_keeps_enough_points_as_the_basis_changes() {
    let mut scene = ResidualsScene { basis: vec!["x-x^2".into()], points: vec![0.25], ..ResidualsScene::default() };
    scene.add_point_in_widest_gap();
    assert_eq!(scene.points, [0.25, 0.625]);
    (0..2).for_each(|_| scene.remove_point(0));
    assert_eq!(scene.points, [0.625]);
    scene.set_basis_size(3, &mut Spare::default());
    assert_eq!((scene.points.len(), scene.points[0]), (3, 0.625));
    assert_eq!(scene.basis, ["x-x^2", "x*(x-x^2)", "x^2*(x-x^2)"].map(Text::from));
}

#[test]
fn typed_functions_and_placed_points_come_back() {
    let basis = ["sin(pi x)", "x-x^2", "x-x^5"].map(Text::from).into();
    let typed = ResidualsScene { basis, points: vec![0.1, 0.8, 0.3], ..ResidualsScene::default() };
    let (mut scene, mut spare) = (typed.clone(), Spare::default());
    for size in [1, 7, 2, 3] {
        scene.set_basis_size(size, &mut spare);
        assert_eq!([scene.basis.len(), scene.points.len()], [size; 2]);
    }
    assert_eq!(scene, typed);
    scene.set_family(StandardBasis::Sine(3), &mut spare);
    [1, 3].into_iter().for_each(|size| scene.set_basis_size(size, &mut spare));
    scene.type_basis(vec!["1".into()], &spare);
    assert_eq!(scene, typed);
}
