//! A piece of the user's work in the browser's storage.
//!
//! Work is kept in IndexedDB. It may also be found in local storage, from where each visit moves it: version 1 kept all
//! work there, and a page that is closing has no time to wait for the database.

use common::scene::{Scene, View};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::Storage;

use super::database;
use super::stored_scene::{StoredScene, hash_of};
use crate::prelude::*;

/// After it comes the time, a dot and a random number. The value is a scene's JSON.
const VERSION_1_PREFIX: &str = "galerkin-lab.work.";
/// After it comes the owner. The value is a [`Work`] as JSON.
const UNSAVED_PREFIX: &str = "galerkin-lab.unsaved.";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Work {
    /// A hash of the problem, whatever its view.
    key: String,
    /// Milliseconds since 1970.
    pub time: f64,
    json: String,
    mesh: Option<String>,
}

impl Work {
    pub fn new(mut scene: Scene, time: f64) -> Self {
        let StoredScene { json, mesh } = StoredScene::of(scene.clone());
        *scene.view_mut() = View::default();
        Self { key: hash_of((StoredScene::of(scene).json, &mesh)), time, json, mesh }
    }

    /// All stored work, the newest first.
    pub async fn all() -> Vec<Self> {
        let listed = database::list().await.ok().and_then(|list| serde_wasm_bindgen::from_value(list).ok());
        let mut all: Vec<Self> = listed.unwrap_or_default();
        for local in in_local_storage() {
            all.retain(|work| work.key != local.work.key);
            all.push(local.work);
        }
        all.sort_by(|a, b| b.time.total_cmp(&a.time));
        all
    }

    fn stored_scene(&self) -> StoredScene {
        StoredScene { json: self.json.clone(), mesh: self.mesh.clone() }
    }

    pub async fn scene(&self) -> Option<Scene> {
        self.stored_scene().load().await
    }

    /// Stores this work in place of whatever `owner` stored last, and returns whether that succeeded. Other owners of the
    /// same problem keep it from being replaced in turn, unless `alone` is set.
    pub async fn save(&self, owner: &str, alone: bool) -> bool {
        let mesh = Closure::<dyn Fn() -> JsValue>::new(self.stored_scene().mesh_arrays());
        database::save(self.to_js(), owner, alone, mesh.as_ref()).await.is_ok()
    }

    /// Stores this work at once, for the next visit to [`Self::save`]. Its mesh must be in the database already.
    pub fn save_for_next_visit(&self, owner: &str) {
        let json = serde_json::to_string(self).unwrap_or_default();
        _ = local_storage().map(|storage| storage.set_item(&format!("{UNSAVED_PREFIX}{owner}"), &json));
    }

    pub async fn forget(&self) {
        in_local_storage().iter().filter(|local| local.work.key == self.key).for_each(LocalWork::remove);
        _ = database::forget(self.to_js()).await;
    }

    fn to_js(&self) -> JsValue {
        serde_wasm_bindgen::to_value(self).unwrap_or_default()
    }
}

/// Moves work from local storage to the database. Whatever cannot be moved stays, and is still listed.
pub async fn move_to_database() {
    for local in in_local_storage() {
        if local.work.scene().await.is_some() && local.work.save(&local.owner, false).await {
            local.remove();
        }
    }
}

struct LocalWork {
    key: String,
    owner: String,
    work: Work,
}

impl LocalWork {
    fn read(storage: &Storage, key: String) -> Option<Self> {
        let value = || storage.get_item(&key).ok()?;
        let (owner, work) = match key.strip_prefix(UNSAVED_PREFIX) {
            Some(owner) => (owner, serde_json::from_str(&value()?).ok()?),
            None => {
                let owner = key.strip_prefix(VERSION_1_PREFIX)?;
                (owner, Work::new(Scene::from_json(&value()?).ok()?, owner.split('.').next()?.parse().ok()?))
            }
        };
        Some(Self { owner: owner.to_owned(), work, key })
    }

    fn remove(&self) {
        _ = local_storage().map(|storage| storage.remove_item(&self.key));
    }
}

fn local_storage() -> Option<Storage> {
    dom::window().local_storage().ok()?
}

/// The oldest first.
fn in_local_storage() -> Vec<LocalWork> {
    let Some(storage) = local_storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let mut all: Vec<_> = keys.filter_map(|key| LocalWork::read(&storage, key)).collect();
    all.sort_by(|a, b| a.work.time.total_cmp(&b.work.time));
    all
}
