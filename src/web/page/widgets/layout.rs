//! Arranging controls, and showing them on conditions.

use web_sys::{HtmlDialogElement, MouseEvent};

use crate::web::page::prelude::*;

/// Builds its content again only when `key` changes, so that typing and dragging inside it are not interrupted.
pub fn keyed<K: Clone + PartialEq + 'static>(
    key: impl Fn() -> K + 'static,
    content: impl Fn(K) -> View + 'static,
) -> View {
    let key = create_selector(key);
    rebuilt(Box::new(move || {
        let key = key.get_clone();
        untrack(|| content(key))
    }))
}

fn rebuilt(content: Box<dyn Fn() -> View>) -> View {
    View::from_dynamic(content)
}

pub fn when(condition: impl Fn() -> bool + 'static, content: impl Fn() -> View + 'static) -> View {
    keyed(condition, move |holds| if holds { content() } else { View::new() })
}

/// A `div` of a class from the style sheets, such as `row`, `stack` or `row spread`.
pub fn group(class: &'static str, content: impl Into<View>) -> View {
    div().class(class).children(content).into()
}

/// A control with its name beside it.
pub fn labelled(key: &'static str, control: View) -> View {
    group("labelled", (span().class("label").children(say(key)), control))
}

/// A paragraph of explanation.
pub fn note(message: impl Into<Message>) -> View {
    html::p().class("note").children(say(message)).into()
}

/// A part of a panel that is always open.
pub fn block(key: &'static str, content: impl Into<View>) -> View {
    html::section()
        .class("block")
        .attr("data-control", key)
        .children((html::h2().children(say(key)), content.into()))
        .into()
}

/// A part of a panel that unfolds on request. Its content exists, and computes, only while it is open.
pub fn fold(key: &'static str, open: Signal<bool>, content: impl Fn() -> View + 'static) -> View {
    let toggle = bare_button(key, move || open.set(!open.get()))
        .class("fold-title")
        .attr("aria-expanded", move || open.get().to_string())
        .children((icon(Icon::NEXT), say(key)));
    let body = when(move || open.get(), move || group("stack", content()));
    html::section().class("fold").children((html::h2().children(toggle), body)).into()
}

/// A modal window, shown while `open` is true.
pub fn dialog(key: &'static str, open: Signal<bool>, content: impl Fn() -> View + 'static) -> View {
    when(
        move || open.get(),
        move || {
            let mut dialog = html::dialog().attr("aria-label", move || t(key)).attr("data-dialog", key);
            let element: HtmlDialogElement = dom::element(&mut dialog);
            let (shown, clicked, closed) = (element.clone(), element.clone(), element.clone());
            dom::after(0.0, move || _ = shown.show_modal());
            // Closing it the browser's way gives the focus back to the button that opened it.
            dom::listen(&element, "close", move |_: web_sys::Event| open.set(false));
            dom::listen(&element, "click", move |event: MouseEvent| {
                if event.target().as_ref() == Some(clicked.as_ref()) {
                    clicked.close();
                }
            });
            let close = icon_button(Icon::CLOSE, "page.close", move || closed.close());
            let title = group("dialog-title", (html::h2().children(say(key)), close));
            dialog.children((title, div().class("dialog-body").attr("tabindex", "0").children(content()))).into()
        },
    )
}

/// The frame of every lab: what the student sets, the picture, and what comes of it, over a line of facts.
pub fn workbench(
    controls: impl Into<View>,
    picture: impl Into<View>,
    results: impl Into<View>,
    status: impl Into<View>,
) -> View {
    let panel = |class, key: &'static str, content: View| {
        html::section().class(class).attr("aria-label", move || t(key)).children(content)
    };
    let panels = (
        panel("panel controls", "page.controls", controls.into()),
        panel("picture", "page.picture", picture.into()),
        panel("panel results", "page.results", results.into()).attr("tabindex", "0"),
    );
    let status = html::footer().class("status").children((status.into(), progress()));
    (html::main().class("workbench").children(panels), status).into()
}

fn progress() -> View {
    let shown = create_selector(|| app().lanes.all().into_iter().find_map(|lane| lane.progress.get_clone()));
    when(
        move || shown.with(Option::is_some),
        move || {
            let done = move || shown.with(|shown| shown.as_ref().map_or(0.0, |(_, done)| *done)).to_string();
            let bar = html::progress().attr("max", "1").attr("value", done).attr("aria-label", || t("work.working"));
            let stage = span().children(say_live(move || Some(shown.get_clone()?.0)));
            group("progress", (stage, bar, button("work.cancel", || app().lanes.cancel())))
        },
    )
}

/// One thing to look into, shown beside the picture. Its title's key is `question.<id>`.
pub struct Question<Lab> {
    pub id: &'static str,
    pub group: &'static str,
    pub show: fn(Lab) -> View,
}

/// A menu of questions, each an id and a group, and the one on show: the first, unless the view names another.
pub fn questions(list: Vec<[&'static str; 2]>, show: impl Fn(usize) -> View + 'static) -> View {
    let entry = |&[id, group]: &[&'static str; 2]| Entry {
        group: Some(group),
        ..Entry::new(id, Message::new(format!("question.{id}")))
    };
    let (entries, first) = (list.iter().map(entry).collect::<Vec<_>>(), list[0][0]);
    let asked = create_selector(move || {
        let index = view(|view| list.iter().position(|&[id, _]| view.question.as_deref() == Some(id))).unwrap_or(0);
        (index, list[index][0])
    });
    let ask = move |id: String| app().look(|view| view.question = Some(id).filter(|id| id != first));
    let picker = menu("page.question", move || entries.clone(), move || asked.get().1.into(), ask);
    let shown = keyed(move || asked.get().0, move |index| group("stack question", show(index)));
    group("questions", (picker, shown))
}
