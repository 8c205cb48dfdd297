//! Autosave: each document that the user has edited is one piece of stored work, which follows its edits.

use std::cell::{Cell, RefCell};

use common::scene::Scene;
use wasm_bindgen_futures::spawn_local;

use super::stored_scene::has_large_mesh;
use super::tab::owner;
use super::work::Work;
use crate::app::{Document, Documents};
use crate::prelude::*;

thread_local! {
    /// Each document as it was last stored.
    static STORED: RefCell<Documents> = RefCell::default();
    static IS_WRITING: Cell<bool> = const { Cell::new(false) };
    static STATE: Signal<SaveState> = dom::run(|| create_signal(SaveState::Saved));
}

#[derive(Clone, Copy, PartialEq)]
pub enum SaveState {
    Saved,
    Saving,
    /// Storage is full or blocked.
    Failed,
}

pub fn save_state() -> ReadSignal<SaveState> {
    STATE.with(|state| **state)
}

fn set_state(state: SaveState) {
    show_saved(state == SaveState::Saved);
    dom::run(|| STATE.with(|signal| signal.set(state)));
}

/// Sets `data-saved` on the root element, from which tests read whether a write is due or under way.
fn show_saved(is_saved: bool) {
    dom::set_root_attribute("data-saved", &is_saved.to_string());
}

/// Notes that the open document has changed, ahead of [`save`].
pub fn note_change() {
    show_saved(false);
}

/// Notes that a document needs no saving until it changes.
pub fn assume_stored(document: &Document) {
    STORED.with_borrow_mut(|stored| stored.push(document.clone()));
}

fn unsaved() -> Vec<Document> {
    // The address cannot hold a large mesh, so that is stored even if it is never edited.
    let is_work = |document: &Document| {
        document.identity.is_work || (has_large_mesh(&document.scene) && document.identity.parent.is_none())
    };
    let is_stored = |document: &Document| STORED.with_borrow(|stored| stored.iter().any(|other| other == document));
    dom::run(|| app().documents())
        .iter()
        .filter(|document| is_work(document) && !is_stored(document))
        .cloned()
        .collect()
}

fn work_in(document: &Document) -> Work {
    Work::new(document.whole_scene(), js_sys::Date::now())
}

/// Stores whatever has changed, one write at a time.
pub fn save() {
    if IS_WRITING.replace(true) {
        return;
    }
    spawn_local(async {
        if dom::run(|| save_state().get()) == SaveState::Saved {
            set_state(SaveState::Saving);
        }
        let mut has_failed = false;
        for document in unsaved() {
            match work_in(&document).save(&owner(&document), false).await {
                true => assume_stored(&document),
                false => has_failed = true,
            }
        }
        IS_WRITING.set(false);
        match (has_failed, unsaved().is_empty()) {
            (true, _) => set_state(SaveState::Failed),
            (false, true) => set_state(SaveState::Saved),
            (false, false) => save(),
        }
    });
}

/// Stores what has changed, when the page is closing and cannot wait for the database.
pub fn save_for_next_visit() {
    unsaved().iter().for_each(|document| work_in(document).save_for_next_visit(&owner(document)));
}

/// Whether closing the page now would lose a mesh, which only the database has room for.
pub fn has_unsaved_mesh() -> bool {
    let mesh = |document: &Document| Some(document.scene.as_plane()?.mesh.points.clone());
    let is_stored = |document| STORED.with_borrow(|stored| stored.iter().any(|other| mesh(other) == mesh(document)));
    unsaved().iter().any(|document| has_large_mesh(&document.scene) && !is_stored(document))
}

/// Opens a piece of stored work, which from now on follows the edits made here.
pub fn resume(work: Work, scene: Scene) {
    let mut document = app().documents().holding(scene);
    (document.identity.is_work, document.identity.lesson_step, document.identity.slide) = (true, None, None);
    let owner = owner(&document);
    assume_stored(&document);
    app().visit(document);
    spawn_local(async move { _ = work.save(&owner, true).await });
}
