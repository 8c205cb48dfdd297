//! Every case, through the command line.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

#[path = "support/program.rs"]
mod program;
mod support;

use std::path::Path;

use serde_json::Value;

fn check_scenes(file: &str) {
    check(file, Path::new("tests/cases"));
}

fn check(file: &str, folder: &Path) {
    support::check_cases(file, |case| {
        let scene = case.get("scene").cloned().unwrap_or_else(|| imported(case, folder));
        if scene.get("refused").is_some() { scene } else { program::solve(&scene) }
    });
}

/// The scene of a case's files to `import`, with the keys that it sets `then`; or the refusal.
fn imported(case: &Value, folder: &Path) -> Value {
    let paths: Vec<_> = case["import"].as_str().unwrap().split(' ').map(|name| folder.join(name)).collect();
    let arguments: Vec<_> = ["import"].into_iter().chain(paths.iter().map(|path| path.to_str().unwrap())).collect();
    let mut scene = program::answer(&arguments, b"");
    scene.as_object_mut().unwrap().extend(case["then"].as_object().cloned().unwrap_or_default());
    scene
}

#[test]
fn core_cases() {
    check_scenes(include_str!("cases/core.json"));
}

#[test]
fn plane_cases() {
    check_scenes(include_str!("cases/plane.json"));
}

#[test]
fn line_cases() {
    check_scenes(include_str!("cases/line.json"));
}

#[test]
fn hard_cases() {
    check_scenes(include_str!("cases/hard.json"));
}

#[test]
fn geometry_cases() {
    check_scenes(include_str!("cases/geometry.json"));
}

/// These meshes belong to other projects, so they are kept outside this one.
#[test]
fn meshes_from_other_projects() {
    let folder = Path::new("../shared/cases");
    let Ok(file) = std::fs::read_to_string(folder.join("files.json")) else {
        // Written directly, since the test harness hides what `eprintln!` prints.
        let notice = b"skipped: the meshes from other projects, since ../shared is not there\n";
        return std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    };
    check(&file, folder);
}
