//! The exported scripts are run, and what they print is compared with the report.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::program::solve;
use crate::{Numbers, about, assert_close, export, folder, is_missing, lacks_python, number, random_scenes, run};
use crate::{scene, scene_with};

const PLANE: &str = "grid full cubic cubic-disc nonconforming floating robin limits names special quotients \
    comparisons half-disc wall crack crack-exact faint green strip torus";
const LINE: &str = "line line-floating line-radial line-narrow";

type Named = (String, Value);

fn named(names: &str) -> Vec<Named> {
    names.split(' ').map(|name| (name.to_owned(), scene(name))).collect()
}

fn seeded(name: &str, count: u64, make: fn(u64) -> Value) -> Vec<Named> {
    (0..count).map(|seed| (format!("{name}{seed}"), make(seed))).collect()
}

/// The script has printed all that it should, and each number is the report's, to a share `tolerance` of the size of u.
fn assert_agrees(name: &str, printed: &Numbers, scene: &Value, tolerance: f64) {
    let report = solve(scene);
    let errors = match (scene.get("exact"), scene["lab"] == "plane") {
        (None, _) => 0,
        (Some(_), true) => 3 + usize::from(report["errors"].get("energy").is_some()),
        (Some(_), false) => 2,
    };
    assert_eq!(printed.len(), 7 + report["probes"].as_array().unwrap().len() + errors, "{name}: {printed:?}");
    let size = number(&report, "u.max").max(-number(&report, "u.min"));
    for (key, &found) in printed {
        let expected = number(&report, key);
        let allowed = match key.split('.').next() {
            Some("mesh" | "unknowns") => 0.0,
            // An error is a small difference, so quadrature takes more of its digits.
            Some("errors") => 1e-4 * expected + tolerance * size,
            _ => tolerance * size.max(expected.abs()),
        };
        assert!((found - expected).abs() <= allowed, "{name} {key}: {found}, not {expected}, for {scene}");
    }
}

fn lacks_freefem(folder: &Path) -> bool {
    let empty = folder.join("empty.edp");
    fs::write(&empty, "int nothing;\n").unwrap();
    is_missing("FreeFem++-nw", &[empty.to_str().unwrap()])
}

fn run_freefem(folder: &Path, name: &str, script: &str) -> Numbers {
    let file = format!("{name}.edp");
    fs::write(folder.join(&file), script).unwrap();
    run(folder, "FreeFem++-nw", &["-v", "0", &file])
}

fn check_freefem(folder: &Path, scenes: Vec<Named>) {
    if lacks_freefem(folder) {
        return;
    }
    for (name, mut scene) in scenes {
        let script = export(&scene, "freefem");
        let tolerance = if script.contains("moved a little") { 1e-4 } else { 1e-6 };
        scene["edges"] = json!("straight");
        assert_agrees(&name, &run_freefem(folder, &name, &script), &scene, tolerance);
    }
}

fn check_scikit_fem(folder: &Path, scenes: Vec<Named>) {
    if lacks_python() {
        return;
    }
    let scripts: Vec<String> = scenes.iter().map(|(_, scene)| export(scene, "scikit-fem")).collect();
    for ((name, _), script) in scenes.iter().zip(&scripts) {
        fs::write(folder.join(format!("{name}.py")), script).unwrap();
    }
    // One process runs them all, since importing SciPy takes longer than any of them.
    let each = "import builtins, runpy, sys\nfor name in sys.argv[1:]:\n  \
        show = lambda key, value: builtins.print(f'{name}:{key}', value)\n  \
        runpy.run_path(name + '.py', {'print': show}, '__main__')";
    let mut arguments = vec!["-W", "error::RuntimeWarning", "-c", each];
    arguments.extend(scenes.iter().map(|(name, _)| name.as_str()));
    let printed = run(folder, "python3", &arguments);
    for ((name, scene), script) in scenes.iter().zip(scripts) {
        let tolerance = if script.contains("NOTE: curved edges are quadratic") { 5e-4 } else { 1e-6 };
        assert_agrees(name, &about(&printed, name), scene, tolerance);
    }
}

#[test]
fn freefem_gives_the_reports_numbers() {
    check_freefem(&folder("freefem"), named(PLANE));
}

#[test]
fn scikit_fem_gives_the_reports_numbers() {
    check_scikit_fem(&folder("scikit-fem"), [PLANE, "periodic-corners", LINE].map(named).concat());
}

#[test]
fn freefem_solves_random_scenes() {
    check_freefem(&folder("random-freefem"), seeded("plane", 60, random_scenes::plane));
}

#[test]
fn scikit_fem_solves_random_scenes() {
    let scenes = [seeded("plane", 60, random_scenes::plane), seeded("line", 40, random_scenes::line)].concat();
    check_scikit_fem(&folder("random-scikit-fem"), scenes);
}

#[test]
fn freefem_meshes_the_same_outline_anew() {
    let folder = folder("remeshed");
    if lacks_freefem(&folder) {
        return;
    }
    let sides = json!([
        {"curve": ["t", "1/(1 + t) - 1"], "t": [0, 1]}, {"arc": [[1, -0.5], [1.3, 0], [1, 1]]}, {"line": [[1, 1], [0, 0]]}
    ]);
    let curved =
        scene_with("cubic-disc", json!({"domain": {"outer": {"sides": sides}}, "mesh": {"size": 0.08}, "probes": []}));
    for (name, scene) in [("full", scene("full")), ("curved", curved)] {
        let script = export(&scene, "freefem");
        assert!(script.contains("sameMesh = true"), "{name}");
        let printed = run_freefem(&folder, name, &script.replace("sameMesh = true", "sameMesh = false"));
        assert_close(name, printed["u.l2"], number(&solve(&scene), "u.l2"), 0.01);
    }
}

#[test]
fn a_script_says_what_it_does_differently() {
    let disc = |changes: Value, format: &str| export(&scene_with("cubic-disc", changes), format);
    let says_off_curve = |condition: &Value, format: &str| {
        disc(json!({"element": "P2", "boundary": [condition]}), format).contains("NOTE: on a curved side")
    };
    let (fixed, robin) =
        (json!({"on": "all", "dirichlet": "x"}), json!({"on": "all", "robin": {"alpha": 1, "g": "x"}}));
    assert!(says_off_curve(&fixed, "freefem") && says_off_curve(&robin, "scikit-fem"));
    assert!(!says_off_curve(&fixed, "scikit-fem"));
    assert!(disc(json!({"probes": [[0.6, 0.8]]}), "freefem").contains("between a curve and the mesh"));

    let green = json!({"equation": {"f": 0}, "sources": [{"at": [0, 0]}], "exact": "-ln(r)/(2pi)"});
    for format in ["freefem", "scikit-fem"] {
        let script = disc(green.clone(), format);
        assert!(script.contains("errors.l2") && !script.contains("errors.h1_seminorm"), "{format}");
    }
}
