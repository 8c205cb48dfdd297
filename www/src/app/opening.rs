//! Going from one document to another. Undo brings back the one that was left, and no document is ever overwritten.

use common::scene::examples::Example;
use common::scene::{Lab, Scene};
use sycamore::prelude::*;

use super::{App, Document, Documents};
use crate::dom;

/// The lesson that is open beside the lab.
#[derive(Clone, PartialEq)]
pub struct OpenLesson {
    pub name: String,
    /// The step's id. If absent, the lesson resumes where the reader left it.
    pub step: Option<String>,
    /// Whether the lab already shows the scene for this step, which may be one that the user has edited.
    pub has_scene: bool,
}

/// A homework is open as a lesson, whose name is this and then its list of exercises.
pub const HOMEWORK: &str = "homework:";

impl OpenLesson {
    /// The parameter of an address that opens it.
    pub fn parameter(&self) -> (&str, &str) {
        self.name.strip_prefix(HOMEWORK).map_or(("lesson", &self.name), |list| ("homework", list))
    }
}

impl App {
    /// The documents that this tab has shown, the open one last.
    pub fn documents(self) -> Documents {
        let mut documents = self.state.documents.get_clone_untracked();
        documents.push(untrack(|| self.document()));
        documents
    }

    pub fn open(self, scene: Scene) {
        self.visit(Document::new(scene));
    }

    pub fn open_example(self, id: &str) {
        Example::find(id).and_then(Example::scene).into_iter().for_each(|scene| self.open(scene));
    }

    /// Opens a scene that an experiment has set up. [`Self::parent`] is then the user's own problem.
    pub fn open_for_experiment(self, scene: Scene) {
        let (mut document, present) = (Document::new(scene), self.identity.get_clone_untracked());
        document.identity.parent = present.parent.or(Some(present.id));
        document.identity.lesson_step = present.lesson_step.map(|step| step + "/experiment");
        self.visit(document);
    }

    pub fn open_example_for_experiment(self, id: &str) {
        Example::find(id).and_then(Example::scene).into_iter().for_each(|scene| self.open_for_experiment(scene));
    }

    /// The document that the user was working on when an experiment opened this one.
    pub fn parent(self) -> Option<Document> {
        let id = self.identity.with(|identity| identity.parent)?;
        self.state.documents.with_untracked(|documents| documents.with_id(id))
    }

    /// The document that was last open in `lab`. Those of a lesson count only while it is open.
    pub fn last_in(self, lab: Lab) -> Option<Document> {
        let open = self.lesson.get_clone_untracked().map(|lesson| lesson.name);
        let is_in_use = |document: &Document| document.lesson().is_none_or(|name| Some(name) == open.as_deref());
        self.documents().latest(|document| document.scene.lab() == lab && is_in_use(document))
    }

    pub fn switch_to(self, lab: Lab) {
        if self.scene.with_untracked(|scene| scene.lab() != lab) {
            self.visit(self.last_in(lab).unwrap_or_else(|| Document::new(Example::opening(lab))));
        }
    }

    /// Opens a lesson where it was left. With `None`, closes the open one and goes back to the user's own document.
    pub fn open_lesson(self, name: Option<String>) {
        let own = self.documents().latest(|document| document.lesson().is_none()).filter(|_| name.is_none());
        let lesson = name.map(|name| OpenLesson { name, step: None, has_scene: false });
        self.navigate(own.unwrap_or_else(|| untrack(|| self.document())), lesson, true);
    }

    /// Turns the open lesson to a step, and shows `document` with it.
    pub fn turn_lesson_to(self, step: &str, document: Document) {
        let lesson = self.lesson.get_clone_untracked();
        let lesson = lesson.map(|lesson| OpenLesson { step: Some(step.to_owned()), has_scene: true, ..lesson });
        self.navigate(document, lesson, false);
    }

    /// Has each step of a lesson start from its own scene again. The user's edits of them stay in storage.
    pub fn forget_lesson_scenes(self, name: &str) {
        let mut documents = Documents::default();
        for mut document in self.documents().iter().cloned() {
            if document.lesson() == Some(name) {
                document.identity.lesson_step = Some(name.to_owned());
            }
            documents.push(document);
        }
        let open = documents.with_id(self.identity.with_untracked(|identity| identity.id));
        self.state.documents.set_silent(documents);
        open.into_iter().for_each(|open| self.state.identity.set(open.identity));
    }

    /// Opens a document, as a new entry in the browser's history.
    pub fn visit(self, document: Document) {
        self.navigate(document, self.lesson.get_clone_untracked(), true);
    }

    /// Shows a document and a lesson. With `is_new_entry`, the browser's Back button returns to the present ones.
    pub fn navigate(self, document: Document, lesson: Option<OpenLesson>, is_new_entry: bool) {
        let present = untrack(|| self.document());
        let is_other_lesson = self.lesson.with_untracked(|open| *open != lesson);
        batch(|| {
            if is_new_entry && (is_other_lesson || document.identity.id != present.identity.id) {
                self.state.visits.update(|count| *count += 1);
            }
            if is_other_lesson {
                self.state.lesson.set(lesson);
            }
            if document.identity.id != present.identity.id || document.scene != present.scene {
                // An embedded lesson has no problem of the reader's to go back to.
                let is_unseen = dom::is_embedded() && document.lesson().is_some() && present.lesson().is_none();
                self.state.history.update(|history| {
                    history.end_undo_step();
                    _ = (!is_unseen).then(|| history.record("", present));
                    history.end_undo_step();
                });
                self.show(document);
            } else if document != present {
                self.state.identity.set(document.identity);
                self.state.view.set(document.view);
            }
        });
    }

    /// Keeps a lesson's text and its scene together, when Undo or Redo is about to show `document`.
    pub(super) fn turn_to_lesson_of(self, document: &Document) {
        let lesson = document.lesson().map(|name| {
            let step = document.identity.lesson_step.as_ref().and_then(|key| key.split('/').nth(1));
            OpenLesson { name: name.to_owned(), step: step.map(str::to_owned), has_scene: true }
        });
        let leaves_lesson = self.identity.with_untracked(|identity| identity.lesson_step.is_some());
        if (lesson.is_some() || leaves_lesson) && self.lesson.with_untracked(|open| *open != lesson) {
            self.state.lesson.set(lesson);
        }
    }

    pub(super) fn show(self, document: Document) {
        self.state.documents.set_silent(self.documents());
        self.notice.set(None);
        self.turn_to_slide_of(&document);
        self.state.identity.set(document.identity);
        self.state.view.set(document.view);
        self.state.opened.update(|count| *count += 1);
        self.state.scene.set(document.scene);
    }
}
