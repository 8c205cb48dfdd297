//! Showing a chart or a table large, in the picture's place. It stays where it is in the page: the style sheet moves it.

use web_sys::Element;

use super::buttons::{ButtonState, bare_button};
use super::icons::{Icon, icon};
use super::layout::keyed;
use crate::prelude::*;
use crate::scroll;

const ENLARGE: Icon = Icon("M12 3h5v5M17 3l-6 6M8 17H3v-5M3 17l6-6");
const SHRINK: Icon = Icon("M16 9h-5V4M11 9l6-6M4 11h5v5M9 11l-6 6");

/// The button for the caption of `figure`, whose title has the message key `key`.
pub fn enlarge_button(figure: Element, key: impl Fn() -> Option<String> + 'static) -> View {
    let (is_enlarged, key) = (create_signal(false), create_selector(key));
    let (asked, own) = (create_selector(|| view(|view| view.enlarged.clone())), figure.clone());
    create_effect(move || {
        _ = own.set_attribute("data-figure", &key.get_clone().unwrap_or_default());
        let (asked, own) = (asked.get_clone(), own.clone());
        // Its name depends on its place among the other figures, which it has only after this update.
        dom::soon(move || {
            let is_asked = asked.is_some() && asked == name_of(&own);
            _ = own.toggle_attribute_with_force("data-enlarged", is_asked);
            _ = is_enlarged.is_alive().then(|| is_enlarged.set(is_asked));
        });
    });
    let toggle = move || {
        let name = name_of(&figure).filter(|_| !is_enlarged.get());
        _ = name.is_some().then(scroll::reveal_picture);
        app().edit_view(|view| view.enlarged = name);
    };
    let symbol = keyed(move || is_enlarged.get(), |is_enlarged| icon(if is_enlarged { SHRINK } else { ENLARGE }));
    let label = || t("figure.enlarge");
    let button =
        bare_button("figure.enlarge", toggle).class("tool small").attr("aria-label", label).attr("title", label);
    button.pressed(move || is_enlarged.get()).children(symbol).into()
}

/// Enlarges the figure after the one that is, and after the last shows the picture again.
pub fn enlarge_next() {
    let all: Vec<_> = figures().collect();
    let next = all.iter().position(|figure| figure.has_attribute("data-enlarged")).map_or(0, |index| index + 1);
    app().edit_view(|view| view.enlarged = all.get(next).and_then(name_of));
}

fn figures() -> impl Iterator<Item = Element> {
    dom::find("main").into_iter().flat_map(|main| dom::all(&main, "[data-figure]:not([data-figure=''])"))
}

/// The key of its title, and from the second figure of that title on, its number: `mixed.flux/2`.
fn name_of(figure: &Element) -> Option<String> {
    let key = figure.get_attribute("data-figure")?;
    let mut namesakes = figures().filter(|other| other.get_attribute("data-figure").as_ref() == Some(&key));
    let index = namesakes.position(|other| other == *figure)?;
    Some(if index == 0 { key.clone() } else { format!("{key}/{}", index + 1) })
}
