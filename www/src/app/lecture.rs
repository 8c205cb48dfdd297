//! The lecture that is open, and going to its slides.

use std::rc::Rc;

use common::lecture::{Lecture, Slide};
use sycamore::prelude::*;

use super::{App, Document};

#[derive(Clone, PartialEq)]
pub struct OpenLecture {
    /// The name under which it is stored, here or on the site.
    pub name: String,
    pub lecture: Rc<Lecture>,
    /// The id of the slide that was last shown.
    pub slide: Option<u32>,
}

impl OpenLecture {
    /// The index of the slide that was last shown, or else of the first.
    pub fn position(&self) -> usize {
        self.slide.and_then(|id| self.lecture.position(id)).unwrap_or(0)
    }

    pub fn slide(&self) -> Option<&Slide> {
        self.lecture.slides.get(self.position())
    }

    /// What marks a document as the scene of [`Self::slide`].
    pub fn tag(&self) -> Option<(String, u32)> {
        Some((self.name.clone(), self.slide()?.id))
    }

    /// A new document with the slide's scene as it was prepared.
    pub fn document(&self) -> Option<Document> {
        let mut document = Document::new(self.slide()?.scene.clone());
        document.identity.slide = self.tag();
        Some(document)
    }
}

impl App {
    /// Shows a slide of the open lecture: as the user last left it in this tab, or if `afresh` as it was prepared.
    pub fn show_slide(self, id: u32, afresh: bool) {
        let Some(open) = self.lecture.get_clone_untracked() else { return };
        let open = OpenLecture { slide: Some(id), ..open };
        let left = self.documents().latest(|document| document.identity.slide == open.tag() && !afresh);
        left.or_else(|| open.document()).into_iter().for_each(|document| self.navigate(document, None, false));
    }

    /// Opens a lecture at its slide, as a new entry in the browser's history.
    pub fn open_lecture(self, open: OpenLecture) {
        batch(|| {
            let document = open.document();
            self.lecture.set(Some(open));
            document.into_iter().for_each(|document| self.navigate(document, None, true));
        });
    }

    /// Whether the lab shows the open lecture's slide, and not something that was opened since.
    pub fn shows_slide(self) -> bool {
        let tag = self.lecture.with(|open| open.as_ref()?.tag());
        tag.is_some() && self.identity.with(|identity| identity.slide == tag)
    }

    /// Has the open document stand for a slide that has just been made from it.
    pub fn tie_to_slide(self, tag: Option<(String, u32)>) {
        self.state.identity.update(|identity| identity.slide = tag);
    }

    /// Keeps a slide's caption and its scene together, when `document` is about to be shown.
    pub(super) fn turn_to_slide_of(self, document: &Document) {
        if let (Some(open), Some((name, id))) = (self.lecture.get_clone_untracked(), &document.identity.slide)
            && open.name == *name
            && open.lecture.position(*id).is_some()
        {
            self.lecture.set(Some(OpenLecture { slide: Some(*id), ..open }));
        }
    }
}
