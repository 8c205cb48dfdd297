//! `galerkin mark` and `galerkin lesson check`, as a lecturer runs them.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};

const LESSONS: &str = "tests/fixtures/lessons";

/// The exit status, and all that was printed.
fn galerkin(arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_galerkin")).args(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn write(name: &str, text: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("course").join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, text).unwrap();
    path.to_str().unwrap().to_owned()
}

fn changed(name: &str, change: impl Fn(&mut Value)) -> String {
    let mut file: Value = serde_json::from_str(&fs::read_to_string("tests/fixtures/answers-v1.json").unwrap()).unwrap();
    change(&mut file);
    write(name, &file.to_string())
}

#[test]
fn marking_solves_again_and_trusts_nothing_in_a_file() {
    let files = [
        "tests/fixtures/answers-v1.json".to_owned(),
        changed("wrong.json", |file| {
            file["exercises"]["sag.ex-row"]["answers"][1][2] = json!("0");
            (file["score"], file["exercises"]["sag.ex-row"]["right"]) = (json!(1), json!(true));
        }),
        changed("copied.json", |file| file["student"] = json!("=1+2")),
        changed("blank.json", |file| (file["student"], file["exercises"]) = (json!("z"), json!({}))),
        write("broken.json", "{"),
    ];
    let (status, csv) = galerkin(
        &["mark", "--lessons", LESSONS].into_iter().chain(files.iter().map(String::as_str)).collect::<Vec<_>>(),
    );
    let rows: Vec<&str> = csv.lines().collect();
    assert_eq!((status, rows.len(), rows[0]), (0, 6, "student,sag.ex-row,total,out of,file,note"));
    assert!(
        rows[1].starts_with("AB 123,1.0,1.0,1,")
            && rows[2].starts_with("AB 123,0.67,")
            && rows[2].contains("same student"),
        "{csv}"
    );
    assert!(rows[3].starts_with("'=1+2,0.") && rows[3].contains("not those of this student"), "{csv}");
    assert!(
        rows[4].starts_with("z,0.0,") && rows[5].starts_with(",,,,") && rows[5].contains("no answer file"),
        "{csv}"
    );

    let (status, complaint) = galerkin(&["mark", &files[0]]);
    assert!(status == 2 && complaint.contains("sag.ex-row"), "{complaint}");
}

#[test]
fn each_kind_of_slip_is_found_with_its_line() {
    assert_eq!(galerkin(&["lesson", "check", LESSONS]).0, 0);
    let [text, script] =
        ["en/sag.md", "scripts/sag.json"].map(|file| fs::read_to_string(format!("{LESSONS}/{file}")).unwrap());
    for (old, new, expected) in [
        ("[0.25]", "[0.26]", "slip.md:3: Step “guess”: The text says 0.26"),
        ("=u.max", "=u.maximum", "no number at u.maximum"),
        ("$h^2$", r"$\nosuch$", "TeX cannot be set"),
        ("(#line.cells)", "(other.md)", "leads nowhere"),
        ("::: hint", "::: clue", "Line 22"),
        (r#""cells": 16"#, r#""cells": 5"#, "misses the goal"),
        ("< 0.001", "< 1", "met before"),
        (r#""hand": "2k n""#, r#""hand": "8k""#, "With k = 2, n = 5: Answer 1: Entry 1 is 16 by hand"),
        ("@{k n}", "@{k m}", "In “k m”"),
    ] {
        write("slip.json", &script.replace(old, new));
        let (status, lines) = galerkin(&["lesson", "check", &write("slip.md", &text.replace(old, new))]);
        assert!(status == 2 && lines.contains(expected), "{old}: {lines}");
    }
}
