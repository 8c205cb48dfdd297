//! What the first screen does without. Its code is a wasm file of its own, fetched at the user's first move.
//!
//! `scripts/build-page.sh` puts in that file whatever can be reached only through [`PARTS`].

use wasm_bindgen_futures::spawn_local;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use super::lessons::{self, Course};
use super::plane::{self, Plane};
use super::prelude::*;
use super::{gallery, keep, lane, line, mixed, residuals};
use crate::figure::{Chart, Table};

pub struct Parts {
    pub line: fn() -> View,
    pub residuals: fn() -> View,
    pub mixed: fn() -> View,
    pub plane_question: fn(Plane, usize) -> View,
    pub gallery: fn(Signal<bool>) -> View,
    pub files: fn(Signal<bool>) -> View,
    pub share: fn() -> View,
    pub lesson_index: fn(Course) -> View,
    pub lesson: fn(Course) -> View,
    pub chart_takeaway: fn(ReadSignal<Option<Chart>>) -> View,
    pub table_takeaway: fn(ReadSignal<Option<Table>>) -> View,
}

static PARTS: Parts = Parts {
    line: line::lab,
    residuals: residuals::lab,
    mixed: mixed::lab,
    plane_question: plane::question,
    gallery: gallery::shelves,
    files: keep::files::content,
    share: keep::share::content,
    lesson_index: lessons::listing,
    lesson: lessons::reader,
    chart_takeaway: takeaway::chart_buttons,
    table_takeaway: takeaway::table_buttons,
};

#[wasm_split(later, fallible)]
fn fetched() -> Result<&'static Parts, SplitLoaderError> {
    Ok(&PARTS)
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Unasked,
    Fetching,
    Failed,
    Arrived,
}

#[derive(Clone, Copy)]
pub struct Later {
    stage: Signal<Stage>,
    parts: Signal<Option<&'static Parts>>,
}

impl Later {
    pub fn new() -> Self {
        Self { stage: create_signal(Stage::Unasked), parts: create_signal(None) }
    }

    pub fn is_fetching(self) -> bool {
        self.stage.get_untracked() == Stage::Fetching
    }

    pub fn fetch(self) {
        if matches!(self.stage.get_untracked(), Stage::Fetching | Stage::Arrived) {
            return;
        }
        // Nothing on show differs until the file arrives, and this may be the middle of an update.
        self.stage.set_silent(Stage::Fetching);
        lane::show_busy();
        spawn_local(async move {
            let parts = fetched().await.ok();
            app().run(|| {
                self.parts.set_silent(parts);
                self.stage.set(if parts.is_some() { Stage::Arrived } else { Stage::Failed });
                lane::show_busy();
            });
        });
    }
}

/// Shows a part as soon as its code is here.
pub fn later(show: impl Fn(&Parts) -> View + 'static) -> View {
    awaiting(Box::new(show))
}

fn awaiting(show: Box<dyn Fn(&Parts) -> View>) -> View {
    let later = app().later;
    later.fetch();
    keyed(
        move || later.stage.get(),
        move |stage| match (later.parts.get(), stage) {
            (Some(parts), _) => show(parts),
            (None, Stage::Failed) => failure(msg!("page.part-unavailable"), move || later.fetch()),
            (None, _) => html::p().class("note waiting").attr("role", "status").children(say("page.loading")).into(),
        },
    )
}
