//! Every case, through the command line.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

#[path = "support/program.rs"]
mod program;
mod support;

use std::path::Path;

fn check_scenes(file: &str) {
    support::check_cases(file, |case| program::solve(&case["scene"]));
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

/// These meshes belong to other projects, so they are kept outside this one.
#[test]
fn meshes_from_other_projects() {
    let folder = Path::new("../shared/cases");
    let Ok(file) = std::fs::read_to_string(folder.join("files.json")) else {
        // Written directly, since the test harness hides what `eprintln!` prints.
        let notice = b"skipped: the meshes from other projects, since ../shared is not there\n";
        return std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    };
    support::check_cases(&file, |case| {
        let scene = program::answer(&["import", folder.join(case["import"].as_str().unwrap()).to_str().unwrap()], b"");
        if scene.get("refused").is_some() { scene } else { program::solve(&scene) }
    });
}
