//! Presenter mode: large type, thick lines, the full screen, and a key for each common control.

mod full_screen;
mod keys;

use crate::lectures::SLIDES;
use crate::prelude::*;
use crate::storage;
use crate::widgets::*;

const SCREEN: Icon = Icon("M2 4h16v10H2zM10 14v3M6 17h8");
const KEYS: Icon = Icon("M2 5h16v10H2zM5 8h1M9.5 8h1M14 8h1M6 12h8");
const PANEL: Icon = Icon("M3 4h14v12H3zM8 4v12");

/// The tab remembers the mode, so that it outlasts a bookmark or a reload.
const REMEMBERED: &str = "galerkin-lab.presenting";

pub use keys::attach as attach_keys;

/// Starts in presenter mode if the tab was in it, or if the address asks for it.
pub fn resume() {
    create_effect(|| dom::set_root_attribute("data-controls", &app().has_controls.get().to_string()));
    let was_on = session().is_some_and(|storage| storage.get_item(REMEMBERED).is_ok_and(|item| item.is_some()));
    set(dom::url_parameter("present").map_or(was_on, |value| value != "0"));
}

fn session() -> Option<web_sys::Storage> {
    dom::window().session_storage().ok()?.filter(|_| !dom::is_embedded())
}

fn set(on: bool) {
    _ = session()
        .map(|storage| if on { storage.set_item(REMEMBERED, "true") } else { storage.remove_item(REMEMBERED) });
    dom::set_root_attribute("data-presenter", &on.to_string());
    // A narrow projector has no room for large type in three columns.
    let is_wide = dom::document().document_element().is_some_and(|root| root.client_width() >= 1300);
    batch(|| {
        app().has_controls.set(!on || is_wide);
        app().presenting.set(on);
        app().appearance.set(());
    });
}

fn toggle() {
    set(!app().presenting.get());
    storage::forget_parameter("present");
    full_screen::set(app().presenting.get());
}

/// The header's buttons. `slides` is whether the dialog of slides is open.
pub fn buttons(slides: Signal<bool>) -> View {
    let help = create_signal(false);
    let extras = when(
        || app().presenting.get(),
        move || {
            let fold = || app().has_controls.set(!app().has_controls.get());
            let panel = icon_button(PANEL, "presenter.controls", fold).pressed(|| app().has_controls.get());
            let slides = icon_button(SLIDES, "slides.title", move || slides.set(true));
            (slides, panel, icon_button(KEYS, "presenter.keys", move || help.set(true))).into()
        },
    );
    let mode = icon_button(SCREEN, "presenter.mode", toggle).pressed(|| app().presenting.get());
    (extras, mode, dialog("presenter.keys", help, keys::list)).into()
}
