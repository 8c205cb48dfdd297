//! The state that every lab shares, and the only ways to change the scene.

mod document;
mod lecture;
mod opening;
mod sketch;

use std::cell::OnceCell;
use std::rc::Rc;

use common::history::History;
use common::message::{Language, Message};
use common::scene::{self, Loss, Scene};
use sycamore::prelude::*;

use super::dom;

pub use document::{Document, Documents, Identity};
pub use lecture::OpenLecture;
pub use opening::{HOMEWORK, OpenLesson};
pub use sketch::Sketch;

/// The page's shared state, as signals: the scene (the problem), the view (how it is shown) and the user's settings.
#[derive(Clone, Copy)]
pub struct App {
    /// The scene without its view, so that a pan or a zoom solves nothing.
    pub scene: ReadSignal<Rc<Scene>>,
    pub view: ReadSignal<scene::View>,
    pub identity: ReadSignal<Identity>,
    pub lesson: ReadSignal<Option<OpenLesson>>,
    pub lecture: Signal<Option<OpenLecture>>,
    /// Counts the documents opened, so that a lab can reset its own state when another is opened.
    pub opened: ReadSignal<u32>,
    /// Counts the changes of document or lesson that the browser's Back button should reverse.
    pub visits: ReadSignal<u32>,
    pub sketch: Sketch,
    /// It is about the last thing that the user did, and goes at the next change of the scene.
    pub notice: Signal<Option<Notice>>,
    pub language: Signal<Language>,
    pub dark: Signal<bool>,
    pub presenting: Signal<bool>,
    /// False while presenter mode has put the problem's controls away.
    pub has_controls: Signal<bool>,
    /// Whether the user last asked for the whole screen. It holds for each scene whose view does not say.
    pub prefers_whole_screen: Signal<bool>,
    /// How many dialogs are open. While one is, it shows the page's failures and progress itself.
    pub dialogs: Signal<u32>,
    /// Changes whenever canvases must be drawn again: for the theme, the pixel ratio, the type size or the fonts.
    pub appearance: Signal<()>,
    state: State,
}

#[derive(Clone, Copy)]
struct State {
    scene: Signal<Rc<Scene>>,
    view: Signal<scene::View>,
    identity: Signal<Identity>,
    lesson: Signal<Option<OpenLesson>>,
    opened: Signal<u32>,
    visits: Signal<u32>,
    history: Signal<History<Document>>,
    /// The documents that this tab has shown. The open one is as it was when it was opened.
    documents: Signal<Documents>,
}

/// A message for the whole page.
#[derive(Clone, PartialEq)]
pub enum Notice {
    /// Why something could not be done, such as "the link is damaged".
    Failure(Message),
    /// What the last undo step removed.
    Losses(Vec<Loss>),
    /// What was left out of some files that were opened, and then what opening them removed from the scene.
    Import(Vec<Message>, Vec<Loss>),
}

thread_local!(static APP: OnceCell<App> = const { OnceCell::new() });

/// The page's one [`App`]. Panics before [`App::start`].
pub fn app() -> App {
    APP.with(|app| *app.get().expect("the app is made before any part of the page"))
}

impl App {
    pub fn start(first: Document, documents: Documents, lesson: Option<OpenLesson>, language: Language) -> Self {
        let state = State {
            scene: create_signal(first.scene),
            view: create_signal(first.view),
            identity: create_signal(first.identity),
            lesson: create_signal(lesson),
            opened: create_signal(0),
            visits: create_signal(0),
            history: create_signal(History::default()),
            documents: create_signal(documents),
        };
        let app = Self {
            scene: *state.scene,
            view: *state.view,
            identity: *state.identity,
            lesson: *state.lesson,
            lecture: create_signal(None),
            opened: *state.opened,
            visits: *state.visits,
            sketch: Sketch::new(),
            notice: create_signal(None),
            language: create_signal(language),
            dark: create_signal(false),
            presenting: create_signal(false),
            has_controls: create_signal(true),
            prefers_whole_screen: create_signal(false),
            dialogs: create_signal(0),
            appearance: create_signal(()),
            state,
        };
        APP.with(|cell| *cell.get_or_init(|| app))
    }

    /// The open document.
    pub fn document(self) -> Document {
        Document { identity: self.identity.get_clone(), scene: self.scene.get_clone(), view: self.view.get_clone() }
    }

    /// The scene with its view, as a file or a link holds it.
    pub fn whole_scene(self) -> Scene {
        self.document().whole_scene()
    }

    /// Changes the scene, as one step to undo.
    pub fn edit(self, change: impl FnOnce(&mut Scene)) {
        self.end_undo_step();
        self.edit_live("", change);
        self.end_undo_step();
    }

    /// Changes the scene during a drag or typing. Successive edits with the same `name` form one undo step, until
    /// [`Self::end_undo_step`] is called.
    pub fn edit_live(self, name: &str, change: impl FnOnce(&mut Scene)) {
        let mut scene = Scene::clone(&self.scene.get_clone_untracked());
        change(&mut scene);
        self.replace_scene(name, scene);
    }

