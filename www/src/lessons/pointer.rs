//! Highlighting the controls that a lesson links to. A link is a path of control keys, such as
//! `equation.operator/symbol.A`: first any sections that contain the control, then the control itself.

use common::lesson::markdown::{
    Link, {self},
};
use common::lesson::{Block, Kind};
use web_sys::{Element, HtmlElement};

use crate::prelude::*;
use crate::scroll;

/// The pause between attempts to find a control, in ms. A control may appear only once the solver has answered.
const PAUSE: f64 = 120.0;
const ATTEMPTS: u32 = 50;
/// How long the answers to a new scene usually take, in ms.
const SETTLING: f64 = 500.0;
/// How long a control pulses, in ms.
const PULSE: f64 = 1800.0;

/// Outlines the controls that the blocks link to, for as long as the calling view exists.
pub fn mark(blocks: &[Block]) {
    let in_sight = blocks.iter().filter(|block| {
        matches!(block.kind, Kind::Prose | Kind::Definition | Kind::Theorem | Kind::Predict | Kind::Task)
    });
    let links = in_sight.flat_map(Block::sources).flat_map(markdown::links);
    let paths = links.filter_map(|(link, _)| if let Link::Control(path) = link { Some(path) } else { None });
    let marked = create_signal(Vec::<Element>::new());
    // In reverse order, so that each panel ends up scrolled to the first of its linked controls.
    for path in paths.collect::<Vec<_>>().into_iter().rev() {
        let outline = move |element: Element| {
            _ = element.set_attribute("data-pointed", "");
            keep_in_view(&element, scroll::reveal_in_panel);
            marked.update(|marked| marked.push(element));
        };
        seek(path, ATTEMPTS, Rc::new(move || marked.is_alive()), Box::new(outline));
    }
    on_cleanup(move || marked.take_silent().iter().for_each(|element| _ = element.remove_attribute("data-pointed")));
}

/// Scrolls a control into view and makes it pulse, first switching to another question if the path names one.
pub fn show(path: String) {
    let question = path.split('/').find_map(|part| part.strip_prefix("question."));
    if let Some(id) = question {
        app().ask(Some(id.to_owned()));
    }
    let pulse = |element: Element| {
        if element.closest(".panel") != Ok(None) {
            app().show_panels(element.closest(".controls") != Ok(None));
        }
        keep_in_view(&element, scroll::reveal);
        _ = element.set_attribute("data-pulse", "");
        dom::after(PULSE, move || _ = element.remove_attribute("data-pulse"));
    };
    seek(path, ATTEMPTS, Rc::new(|| true), Box::new(pulse));
}

type Found = Box<dyn FnOnce(Element)>;

/// Opens the collapsed sections along the path, and calls `found` with the control once it is on the page.
fn seek(path: String, attempts: u32, is_wanted: Rc<dyn Fn() -> bool>, found: Found) {
    dom::after(PAUSE, move || {
        if !is_wanted() {
            return;
        }
        let is_shut = |part: &HtmlElement| part.matches(".fold-title[aria-expanded=false]") == Ok(true);
        for fold in path.split('/').filter_map(dom::control).filter(is_shut) {
            fold.click();
        }
        let last = path.rsplit('/').next().unwrap_or_default();
        let control = if last.starts_with("question.") { "page.question" } else { last };
        match dom::control(control) {
            Some(element) => found(element.into()),
            None if attempts > 1 => seek(path, attempts - 1, is_wanted, found),
            None => {}
        }
    });
}

/// Reveals a control with its label and its reading: now, and again once the answers round it have taken their room.
fn keep_in_view(control: &Element, reveal: fn(&Element)) {
    let whole = control.closest(".formula, .labelled").ok().flatten().unwrap_or(control.clone());
    for delay in [0.0, SETTLING] {
        let (control, whole) = (control.clone(), whole.clone());
        dom::after(delay, move || [whole, control].iter().for_each(reveal));
    }
}

/// Scrolls the lesson, and not the page, until text that has just appeared is in its upper half.
pub fn read_on_from(control: &'static str) {
    dom::soon(move || {
        let Some(element) = dom::control(control) else { return };
        let Ok(Some(text)) = element.closest(".lesson-text") else { return };
        let (inner, outer) = (element.get_bounding_client_rect(), text.get_bounding_client_rect());
        text.scroll_by_with_x_and_y(0.0, (inner.top() - outer.top() - 0.4 * outer.height()).max(0.0));
    });
}

/// Scrolls to the first thing that matches, once whatever has just unfolded has taken its room.
pub fn bring_back(selector: &'static str) {
    dom::after(50.0, move || dom::find(selector).iter().for_each(|element| scroll::reveal(element)));
}
