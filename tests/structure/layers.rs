//! Each layer uses only those before it, and no files use each other in a circle. `docs/architecture.md` draws the layers.

use std::collections::BTreeSet;

use super::imports::{Graph, ModulePath, graph};

/// Each crate's top-level modules, from the lowest layer to the highest. Those of one layer do not use each other.
const LAYERS: [(&str, &[&str]); 3] = [
    (
        "common/src",
        &[
            "message history",
            "geometry",
            "formula",
            "contour",
            "figure scene",
            "export inspection lecture lesson report",
            "link picture schema",
            "protocol",
        ],
    ),
    ("src", &["form linalg mesh", "fem", "formats", "labs", "api jobs", "cli"]),
    (
        "www/src",
        &[
            "dom",
            "app scroll subject worker_queue",
            "precomputed",
            "open_scene query text",
            "prelude",
            "save storage",
            "widgets",
            "focus",
            "lectures lessons notice one_dimensional plane",
            "files gallery line mixed presenter residuals share",
            "header",
        ],
    ),
];

#[test]
fn each_layer_uses_only_lower_ones() {
    let mut faults = Vec::new();
    for (folder, layers) in LAYERS {
        let height = |module: &ModulePath| {
            let Some(name) = module.first() else { return layers.len() };
            let height = layers.iter().position(|layer| layer.split(' ').any(|listed| listed == name));
            height.unwrap_or_else(|| panic!("{folder}/{name} is in no layer"))
        };
        for (from, used) in graph(folder) {
            let is_too_high = |to: &&ModulePath| to.first() != from.first() && height(to) >= height(&from);
            faults.extend(
                used.iter()
                    .filter(is_too_high)
                    .map(|to| format!("{folder}: {} uses {}", from.join("::"), to.join("::"))),
            );
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    let circles = LAYERS.map(|(folder, _)| (folder, modules_in_circles(&graph(folder))));
    assert!(circles.iter().all(|(_, modules)| modules.is_empty()), "{circles:#?}");
}

#[test]
fn a_circle_is_found() {
    let path = |name: &str| name.split('/').map(str::to_owned).collect::<ModulePath>();
    let edges = [("a", "b/c"), ("b/c", "d"), ("d", "a"), ("e", "a"), ("f", "f/g"), ("f/g", "f")];
    let graph = edges.into_iter().map(|(from, to)| (path(from), [path(to)].into())).collect();
    assert_eq!(modules_in_circles(&graph), ["a", "b::c", "d"]);
}

#[test]
fn a_re_export_is_followed_to_its_file() {
    let path = |name: &str| name.split('/').map(str::to_owned).collect::<ModulePath>();
    assert!(graph("src")[&path("fem/system")].contains(&path("linalg/solver")));
}

#[test]
fn no_lint_is_switched_off_for_a_whole_module() {
    for file in LAYERS.into_iter().flat_map(|(folder, _)| super::files_in(folder)) {
        let text: String = std::fs::read_to_string(&file).unwrap().split_whitespace().collect();
        assert!(!text.contains("#![allow") && !text.contains("#![cfg_attr"), "{}", file.display());
    }
}

/// A file may use the types that its own folder's `mod.rs` defines: that file and its parts are one module.
fn modules_in_circles(graph: &Graph) -> Vec<String> {
    let used_by = |from: &ModulePath| {
        graph.get(from).into_iter().flatten().filter(|to| !from.starts_with(to)).collect::<Vec<_>>()
    };
    let reaches_itself = |start: &&ModulePath| {
        let (mut reached, mut open) = (BTreeSet::new(), used_by(start));
        while let Some(module) = open.pop() {
            if reached.insert(module) {
                open.extend(used_by(module));
            }
        }
        reached.contains(start)
    };
    graph.keys().filter(reaches_itself).map(|module| module.join("::")).collect()
}
