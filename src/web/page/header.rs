//! The bar across the top of the page.

use super::gallery::gallery;
use super::keep::{self, files::files, share::share};
use super::lessons::{self, Course};
use super::prelude::*;
use super::presenter::presenter;
use crate::message::Language;
use crate::scene::Lab;

pub const LABS: [(Lab, &str); 4] =
    [(Lab::Plane, "lab.plane"), (Lab::Line, "lab.line"), (Lab::Residuals, "lab.residuals"), (Lab::Mixed, "lab.mixed")];

pub fn header(course: Course) -> View {
    let logo = html::img().attr("src", "icon.svg").attr("alt", "");
    let name = html::h1().children((logo, span().children(say("page.name"))));
    if keep::is_embedded() {
        dom::set_root_attribute("data-embedded", "true");
        let full_page =
            html::a().attr("href", || keep::link("")).attr("target", "_blank").children(say("share.full-page"));
        return html::header().class("top").children((name, full_page.class("doors"))).into();
    }
    let labs =
        html::nav().children(choice("page.labs", &LABS, || scene(|scene| scene.lab), |lab| app().switch_to(lab)));
    let history = group(
        "row history",
        (
            icon_button(Icon::UNDO, "page.undo", || app().undo()).enabled(|| app().can_undo()),
            icon_button(Icon::REDO, "page.redo", || app().redo()).enabled(|| app().can_redo()),
        ),
    );
    let doors = group("row doors", vec![gallery(), lessons::index(course), files(), share()]);
    let settings = group("row settings", (presenter(), theme(), language()));
    html::header().class("top").children((name, labs, history, doors, settings)).into()
}

/// A button of the header. On a narrow screen only its icon shows.
pub fn door(symbol: Icon, key: &'static str, action: impl Fn() + 'static) -> View {
    let content = (icon(symbol), span().children(say(key)));
    bare_button(key, action)
        .class("door")
        .attr("aria-label", move || t(key))
        .attr("title", move || t(key))
        .children(content)
        .into()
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
