//! The state that every lab shares, and the only ways to change the scene.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use common::history::History;
use common::message::{Language, Message};
use common::scene::examples::Example;
use common::scene::{
    Lab, Scene, {self},
};
use sycamore::prelude::*;

use super::dom;

/// An entry of the undo history: a scene, and also its view if the step to undo opened another scene.
type Snapshot = (Rc<Scene>, Option<scene::View>);

/// The page's shared state, as signals: the scene (the problem), the view (how it is shown) and the user's settings.
#[derive(Clone, Copy)]
pub struct App {
    /// The scene without its view, so that a pan or a zoom solves nothing.
    pub scene: ReadSignal<Rc<Scene>>,
    pub view: ReadSignal<scene::View>,
    pub language: Signal<Language>,
    pub dark: Signal<bool>,
    /// Changes whenever canvases must be drawn again: for the theme, the pixel ratio, the type size or the fonts.
    pub appearance: Signal<()>,
    /// Counts the scenes opened, so that a lab can reset its own state when another is opened.
    pub opened: ReadSignal<u32>,
    /// A message for the whole page, such as "the link is damaged".
    pub notice: Signal<Option<Message>>,
    state: State,
}

#[derive(Clone, Copy)]
struct State {
    scene: Signal<Rc<Scene>>,
    view: Signal<scene::View>,
    opened: Signal<u32>,
    history: Signal<History<Snapshot>>,
    /// The last scene of each lab, which is restored when the user switches back to that lab.
    left_in: Signal<BTreeMap<Lab, Scene>>,
}

thread_local!(static APP: OnceCell<App> = const { OnceCell::new() });

/// The page's one [`App`]. Panics before [`App::start`].
pub fn app() -> App {
    APP.with(|app| *app.get().expect("the app is made before any part of the page"))
}

impl App {
    pub fn start(mut scene: Scene, language: Language) -> Self {
        let state = State {
            view: create_signal(std::mem::take(scene.view_mut())),
            scene: create_signal(Rc::new(scene)),
            opened: create_signal(0),
            history: create_signal(History::default()),
            left_in: create_signal(BTreeMap::new()),
        };
        let app = Self {
            scene: *state.scene,
            view: *state.view,
            language: create_signal(language),
            dark: create_signal(false),
            notice: create_signal(None),
            appearance: create_signal(()),
            opened: *state.opened,
            state,
        };
        APP.with(|cell| *cell.get_or_init(|| app))
    }

    /// The scene with its view, as a file or a link holds it.
    pub fn whole_scene(self) -> Scene {
        let mut scene = Scene::clone(&self.scene.get_clone());
        *scene.view_mut() = self.view.get_clone();
        scene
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
        let before = self.scene.get_clone_untracked();
        let mut scene = Scene::clone(&before);
        change(&mut scene);
        if scene != *before {
            batch(|| {
                self.state.history.update(|history| history.record(name, (before, None)));
                self.state.scene.set(Rc::new(scene));
            });
        }
    }

    /// Ends the current undo step, so that the next edit starts a new one.
    pub fn end_undo_step(self) {
        self.state.history.update_silent(History::end_undo_step);
    }

    /// Changes the view, that is, how the scene is shown. This adds no undo step.
    pub fn edit_view(self, change: impl FnOnce(&mut scene::View)) {
        let mut view = self.view.get_clone_untracked();
        change(&mut view);
        if self.view.with_untracked(|old| *old != view) {
            self.state.view.set(view);
        }
    }

    /// Opens another scene. Undo brings the present one back.
    pub fn open(self, mut scene: Scene) {
        let view = std::mem::take(scene.view_mut());
        batch(|| {
            self.state.history.update(|history| {
                history.end_undo_step();
                history.record("", (self.scene.get_clone_untracked(), Some(self.view.get_clone_untracked())));
                history.end_undo_step();
            });
            self.restore((Rc::new(scene), Some(view)));
        });
    }

    pub fn open_example(self, id: &str) {
        if let Some(scene) = Example::find(id).and_then(Example::scene) {
            self.open(scene);
        }
    }

    /// Opens the scene that was last open in `lab`, or else that lab's opening example.
    pub fn switch_to(self, lab: Lab) {
        if self.scene.with_untracked(|scene| scene.lab() != lab) {
            let left = self.state.left_in.with_untracked(|scenes| scenes.get(&lab).cloned());
            self.open(left.unwrap_or_else(|| Example::opening(lab)));
        }
    }

    pub fn undo(self) {
        batch(|| self.state.history.update(|history| history.undo(|to| self.present(to))).map(|to| self.restore(to)));
    }

    pub fn redo(self) {
        batch(|| self.state.history.update(|history| history.redo(|to| self.present(to))).map(|to| self.restore(to)));
    }

    pub fn can_undo(self) -> bool {
        self.state.history.with(History::can_undo)
    }

    pub fn can_redo(self) -> bool {
        self.state.history.with(History::can_redo)
    }

    /// Shows a message for the whole page.
    pub fn announce(self, message: Message) {
        self.notice.set(Some(message));
    }

    pub fn set_dark(self, dark: bool) {
        dom::set_root_attribute("data-theme", if dark { "dark" } else { "light" });
        batch(|| {
            self.dark.set(dark);
            self.appearance.set(());
        });
    }

    fn present(self, (_, view): &Snapshot) -> Snapshot {
        (self.scene.get_clone_untracked(), view.as_ref().map(|_| self.view.get_clone_untracked()))
    }

    fn restore(self, (scene, view): Snapshot) {
        if let Some(view) = view {
            let left = untrack(|| self.whole_scene());
            self.state.left_in.update_silent(|scenes| scenes.insert(left.lab(), left));
            self.state.view.set(view);
            self.state.opened.update(|count| *count += 1);
        }
        self.state.scene.set(scene);
    }
}

/// Reads a part of the scene.
pub fn scene<T>(read: impl FnOnce(&Scene) -> T) -> T {
    app().scene.with(|scene| read(scene))
}

/// Reads a part of the view.
pub fn view<T>(read: impl FnOnce(&scene::View) -> T) -> T {
    app().view.with(read)
}
