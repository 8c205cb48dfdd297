//! The bar across the top of the page.

use common::message::Language;
use common::scene::{Lab, Scene};

use super::gallery::gallery;
use super::lessons::{
    Course, {self},
};
use super::presenter::presenter;
use crate::files::files;
use crate::prelude::*;
use crate::share::share;
use crate::storage;
use crate::widgets::*;

pub fn header(course: Course) -> View {
    let logo = html::img().attr("src", "icon.svg").attr("alt", "");
    let name = html::h1().children((logo, span().children(say("page.name"))));
    if storage::is_embedded() {
        dom::set_root_attribute("data-embedded", "true");
        let full_page =
            html::a().attr("href", || storage::link("")).attr("target", "_blank").children(say("share.full-page"));
        return html::header().class("top").children((name, full_page.class("doors"))).into();
    }
    let labs = Lab::ALL.map(|lab| (lab, lab.key()));
    let labs =
        html::nav().children(choice("page.labs", &labs, || scene(|scene| scene.lab()), |lab| app().switch_to(lab)));
    let history = group(
        "row history",
        (
            icon_button(Icon::NEW, "page.new", || app().open(Scene::simplest(scene(Scene::lab)))),
            icon_button(Icon::UNDO, "page.undo", || app().undo()).enabled(|| app().can_undo()),
            icon_button(Icon::REDO, "page.redo", || app().redo()).enabled(|| app().can_redo()),
        ),
    );
    let dialogs = group("row doors", vec![gallery(), lessons::index(course), files(), share()]);
    let settings = group("row settings", (presenter(), theme(), language()));
    html::header().class("top").children((name, labs, history, dialogs, settings)).into()
}

fn language() -> View {
    let languages = [(Language::English, "page.english"), (Language::Italian, "page.italian")];
    let choose = |language: Language| {
        dom::set_preference("language", language.code());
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
