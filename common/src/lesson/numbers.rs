//! The solver's numbers that a lesson refers to: what to ask the solver for a path, and where the answer is.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Setting;
use super::patch::patched;
use super::values::{INSPECTOR, at};
use crate::message::{Message, msg};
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

impl Setting {
    /// For `path`, `variant:path` or `solution:path`: the request, and the path within its answer.
    pub fn request<'a>(&self, path: &'a str) -> Result<(Request, &'a str), Message> {
        let (variant, path) = path.split_once(':').unwrap_or(("", path));
        let scene = match (variant, &self.task, self.variants.get(variant)) {
            ("", ..) => self.scene.clone(),
            ("solution", Some(task), _) => task.measured(&task.solution(&self.scene)?)?,
            (.., Some(patch)) => patched(&self.scene, patch)?,
            _ => return Err(msg!("lesson.fault.variant", variant = variant)),
        };
        let within = path.strip_prefix(INSPECTOR);
        Ok((Request { scene, is_inspector: within.is_some() }, within.unwrap_or(path)))
    }

    pub fn number(&self, path: &str, solve: Solve) -> Result<f64, Message> {
        let (request, within) = self.request(path)?;
        let numbers = solve(&request)?;
        at(&numbers, within)
            .and_then(Value::as_f64)
            .ok_or_else(|| msg!("lesson.fault.path", path = path, keys = keys_near(&numbers, within)))
    }

    /// The requests that some paths need, each once.
    pub fn requests<'a>(&self, paths: impl IntoIterator<Item = &'a str>) -> Vec<Request> {
        let mut all = Vec::new();
        for (request, _) in paths.into_iter().filter_map(|path| self.request(path).ok()) {
            if !all.contains(&request) {
                all.push(request);
            }
        }
        all
    }
}

/// What there is at the last place that a path reaches.
fn keys_near(root: &Value, path: &str) -> String {
    let mut prefixes = [path].into_iter().chain(path.rmatch_indices('.').map(|(end, _)| &path[..end]));
    match prefixes.find_map(|prefix| at(root, prefix)).unwrap_or(root) {
        Value::Object(keys) => keys.keys().cloned().collect::<Vec<_>>().join(", "),
        Value::Array(items) => format!("[{}]", items.len()),
        other => other.to_string(),
    }
}
