//! The solver's numbers that a lesson refers to: what it is asked, and what it answers.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::values::at;
use crate::message::Message;
use crate::scene::Scene;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub scene: Scene,
    /// Whether it asks for the numbers of the question on show, in place of the report.
    pub is_inspector: bool,
}

/// The solver's answer to a request, as JSON, or why it has none.
pub type Numbers = Result<Value, Message>;

/// Whatever answers requests: the solver itself, or the answers that a worker has sent.
pub type Solve<'a> = &'a dyn Fn(&Request) -> Numbers;

/// What there is at the last place that a path reaches.
pub fn keys_near(root: &Value, path: &str) -> String {
    let mut prefixes = [path].into_iter().chain(path.rmatch_indices('.').map(|(end, _)| &path[..end]));
    match prefixes.find_map(|prefix| at(root, prefix)).unwrap_or(root) {
        Value::Object(keys) => keys.keys().cloned().collect::<Vec<_>>().join(", "),
        Value::Array(items) => format!("[{}]", items.len()),
        other => other.to_string(),
    }
}
