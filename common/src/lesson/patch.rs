//! Changing a scene by a JSON merge patch.

use serde_json::{Map, Value};

use crate::message::{Message, msg};
use crate::scene::Scene;

pub fn json(scene: &Scene) -> Value {
    serde_json::from_str(&scene.to_json()).unwrap_or_default()
}

pub fn patched(scene: &Scene, patch: &Value) -> Result<Scene, Message> {
    merged(json(scene), patch)
}

pub fn merged(mut scene: Value, patch: &Value) -> Result<Scene, Message> {
    merge(&mut scene, patch);
    let refused =
        |refusal: crate::message::Refusal| msg!("lesson.fault.scene", field = refusal.field, cause = refusal.message);
    Scene::from_json(&scene.to_string()).map_err(refused)
}

/// A JSON merge patch: objects merge, `null` removes a key, and anything else replaces.
pub(super) fn merge(target: &mut Value, patch: &Value) {
    let Value::Object(changes) = patch else { return target.clone_from(patch) };
    let mut object = if let Value::Object(object) = target.take() { object } else { Map::new() };
    for (key, change) in changes {
        match change {
            Value::Null => drop(object.remove(key)),
            _ => merge(object.entry(key).or_insert(Value::Null), change),
        }
    }
    *target = object.into();
}
