//! Exports, checked by the programs that they are for. `scripts/setup.sh peers` installs those.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

#[path = "support/program.rs"]
mod program;
#[path = "export/random_scenes.rs"]
mod random_scenes;
#[path = "export/scripts.rs"]
mod scripts;

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use program::{answer, finish, solve, start};
use serde_json::{Value, json};

const READ_BACK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/export/read_back.py");

type Numbers = BTreeMap<String, f64>;

/// A scene of `export/scenes.json`, with some keys changed.
fn scene_with(name: &str, changes: Value) -> Value {
    let scenes: Value = serde_json::from_str(include_str!("export/scenes.json")).unwrap();
    let mut scene = json!({"version": 1, "lab": "plane"});
    for keys in [&scenes[name], &changes] {
        scene.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    }
    if scene.get("exact").is_none() && scene.get("study").is_none() {
        scene["study"] = json!({"errors": false});
    }
    scene
}

fn scene(name: &str) -> Value {
    scene_with(name, json!({}))
}

fn attempt(scene: &Value, format: &str, more: &[&str]) -> Output {
    finish(start(&[&["export", "-", "--to", format], more].concat()), scene.to_string().as_bytes())
}

fn export(scene: &Value, format: &str) -> String {
    let output = attempt(scene, format, &[]);
    assert!(output.status.success(), "{format}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("export").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Says so, past the capture of a test's output, if a program is missing. In CI that is a failure.
fn is_missing(program: &str, arguments: &[&str]) -> bool {
    let missing = !Command::new(program).args(arguments).output().is_ok_and(|output| output.status.success());
    if missing {
        let advice = "run scripts/setup.sh peers, and source scripts/env.sh";
        assert!(std::env::var_os("CI").is_none(), "no working {program}; {advice}");
        let _ = writeln!(io::stderr(), "SKIPPED: no working {program}; {advice}");
    }
    missing
}

fn lacks_python() -> bool {
    is_missing("python3", &["-c", "import importlib.metadata as m; m.version('scikit-fem'), m.version('meshio')"])
}

/// The lines of `key number` that a program prints.
fn run(folder: &Path, program: &str, arguments: &[&str]) -> Numbers {
    let output = Command::new(program).args(arguments).current_dir(folder).output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{program} {arguments:?}: {out}{err}");
    let pair = |line: &str| line.rsplit_once(' ').and_then(|(key, value)| Some((key.to_owned(), value.parse().ok()?)));
    out.lines().filter_map(pair).collect()
}

fn number(report: &Value, key: &str) -> f64 {
    report.pointer(&format!("/{}", key.replace('.', "/"))).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {key}"))
}

fn assert_close(what: &str, found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs() + 1e-11, "{what}: {found}, not {expected}");
}

/// The numbers whose keys begin `name:`.
fn about(numbers: &Numbers, name: &str) -> Numbers {
    let own = |(key, &value): (&String, _)| Some((key.strip_prefix(name)?.strip_prefix(':')?.to_owned(), value));
    numbers.iter().filter_map(own).collect()
}

#[test]
fn meshio_reads_the_mesh_the_solution_and_the_names() {
    if lacks_python() {
        return;
    }
    let folder = folder("meshio");
    let names = ["grid", "full", "cubic-disc", "nonconforming", "names", "wall", "crack"];
    let files = names.map(|name| [("vtu", format!("{name}.vtu")), ("gmsh", format!("{name}.msh"))]);
    let mut arguments = vec![READ_BACK, "mesh"];
    for (name, (format, file)) in names.iter().zip(&files).flat_map(|(name, pair)| pair.iter().map(move |f| (name, f)))
    {
        assert!(attempt(&scene(name), format, &["-o", folder.join(file).to_str().unwrap()]).status.success());
        arguments.push(file);
    }
    let read = run(&folder, "python3", &arguments);
    for (name, pair) in names.iter().zip(&files) {
        let report = solve(&scene(name));
        for (_, file) in pair {
            // meshio passes over Gmsh's data for functions that jump.
            let count = if file == "nonconforming.msh" { 2 } else { 3 };
            for key in &["mesh.triangles", "mesh.area", "u.integral"][..count] {
                assert_close(&format!("{file} {key}"), about(&read, file)[*key], number(&report, key), 1e-9);
            }
        }
    }
    for (name, length) in [("outer", 6.0), ("outer.1", 1.0), ("outer.2", 2.0)] {
        assert_close(name, read[&format!("grid.msh:length.{name}")], length, 1e-12);
    }
    // A slit has two lips. The regions of the wall overlap, and the later takes what they share.
    for (key, size) in [
        ("crack.msh:length.slit1", 2.0),
        ("wall.msh:length.region1", 1.0),
        ("wall.msh:area.domain", 0.25),
        ("wall.msh:area.region1", 0.25),
        ("wall.msh:area.region2", 0.5),
        ("wall.vtu:area.region1", 0.25),
        ("wall.vtu:area.region2", 0.5),
        ("names.vtu:area.<a> & \"b\"", 0.5),
        ("names.vtu:area.m", 0.55),
        ("names.msh:area.<a> & _b_", 0.5),
        ("names.msh:area.m", 0.55),
    ] {
        assert_close(key, read[key], size, 1e-12);
    }
    assert_close("a name", read["names.msh:length.@data <è> {label}"], 1.0, 1e-12);
}

#[test]
fn a_gmsh_file_is_imported_to_the_same_answer() {
    for name in ["grid", "full", "cubic", "nonconforming"] {
        let original = scene_with(name, json!({"edges": "straight"}));
        let mut listed = original.clone();
        listed["mesh"] = answer(&["import", "-"], export(&original, "gmsh").as_bytes())["mesh"].take();
        listed.as_object_mut().unwrap().remove("domain");
        for key in ["unknowns", "u.l2", "u.h1_seminorm", "probes.0"] {
            assert_close(name, number(&solve(&listed), key), number(&solve(&original), key), 1e-10);
        }
    }
}

#[test]
fn gmsh_holds_a_function_that_jumps_corner_by_corner() {
    let file = export(&scene_with("nonconforming", json!({"exact": "1 + 2x", "mesh": {"grid": [1, 1]}})), "gmsh");
    let row = file.lines().rev().nth(2).unwrap().split(' ').map(|word| word.parse::<f64>().unwrap());
    row.zip([1.0, 3.0, 1.0, 3.0, 3.0]).for_each(|(found, expected)| assert_close("corner", found, expected, 1e-12));
}

#[test]
fn scipy_solves_the_system_to_the_same_values() {
    if lacks_python() {
        return;
    }
    let folder = folder("scipy");
    let raised = json!({"equation": {"b": [3, "x"], "f": 20}, "boundary": [{"on": "all", "dirichlet": "1 + x/9"}]});
    let differences =
        json!({"method": "FD", "equation": {"b": 1, "f": 20}, "left": {"dirichlet": 1}, "right": {"neumann": 0}});
    let scenes = [scene_with("cubic-disc", raised), scene_with("line", differences), scene("strip"), scene("floating")];
    let mut arguments = vec![READ_BACK.to_owned(), "system".to_owned()];
    for (index, scene) in scenes.iter().enumerate() {
        for format in ["matrix", "load"] {
            arguments.push(format!("{format}{index}.mtx"));
            fs::write(folder.join(format!("{format}{index}.mtx")), export(scene, format)).unwrap();
        }
    }
    let read = run(&folder, "python3", &arguments.iter().map(String::as_str).collect::<Vec<_>>());
    let [plane, line, periodic, floating] =
        [0, 1, 2, 3].map(|k| (about(&read, &format!("matrix{k}.mtx")), solve(&scenes[k])));
    for (found, report) in [plane, line, periodic] {
        ["unknowns", "u.max"].iter().for_each(|key| assert_close(key, found[*key], number(&report, key), 1e-9));
    }
    // One node is held at 0, so only the spread is the same.
    let (found, report) = floating;
    let spread = found["u.max"].max(0.0) - found["u.min"].min(0.0);
    assert_close("spread", spread, number(&report, "u.max") - number(&report, "u.min"), 1e-9);
}

#[test]
fn the_picture_follows_the_view_and_stays_small() {
    let picture = |changes| export(&scene_with("grid", changes), "svg");
    let layers =
        |svg: &str| ["<g id=\"field\"", "id=\"mesh\"", "id=\"levels\"", "∇", "<image"].map(|s| svg.contains(s));
    assert_eq!(layers(&picture(json!({}))), [true, true, true, false, false]);
    let bare = picture(json!({"view": {"field": "gradient", "hide_mesh": true, "hide_level_lines": true}}));
    assert_eq!(layers(&bare), [true, false, false, true, false]);
    let fine = picture(
        json!({"mesh": {"grid": [30, 15], "refine": 4}, "view": {"field": "gradient"}, "equation": {"f": "sin(300x)"}}),
    );
    assert!(fine.len() < 3_000_000, "{} bytes", fine.len());
}

#[test]
fn the_picture_has_the_views_camera_and_comparison_and_the_scenes_marks() {
    let picture = |changes| export(&scene_with("grid", changes), "svg");
    let neumann = json!([{"on": "outer.1", "neumann": 0}]);
    assert!(picture(json!({"boundary": neumann})).contains("stroke-dasharray=\"8 7\""));
    assert!(picture(json!({"view": {"surface": {"azimuth": 20, "elevation": 40}}})).contains("<image"));
    assert!(picture(json!({"view": {"window": {"center": [0.5, 0.5], "width": 0.01}}})).contains(">0.502<"));
    assert!(picture(json!({"view": {"window": {"center": [0.5, 0.5], "width": 1e-200}}})).ends_with("</svg>\n"));
    let compared = picture(json!({"view": {"compare": true}}));
    assert!(compared.contains("Laplacian") && compared.contains("id=\"comparison-field\""));
}

#[test]
fn estimated_errors_are_called_so_and_the_csv_stays_plain() {
    for lab in ["line", "mixed", "plane"] {
        let mut scene = json!({"version": 1, "lab": lab, "equation": {"f": "exp(x)"}});
        if lab == "plane" {
            scene["domain"] = json!({"outer": {"polygon": [[0, 0], [1, 0], [0, 1]]}});
        }
        assert!(export(&scene, "convergence-svg").contains("estimates"), "{lab}");
        // The mixed lab's table has verdicts, and no errors.
        if lab == "mixed" {
            continue;
        }
        assert!(export(&scene, "latex").contains("estimates"), "{lab}");
        let Output { stdout, stderr, status } = attempt(&scene, "csv", &["--lang", "it"]);
        let [csv, warning] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(status.success() && warning.contains("stime"), "{lab}: {warning}");
        assert!(!csv.contains(['\u{feff}', ';']) && !csv.contains("stime"), "{csv}");
    }
    assert!(!export(&scene("cubic"), "latex").contains("estimates"));
}

#[test]
fn tables_hold_the_reports_errors_in_every_lab() {
    let study = scene_with("cubic", json!({"study": {"levels": 2}}));
    let csv = export(&study, "csv");
    let last: Vec<f64> = csv.lines().nth(2).unwrap().split(',').map(|cell| cell.parse().unwrap()).collect();
    assert_eq!(last[2..4], ["levels.1.errors.l2", "levels.1.order.l2"].map(|key| number(&solve(&study), key)));

    let adaptive = scene_with("nonconforming", json!({"study": {"adapt": {"max_unknowns": 400}}}));
    let labs = ["line", "residuals", "mixed"].map(|lab| json!({"version": 1, "lab": lab, "equation": {"f": "exp(x)"}}));
    for scene in labs.iter().chain([&scene("nonconforming"), &adaptive]) {
        assert!(export(scene, "csv").lines().count() > 2 && export(scene, "latex").contains("\\begin{tabular}"));
        assert!(export(scene, "svg").ends_with("</svg>\n") && export(scene, "convergence-svg").contains("<polyline"));
    }
}

#[test]
fn what_cannot_be_exported_is_refused_and_writes_no_file() {
    let file = folder("refused").join("file");
    let refusals = [
        (scene("line"), "vtu", "lab"),
        (scene_with("line", json!({"method": "FD"})), "scikit-fem", "method"),
        (scene_with("nonconforming", json!({"edge_node": 0.3})), "freefem", "edge_node"),
        (scene_with("floating", json!({"equation": {"f": 9}})), "scikit-fem", "equation"),
        (scene("periodic-corners"), "freefem", "boundary"),
        (scene_with("limits", json!({"mesh": {"grid": [1, 1]}})), "matrix", "mesh"),
        (scene_with("grid", json!({"equation": {"f": "sin("}})), "svg", "equation.f"),
    ];
    for (scene, format, field) in refusals {
        let output = attempt(&scene, format, &["-o", file.to_str().unwrap()]);
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && complaint.contains(&format!("at {field}:")), "{complaint}");
        assert!(!file.exists());
    }
    assert_eq!(attempt(&scene("grid"), "vtu", &["-o", file.join("below").to_str().unwrap()]).status.code(), Some(1));
}
