//! A document is one problem as the user works on it: edits change its scene, and opening another scene starts another.

use std::rc::Rc;

use common::scene::{Scene, View};
use serde::{Deserialize, Serialize};

use crate::dom;

#[derive(Clone, PartialEq)]
pub struct Document {
    pub identity: Identity,
    /// Without its view.
    pub scene: Rc<Scene>,
    pub view: View,
}

/// Which document this is, and where it came from.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    pub id: u32,
    /// Whether the user has edited it or brought it from a file. Only then is it autosaved.
    pub is_work: bool,
    /// For a lesson's scene: the lesson's name, a slash, and what tells the scene from the lesson's others.
    pub lesson_step: Option<String>,
    /// For a scene that an experiment has set up: the document that the user was working on.
    pub parent: Option<u32>,
    /// For a slide's scene: the lecture's name and the slide's id.
    #[serde(default)]
    pub slide: Option<(String, u32)>,
}

impl Document {
    pub fn new(mut scene: Scene) -> Self {
        let identity =
            Identity { id: dom::random_number(), is_work: false, lesson_step: None, parent: None, slide: None };
        Self { identity, view: std::mem::take(scene.view_mut()), scene: Rc::new(scene) }
    }

    pub fn whole_scene(&self) -> Scene {
        let mut scene = Scene::clone(&self.scene);
        *scene.view_mut() = self.view.clone();
        scene
    }

    /// The name of the lesson that it belongs to.
    pub fn lesson(&self) -> Option<&str> {
        self.identity.lesson_step.as_ref()?.split('/').next()
    }
}

/// The documents that a tab has shown, the most recent last.
#[derive(Clone, Default)]
pub struct Documents(Vec<Document>);

impl Documents {
    pub const MOST: usize = 40;

    pub fn iter(&self) -> std::slice::Iter<'_, Document> {
        self.0.iter()
    }

    pub fn latest(&self, suits: impl Fn(&Document) -> bool) -> Option<Document> {
        self.0.iter().rev().find(|document| suits(document)).cloned()
    }

    pub fn with_id(&self, id: u32) -> Option<Document> {
        self.latest(|document| document.identity.id == id)
    }

    /// A document for `scene`: one that already holds this problem, or else a new one.
    pub fn holding(&self, scene: Scene) -> Document {
        let new = Document::new(scene);
        let known = self.latest(|document| document.scene == new.scene);
        Document { identity: known.map_or(new.identity, |known| known.identity), ..new }
    }

    /// Adds a document as the most recent, in place of its earlier version.
    pub fn push(&mut self, document: Document) {
        self.0.retain(|other| other.identity.id != document.identity.id);
        self.0.push(document);
        if self.0.len() > Self::MOST {
            self.remove_oldest();
        }
    }

    /// Removes the oldest document that the user would not miss, or else the oldest of all.
    pub fn remove_oldest(&mut self) {
        let is_wanted = |index: usize| {
            let (document, later) = (&self.0[index], &self.0[index + 1..]);
            let is_own = |other: &Document| other.lesson().is_none() && other.scene.lab() == document.scene.lab();
            let is_parent = later.iter().any(|other| other.identity.parent == Some(document.identity.id));
            later.is_empty() || is_parent || (is_own(document) && !later.iter().any(is_own))
        };
        if !self.0.is_empty() {
            self.0.remove((0..self.0.len()).find(|&index| !is_wanted(index)).unwrap_or(0));
        }
    }
}
