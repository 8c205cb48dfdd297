//! Which lesson is open, with which data, and the reader's progress.

use common::lesson::homework::{Assigned, normalised, read_list};
use common::lesson::index::Listing;
use common::lesson::progress::{Attempt, Progress};
use common::lesson::{Lesson, Source, Step};
use common::message::Language;
use common::scene::Scene;
use sycamore::reactive::{provide_context, use_context};
use wasm_bindgen_futures::spawn_local;

use super::library;
use crate::app::{Document, HOMEWORK};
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
    material: Signal<Option<Material>>,
    /// Chooses the data of the exercises that the reader has not begun.
    usual_seed: u32,
    /// The identifier that chooses the data of a homework. It is empty until the student has given one.
    pub(super) student: Signal<String>,
    /// The page of the course notes that is open.
    pub(super) notes: Signal<Option<String>>,
    pub(super) sets_homework: Signal<bool>,
}

/// The files of what is open.
#[derive(Clone)]
enum Material {
    Lesson { source: Source, is_of_course: bool },
    Homework(Vec<(Assigned, Source)>),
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
        let usual_seed = dom::preference("seed").and_then(|seed| seed.parse().ok()).unwrap_or_else(dom::random_number);
        let course = Self {
            material: create_signal(None),
            usual_seed,
            student: create_signal(dom::preference("student").unwrap_or_default()),
            notes: create_signal(dom::url_parameter("notes")),
            sets_homework: create_signal(false),
            index_open: create_signal(false),
            listings: create_signal(None),
            name: create_selector(|| app().lesson.get_clone().map(|lesson| lesson.name)),
            lesson: create_signal(None),
            progress: create_signal(Progress::default()),
            retry: create_signal(()),
        };
        provide_context(course);
        course
    }

    pub(super) fn is_homework(self) -> bool {
        self.name.with(|name| name.as_ref().is_some_and(|name| name.starts_with(HOMEWORK)))
    }

    /// The course's own lessons are checked before they are released. Others are checked as they are read.
    pub(super) fn needs_checking(self) -> bool {
        self.material.with_untracked(|material| matches!(material, Some(Material::Lesson { is_of_course: false, .. })))
    }

    pub(super) fn assigned(self) -> Vec<Assigned> {
        let list = self.name.get_clone().and_then(|name| read_list(name.strip_prefix(HOMEWORK)?).ok());
        list.unwrap_or_default()
    }

    pub(super) fn seed(self, step: &str) -> u32 {
        self.progress
            .with_untracked(|progress| progress.attempts.get(step).map_or(self.usual_seed, |attempt| attempt.seed))
    }

    /// The open lesson or homework, with the reader's data.
    fn posed(self) -> Option<Result<Rc<Lesson>, Message>> {
        let lesson = match self.material.get_clone_untracked()? {
            Material::Lesson { source, .. } => source.posed(&|step| self.seed(step).into()),
            Material::Homework(exercises) => {
                let (student, language) = (self.student.get_clone_untracked(), exercises.first()?.1.language);
                let steps = exercises
                    .iter()
                    .map(|(exercise, source)| exercise.posed(source, &student))
                    .collect::<Result<_, _>>();
                steps.map(|steps| Lesson { language, title: t("homework.title"), steps })
            }
        };
        Some(lesson.map(Rc::new))
    }

    /// Gives an exercise other data.
    pub(super) fn renew(self, lesson: &Lesson, step: &Step) {
        let count = step.setting.exercise.as_ref().map_or(1, |exercise| exercise.count()).clamp(2, 1 << 20) as u32;
        let seed = self.seed(&step.id) % count + 1 + dom::random_number() % (count - 1);
        self.record(lesson, &|progress| {
            _ = progress.attempts.insert(step.id.clone(), Attempt { seed, ..Attempt::default() })
        });
        self.pose_again();
    }

    pub(super) fn set_student(self, student: &str) {
        dom::set_preference("student", student.trim());
        batch(|| {
            self.student.set(student.trim().to_owned());
            self.progress.set(self.kept_progress());
        });
        self.pose_again();
    }

    /// Later, since the button that asks for this goes with the old text.
    fn pose_again(self) {
        dom::soon(move || {
            let lesson = self.posed();
            lesson.iter().flatten().for_each(|lesson| self.go(lesson, self.position(lesson)));
            self.lesson.set(lesson);
        });
    }

    /// Whether the lab shows a task's stored solution, or something made from it.
    pub(super) fn shows_solution(self) -> bool {
        app().identity.with(|identity| identity.lesson_step.as_ref().is_some_and(|key| key.contains("/solution")))
    }

    /// A homework has the progress of each student apart.
    fn progress_name(self) -> Option<String> {
        let name = self.name.get_clone_untracked()?;
        Some(if name.starts_with(HOMEWORK) {
            format!("{name}/{}", normalised(&self.student.get_clone_untracked()))
        } else {
            name
        })
    }

    fn kept_progress(self) -> Progress {
        self.progress_name().map(|name| kept_progress(&name)).unwrap_or_default()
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
        self.material.set_silent(None);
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
            // A scene from another browser would have other data than the exercise.
            (Some(open), Some(step)) if open.has_scene && step.setting.exercise.is_none() => {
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
        self.pose_again();
    }

    /// Forgets how far the reader has come in the open lesson, and their changes to its scenes.
    pub fn forget_progress(self) {
        let Some(name) = self.name.get_clone_untracked() else { return };
        self.progress_name().into_iter().for_each(|name| keep_progress(&name, &Progress::default()));
        self.progress.set(Progress::default());
        app().forget_lesson_scenes(&name);
    }

    /// Opens the step's scene: as the student last left it in this tab, or if `afresh` as the lesson gives it.
    pub(super) fn open_scene(self, step: &Step, afresh: bool) {
        let is_asking = self.progress.with_untracked(|progress| progress.awaits_prediction(step));
        let data: String = step
            .setting
            .exercise
            .iter()
            .flat_map(|exercise| exercise.data.0.values())
            .map(|value| format!("/{value}"))
            .collect();
        let key = self.key(step, if is_asking { "/asking" } else { &data });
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
        let Some(name) = self.progress_name() else { return };
        dom::set_preference("seed", &self.usual_seed.to_string());
        let mut progress = self.progress.get_clone_untracked();
        progress.merge(kept_progress(&name));
        change(&mut progress);
        progress.take_stock(lesson);
        keep_progress(&name, &progress);
        self.progress.set(progress);
    }

    async fn fetch_index(self, language: Language) {
        let listings = library::index(language).await;
        dom::run(|| {
            if app().language.get() == language {
                self.listings.set(Some(listings));
            }
        });
    }

    async fn fetch_lesson(self, name: String, language: Language) {
        let material = fetch(&name, language).await;
        dom::run(|| {
            if app().language.get() != language || self.name.get_clone().as_ref() != Some(&name) {
                return;
            }
            // A change of language leaves the student's scene alone.
            let is_new = !self.lesson.with(|open| matches!(open, Some(Ok(_))));
            if is_new {
                self.progress.set(self.kept_progress());
            }
            self.material.set(material.clone().ok());
            let lesson = material.err().map(Err).or_else(|| self.posed());
            if let (Some(Ok(lesson)), true) = (&lesson, is_new) {
                _ = self.needs_checking().then(|| library::note_other(&name, Some(&lesson.title)));
                self.enter(lesson);
            }
            self.lesson.set(lesson);
        });
    }
}

async fn fetch(name: &str, language: Language) -> Result<Material, Message> {
    let Some(list) = name.strip_prefix(HOMEWORK) else {
        return library::source(name, language)
            .await
            .map(|(source, is_of_course)| Material::Lesson { source, is_of_course });
    };
    let mut exercises = Vec::new();
    for exercise in read_list(list)? {
        let (source, _) = library::source(&exercise.lesson, language).await?;
        exercises.push((exercise, source));
    }
    Ok(Material::Homework(exercises))
}

/// Opens the lesson in some files of the user's, each a name and a text. One that is open stays at its step.
pub fn open_own(files: &[(String, String)]) -> Result<(), Message> {
    let (course, name) = (use_context::<Course>(), library::keep(files, app().language.get())?);
    app().forget_lesson_scenes(&name);
    match app().lesson.get_clone().filter(|open| open.name == name) {
        Some(open) => {
            course.lesson.set(None);
            app().navigate(app().document(), Some(crate::app::OpenLesson { has_scene: false, ..open }), false);
            course.retry.set(());
        }
        None => course.open(Some(name)),
    }
    Ok(())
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
