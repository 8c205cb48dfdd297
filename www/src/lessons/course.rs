//! Which lesson is open, fetching its files, and keeping the reader's progress.

use common::lesson::index::{
    Listing, {self},
};
use common::lesson::progress::Progress;
use common::lesson::{Lesson, Step, is_name};
use common::message::Language;
use common::scene::Scene;
use wasm_bindgen_futures::spawn_local;

use crate::app::Document;
use crate::prelude::*;
use crate::scroll;

/// The state of the lessons: their list, the open lesson, and the student's progress in it.
#[derive(Clone, Copy)]
pub struct Course {
    pub(super) index_open: Signal<bool>,
    /// The list of lessons in the page's language. `None` until the index or a lesson has been opened.
    pub(super) listings: Signal<Option<Result<Vec<Listing>, Message>>>,
    pub(super) name: ReadSignal<Option<String>>,
    /// The open lesson. `None` while it is being fetched.
    pub(super) lesson: Signal<Option<Result<Rc<Lesson>, Message>>>,
    pub(super) progress: Signal<Progress>,
    /// Set to fetch the files again.
    pub(super) retry: Signal<()>,
}

/// One step of the open lesson, as its views and their callbacks share it.
#[derive(Clone)]
pub struct OpenStep {
    pub course: Course,
    pub lesson: Rc<Lesson>,
    pub position: usize,
}

impl OpenStep {
    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.position]
    }
}

impl Course {
    pub fn start() -> Self {
        Self {
            index_open: create_signal(false),
            listings: create_signal(None),
            name: create_selector(|| app().lesson.get_clone().map(|lesson| lesson.name)),
            lesson: create_signal(None),
            progress: create_signal(Progress::default()),
            retry: create_signal(()),
        }
    }

    /// Fetches `listings`, and again when the language changes, for as long as the calling view exists.
    pub(super) fn follow_index(self) {
        create_effect(move || {
            self.retry.track();
            spawn_local(self.fetch_index(app().language.get()));
        });
    }

    /// Fetches the open lesson, and again when the language changes, for as long as the calling view exists.
    pub(super) fn follow_lesson(self) {
        // The last lesson's text must not be shown under this one's name.
        self.lesson.set_silent(None);
        create_effect(move || {
            self.retry.track();
            if let Some(name) = self.name.get_clone_untracked() {
                spawn_local(self.fetch_lesson(name, app().language.get()));
            }
        });
        // The browser's Back and Forward can ask for a step of the lesson that is already open.
        create_effect(move || {
            if app().lesson.with(|open| open.as_ref().is_some_and(|open| !open.has_scene)) {
                dom::soon(move || self.lesson.get_clone().into_iter().flatten().for_each(|lesson| self.enter(&lesson)));
            }
        });
    }

    /// Opens a lesson where it was left, or with `None` closes the open one.
    pub(super) fn open(self, name: Option<String>) {
        self.index_open.set(false);
        if name != self.name.get_clone_untracked() {
            app().open_lesson(name);
        }
    }

    /// The index of the step on show.
    pub(super) fn position(self, lesson: &Lesson) -> usize {
        let id = app().lesson.get_clone().and_then(|open| open.step);
        let named = lesson.steps.iter().position(|step| Some(&step.id) == id.as_ref());
        named.unwrap_or_else(|| self.progress.with(|progress| progress.position(lesson)))
    }

    /// Whether the lab shows the open step's scene just as the lesson gives it.
    pub fn shows_own_scene(self) -> bool {
        let Some(Ok(lesson)) = self.lesson.get_clone() else { return false };
        let setting = &lesson.steps[self.position(&lesson)].setting;
        [&setting.asking, &setting.scene].contains(&&app().whole_scene())
    }

    /// Goes to the step at `position` and opens its scene.
    pub(super) fn go(self, lesson: &Lesson, position: usize) {
        if let Some(step) = lesson.steps.get(position) {
            self.record(lesson, &|progress| progress.visit(step));
            self.open_scene(step, false);
        }
    }

    /// Goes to the step that the address or the progress names. A scene that came with the address stays.
    fn enter(self, lesson: &Lesson) {
        let position = self.position(lesson);
        match (app().lesson.get_clone(), lesson.steps.get(position)) {
            (Some(open), Some(step)) if open.has_scene => {
                self.record(lesson, &|progress| progress.visit(step));
                app().turn_lesson_to(&step.id, app().document());
            }
            (Some(_), _) => self.go(lesson, position),
            (None, _) => {}
        }
    }

