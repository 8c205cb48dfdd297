//! What a lesson does to the lab, whatever its language: for each step a scene, and perhaps a task.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::patch::{json, merged, patched};
use super::{Task, in_step};
use crate::message::{Message, msg};
use crate::scene::examples::Example;
use crate::scene::{Scene, VERSION};

/// A step's entry in the script. Its scenes are written as JSON merge patches.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Entry {
    example: Option<String>,
    scene: Map<String, Value>,
    answer: Map<String, Value>,
    cover: Vec<String>,
    variants: Map<String, Value>,
    task: Option<Task>,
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
}

/// Reads a script.
/// Every step's scene is worked out here, so that it does not depend on how the reader came to the step.
pub fn read(script: &str, ids: &[&str]) -> Result<Vec<Setting>, Message> {
    let mut entries: Map<_, _> = serde_json::from_str(script.trim_start_matches('\u{feff}')).map_err(malformed)?;
    if let Some(stray) = entries.keys().find(|id| !ids.contains(&id.as_str())) {
        return Err(msg!("lesson.fault.stray", step = stray.as_str()));
    }
    let mut settings: Vec<Setting> = Vec::new();
    for &id in ids {
        let setting = Setting::new(entries.remove(id), settings.last().map(|last| &last.scene));
        settings.push(setting.map_err(|fault| in_step(id, fault))?);
    }
    Ok(settings)
}

fn malformed(error: serde_json::Error) -> Message {
    msg!("lesson.fault.script", cause = error.to_string())
}

impl Setting {
    fn new(entry: Option<Value>, before: Option<&Scene>) -> Result<Self, Message> {
        let entry = entry.map(Entry::deserialize).transpose().map_err(malformed)?;
        let Entry { example, scene, answer, cover, variants, task } = entry.unwrap_or_default();
        let base = match example {
            Some(id) => {
                let example = Example::find(&id).and_then(Example::scene);
                json(&example.ok_or_else(|| msg!("lesson.fault.example", example = id))?)
            }
            None if scene.contains_key("lab") => serde_json::json!({ "version": VERSION }),
            None => json(before.ok_or(msg!("lesson.fault.no-scene"))?),
        };
        let asking = merged(base, &scene.into())?;
        Ok(Self { scene: patched(&asking, &answer.into())?, asking, cover, variants, task })
    }
}
