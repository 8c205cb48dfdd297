//! Autosave: keeps the scenes that the user has edited in the browser's storage.
//!
//! A scene becomes a piece of work when it is first edited, and gets a key of its own. So opening something else never
//! overwrites it, and neither does another tab. The key holds the time of its last edit, and the value is the scene.

use std::cell::{Cell, RefCell};

use common::scene::Scene;
use js_sys::Reflect;
use wasm_bindgen::JsValue;
use web_sys::Storage;

use super::address::{FOLLOWED_POINTS, is_embedded, listed_points};
use crate::prelude::*;

const PREFIX: &str = "galerkin-lab.work.";
/// A key in the tab's session storage. It holds the key of the tab's last saved work, to continue it after a reload.
const OWN_KEY: &str = "galerkin-lab.own-work";

/// A key in the tab's session storage. It holds the scene on screen, since the URL may be out of date at a reload.
const ON_SCREEN: &str = "galerkin-lab.on-screen";

/// A stored piece of work.
#[derive(Clone, PartialEq)]
pub struct Work {
    /// Milliseconds since 1970.
    pub time: u64,
    key: String,
}

fn storage() -> Option<Storage> {
    dom::window().local_storage().ok()?
}

impl Work {
    /// All stored work, the newest first.
    pub fn all() -> Vec<Self> {
        let Some(storage) = storage() else { return Vec::new() };
        let work = |key: String| Some(Self { time: key.strip_prefix(PREFIX)?.split('.').next()?.parse().ok()?, key });
        let mut all: Vec<_> =
            (0..storage.length().unwrap_or(0)).filter_map(|index| work(storage.key(index).ok()??)).collect();
        all.sort_by_key(|work| std::cmp::Reverse(work.time));
        all
    }

    pub fn scene(&self) -> Option<Scene> {
        Scene::from_json(&storage()?.get_item(&self.key).ok()??).ok()
    }

    /// Deletes this work from storage.
    pub fn forget(&self) {
        _ = storage().map(|storage| storage.remove_item(&self.key));
    }
}

/// This tab's work if it has any, or else the newest of all.
pub fn latest() -> Option<Scene> {
    own_key().and_then(|key| Work { time: 0, key }.scene()).or_else(|| Work::all().iter().find_map(Work::scene))
}

fn own_storage() -> Option<Storage> {
    dom::window().session_storage().ok()?.filter(|_| !is_embedded())
}

fn own_key() -> Option<String> {
    own_storage()?.get_item(OWN_KEY).ok()?
}

/// Stores the scene on screen for [`before_reload`].
pub fn keep_for_reload() {
    if let Some(storage) = own_storage() {
        _ = storage.set_item(ON_SCREEN, &app().whole_scene().to_json()).or_else(|_| storage.remove_item(ON_SCREEN));
    }
}

/// The scene that was on screen, if the page was reloaded. Reading deletes it, so that a later visit cannot get it.
pub fn before_reload() -> Option<Scene> {
    let json = own_storage()?.get_item(ON_SCREEN).ok()??;
    _ = own_storage()?.remove_item(ON_SCREEN);
    Scene::from_json(&json).ok().filter(|_| was_reloaded())
}

pub fn was_reloaded() -> bool {
    const RELOAD: f64 = 1.0;
    let read = |object: JsValue, name: &str| Reflect::get(&object, &name.into()).ok();
    let kind = ["performance", "navigation", "type"].into_iter().try_fold(dom::window().into(), read);
    kind.and_then(|kind| kind.as_f64()) == Some(RELOAD)
}

/// Saves the open scene to storage once it has been edited.
pub struct Saver {
    /// The value of `App::opened` and the scene, at the last call of [`Self::note`].
    seen: RefCell<(u32, Rc<Scene>)>,
    /// The scene's storage key, once it has been stored.
    key: RefCell<Option<String>>,
    unsaved: RefCell<Option<Scene>>,
    edited: Cell<bool>,
    failing: Cell<bool>,
}

impl Saver {
    pub fn new() -> Self {
        let resumed = own_key().filter(|key| Work { time: 0, key: key.clone() }.scene() == Some(app().whole_scene()));
        Self {
            seen: RefCell::new((app().opened.get(), app().scene.get_clone())),
            edited: Cell::new(resumed.is_some()),
            key: RefCell::new(resumed),
            unsaved: RefCell::default(),
            failing: Cell::default(),
        }
    }

    /// Notes what [`Self::write`] has to save. Call it at every change of the scene or the view.
    pub fn note(&self, opened: u32, scene: Rc<Scene>) {
        let (was_opened, before) = self.seen.replace((opened, scene.clone()));
        if opened != was_opened {
            self.write();
            self.key.take();
            // A mesh from a file is too large for the address, so it is kept even if it is never edited.
            self.edited.set(scene.as_plane().is_some() && listed_points(&scene) > FOLLOWED_POINTS);
        } else if !Rc::ptr_eq(&before, &scene) {
            self.edited.set(true);
        }
        if self.edited.get() && !is_embedded() {
            self.unsaved.replace(Some(untrack(|| app().whole_scene())));
        }
    }

    pub fn write(&self) {
        let Some(scene) = self.unsaved.take() else { return };
        let key = format!("{PREFIX}{}.{}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e9) as u32);
        // The new copy is written before the old one goes, so that full storage costs only the newest edits.
        let Some(storage) = storage().filter(|storage| storage.set_item(&key, &scene.to_json()).is_ok()) else {
            if !self.failing.replace(true) {
                dom::soon(|| app().announce(msg!("keep.storage-full")));
            }
            return;
        };
        self.failing.set(false);
        _ = own_storage().map(|own| own.set_item(OWN_KEY, &key));
        _ = self.key.replace(Some(key)).map(|old| storage.remove_item(&old));
    }
}
