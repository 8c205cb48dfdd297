//! A plot of the solution u_h along a line that the student draws on the picture.

use std::cell::Cell;

use common::figure;
use common::geometry::{Point, distance};
use common::report::Report;
use common::scene::PlaneScene;

use super::event::{Phase, PictureEvent};
use super::marks::{Mark, Tone};
use super::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

/// The line of the cut, which is on the picture and can be dragged for as long as the calling view exists.
pub fn drawn_line(plane: Plane) -> ReadSignal<Option<[Point; 2]>> {
    let line = create_selector(move || {
        let across = || {
            let bounds = plane.solved.read(|solved| solved.bounds)?;
            Some([bounds.min[0], bounds.max[0]].map(|x| [x, bounds.center()[1]]))
        };
        PlaneScene::read(|scene| scene.study.cut).or_else(across)
    });
    draw_line(plane, line);
    plane.layer(move || line.get().map(marks).unwrap_or_default());
    line
}

pub fn question(plane: Plane) -> View {
    let line = drawn_line(plane);
    let report = query::<Report>(workers().study, move || {
        let line = line.get()?;
        plane.study(|scene| (scene.study.cut, scene.study.errors) = (Some(line), Some(false)))
    });
    let graph = chart(move || report.read(|report| Some(report.cut.as_ref()?.chart()))?);
    let jump =
        fact("cut.jump", move || figure::Cell::number(report.read(|report| Some(report.cut.as_ref()?.jump)).flatten()));
    let hint = say_live(move || {
        let misses = report.read(|report| report.cut.as_ref().is_some_and(|cut| cut.pieces.is_empty()));
        Some(if misses == Some(true) { msg!("cut.misses") } else { msg!("cut.hint") })
    });
    let own_failure = when(move || plane.solved.failure.with(Option::is_none), move || failure_of(report));
    let shows_source = || view(|view| view.cut_source);
    let source =
        when(shows_source, move || chart(move || report.read(|report| Some(report.cut.as_ref()?.source_chart()))?));
    let switch = switch("cut.show-source", shows_source, |is_on| app().edit_view(|view| view.cut_source = is_on));
    let ends = [(0, "cut.from"), (1, "cut.to")].map(|(end, key)| labelled(key, end_field(line, end)));
    (
        fading(report, (graph, source, jump)),
        switch,
        Vec::from(ends),
        own_failure,
        html::p().class("note").children(hint),
    )
        .into()
}

fn end_field(line: ReadSignal<Option<[Point; 2]>>, end: usize) -> View {
    let set = move |step: &str, to| {
        let Some(mut ends) = line.get() else { return };
        ends[end] = to;
        PlaneScene::edit_live(step, |scene| scene.study.cut = Some(ends));
    };
    point_field(move || line.get().map_or([0.0; 2], |ends| ends[end]), set)
}

fn marks(ends: [Point; 2]) -> Vec<Mark> {
    let mut marks = Vec::from(Mark::outlined(vec![ends.into()], Tone::Accent, 2.5));
    for (end, name) in ends.into_iter().zip(["A", "B"]) {
        marks.extend([Mark::Handle(end, 6.0, Tone::Accent), Mark::Label(end, [0.0, -18.0], name.into(), Tone::Accent)]);
    }
    marks
}

/// A drag from an end moves that end. From anywhere else but a vertex of the domain, it draws a new line.
fn draw_line(plane: Plane, line: ReadSignal<Option<[Point; 2]>>) {
    // The line when the drag began, and which of its ends is being dragged.
    let held = Cell::new(None);
    plane.gesture(move |touch: PictureEvent| {
        match (touch.phase, held.get()) {
            (Phase::Press, _) => {
                let near = |ends: [Point; 2]| {
                    Some((ends, ends.iter().position(|&end| distance(end, touch.at) <= touch.reach)?))
                };
                let new = (!touch.is_on_a_handle()).then(|| ([touch.snapped(); 2], 1));
                app().end_undo_step();
                held.set(line.get().and_then(near).or(new));
            }
            (Phase::Drag, Some((mut ends, end))) => {
                ends[end] = touch.snapped();
                if ends[0] != ends[1] {
                    PlaneScene::edit_live("cut", |scene| scene.study.cut = Some(ends));
                }
            }
            _ => {
                app().end_undo_step();
                held.set(None);
            }
        }
        held.get().is_some()
    });
}
