//! Why there is no answer: the cause, the formula that it is in, and the way to that formula's box.

use common::message::{Place, Refusal};
use web_sys::Event;

use super::buttons::button;
use super::icons::{Icon, icon};
use super::layout::{group, keyed};
use super::panels::fold;
use crate::prelude::*;
use crate::query::Failure;
use crate::subject::{formula_at, is_within, with_subject};

/// The event that asks whichever part of the page holds the faulty formula to show its box.
const SHOW_FAULT: &str = "labshowfault";

/// Why a query has no fresh answer, if it has none.
pub fn failure_of<T>(query: Query<T>) -> View {
    cause_of(query.failure)
}

fn cause_of(failure_signal: ReadSignal<Option<Failure>>) -> View {
    let formula = move || match failure_signal.get_clone()? {
        Failure::Refused(refusal) => {
            let scene = app().whole_scene();
            Some((formula_at(&scene, &refusal.field)?, with_subject(&scene, &refusal)))
        }
        Failure::Interrupted(_) => None,
    };
    keyed(
        move || (failure_signal.get_clone(), formula()),
        |cause| match cause {
            (None, _) => View::new(),
            (Some(Failure::Refused(refusal)), Some((text, words))) => faulty_formula(&refusal, &text, words),
            (Some(Failure::Refused(refusal)), None) => alert(html::p().children(say(refusal.message)), View::new()),
            (Some(Failure::Interrupted(why)), _) => failure(why, || workers().try_again()),
        },
    )
}

/// An error message with a button to try again.
pub fn failure(why: Message, retry: impl Fn() + 'static) -> View {
    alert(html::p().children(say(why)), button("work.retry", retry).into())
}

fn faulty_formula(refusal: &Refusal, text: &str, words: Message) -> View {
    let words = group("fault-text", (html::p().children(say(words)), excerpt(refusal, text)));
    alert(words, button("fault.show", show_fault).into())
}

fn alert(words: impl Into<View>, action: View) -> View {
    div().class("trouble").attr("role", "alert").children((icon(Icon::WARNING), words.into(), action)).into()
}

/// The part of a formula that a refusal points to, marked, with a little of the text on each side.
pub fn excerpt(refusal: &Refusal, text: &str) -> Option<View> {
    let (Place::Text { start, end } | Place::Name { start, end, .. }) = *refusal.place.as_deref()? else { return None };
    let part = |from: usize, to: usize| text.chars().take(to).skip(from).collect::<String>();
    let marked = html::mark().children(part(start, end.min(start + 24)));
    let code = html::code().children((part(start.saturating_sub(14), start), marked, part(end, end + 14)));
    (!text.trim().is_empty()).then(|| code.into())
}

fn show_fault() {
    app().show_panels(true);
    _ = Event::new(SHOW_FAULT).map(|event| dom::window().dispatch_event(&event));
    dom::after(0.0, || {
        _ = dom::find("input[aria-invalid=true]").map(|input| input.focus());
    });
}

/// Calls `action` when the user asks to see the faulty formula.
pub fn on_show_fault(action: impl Fn() + 'static) {
    dom::listen(&dom::window(), SHOW_FAULT, move |_: Event| action());
}

/// A [`fold`] that holds the boxes for these `paths` of the scene. Its title is marked while one of them is refused.
pub fn problem_fold(
    key: &'static str,
    open: Signal<bool>,
    paths: &'static [&'static str],
    refusal: ReadSignal<Option<Refusal>>,
    content: impl Fn() -> View + 'static,
) -> View {
    let holds = move |refusal: &Refusal| paths.iter().any(|path| is_within(&refusal.field, path));
    let is_faulty = create_selector(move || refusal.with(|refusal| refusal.as_ref().is_some_and(holds)));
    on_show_fault(move || _ = is_faulty.get().then(|| open.set(true)));
    div().attr("data-faulty", move || is_faulty.get().to_string()).children(fold(key, open, content)).into()
}
