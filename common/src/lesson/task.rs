//! A lesson's task: goals on the report, which the student must meet by changing only some keys of the scene.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::difference::first_difference;
use super::numbers::Request;
use super::patch::{json, merge, patched};
use super::values::{INSPECTOR, at, evaluate};
use crate::message::Message;
use crate::scene::Scene;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Task {
    /// Such as `{errors.l2} < 0.01` and `{status} is singular`.
    pub goals: Vec<String>,
    /// The paths in the scene that the student may change. All else stays, which rules out f = 0 and the like.
    free: Vec<String>,
    /// A patch that asks for the studies which the goals read.
    #[serde(default)]
    measure: Map<String, Value>,
    solution: Map<String, Value>,
}

/// Whether one goal is met.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GoalState {
    pub met: bool,
    /// The value of its left side.
    pub value: Option<f64>,
}

impl Task {
    pub fn solution(&self, start: &Scene) -> Result<Scene, Message> {
        patched(start, &self.solution.clone().into())
    }

    /// Whether the goals read the open inspector's numbers in place of the report.
    pub fn reads_inspector(&self) -> bool {
        self.goals.iter().any(|goal| goal.contains(INSPECTOR))
    }

    /// What the solver is asked, to tell whether an attempt meets the goals.
    pub fn request(&self, attempt: &Scene) -> Result<Request, Message> {
        Ok(Request { scene: self.measured(attempt)?, is_inspector: self.reads_inspector() })
    }

    /// The scene whose report the goals read.
    pub fn measured(&self, attempt: &Scene) -> Result<Scene, Message> {
        patched(attempt, &self.measure.clone().into())
    }

    /// The path of something that the attempt has changed and should not have. What is only written in another way,
    /// as after a control is changed and put back, has not changed.
    pub fn forbidden_change(&self, start: &Scene, attempt: &Scene) -> Option<String> {
        if start.lab() != attempt.lab() {
            return Some("lab".to_owned());
        }
        first_difference(&self.with_free_changes(start, attempt), attempt, &self.free)
    }

    /// The starting scene with the attempt's values at the free paths, so that its formulas see a free parameter.
    fn with_free_changes(&self, start: &Scene, attempt: &Scene) -> Scene {
        // Listed points can imply the interval, which is not free with them.
        let mut start = start.clone();
        start.as_interval_mut().into_iter().for_each(|base| base.interval = Some(base.ends()));
        let (mut allowed, attempt) = (json(&start), json(attempt));
        for path in &self.free {
            let setting = |value| path.rsplit('.').fold(value, |value, key| serde_json::json!({ key: value }));
            merge(&mut allowed, &setting(Value::Null));
            merge(&mut allowed, &setting(at(&attempt, path).cloned().unwrap_or_default()));
        }
        Scene::from_json(&allowed.to_string()).unwrap_or(start)
    }

    pub fn goal_states(&self, attempt: &Scene, report: &Value) -> Vec<GoalState> {
        let (scene, zero) = (json(attempt), Value::from(0.0));
        let find = |path: &str| match path.strip_prefix("scene.") {
            Some(path) => at(&scene, path),
            None if is_round_off(report, path) => Some(&zero),
            None => at(report, path.trim_start_matches(INSPECTOR)),
        };
        self.goals.iter().map(|goal| goal_state(goal, &find).unwrap_or_default()).collect()
    }
}

/// Whether the path, such as `errors.l2`, leads to an error that the report marks as round-off. Goals read that as 0.
fn is_round_off(report: &Value, path: &str) -> bool {
    let Some((errors, norm)) = path.rsplit_once('.') else { return false };
    let marked = at(report, errors).and_then(|errors| errors["round_off"].as_array());
    marked.is_some_and(|norms| norms.iter().any(|marked| marked == norm))
}

fn goal_state<'a>(goal: &str, find: &dyn Fn(&str) -> Option<&'a Value>) -> Option<GoalState> {
    if let Some((path, word)) = goal.split_once(" is ") {
        let found = find(path.trim_matches(['{', '}']))?;
        // JavaScript has one kind of number, so 1 and 1.0 must be the same.
        let is_same_number = found.as_f64().is_some_and(|number| word.parse() == Ok(number));
        return Some(GoalState { met: is_same_number || found.to_string().trim_matches('"') == word, value: None });
    }
    let side =
        |expression| evaluate(expression, &|path| find(path).and_then(Value::as_f64).ok_or(Message::new(""))).ok();
    let (relation, (left, right)) =
        [" < ", " <= ", " = ", " >= ", " > "].into_iter().find_map(|sign| Some((sign, goal.split_once(sign)?)))?;
    let (left, right) = (side(left)?, side(right)?);
    let sign = ['<', '=', '>'][usize::from(left >= right) + usize::from(left > right)];
    Some(GoalState { met: relation.contains(sign), value: Some(left) })
}
