//! The command line, as a user or a script meets it.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

#[path = "support/program.rs"]
mod program;

use program::{answer, finish, solve, start};
use serde_json::{Value, json};

/// −Δu = 1 with one unknown, at the centre, where u_h = 1/16.
fn membrane() -> Value {
    let square = json!({"outer": {"polygon": [[0, 0], [1, 0], [1, 1], [0, 1]]}});
    json!({"version": 1, "lab": "plane", "domain": square, "mesh": {"grid": [2, 2]}, "study": {"levels": 2}})
}

#[test]
fn solve_prints_json_or_a_table() {
    assert!((solve(&membrane())["u"]["max"].as_f64().unwrap() - 0.0625).abs() < 1e-14);
    let output = finish(start(&["solve", "-"]), membrane().to_string().as_bytes());
    let table = String::from_utf8(output.stdout).unwrap();
    for row in [&["u.max", "0.0625"][..], &["mesh.triangles", "8", "32"]] {
        assert!(table.lines().any(|line| line.split_whitespace().eq(row.iter().copied())), "{table}");
    }
}

#[test]
fn solve_reads_a_scene_saved_as_utf_16() {
    let bytes: Vec<u8> = format!("\u{feff}{:#}\r\n", membrane()).encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(answer(&["solve", "-", "--json"], &bytes)["unknowns"], 1);
}

#[test]
fn solve_takes_an_imported_mesh_with_its_names() {
    let mut scene = answer(&["import", "tests/fixtures/plate-4.1-binary.msh"], b"");
    scene["equation"] = json!({"f": "0"});
    scene["boundary"] = json!([{"on": "all", "neumann": "0"}, {"on": "left side", "dirichlet": "3"}]);
    assert!((solve(&scene)["u"]["integral"].as_f64().unwrap() - 3.0 * 1.75).abs() < 1e-10);
}

#[test]
fn import_prints_a_scene_with_all_else_at_its_default() {
    let outline = json!({"outer": {"polygon": [[0.0, 0.0], [1.5, 0.0], [0.0, 1.0]]}});
    assert_eq!(
        answer(&["import", "-"], b"x;y\n0;0\n1,5;0\n0;1\n"),
        json!({"version": 1, "lab": "plane", "domain": outline})
    );
}

#[test]
fn the_notes_of_an_import_go_to_standard_error() {
    let output = finish(start(&["import", "-", "--lang", "it"]), b"NACA 0012\n1 0\n0 0.1\n0 -0.1\n");
    assert!(output.status.success() && serde_json::from_slice::<serde_json::Value>(&output.stdout).is_ok());
    assert_eq!(String::from_utf8(output.stderr).unwrap(), "La riga 1, «NACA 0012», è stata presa come titolo.\n");
}

#[test]
fn bad_input_is_refused_as_json() {
    let oversize = vec![b' '; 100_000_001];
    for (arguments, input, cause) in [
        (&["solve", "no-such-file", "--json"][..], &b""[..], "cannot be read"),
        (&["solve", "tests", "--json"], b"", "cannot be read"),
        (&["solve", "-", "--json"], br#"{"version": 1, "lab": "plane", "colour": 1}"#, "colour"),
        (&["solve", "-", "--json"], &oversize, "100 MB"),
        (&["import", "no-such-file"], b"", "cannot be read"),
        (&["import", "-"], b"", "empty"),
        (&["import", "-", "--lang", "it"], b"", "vuoto"),
    ] {
        let refused = &answer(arguments, input)["refused"];
        assert!(refused["field"].is_string() && refused["message"].as_str().unwrap().contains(cause), "{refused}");
    }
}

#[test]
fn without_json_a_refusal_goes_to_standard_error() {
    let output = finish(start(&["--lang", "it", "solve", "no-such-file"]), b"");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    assert!(String::from_utf8(output.stderr).unwrap().contains("Impossibile leggere no-such-file"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = start(&["import", "-"]);
    drop(child.stdout.take());
    let output = finish(child, b"0 0\n1 0\n0 1\n");
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}
