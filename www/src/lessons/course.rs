//! Which lesson is open, fetching its files, and keeping the reader's progress.

use common::lesson::index::{
    Listing, {self},
};
use common::lesson::progress::Progress;
use common::lesson::{Lesson, Step, is_name};
use common::message::Language;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Response, Url};

use crate::prelude::*;

/// The state of the lessons: their list, the open lesson, and the student's progress in it.
#[derive(Clone, Copy)]
pub struct Course {
    pub(super) index_open: Signal<bool>,
    /// The list of lessons in the page's language. `None` until the index or a lesson has been opened.
    pub(super) listings: Signal<Option<Result<Vec<Listing>, Message>>>,
    pub(super) name: Signal<Option<String>>,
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
    /// Opens the lesson that the address names, if it names one.
    pub fn start() -> Self {
        Self {
            index_open: create_signal(false),
            listings: create_signal(None),
            name: create_signal(dom::url_parameter("lesson")),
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
        create_effect(move || {
            self.retry.track();
            if let Some(name) = self.name.get_clone() {
                spawn_local(self.fetch_lesson(name, app().language.get()));
            }
        });
    }

    /// Opens a lesson where it was left, or with `None` closes the open one.
    pub(super) fn open(self, name: Option<String>) {
        write_address(name.as_deref());
        batch(|| {
            self.index_open.set(false);
            self.lesson.set(None);
            self.name.set(name);
        });
    }

    /// Goes to the step at `position` and opens its scene.
    pub(super) fn go(self, lesson: &Lesson, position: usize) {
        if let Some(step) = lesson.steps.get(position) {
            self.record(lesson, &|progress| progress.visit(step));
            self.load_scene(step);
        }
    }

    /// Records the option that the student chose as a prediction, and opens the scene that follows it.
    pub(super) fn predict(self, lesson: &Lesson, step: &Step, option: usize) {
        self.record(lesson, &|progress| progress.predict(step, option));
        self.load_scene(step);
    }

    pub(super) fn restart(self, lesson: &Lesson) {
        self.record(lesson, &|progress| *progress = Progress::default());
        self.go(lesson, 0);
    }

    /// Opens the step's scene. Undo brings back the scene that the student had before.
    pub(super) fn load_scene(self, step: &Step) {
        let is_asking = self.progress.with_untracked(|progress| progress.awaits_prediction(step));
        let scene = if is_asking { &step.setting.asking } else { &step.setting.scene };
        if untrack(|| app().whole_scene()) != *scene {
            app().open(scene.clone());
        }
    }

    /// Applies `change` to the student's progress and saves it in the browser.
    pub(super) fn record(self, lesson: &Lesson, change: &dyn Fn(&mut Progress)) {
        let Some(name) = self.name.get_clone_untracked() else { return };
        let mut progress = self.progress.get_clone_untracked();
        change(&mut progress);
        progress.take_stock(lesson);
        dom::set_preference(&format!("lesson.{name}"), &progress.to_json());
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
                self.go(lesson, self.progress.with(|progress| progress.position(lesson)));
            }
            self.lesson.set(Some(lesson));
        });
    }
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
    let path = format!("lessons/{file}");
    let text = async {
        let response: Response = JsFuture::from(dom::window().fetch_with_str(&path)).await.ok()?.unchecked_into();
        JsFuture::from(response.ok().then(|| response.text().ok())??).await.ok()?.as_string()
    };
    text.await.ok_or_else(|| unavailable(file))
}

/// Writes the open lesson's name to `?lesson=` in the URL, so that a reload comes back to the lesson.
fn write_address(name: Option<&str>) {
    let Ok(address) = dom::window().location().href().and_then(|address| Url::new(&address)) else { return };
    match name {
        Some(name) => address.search_params().set("lesson", name),
        None => address.search_params().delete("lesson"),
    }
    _ = dom::window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address.href())));
}
