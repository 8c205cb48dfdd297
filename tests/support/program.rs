//! Running the built `galerkin` command.

use std::io::Write;
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;

pub fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_galerkin"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().expect("the program starts")
}

pub fn finish(mut child: Child, input: &[u8]) -> Output {
    // The program may refuse before it has read everything.
    let _ = child.stdin.take().expect("a pipe").write_all(input);
    child.wait_with_output().expect("the program ends")
}

/// The JSON that the command prints. A refusal, and only a refusal, has exit status 2.
pub fn answer(arguments: &[&str], input: &[u8]) -> Value {
    let output = finish(start(arguments), input);
    let answer: Value = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("no JSON, with {}: {}", output.status, String::from_utf8_lossy(&output.stderr)));
    assert_eq!(output.status.code(), Some(if answer.get("refused").is_some() { 2 } else { 0 }));
    answer
}

pub fn solve(scene: &Value) -> Value {
    answer(&["solve", "-", "--json"], scene.to_string().as_bytes())
}
