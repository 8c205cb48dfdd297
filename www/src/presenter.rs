//! Presenter mode: large type, thick lines, the full screen, and a key for each common control.

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent};

use crate::prelude::*;
use crate::widgets::*;

const SCREEN: Icon = Icon("M2 4h16v10H2zM10 14v3M6 17h8");
const KEYS: Icon = Icon("M2 5h16v10H2zM5 8h1M9.5 8h1M14 8h1M6 12h8");
const PANEL: Icon = Icon("M3 4h14v12H3zM8 4v12");

/// Pairs of a keyboard key and the control that it presses, if the lab has that control.
const SHORTCUTS: [(&str, &str); 15] = [
    ("p", "presenter.mode"),
    ("h", "presenter.controls"),
    ("r", "meshing.refine"),
    ("c", "meshing.coarsen"),
    ("1", "shown.solution"),
    ("2", "shown.error"),
    ("3", "shown.gradient"),
    ("4", "shown.source"),
    ("m", "shown.mesh"),
    ("l", "shown.level-lines"),
    ("s", "shown.surface"),
    ("f", "tool.fit"),
    ("e", "gallery.title"),
    ("q", "share.title"),
    ("?", "presenter.keys"),
];

pub fn presenter() -> View {
    let (presenting, controls, help) = (create_signal(false), create_signal(true), create_signal(false));
    let show = move || {
        dom::set_root_attribute("data-presenter", &presenting.get().to_string());
        dom::set_root_attribute("data-controls", &(controls.get() || !presenting.get()).to_string());
        app().appearance.set(());
    };
    let present = move |on: bool| {
        presenting.set(on);
        // A narrow projector has no room for large type in three columns.
        controls.set(dom::document().document_element().is_some_and(|root| root.client_width() >= 1300));
        show();
    };
    let toggle = move || {
        present(!presenting.get());
        let document = dom::document();
        match (presenting.get(), document.fullscreen_element(), document.document_element()) {
            (true, None, Some(root)) if document.fullscreen_enabled() => _ = root.request_fullscreen(),
            (false, Some(_), _) => document.exit_fullscreen(),
            _ => {}
        }
    };
    dom::listen(&dom::document(), "fullscreenchange", move |_: Event| {
        _ = dom::document().fullscreen_element().is_none().then(|| present(false))
    });
    dom::listen(&dom::window(), "keydown", move |event| _ = presenting.get().then(|| press(&event)));

    let extras = when(
        move || presenting.get(),
        move || {
            let fold = move || {
                controls.set(!controls.get());
                show();
            };
            let panel = icon_button(PANEL, "presenter.controls", fold).pressed(move || controls.get());
            (panel, icon_button(KEYS, "presenter.keys", move || help.set(true))).into()
        },
    );
    (
        extras,
        icon_button(SCREEN, "presenter.mode", toggle).pressed(move || presenting.get()),
        dialog("presenter.keys", help, key_list),
    )
        .into()
}

fn press(event: &KeyboardEvent) {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is_typing =
        target.is_some_and(|target| target.matches("[type=text], textarea, select, dialog *").unwrap_or(false));
    if is_typing || event.ctrl_key() || event.meta_key() || event.alt_key() {
        return;
    }
    let control = SHORTCUTS
        .iter()
        .find(|(key, _)| event.key().eq_ignore_ascii_case(key))
        .and_then(|(_, control)| dom::control(control));
    if let Some(control) = control {
        event.prevent_default();
        control.unchecked_into::<HtmlElement>().click();
    }
}

fn key_list() -> View {
    let row = |(key, control): (&'static str, &'static str)| {
        View::from(html::li().children((html::kbd().children(key.to_uppercase()), span().children(say(control)))))
    };
    (html::ul().class("keys").children(Vec::from(SHORTCUTS.map(row))), note("presenter.keys-about")).into()
}
