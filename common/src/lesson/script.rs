//! What a lesson does to the lab, whatever its language: for each step a scene, and perhaps a task or an exercise.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::data::{Choices, Data};
use super::numbers::{Request, Solve, keys_near};
use super::patch::{json, merged, patched};
use super::values::{INSPECTOR, at};
use super::{Exercise, Key, Task, in_step};
use crate::message::{Message, msg};
use crate::scene::examples::Example;
use crate::scene::{Lab, Scene, VERSION};

/// A step's entry in the script. Its scenes are written as JSON merge patches.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Entry {
    example: Option<String>,
    scene: Map<String, Value>,
    answer: Map<String, Value>,
    cover: Option<Vec<String>>,
    variants: Map<String, Value>,
    task: Option<Task>,
    exercise: Option<Exercise>,
    figure: bool,
}

/// How one step of a lesson sets up the lab: its scenes, and its task if it has one.
#[derive(Debug)]
pub struct Setting {
    /// The scene that is shown until the student has made the step's prediction.
    pub asking: Scene,
    /// The parts of the lab that would give the answer away: `picture`, `results` or both.
    pub cover: Vec<String>,
    pub scene: Scene,
    /// Patches to `scene`, by name, whose numbers the text quotes.
    pub variants: Map<String, Value>,
    pub task: Option<Task>,
    pub exercise: Option<Exercise>,
    /// Whether the course notes have a picture of `scene`.
    pub figure: bool,
}

/// Reads a script.
/// Every step's scene is worked out here, so that it does not depend on how the reader came to the step.
pub fn read(script: &str, ids: &[&str], seed: &dyn Fn(&str) -> u64) -> Result<Vec<Setting>, Message> {
    let opening = script.is_empty().then(|| Example::opening(Lab::Plane));
    let script = if script.is_empty() { "{}" } else { script };
    let mut entries: Map<_, _> = serde_json::from_str(script.trim_start_matches('\u{feff}')).map_err(malformed)?;
    if let Some(stray) = entries.keys().find(|id| !ids.contains(&id.as_str())) {
        return Err(msg!("lesson.fault.stray", step = stray.as_str()));
    }
    let mut settings: Vec<Setting> = Vec::new();
    for &id in ids {
        let setting =
            Setting::new(entries.remove(id), settings.last().map(|last| &last.scene).or(opening.as_ref()), seed(id));
        settings.push(setting.map_err(|fault| in_step(id, fault))?);
    }
    Ok(settings)
}

fn malformed(error: serde_json::Error) -> Message {
    msg!("lesson.fault.script", cause = error.to_string())
}

impl Setting {
    fn new(mut entry: Option<Value>, before: Option<&Scene>, seed: u64) -> Result<Self, Message> {
        let choices = entry.as_ref().and_then(|entry| entry.pointer("/exercise/data")).map(Choices::deserialize);
        let data = Data::chosen(&choices.transpose().map_err(malformed)?.unwrap_or_default(), seed)?;
        entry.iter_mut().filter(|entry| entry.get("exercise").is_some()).try_for_each(|entry| data.fill_json(entry))?;
        let entry = entry.map(Entry::deserialize).transpose().map_err(malformed)?;
        let Entry { example, scene, answer, cover, variants, task, exercise, figure } = entry.unwrap_or_default();
        let exercise = exercise.map(|exercise| Exercise { data, ..exercise });
        let cover = cover.unwrap_or_else(|| exercise.iter().map(|_| "results".to_owned()).collect());
        let base = match example {
            Some(id) => {
                let example = Example::find(&id).and_then(Example::scene);
                json(&example.ok_or_else(|| msg!("lesson.fault.example", example = id))?)
            }
            None if scene.contains_key("lab") => serde_json::json!({ "version": VERSION }),
            None => json(before.ok_or(msg!("lesson.fault.no-scene"))?),
        };
        let asking = merged(base, &scene.into())?;
        Ok(Self { scene: patched(&asking, &answer.into())?, asking, cover, variants, task, exercise, figure })
    }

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

    /// All that [`Self::keys`] asks the solver.
    pub fn requests_of_exercise(&self) -> Vec<Request> {
        self.requests(self.exercise.iter().flat_map(Exercise::paths).collect::<Vec<_>>().iter().map(String::as_str))
    }

    /// What to compare the exercise's typed answers with. It fails if the solver disagrees with the author.
    pub fn keys(&self, solve: Solve) -> Result<Vec<Key>, Message> {
        self.exercise.as_ref().map_or(Ok(Vec::new()), |exercise| exercise.keys(&|path| self.number(path, solve)))
    }
}
