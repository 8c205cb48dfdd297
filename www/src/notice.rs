//! Pop-up messages for the whole page: what an edit removed, a damaged link, full storage, a new version of the site.

use common::scene::Loss;
use js_sys::{Function, Reflect};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement};

use crate::app::Notice;
use crate::prelude::*;
use crate::storage::{SaveState, save_state};
use crate::subject::describe;
use crate::widgets::*;

/// The most losses that are named one by one.
const NAMED: usize = 4;

pub fn notices() -> View {
    let notice = app().notice;
    let last_action = keyed(
        move || notice.get_clone().filter(|_| app().dialogs.get() == 0),
        move |shown| match shown {
            None => View::new(),
            Some(Notice::Failure(why)) => trouble(why, move || notice.set(None)),
            Some(Notice::Import(notes, losses)) => {
                let text =
                    notes.into_iter().reduce(|first, second| msg!("import.notes", first = first, second = second));
                let close = icon_button(Icon::CLOSE, "page.close", move || app().report_losses(losses.clone()));
                text.map_or_else(View::new, |text| {
                    toast("notice", "page.notice", (html::p().children(say(text)), close).into())
                })
            }
            Some(Notice::Losses(losses)) => {
                // It is about the scene, and not about the points of a shape that has been begun since.
                let undo = || {
                    app().sketch.clear();
                    app().undo();
                };
                let undo = bare_button("notice.undo", undo).class("button").children(say("page.undo"));
                let close = icon_button(Icon::CLOSE, "page.close", move || notice.set(None));
                toast("notice", "page.notice", (html::p().children(say(removed(&losses))), undo, close).into())
            }
        },
    );
    (last_action, storage_failure(), new_version()).into()
}

fn removed(losses: &[Loss]) -> Message {
    let name = |loss: &Loss| match loss {
        Loss::Shape(id) => id.title(),
        Loss::Material(region) => msg!("loss.material", region = describe(region)),
        Loss::PointSources => msg!("loss.sources"),
        Loss::TypedCurve => msg!("loss.typed-curve"),
        Loss::Condition(entry) => {
            let kind = msg!(format!("boundary.{}", kind_name(&entry.condition)));
            msg!("loss.condition", kind = kind, part = describe(&entry.on))
        }
        Loss::ListedMesh => msg!("loss.listed-mesh"),
        Loss::MeshSize => msg!("loss.mesh-size"),
        Loss::Grid => msg!("loss.grid"),
        Loss::Stagger => msg!("loss.stagger"),
        Loss::PlacedNodes => msg!("loss.placed-nodes"),
        Loss::EdgeNode => msg!("loss.edge-node"),
        Loss::MatrixEntries => msg!("loss.matrix-entries"),
        Loss::Alpha => msg!("loss.alpha"),
        Loss::Nudges => msg!("loss.nudges"),
    };
    let others = (losses.len() > NAMED).then(|| msg!("loss.others", count = losses.len() - NAMED));
    let names = losses.iter().take(NAMED).map(name).chain(others);
    let list = names.reduce(|list, name| msg!("loss.list", first = list, second = name));
    msg!("loss.removed", things = list.unwrap_or(msg!("subject.other")))
}

fn trouble(why: Message, close: impl Fn() + 'static) -> View {
    let content = (icon(Icon::WARNING), html::p().children(say(why)), icon_button(Icon::CLOSE, "page.close", close));
    toast("trouble", "page.notice", content.into())
}

/// A pop-up message. It is an HTML popover, so that it appears above any open dialog.
fn toast(class: &str, control: &'static str, content: View) -> View {
    let mut toast = div()
        .class(format!("toast {class}"))
        .attr("popover", "manual")
        .attr("role", "alert")
        .attr("data-control", control);
    let element: HtmlElement = dom::element(&mut toast);
    dom::soon(move || {
        _ = Reflect::get(&element, &"showPopover".into())
            .map(|show| show.dyn_into::<Function>().map(|show| show.call0(&element)))
    });
    toast.children(content).into()
}

/// Shown from a write that fails until one succeeds.
fn storage_failure() -> View {
    when(
        || save_state().get() == SaveState::Failed,
        || {
            let is_read = create_signal(false);
            let is_shown = move || !is_read.get() && app().notice.with(Option::is_none);
            when(is_shown, move || trouble(msg!("keep.storage-full"), move || is_read.set(true)))
        },
    )
}

/// Offers to restart with a new version of the site. `boot.js` fires `labupdate` once that version is fully cached, and
/// switches to it when the page fires `labrestart`.
fn new_version() -> View {
    let (is_ready, is_accepted) = (create_signal(false), create_signal(false));
    dom::listen(&dom::window(), "labupdate", move |_: Event| is_ready.set(true));
    create_effect(move || {
        if is_accepted.get() && save_state().get() != SaveState::Saving {
            is_accepted.set_silent(false);
            _ = Event::new("labrestart").map(|event| dom::window().dispatch_event(&event));
        }
    });
    when(
        move || is_ready.get() && app().notice.with(Option::is_none),
        move || {
            let words = say_live(|| {
                let is_kept = save_state().get() != SaveState::Failed;
                Some(if is_kept { msg!("page.new-version") } else { msg!("page.new-version-unsaved") })
            });
            let restart = button("page.restart", move || is_accepted.set(true)).class("button primary");
            let later = icon_button(Icon::CLOSE, "page.close", move || is_ready.set(false));
            toast("notice", "page.new-version", (html::p().children(words), restart, later).into())
        },
    )
}
