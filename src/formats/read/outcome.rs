//! What every reader gives back: a geometry with notes, or a refusal.

use common::message::{Message, Refusal, msg};
use common::scene::{Domain, ListedMesh, limits};

pub enum Geometry {
    Outline(Domain),
    Mesh(ListedMesh),
}

/// Sentences for the user, on whatever in a file is left out or changed.
pub type Notes = Vec<Message>;

impl Geometry {
    pub fn outline(domain: Domain) -> Result<Self, Refusal> {
        domain.checked(&Default::default())?;
        Ok(Self::Outline(domain))
    }
}

pub fn refuse(message: Message) -> Refusal {
    Refusal::new("mesh", message)
}

pub fn too_many_vertices() -> Refusal {
    Refusal::new("domain", msg!("domain.too-many-vertices", limit = limits::OUTLINE_VERTICES))
}

/// Adds the note `key` with the first of the items as its `{list}`, if there are any.
pub fn note_list(notes: &mut Notes, key: &'static str, items: impl IntoIterator<Item = String>) {
    const MOST_ITEMS: usize = 40;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST_ITEMS).collect();
    shown.extend(items.next().map(|_| "…".to_owned()));
    if !shown.is_empty() {
        notes.push(msg!(key, list = shown.join(", ")));
    }
}

/// Adds the note `key` with its `{count}`, unless that is 0.
pub fn note_count(notes: &mut Notes, key: &'static str, count: usize) {
    notes.extend((count > 0).then(|| msg!(key, count = count)));
}