    /// Records the option that the student chose as a prediction, and opens the scene that follows it.
    pub(super) fn predict(self, lesson: &Lesson, step: &Step, option: usize) {
        self.record(lesson, &|progress| progress.predict(step, option));
        self.open_scene(step, false);
    }

    pub(super) fn restart(self, lesson: &Lesson) {
        self.forget_progress();
        self.go(lesson, 0);
    }

    /// Forgets how far the reader has come in the open lesson, and their changes to its scenes.
    pub fn forget_progress(self) {
        let Some(name) = self.name.get_clone_untracked() else { return };
        keep_progress(&name, &Progress::default());
        self.progress.set(Progress::default());
        app().forget_lesson_scenes(&name);
    }

    /// Opens the step's scene: as the student last left it in this tab, or if `afresh` as the lesson gives it.
    pub(super) fn open_scene(self, step: &Step, afresh: bool) {
        let is_asking = self.progress.with_untracked(|progress| progress.awaits_prediction(step));
        let key = self.key(step, if is_asking { "/asking" } else { "" });
        let left = app().documents().latest(|document| document.identity.lesson_step == key && !afresh);
        let scene = if is_asking { &step.setting.asking } else { &step.setting.scene };
        app().turn_lesson_to(&step.id, left.unwrap_or_else(|| document_of(scene, key)));
        scroll::reveal_picture();
    }

    /// Opens a scene that solves the step's task.
    pub(super) fn open_solution(self, step: &Step, scene: &Scene) {
        app().turn_lesson_to(&step.id, document_of(scene, self.key(step, "/solution")));
        scroll::reveal_picture();
    }

    fn key(self, step: &Step, suffix: &str) -> Option<String> {
        Some(format!("{}/{}{suffix}", self.name.get_clone_untracked()?, step.id))
    }

    /// Applies `change` to the student's progress and saves it in the browser, with whatever other tabs have saved.
    pub(super) fn record(self, lesson: &Lesson, change: &dyn Fn(&mut Progress)) {
        let Some(name) = self.name.get_clone_untracked() else { return };
        let mut progress = self.progress.get_clone_untracked();
        progress.merge(kept_progress(&name));
        change(&mut progress);
        progress.take_stock(lesson);
        keep_progress(&name, &progress);
        self.progress.set(progress);
    }

    async fn fetch_index(self, language: Language) {
        let listings = fetch(&format!("{}/index.md", language.code())).await.map(|text| index::read(&text));
        dom::run(|| {
            if app().language.get() == language {
                self.listings.set(Some(listings));
            }
        });
    }

    async fn fetch_lesson(self, name: String, language: Language) {
        let lesson = read_lesson(&name, language).await.map(Rc::new);
        dom::run(|| {
            if app().language.get() != language || self.name.get_clone().as_ref() != Some(&name) {
                return;
            }
            // A change of language leaves the student's scene alone.
            if let (Ok(lesson), false) = (&lesson, self.lesson.with(|open| matches!(open, Some(Ok(_))))) {
                self.progress.set(kept_progress(&name));
                self.enter(lesson);
            }
            self.lesson.set(Some(lesson));
        });
    }
}

fn document_of(scene: &Scene, lesson_step: Option<String>) -> Document {
    let mut document = Document::new(scene.clone());
    document.identity.lesson_step = lesson_step;
    document
}

fn keep_progress(name: &str, progress: &Progress) {
    dom::set_preference(&format!("lesson.{name}"), &progress.to_json());
}

/// The progress saved in this browser for the lesson of this name.
pub fn kept_progress(name: &str) -> Progress {
    Progress::from_json(&dom::preference(&format!("lesson.{name}")).unwrap_or_default())
}

/// Fetches and parses a lesson. One that exists in only one language is shown in that language.
async fn read_lesson(name: &str, language: Language) -> Result<Lesson, Message> {
    if !is_name(name) {
        return Err(msg!("lesson.bad-name"));
    }
    let script = fetch(&format!("scripts/{name}.json")).await?;
    let path = |language: Language| format!("{}/{name}.md", language.code());
    for language in [language].into_iter().chain(Language::ALL.into_iter().filter(|&other| other != language)) {
        if let Ok(text) = fetch(&path(language)).await {
            return Lesson::read(&text, &script, language);
        }
    }
    Err(unavailable(&path(language)))
}

fn unavailable(file: &str) -> Message {
    msg!("lesson.unavailable", file = format!("lessons/{file}"))
}

async fn fetch(file: &str) -> Result<String, Message> {
    dom::fetch(&format!("lessons/{file}")).await.ok_or_else(|| unavailable(file))
}
