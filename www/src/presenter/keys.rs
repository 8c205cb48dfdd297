//! The keys of a lecture: those that a clicker sends, Esc, and presenter mode's shortcuts.

use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, KeyboardEvent};

use super::{full_screen, toggle};
use crate::lessons::{self, Course};
use crate::prelude::*;
use crate::widgets::*;
use crate::{lectures, scroll};

const TEXT_BOX: &str = "[type=text], textarea";

/// Pairs of a key and the control that it presses, if the lab has that control.
const SHORTCUTS: [(&str, &str); 18] = [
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
    ("d", "tool.lock"),
    ("z", "figure.enlarge"),
    ("w", "page.whole-screen"),
    ("h", "presenter.controls"),
    ("e", "gallery.title"),
    ("q", "share.code"),
    ("?", "presenter.keys"),
    ("p", "presenter.mode"),
];

#[derive(Clone, Copy)]
struct Keys {
    course: Course,
    /// Whether the QR code fills the screen.
    code: Signal<bool>,
    /// Whether the focus was last moved by Tab. Space and PageDown then keep their usual meaning for that control.
    is_tabbing: Signal<bool>,
    /// When the page last had the Esc key.
    escaped: Signal<f64>,
}

pub fn attach(course: Course, code: Signal<bool>) {
    let keys = Keys { course, code, is_tabbing: create_signal(false), escaped: create_signal(0.0) };
    dom::intercept("pointerdown", move |_: Event| keys.is_tabbing.set(false));
    // Before a menu or a slider can take the key for itself.
    dom::intercept("keydown", move |event: KeyboardEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.alt_key()) && keys.press(&event) {
            event.prevent_default();
            event.stop_propagation();
        }
    });
    dom::listen(&dom::document(), "fullscreenchange", move |_: Event| {
        dom::after(200.0, move || keys.lose_full_screen())
    });
}

impl Keys {
    /// Returns whether the key has been used.
    fn press(self, event: &KeyboardEvent) -> bool {
        let (key, is_typing, presenting) = (event.key(), dom::is_on(event, TEXT_BOX), app().presenting.get());
        match key.as_str() {
            "Tab" => self.is_tabbing.set(true),
            "Escape" => self.escaped.set(js_sys::Date::now()),
            _ => {}
        }
        if self.code.get() && matches!(key.as_str(), "q" | "Q" | " " | "PageDown" | "PageUp") {
            close_dialogs();
            return true;
        }
        let is_for_control = self.is_tabbing.get() && (key == " " || !presenting) && !dom::is_on(event, ".lesson-text");
        match key.as_str() {
            _ if dom::find("dialog").is_some() => false,
            // The shortcuts work again as soon as the lecturer has finished typing.
            "Escape" | "Enter" if is_typing && presenting => {
                dom::after(0.0, release_focus);
                false
            }
            "Escape" => {
                _ = (!escape() && presenting).then(toggle);
                false
            }
            " " if is_typing => false,
            " " | "PageDown" | "PageUp" => !is_for_control && self.step(key != "PageUp" && !event.shift_key()),
            _ => presenting && !is_typing && self.shortcut(&key),
        }
    }

    fn step(self, forwards: bool) -> bool {
        let (has_lesson, presenting) = (app().lesson.with(Option::is_some), app().presenting.get());
        let has_steps = has_lesson || app().lecture.with(Option::is_some);
        if !presenting && (!has_steps || (has_lesson && scroll::page_scrolls())) {
            return false;
        }
        // A button that has the focus would be pressed when Space is let go.
        release_focus();
        _ = presenting.then(|| full_screen::set(true));
        if has_lesson {
            lessons::step(self.course, forwards)
        } else {
            lectures::step(forwards)
        }
        true
    }

    fn shortcut(self, key: &str) -> bool {
        let Some(&(_, control)) = SHORTCUTS.iter().find(|shortcut| key.eq_ignore_ascii_case(shortcut.0)) else {
            return false;
        };
        match control {
            "figure.enlarge" => enlarge_next(),
            "share.code" => self.code.set(true),
            _ => {
                let Some(control) = dom::control(control) else { return true };
                // A key for the picture brings it back from under an enlarged figure.
                if control.closest(".picture") != Ok(None) {
                    app().edit_view(|view| view.enlarged = None);
                }
                control.click();
            }
        }
        true
    }

    /// Most browsers keep Esc to themselves, and leave the full screen. The page then does what the key was meant for.
    /// If the window has lost the focus, as to a file picker or a bookmark, it was no Esc.
    fn lose_full_screen(self) {
        let has_had_key = js_sys::Date::now() - self.escaped.get() < 1500.0;
        if full_screen::is_on() || !app().presenting.get() || has_had_key || dom::document().has_focus() != Ok(true) {
            return;
        }
        match dom::find("dialog") {
            Some(_) => close_dialogs(),
            None => _ = (!escape()).then(toggle),
        }
    }
}

fn release_focus() {
    let focused = dom::document().active_element().filter(|focused| focused.matches(".lesson-text") == Ok(false));
    _ = focused.map(|focused| focused.unchecked_into::<HtmlElement>().blur());
}

pub fn list() -> View {
    let row = |(key, words): (View, &'static str)| {
        View::from(html::li().children((html::kbd().children(key), span().children(say(words)))))
    };
    let steps = [("presenter.forward-keys", "presenter.forward"), ("presenter.back-key", "presenter.back")];
    let rows = steps.into_iter().map(|(key, words)| (say(key), words));
    let rows = rows.chain(SHORTCUTS.map(|(key, control)| (key.to_uppercase().into(), control)));
    (html::ul().class("keys").children(rows.map(row).collect::<Vec<_>>()), note("presenter.keys-about")).into()
}
