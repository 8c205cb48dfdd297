//! The open lecture in the dialog: its title, its slides, and the ways to save it.

use web_sys::{KeyboardEvent, MouseEvent};

use super::bar::storage_warning;
use super::edits::{add_slide, can_undo, caption_of, edit, remove, replace_scene, set_caption, undo};
use super::read;
use crate::prelude::*;
use crate::save::save_text;
use crate::storage::link_to_lecture;
use crate::widgets::*;

const UP: Icon = Icon("M4 12l6-6 6 6");
const DOWN: Icon = Icon("M4 8l6 6 6-6");
const REPLACE: Icon = Icon("M2 6h4l1.5-2h5L14 6h4v10H2zM7 11a3 3 0 1 0 6 0a3 3 0 1 0-6 0");

pub fn list(dialog: Signal<bool>) -> View {
    dom::listen(&dom::window(), "keydown", |event: KeyboardEvent| {
        let is_undo = (event.ctrl_key() || event.meta_key()) && event.key() == "z";
        _ = (is_undo && !dom::is_on(&event, "input")).then(undo);
    });
    let title = || read(|open| Some(open.lecture.title.get(app().language.get()).to_owned())).unwrap_or_default();
    let title =
        words_box("slides.name", title, |text| _ = edit(|lecture| lecture.title.set(app().language.get(), text)));
    let ids =
        || read(|open| Some(open.lecture.slides.iter().map(|slide| slide.id).collect::<Vec<_>>())).unwrap_or_default();
    let rows = keyed(ids, move |ids| {
        let row = |(position, &id): (usize, &u32)| row(id, [position, ids.len()], dialog);
        html::ol().class("slide-list").children(ids.iter().enumerate().map(row).collect::<Vec<_>>()).into()
    });
    let save = || read(|open| Some(open.lecture.to_json())).iter().for_each(|text| save_text("lecture.json", text));
    let buttons = (
        button("slides.add", add_slide).class("button primary"),
        button("slides.save", save),
        when(can_undo, move || button("slides.undo", undo).into()),
    );
    let link = keyed(
        || read(|open| link_to_lecture(open, &[])),
        |link| link.map_or_else(|| note("slides.no-link"), |link| link_box("slides.link", link)),
    );
    group("stack", (title.0, rows, group("row wrap slide-buttons", buttons), storage_warning(), link))
}

fn row(id: u32, [position, count]: [usize; 2], dialog: Signal<bool>) -> View {
    let go = move || {
        dialog.set(false);
        app().show_slide(id, false);
    };
    let number = bare_button("slides.go", go)
        .class("button")
        .attr("aria-label", move || t(msg!("slides.go", slide = position + 1)))
        .pressed(move || read(|open| Some(open.position())) == Some(position))
        .children(position + 1);
    let shift =
        |symbol, key, is_later| icon_button(symbol, key, move || _ = edit(|lecture| lecture.shift(id, is_later)));
    // The second half of a double click would land on the next slide's bin.
    let remove_once = move |event: MouseEvent| _ = (event.detail() < 2).then(|| remove(id));
    let tools = (
        shift(UP, "slides.earlier", false).enabled(move || position > 0),
        shift(DOWN, "slides.later", true).enabled(move || position + 1 < count),
        icon_button(REPLACE, "slides.replace", move || replace_scene(id)),
        icon_button(Icon::DELETE, "slides.remove", || ()).on(on::click, remove_once),
    );
    let caption = words_box("slides.caption-box", move || caption_of(id), move |text| set_caption(id, text)).0;
    html::li().children((number, caption, group("tools", tools))).into()
}
