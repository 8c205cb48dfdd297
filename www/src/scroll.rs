//! Bringing things into view. Only the lab's own panels and page move, never a course page that embeds it.

use std::iter::successors;

use web_sys::{Element, WheelEvent};

use crate::dom;

/// The room left round something that is brought into view, in pixels.
const MARGIN: f64 = 12.0;

/// Whether the lab is part of something that scrolls: its own page on a narrow screen, or a course page.
pub fn page_scrolls() -> bool {
    let root = dom::document().document_element();
    dom::is_embedded() || root.is_some_and(|root| root.scroll_height() > root.client_height() + 1)
}

/// Whether a turn of the wheel is meant to zoom what is under it. Where the page scrolls, that takes Ctrl, which a
/// pinch on a touchpad also sends.
pub fn is_zoom(event: &WheelEvent) -> bool {
    event.ctrl_key() || event.meta_key() || !page_scrolls()
}

/// Scrolls the panels that hold an element as little as will show it.
pub fn reveal_in_panel(element: &Element) {
    for holder in successors(element.parent_element(), |element: &Element| element.parent_element()) {
        if holder.scroll_height() > holder.client_height() && dom::style_of(&holder, "overflow-y") == "auto" {
            let edges = holder.get_bounding_client_rect();
            let top = edges.top() + f64::from(holder.client_top());
            holder.scroll_by_with_x_and_y(0.0, shift(element, [top, top + f64::from(holder.client_height())]));
        }
    }
}

/// Scrolls the panels and the page as little as will show an element.
pub fn reveal(element: &Element) {
    reveal_in_panel(element);
    if element.closest(".lesson, dialog") != Ok(None) {
        return;
    }
    // On a narrow screen a lesson covers the foot of the window.
    let lesson = dom::find(".lesson").filter(|lesson| dom::style_of(lesson, "position") == "sticky");
    let window = dom::window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or_default();
    let bottom = window - lesson.map_or(0.0, |lesson| lesson.offset_height().into());
    dom::window().scroll_by_with_x_and_y(0.0, shift(element, [0.0, bottom]));
}

/// Reveals what the user has just unfolded, and again once the answers that fill it have had time to arrive.
pub fn reveal_unfolded(element: &Element) {
    for delay in [0.0, 250.0] {
        let element = element.clone();
        dom::after(delay, move || _ = element.is_connected().then(|| reveal(&element)));
    }
}

/// Shows the picture, which on a narrow screen may be far above what the user has just pressed.
pub fn reveal_picture() {
    dom::after(0.0, || dom::find(".picture").iter().for_each(|picture| reveal(picture)));
}

/// Scrolls the page to its top, where a slide's caption and picture are.
pub fn reveal_top() {
    dom::window().scroll_to_with_x_and_y(0.0, 0.0);
}

/// How far to scroll for an element to lie between two heights. If it is too tall for that, its top shows.
fn shift(element: &Element, [top, bottom]: [f64; 2]) -> f64 {
    let own = element.get_bounding_client_rect();
    let margin = ((bottom - top - own.height()) / 2.0).clamp(0.0, MARGIN);
    if own.height() == 0.0 || (own.top() >= top + margin.min(4.0) && own.bottom() <= bottom - margin.min(4.0)) {
        return 0.0;
    }
    (own.top() - top - margin).min((own.bottom() - bottom + margin).max(0.0))
}
