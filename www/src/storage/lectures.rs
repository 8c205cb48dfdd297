//! Where lectures are kept: the user's own in local storage, and the site's in its `lectures` folder.

use std::cell::RefCell;
use std::collections::BTreeMap;

use common::lecture::Lecture;
use common::lesson::is_name;

use crate::prelude::*;

const KEY: &str = "galerkin-lab.lecture.";
const OWN: &str = "own-";

// Those for which storage had no room, by name. They last as long as the page.
thread_local!(static UNSAVED: RefCell<BTreeMap<String, Lecture>> = RefCell::default());

/// Whether this is the name of a lecture that the user has made or brought, and not of one on the site.
pub fn is_own(name: &str) -> bool {
    name.starts_with(OWN)
}

pub async fn load(name: &str) -> Result<Lecture, Message> {
    if is_own(name) {
        return own(name).ok_or(msg!("slides.elsewhere"));
    }
    let file = format!("lectures/{name}.json");
    let text = if is_name(name) { dom::fetch(&file).await } else { None };
    Lecture::from_json(&text.ok_or(msg!("slides.unavailable", file = file))?)
}

pub fn own(name: &str) -> Option<Lecture> {
    let stored = || Lecture::from_json(&dom::local_storage()?.get_item(&format!("{KEY}{name}")).ok()??).ok();
    UNSAVED.with_borrow(|unsaved| unsaved.get(name).cloned()).or_else(stored)
}

/// The user's own lectures with their names, the oldest first.
pub fn all_own() -> Vec<(String, Lecture)> {
    let mut names: Vec<String> = UNSAVED.with_borrow(|unsaved| unsaved.keys().cloned().collect());
    if let Some(storage) = dom::local_storage() {
        let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
        names.extend(keys.filter_map(|key| name_in(&key).map(str::to_owned)));
    }
    let names: BTreeMap<_, _> = names.into_iter().filter_map(|name| Some((name.clone(), own(&name)?))).collect();
    names.into_iter().collect()
}

/// The name of the lecture that is stored under this key of local storage.
pub fn name_in(key: &str) -> Option<&str> {
    key.strip_prefix(KEY)
}

pub fn new_name() -> String {
    format!("{OWN}{:x}", js_sys::Date::now() as u64)
}

/// Keeps a lecture from a file or a link, unless the same one is kept already. Returns its name.
pub fn adopt(lecture: &Lecture) -> String {
    let name = all_own().into_iter().find(|kept| kept.1 == *lecture).map_or_else(new_name, |kept| kept.0);
    keep(&name, lecture);
    name
}

pub fn keep(name: &str, lecture: &Lecture) {
    let write = |storage: web_sys::Storage| storage.set_item(&format!("{KEY}{name}"), &lecture.to_json()).is_ok();
    UNSAVED.with_borrow_mut(|unsaved| match dom::local_storage().is_some_and(write) {
        true => unsaved.remove(name),
        false => unsaved.insert(name.to_owned(), lecture.clone()),
    });
}

pub fn forget(name: &str) {
    UNSAVED.with_borrow_mut(|unsaved| unsaved.remove(name));
    _ = dom::local_storage().map(|storage| storage.remove_item(&format!("{KEY}{name}")));
}

/// Whether closing the page would lose a lecture, or changes to one.
pub fn has_unsaved() -> bool {
    !dom::is_embedded() && UNSAVED.with_borrow(|unsaved| !unsaved.is_empty())
}
