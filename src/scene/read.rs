//! Scenes from and to JSON.

use super::Scene;
use crate::message::{Refusal, msg};

impl Scene {
    /// Reads a scene.
    ///
    /// # Errors
    /// Malformed JSON, an unknown key, a value of the wrong kind and a later format are refused by name.
    pub fn from_json(text: &str) -> Result<Self, Refusal> {
        serde_json::from_str(text).map_err(|error| Refusal::new("", msg!("scene.unknown-key", key = error.to_string())))
    }

    /// The scene as JSON, without the keys that are at their default.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}
