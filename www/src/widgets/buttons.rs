//! Buttons, switches and choices. The buttons are builders, so a caller can add a class or a condition.

use html::HtmlButton;

use super::icons::{Icon, icon};
use crate::prelude::*;

/// A button with no content or style yet. `control` becomes its `data-control` attribute.
pub fn bare_button(control: &'static str, action: impl Fn() + 'static) -> HtmlButton {
    pressable(control, Box::new(action))
}

fn pressable(control: &'static str, action: Box<dyn Fn()>) -> HtmlButton {
    html::button().attr("type", "button").attr("data-control", control).on(on::click, move |_| action())
}

pub fn button(key: &'static str, action: impl Fn() + 'static) -> HtmlButton {
    bare_button(key, action).class("button").children(say(key))
}

pub fn icon_button(symbol: Icon, key: &'static str, action: impl Fn() + 'static) -> HtmlButton {
    named(bare_button(key, action).class("tool").children(icon(symbol)), key)
}

fn named(button: HtmlButton, key: &'static str) -> HtmlButton {
    button.attr("aria-label", move || t(key)).attr("title", move || t(key))
}

/// Builder methods that tie a button's pressed and enabled states to signals.
pub trait ButtonState: GlobalAttributes {
    fn pressed(self, is_on: impl Fn() -> bool + 'static) -> Self {
        self.attr("aria-pressed", move || if is_on() { "true" } else { "false" })
    }

    fn enabled(self, is_enabled: impl Fn() -> bool + 'static) -> Self {
        self.bool_attr("disabled", move || !is_enabled())
    }
}

impl ButtonState for HtmlButton {}

/// An on/off switch, labelled by the message `key`.
pub fn switch(key: &'static str, get: impl Fn() -> bool + 'static, set: impl Fn(bool) + 'static) -> View {
    let is_on = create_selector(get);
    bare_button(key, move || set(!is_on.get()))
        .class("switch")
        .attr("role", "switch")
        .attr("aria-checked", move || is_on.get().to_string())
        .children(span().children(say(key)))
        .into()
}

/// A choice among a few options shown side by side. Each option is a value and the message key of its label.
pub fn choice<T: Copy + PartialEq + 'static>(
    key: &'static str,
    options: &[(T, &'static str)],
    get: impl Fn() -> T + 'static,
    set: impl Fn(T) + 'static,
) -> View {
    let (values, labels): (Rc<[T]>, Vec<_>) =
        (options.iter().map(|o| o.0).collect(), options.iter().map(|o| o.1).collect());
    let listed = values.clone();
    let chosen =
        create_selector(move || Some(get()).and_then(|chosen| listed.iter().position(|&value| value == chosen)));
    segments(key, labels, chosen, Rc::new(move |index| set(values[index])))
}

fn segments(
    key: &'static str,
    labels: Vec<&'static str>,
    chosen: ReadSignal<Option<usize>>,
    set: Rc<dyn Fn(usize)>,
) -> View {
    // Not every screen reader takes a name from MathML.
    let segment = |(index, label): (usize, &'static str)| {
        let set = set.clone();
        View::from(
            bare_button(label, move || set(index))
                .attr("aria-label", move || t(label))
                .pressed(move || chosen.get() == Some(index))
                .children(say(label)),
        )
    };
    let segments: Vec<_> = labels.into_iter().enumerate().map(segment).collect();
    div()
        .class("choice")
        .attr("role", "group")
        .attr("aria-label", move || t(key))
        .attr("data-control", key)
        .children(segments)
        .into()
}

/// One option of a [`menu`]. Neighbours with the same group stand under its heading.
#[derive(Clone, PartialEq)]
pub struct Entry {
    pub value: String,
    pub label: Message,
    pub group: Option<&'static str>,
}

impl Entry {
    pub fn new(value: impl Into<String>, label: impl Into<Message>) -> Self {
        Self { value: value.into(), label: label.into(), group: None }
    }
}

/// A drop-down list.
pub fn menu(
    key: &'static str,
    entries: impl Fn() -> Vec<Entry> + 'static,
    get: impl Fn() -> String + 'static,
    set: impl Fn(String) + 'static,
) -> View {
    drop_down(key, create_selector(entries), create_selector(get), Box::new(set))
}

fn drop_down(
    key: &'static str,
    entries: ReadSignal<Vec<Entry>>,
    chosen: ReadSignal<String>,
    set: Box<dyn Fn(String)>,
) -> View {
    let option = move |Entry { value, label, .. }: &Entry| {
        let (own, label) = (value.clone(), label.clone());
        let option =
            html::option().attr("value", value.clone()).children(move || t(label.clone()).replace("u_h", "uₕ"));
        View::from(option.prop("selected", move || chosen.with(|chosen| *chosen == own)))
    };
    let group = move |entries: &[Entry]| {
        let options: Vec<_> = entries.iter().map(option).collect();
        match entries[0].group {
            Some(key) => html::optgroup().attr("label", move || t(key)).children(options).into(),
            None => View::from(options),
        }
    };
    let options = move || entries.get_clone().chunk_by(|a, b| a.group == b.group).map(group).collect::<Vec<_>>();
    let mut select = html::select().attr("aria-label", move || t(key)).attr("data-control", key).children(options);
    let element: web_sys::HtmlSelectElement = dom::element(&mut select);
    // A select's own text can neither wrap nor hold mathematics, so the select lies unseen over this.
    let label = move || entries.get_clone().into_iter().find(|entry| entry.value == chosen.get_clone());
    let shown = span().attr("aria-hidden", "true").children(say_live(move || Some(label()?.label)));
    span().class("menu").children((shown, select.on(on::change, move |_| set(element.value())))).into()
}

/// A button of the header. On a narrow screen only its icon shows.
pub fn header_button(symbol: Icon, key: &'static str, action: impl Fn() + 'static) -> View {
    let content = (icon(symbol), span().children(say(key)));
    bare_button(key, action)
        .class("door")
        .attr("aria-label", move || t(key))
        .attr("title", move || t(key))
        .children(content)
        .into()
}
