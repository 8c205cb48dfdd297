//! Reading a scene from JSON, with refusals that name the key at fault.

mod comments;
mod json;
mod mismatch;
mod other_labs;
mod strict;

use serde::{Deserialize, Deserializer, de};

use super::{Lab, LineScene, MixedScene, ResidualsScene, Scene, VERSION, limits};
use crate::message::{Message, Refusal, msg};
pub use comments::without_comments;
use json::Json;
use mismatch::{Mismatch, WHOLE};
use strict::SharedObject;

/// Room for the largest listed mesh. A document takes far more memory than its text if it is all one-digit numbers.
const MAX_VALUES: usize = 8 * limits::TRIANGLES;

/// The keys that say how to read the others.
#[derive(Deserialize)]
struct Header {
    version: u32,
    lab: Lab,
}

impl Scene {
    /// Reads a scene. Its formulas and its outline are checked only when it is solved, so that work in progress
    /// can be stored and opened again.
    pub fn from_json(text: &str) -> Result<Self, Refusal> {
        let scene = read(document(text).map_err(|message| Refusal::new(WHOLE, message))?)?;
        scene.check()?;
        Ok(scene)
    }
}

impl<'de> Deserialize<'de> for Scene {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read(Json::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

fn read(mut document: Json) -> Result<Scene, Refusal> {
    // A later format may have labs and keys that are unknown here, and those would be the wrong thing to complain of.
    if let Some(&Json::Number(version)) = document.get("version") {
        check_version(version)?;
    }
    let header = SharedObject::new(&document).and_then(|mut object| object.read::<Header>());
    let Header { version, lab } = header.map_err(Mismatch::refusal)?;
    check_version(version.into())?;
    loop {
        match read_as(lab, &document) {
            Ok(scene) => return Ok(scene),
            Err(mismatch) => other_labs::drop_or_refuse(&mut document, lab, mismatch, read_as)?,
        }
    }
}

fn read_as(lab: Lab, document: &Json) -> Result<Scene, Mismatch> {
    let mut object = SharedObject::new(document)?.allowing(&["version", "lab"]);
    let scene = match lab {
        Lab::Plane => Scene::Plane(object.read()?),
        Lab::Line => Scene::Line(LineScene { base: object.read()?, ..object.read()? }),
        Lab::Residuals => Scene::Residuals(ResidualsScene { base: object.read()?, ..object.read()? }),
        Lab::Mixed => Scene::Mixed(MixedScene { base: object.read()?, ..object.read()? }),
    };
    object.refuse_other_keys()?;
    Ok(scene)
}

fn check_version(version: f64) -> Result<(), Refusal> {
    let known = f64::from(VERSION);
    if version == known {
        return Ok(());
    }
    let key = if version > known { "scene.later-version" } else { "scene.unknown-version" };
    Err(Refusal::new("version", msg!(key, version = version, known = known)))
}

fn document(text: &str) -> Result<Json, Message> {
    if text.len() > limits::FILE_BYTES {
        return Err(msg!("scene.file-too-large", megabytes = limits::FILE_BYTES / 1_000_000));
    }
    if text.bytes().filter(|byte| matches!(byte, b',' | b'[' | b':')).count() > MAX_VALUES {
        return Err(msg!("scene.too-many-values", triangles = limits::TRIANGLES));
    }
    let text = &*without_comments(text.trim_start_matches('\u{feff}'));
    if text.trim().is_empty() {
        return Err(msg!("scene.empty"));
    }
    serde_json::from_str(text).map_err(|error| malformed(text, &error))
}

fn malformed(text: &str, error: &serde_json::Error) -> Message {
    // The parser counts bytes, and editors count characters.
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let column = line.char_indices().take_while(|&(byte, _)| byte < error.column()).count().max(1);
    let cause = error.to_string();
    let hint = match line.chars().nth(column - 1) {
        _ if error.is_eof() => msg!("scene.json-unfinished"),
        _ if cause.starts_with("trailing comma") => msg!("scene.json-trailing-comma"),
        _ if cause.starts_with("invalid escape") => msg!("scene.json-backslash"),
        _ if cause.starts_with("number out of range") => msg!("scene.not-finite"),
        _ if cause.starts_with("recursion limit") => msg!("scene.json-too-deep"),
        Some('/' | '#') => msg!("scene.json-comment"),
        Some('\'' | '“' | '”' | '‘') => msg!("scene.json-quotes"),
        _ if cause.starts_with("key must be") => msg!("scene.json-quotes"),
        _ => msg!("scene.json-punctuation"),
    };
    msg!("scene.malformed", line = error.line().to_string(), column = column.to_string(), hint = hint)
}
