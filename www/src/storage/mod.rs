//! Keeps the user's documents: in the address, through a reload of the tab, and autosaved between visits.

mod address;
mod autosave;
mod database;
pub mod lectures;
mod stored_scene;
mod tab;
mod work;

use std::cell::Cell;

use common::scene::Lab;
use common::scene::examples::Example;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Event, PageTransitionEvent};

use crate::app::{Document, Documents, OpenLecture, OpenLesson};
use crate::dom::is_embedded;
use crate::prelude::*;
use crate::worker_queue::remember_unfinished_jobs;

pub use address::{address_with, forget_parameter, link, link_to_lecture, link_with_lecture};
pub use autosave::{SaveState, resume, save, save_state};
pub use work::Work;

/// The least time between two writes, in ms. Leaving the page writes at once.
const PAUSE: f64 = 300.0;

/// What the page starts with.
pub struct Start {
    pub document: Document,
    pub documents: Documents,
    pub lesson: Option<OpenLesson>,
    pub lecture: Option<OpenLecture>,
    /// Why something that the address asks for cannot be opened.
    pub failure: Option<Message>,
}

pub async fn start() -> Start {
    let mut documents = Documents::default();
    if !is_embedded() {
        documents = tab::read().await;
        work::move_to_database().await;
        documents.iter().for_each(autosave::assume_stored);
        if let Some(mut document) = tab::take_version_1_scene().map(Document::new) {
            document.identity.is_work = true;
            documents.push(document);
        }
    }
    let address::Request { document, lesson, lecture, failure } = address::read(&documents).await;
    let document = match document {
        Some(document) => document,
        None => last_work(&documents).await,
    };
    Start { document, documents, lesson, lecture, failure }
}

/// This tab's last work, or else the newest of all, or else the opening example.
async fn last_work(documents: &Documents) -> Document {
    if let Some(own) = documents.latest(|document| document.identity.is_work && document.lesson().is_none()) {
        return own;
    }
    for work in if is_embedded() { Vec::new() } else { Work::all().await } {
        if let Some(scene) = work.scene().await {
            let document = Document::new(scene);
            autosave::assume_stored(&document);
            return document;
        }
    }
    Document::new(Example::opening(Lab::Plane))
}

/// Starts writing the documents to the address and to storage whenever they change.
pub fn attach() {
    address::claim_entry();
    follow_history();
    store();
    let write = throttled(|| {
        address::write(false);
        store();
    });
    on_change(
        move || (app().scene.get_clone(), app().view.get_clone(), app().identity.get_clone()),
        move |_, _| {
            autosave::note_change();
            write();
        },
    );
    if !is_embedded() {
        store_on_leaving();
        remember_unfinished_jobs();
    }
}

fn store() {
    if !is_embedded() {
        tab::write(app().documents(), false);
        save();
    }
}

/// Keeps each entry of the browser's history tied to a document and a lesson, and opens them on Back and Forward.
fn follow_history() {
    let place = || {
        let slide = app().lecture.with(|open| open.as_ref().map(|open| (open.name.clone(), open.slide)));
        (app().visits.get(), app().identity.with(|identity| identity.id), app().lesson.get_clone(), slide)
    };
    on_change(place, |before, after| address::write(before.0 != after.0));
    dom::listen(&dom::window(), "popstate", |_: Event| {
        let documents = app().documents();
        spawn_local(async move {
            let address::Request { document, lesson, lecture, failure } = address::read(&documents).await;
            dom::run(|| {
                batch(|| {
                    app().lecture.set(lecture);
                    app().navigate(document.unwrap_or_else(|| app().document()), lesson, false);
                });
                address::claim_entry();
                failure.into_iter().for_each(|why| app().announce(why));
            });
        });
    });
}

fn store_on_leaving() {
    dom::listen(&dom::window(), "pagehide", |_: Event| {
        tab::write(app().documents(), true);
        autosave::save_for_next_visit();
    });
    // A phone may end a hidden page without a further event.
    dom::listen(&dom::document(), "visibilitychange", |_: Event| save());
    dom::listen(&dom::window(), "beforeunload", |event: Event| {
        _ = (autosave::has_unsaved_mesh() || lectures::has_unsaved()).then(|| event.prevent_default())
    });
    // While this page slept in the browser's cache, a later one in the same tab may have carried on its work.
    dom::listen(&dom::window(), "pageshow", |event: PageTransitionEvent| {
        if event.persisted() {
            tab::disown_work();
            store();
        }
    });
}

/// Calls `action` with the old and the new value whenever `value` changes.
fn on_change<T: PartialEq + 'static>(value: impl Fn() -> T + 'static, action: impl Fn(&T, &T) + 'static) {
    let mut last = untrack(&value);
    create_effect(move || {
        let before = std::mem::replace(&mut last, value());
        if before != last {
            untrack(|| action(&before, &last));
        }
    });
}

/// A function that has `action` run as soon as [`PAUSE`] has passed since it last ran.
fn throttled(action: fn()) -> impl Fn() {
    let (is_due, last_run) = (Rc::new(Cell::new(false)), Rc::new(Cell::new(0.0)));
    move || {
        if is_due.replace(true) {
            return;
        }
        let (is_due, last_run) = (is_due.clone(), last_run.clone());
        dom::after((last_run.get() + PAUSE - js_sys::Date::now()).clamp(0.0, PAUSE), move || {
            is_due.set(false);
            action();
            last_run.set(js_sys::Date::now());
        });
    }
}