    fn replace_scene(self, name: &str, scene: Scene) {
        let before = untrack(|| self.document());
        if scene == *before.scene {
            return;
        }
        let lesson_step = before.identity.lesson_step.clone().filter(|_| self.lesson.with_untracked(Option::is_some));
        let identity = Identity { is_work: true, lesson_step, ..before.identity.clone() };
        batch(|| {
            let losses = self.state.history.update(|history| {
                history.record(name, before);
                history.before_open_step().map(|before| before.scene.losses(&scene))
            });
            self.report_losses(losses.unwrap_or_default());
            self.state.identity.set(identity);
            self.state.scene.set(Rc::new(scene));
        });
    }

    /// Ends the current undo step, so that the next edit starts a new one. A step that ends where it began is dropped.
    pub fn end_undo_step(self) {
        let scene = self.scene.get_clone_untracked();
        if self.state.history.with_untracked(|history| history.before_open_step().is_some_and(|old| old.scene == scene))
        {
            self.state.history.update(History::cancel_undo_step);
        }
        self.state.history.update_silent(History::end_undo_step);
    }

    /// Takes back the edits of the current undo step, and leaves no step behind.
    pub fn cancel_undo_step(self) {
        if let Some(before) = self.state.history.update(History::cancel_undo_step) {
            self.notice.set(None);
            self.state.scene.set(before.scene);
        }
    }

    /// Changes the view, that is, how the scene is shown. This adds no undo step.
    pub fn edit_view(self, change: impl FnOnce(&mut scene::View)) {
        let mut view = self.view.get_clone_untracked();
        change(&mut view);
        if self.view.with_untracked(|old| *old != view) {
            self.state.view.set(view);
        }
    }

    /// Shows another question, or with `None` the lab's first. What the last one put on the picture goes with it.
    pub fn ask(self, question: Option<String>) {
        self.edit_view(|view| {
            if view.question != question {
                (view.question, view.compare, view.declined_field, view.enlarged) = (question, false, None, None);
            }
        });
    }

    pub fn set_whole_screen(self, is_whole: bool) {
        batch(|| {
            self.prefers_whole_screen.set(is_whole);
            self.edit_view(|view| view.whole_screen = Some(is_whole));
        });
    }

    /// Brings back the side panels, for something in them that the user has asked to see.
    pub fn show_panels(self, with_controls: bool) {
        if dom::find(":root[data-whole-screen=true]").is_some() {
            self.set_whole_screen(false);
        }
        if with_controls {
            self.has_controls.set(true);
        }
    }

    pub fn undo(self) {
        if !self.sketch.undo() {
            self.sketch.clear();
            self.travel(|history, present| history.undo(|_| present));
        }
    }

    pub fn redo(self) {
        if !self.sketch.redo() {
            self.travel(|history, present| history.redo(|_| present));
        }
    }

    fn travel(self, step: fn(&mut History<Document>, Document) -> Option<Document>) {
        self.end_undo_step();
        let present = untrack(|| self.document());
        let id = present.identity.id;
        batch(|| match self.state.history.update(|history| step(history, present)) {
            Some(document) if document.identity.id == id => {
                self.notice.set(None);
                self.state.scene.set(document.scene);
            }
            Some(document) => {
                self.turn_to_lesson_of(&document);
                self.show(document);
            }
            None => {}
        });
    }

    pub fn can_undo(self) -> bool {
        self.state.history.with(History::can_undo) || self.sketch.can_undo()
    }

    pub fn can_redo(self) -> bool {
        self.state.history.with(History::can_redo) || self.sketch.can_redo()
    }

    /// Says why something could not be done.
    pub fn announce(self, message: Message) {
        self.notice.set(Some(Notice::Failure(message)));
    }

    /// Removes the message that [`Self::announce`] showed, if it is still there.
    pub fn dismiss_failure(self) {
        if self.notice.with_untracked(|notice| matches!(notice, Some(Notice::Failure(_)))) {
            self.notice.set(None);
        }
    }

    /// Says what the last undo step removed, if anything.
    pub fn report_losses(self, losses: Vec<Loss>) {
        self.notice.set((!losses.is_empty()).then_some(Notice::Losses(losses)));
    }

    /// Shows the notes on some files that were opened, and once those are closed, the losses.
    pub fn report_import(self, notes: Vec<Message>, losses: Vec<Loss>) {
        if notes.is_empty() { self.report_losses(losses) } else { self.notice.set(Some(Notice::Import(notes, losses))) }
    }

    pub fn set_dark(self, dark: bool) {
        dom::set_root_attribute("data-theme", if dark { "dark" } else { "light" });
        batch(|| {
            self.dark.set(dark);
            self.appearance.set(());
        });
    }
}

/// Reads a part of the scene. `read` gets a copy of the handle, because a memo that is read inside `with` panics if it
/// is due to be recomputed.
pub fn scene<T>(read: impl FnOnce(&Scene) -> T) -> T {
    read(&app().scene.get_clone())
}

/// Reads a part of the view.
pub fn view<T>(read: impl FnOnce(&scene::View) -> T) -> T {
    read(&app().view.get_clone())
}
