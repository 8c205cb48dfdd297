//! The bar under the header that shows the open lecture's caption, and steps through its slides.

use web_sys::KeyboardEvent;

use super::edits::{add_slide, caption_of, set_caption};
use super::{SLIDES, read};
use crate::prelude::*;
use crate::storage::lectures::has_unsaved;
use crate::text::quote;
use crate::widgets::*;
use crate::{focus, scroll};

/// `editor` is whether the dialog that edits the slides is open.
pub fn bar(editor: Signal<bool>) -> View {
    when(|| app().lecture.with(Option::is_some) && app().lesson.with(Option::is_none), move || content(editor))
}

/// Goes to the next slide or the one before. If something else has been opened since, "before" is the slide itself.
pub fn step(forwards: bool) {
    neighbour(forwards).into_iter().for_each(|id| app().show_slide(id, false));
    scroll::reveal_top();
}

fn neighbour(forwards: bool) -> Option<u32> {
    let back = usize::from(app().shows_slide());
    read(|open| {
        let position = if forwards { open.position() + 1 } else { open.position().checked_sub(back)? };
        Some(open.lecture.slides.get(position)?.id)
    })
}

fn present() -> Option<u32> {
    read(|open| Some(open.slide()?.id))
}

fn content(editor: Signal<bool>) -> View {
    let arrow = |symbol, key, forwards| {
        icon_button(symbol, key, move || step(forwards)).enabled(move || neighbour(forwards).is_some())
    };
    let count =
        || read(|open| Some(format!("{} / {}", open.slide().map(|_| open.position() + 1)?, open.lecture.slides.len())));
    let count =
        span().class("count").attr("data-control", "slides.count").children(move || count().unwrap_or_default());
    let steps = group(
        "row steps",
        (arrow(Icon::PREVIOUS, "slides.back", false), count, arrow(Icon::NEXT, "slides.next", true)),
    );

    let is_typing = create_signal(false);
    let caption = keyed(
        move || (present(), app().shows_slide(), is_typing.get()),
        move |state| match state {
            (None, ..) => note("slides.empty"),
            (Some(id), false, _) => button("slides.return", move || app().show_slide(id, false)).class("link").into(),
            (Some(id), true, true) => caption_box(id, is_typing),
            (Some(id), true, false) => View::from_dynamic(move || quote(&caption_of(id))),
        },
    );
    let caption = div()
        .class("slide-caption")
        .attr("data-control", "slides.caption")
        .attr("aria-live", "polite")
        .children(caption);

    let is_changed =
        || app().shows_slide() && read(|open| Some(open.slide()?.scene != app().whole_scene())) == Some(true);
    let reset =
        icon_button(Icon::RESET, "slides.reset", || present().into_iter().for_each(|id| app().show_slide(id, true)));
    let add = move || {
        add_slide();
        is_typing.set(true);
    };
    let making = (
        icon_button(Icon::PLUS, "slides.add", add),
        icon_button(SLIDES, "slides.edit", move || editor.set(true)),
        icon_button(Icon::CLOSE, "slides.close", || app().lecture.set(None)),
    );
    let tools = group("row steps", (reset.enabled(is_changed), (!dom::is_embedded()).then(|| View::from(making))));
    let bar = html::nav().class("slide-bar").attr("aria-label", || t("slides.title"));
    bar.children((steps, caption, tools, storage_warning())).into()
}

pub fn storage_warning() -> View {
    let is_unsaved = || app().lecture.with(Option::is_some) && has_unsaved();
    when(is_unsaved, || html::p().class("caution").attr("role", "alert").children(say("slides.unsaved")).into())
}

fn caption_box(id: u32, is_typing: Signal<bool>) -> View {
    let (input, element) = words_box("slides.caption-box", move || caption_of(id), move |text| set_caption(id, text));
    dom::soon(move || focus::give_to(&element));
    let finish = move || dom::soon(move || _ = is_typing.is_alive().then(|| is_typing.set(false)));
    let on_key = move |event: KeyboardEvent| _ = (event.key() == "Enter").then(finish);
    input.on(on::blur, move |_| finish()).on(on::keydown, on_key).into()
}
