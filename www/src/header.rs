//! The bar across the top of the page.

use common::message::Language;
use common::scene::{Lab, Scene};

use crate::app::Document;
use crate::files::files;
use crate::gallery::gallery;
use crate::lessons::{self, Course};
use crate::prelude::*;
use crate::share::share;
use crate::widgets::*;
use crate::{lectures, presenter, storage};

/// The header, and under it the bar of the open lecture.
pub fn header(course: Course) -> View {
    let (slides, code) = (create_signal(false), create_signal(false));
    presenter::attach_keys(course, code);
    let logo = html::img().attr("src", "icon.svg").attr("alt", "");
    let name = html::h1().children((logo, span().children(say("page.name"))));
    let content = if dom::is_embedded() { embedded_buttons(course) } else { buttons(course, slides, code) };
    (html::header().class("top").children((name, content)), lectures::bar(slides)).into()
}

fn undo() -> View {
    icon_button(Icon::UNDO, "page.undo", || app().undo()).enabled(|| app().can_undo()).into()
}

fn embedded_buttons(course: Course) -> View {
    dom::set_root_attribute("data-embedded", "true");
    let (first, lesson, lecture) = (app().document(), app().lesson.get_clone(), app().lecture.get_clone());
    let reset = move || {
        let mut document = Document::new(first.whole_scene());
        document.identity.lesson_step.clone_from(&first.identity.lesson_step);
        document.identity.slide.clone_from(&first.identity.slide);
        course.forget_progress();
        app().lecture.set(lecture.clone());
        app().navigate(document, lesson.clone(), false);
    };
    let address = || storage::link_with_lecture(&[("lang", app().language.get().code())]);
    let full_page = html::a().attr("href", address).attr("target", "_blank").children(say("share.full-page"));
    group("row doors", (undo(), button("page.reset", reset), full_page))
}

fn buttons(course: Course, slides: Signal<bool>, code: Signal<bool>) -> View {
    let labs = Lab::ALL.map(|lab| (lab, lab.key()));
    let labs =
        html::nav().children(choice("page.labs", &labs, || scene(|scene| scene.lab()), |lab| app().switch_to(lab)));
    let history = group(
        "row history",
        (
            icon_button(Icon::NEW, "page.new", || app().open(Scene::simplest(scene(Scene::lab)))),
            undo(),
            icon_button(Icon::REDO, "page.redo", || app().redo()).enabled(|| app().can_redo()),
        ),
    );
    let dialogs = group("row doors", vec![gallery(), lessons::index(course, slides), files(), share(course, code)]);
    let settings = group("row settings", (presenter::buttons(slides), theme(), language()));
    (labs, history, dialogs, settings, lectures::editor(slides)).into()
}

fn language() -> View {
    let languages = [(Language::English, "page.english"), (Language::Italian, "page.italian")];
    let choose = |language: Language| {
        dom::set_preference("language", language.code());
        storage::forget_parameter("lang");
        app().language.set(language);
    };
    choice("page.language", &languages, || app().language.get(), choose)
}

fn theme() -> View {
    let switch = || {
        let dark = !app().dark.get();
        dom::set_preference("theme", if dark { "dark" } else { "light" });
        app().set_dark(dark);
    };
    icon_button(Icon::THEME, "page.dark", switch).pressed(|| app().dark.get()).into()
}
