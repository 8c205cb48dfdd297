//! What a tab remembers through a reload: its documents, in session storage.

use std::cell::Cell;

use common::scene::Scene;
use serde::{Deserialize, Serialize};
use web_sys::Storage;

use super::stored_scene::{StoredScene, has_large_mesh};
use crate::app::{Document, Documents, Identity};
use crate::prelude::*;

const KEY: &str = "galerkin-lab.tab";
/// Version 1 kept the scene on screen here. A mesh that was too large for its other storage may be nowhere else.
const VERSION_1_KEY: &str = "galerkin-lab.on-screen";

#[derive(Default, Serialize, Deserialize)]
struct Record {
    /// Present only between one page's closing and the next one's opening. A duplicate of an open tab copies this
    /// record, and so must not find the number in it.
    tab: Option<u32>,
    documents: Vec<(Identity, StoredScene)>,
}

thread_local!(static TAB: Cell<u32> = Cell::new(dom::random_number()));

/// The name under which a document of this tab stores its work. No other tab has it, so none can replace that work.
pub fn owner(document: &Document) -> String {
    format!("{}.{}", TAB.get(), document.identity.id)
}

/// Gives up the work that this tab has stored: later edits are stored beside it.
pub fn disown_work() {
    TAB.set(dom::random_number());
}

fn storage() -> Option<Storage> {
    dom::window().session_storage().ok()?
}

fn item(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

pub async fn read() -> Documents {
    let record: Record = item(KEY).and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default();
    record.tab.into_iter().for_each(|tab| TAB.set(tab));
    let mut documents = Documents::default();
    for (identity, stored) in record.documents {
        stored.load().await.into_iter().for_each(|scene| {
            documents.push(Document { identity: identity.clone(), ..Document::new(scene) });
        });
    }
    documents
}

/// The scene with a large mesh that version 1 had on screen, if this page has just replaced it.
pub fn take_version_1_scene() -> Option<Scene> {
    let json = item(VERSION_1_KEY)?;
    _ = storage()?.remove_item(VERSION_1_KEY);
    Scene::from_json(&json).ok().filter(has_large_mesh)
}

/// Stores as many of the most recent documents as fit.
pub fn write(mut documents: Documents, is_closing: bool) {
    let Some(storage) = storage() else { return };
    loop {
        let stored = |document: &Document| (document.identity.clone(), StoredScene::of(document.whole_scene()));
        let record = Record { tab: is_closing.then(|| TAB.get()), documents: documents.iter().map(stored).collect() };
        if storage.set_item(KEY, &serde_json::to_string(&record).unwrap_or_default()).is_ok() {
            return;
        }
        if record.documents.is_empty() {
            _ = storage.remove_item(KEY);
            return;
        }
        documents.remove_oldest();
    }
}
