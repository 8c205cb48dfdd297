//! Adaptive refinement (solve, estimate, mark, refine), one step at a time, compared with uniform refinement.

use common::figure::Cell;
use common::geometry::{Circle, distance};
use common::report::Report;
use common::scene::{Adapt, ElementKind, Field, PlaneScene, USUAL_BULK, limits, round_to};

use super::event::{Phase, PictureEvent};
use super::experiments::chart_unless_empty;
use super::marks::{Mark, Tone};
use super::state::Plane;
use super::tools::Tool;
use crate::prelude::*;
use crate::widgets::*;

/// The pause between steps while playing, in ms.
const STEP_PAUSE: f64 = 700.0;

/// The brush's radius in pixels, and as a multiple of a mouse's reach.
const BRUSH: (f64, f64) = (25.0, 2.5);

pub fn question(plane: Plane) -> View {
    plane.show_field(|| Some(Field::Estimate));
    plane.study_with_picture(|study| study.estimate = true);
    let marked = create_memo(move || {
        let outlines = plane.solved.read(|solved| solved.overlay.outlines.clone()).unwrap_or_default();
        Mark::Cells(outlines, Tone::Warm)
    });
    plane.layer(move || vec![marked.get_clone()]);

    let state = say_live(move || {
        plane.report(|report| {
            let (estimate, triangles) = (report.estimate.as_ref()?, report.mesh.as_ref()?.triangles);
            let (step, total, marked) = (steps_taken(report), number::significant(estimate.total, 3), estimate.marked);
            let state = msg!("adapt.state", step = step, estimate = total, marked = marked, triangles = triangles);
            Some(if marked == 0 { msg!("adapt.exact") } else { state })
        })?
    });
    let state = html::p().class("note one-line").attr("data-control", "adapt.state").children(state);
    let set_bulk = move |bulk| PlaneScene::edit_live("bulk", |scene| set_adapt(plane, scene, step(plane), bulk));
    let bulk = slider(
        "adapt.bulk",
        || SliderScale::Linear(0.1, 1.0, 0.05),
        || PlaneScene::read(|scene| scene.study.bulk()),
        set_bulk,
    );
    (player(plane), state, comparison(plane), bulk).into()
}

fn steps_taken(report: &Report) -> usize {
    report.adapt.len().saturating_sub(1)
}

fn steps_asked() -> Option<usize> {
    PlaneScene::read(|scene| scene.study.adapt.as_ref().map_or(Some(0), |adapt| Some(adapt.steps? as usize)))
}

/// The number of the refinement step that is shown, or that is being computed.
fn step(plane: Plane) -> usize {
    steps_asked().filter(|_| plane.solved.stale.get()).or_else(|| plane.report(steps_taken)).unwrap_or(0)
}

/// Steps end when nothing is marked, or when the last one asked for would have had too many unknowns.
fn can_step(plane: Plane) -> bool {
    let has_marked = plane.report(|report| report.estimate.as_ref().is_some_and(|estimate| estimate.marked > 0));
    has_marked == Some(true) && plane.solved.failure.with(Option::is_none) && steps_asked() == Some(step(plane))
}

/// The numbers of unknowns and of triangles before the first refinement step.
fn start(plane: Plane) -> Option<(usize, usize)> {
    plane.report(|report| match report.adapt.first() {
        Some(first) => Some((first.unknowns, first.triangles)),
        None => Some((report.unknowns, report.mesh.as_ref()?.triangles)),
    })?
}

/// The number of unknowns at which refinement stops: enough to show a slope, and few enough to be quick.
fn unknowns_limit(scene: &PlaneScene, start: usize) -> usize {
    let usual = (16 * start).clamp(6000, 100_000).max(2 * start).min(limits::UNKNOWNS);
    scene.study.adapt.as_ref().map_or(usual, |adapt| adapt.max_unknowns.max(usual))
}

fn set_adapt(plane: Plane, scene: &mut PlaneScene, steps: usize, bulk: f64) {
    let max_unknowns = unknowns_limit(scene, start(plane).map_or(0, |start| start.0));
    let bulk = Some(bulk).filter(|&bulk| bulk != USUAL_BULK);
    scene.study.adapt =
        (steps > 0 || bulk.is_some()).then_some(Adapt { max_unknowns, steps: Some(steps as u32), bulk });
}

fn go_to(plane: Plane, steps: usize) {
    PlaneScene::edit_live("adapt", |scene| set_adapt(plane, scene, steps, scene.study.bulk()));
}

fn player(plane: Plane) -> View {
    // Each run has its own number, so that the timer of an earlier one cannot join in.
    let (playing, runs) = (create_signal(None), create_signal(0));
    let stop_at = move |steps: usize| {
        playing.set(None);
        app().end_undo_step();
        go_to(plane, steps);
        app().end_undo_step();
    };
    let toggle = move || {
        runs.set(runs.get() + 1);
        playing.set(playing.get().xor(Some((runs.get(), app().opened.get()))));
        app().end_undo_step();
        playing.get().into_iter().for_each(|run| play(plane, playing, run));
    };
    let play_label = move |is_playing| match is_playing {
        true => (icon(Icon::PAUSE), say("adapt.pause")).into(),
        false => (icon(Icon::PLAY), say("adapt.play")).into(),
    };
    let has_begun = move || step(plane) > 0;
    let buttons = (
        icon_button(Icon::RESET, "adapt.restart", move || stop_at(0)).enabled(has_begun),
        icon_button(Icon::PREVIOUS, "adapt.back", move || stop_at(step(plane).saturating_sub(1))).enabled(has_begun),
        button("adapt.step", move || stop_at(step(plane) + 1)).class("button primary").enabled(move || can_step(plane)),
        bare_button("adapt.play", toggle)
            .class("button")
            .children(keyed(move || playing.get().is_some(), play_label))
            .enabled(move || playing.get().is_some() || can_step(plane)),
        brush(plane),
    );
    group("row player", buttons)
}

/// Takes a step whenever the last one has been drawn, until the run is paused or another scene is opened.
fn play(plane: Plane, playing: Signal<Option<(u32, u32)>>, run: (u32, u32)) {
    if !playing.is_alive() || playing.get() != Some(run) {
        return;
    }
    if run.1 != app().opened.get() || !can_step(plane) {
        app().end_undo_step();
        return playing.set(None);
    }
    if !plane.solved.busy.get() {
        go_to(plane, step(plane) + 1);
    }
    dom::after(STEP_PAUSE, move || play(plane, playing, run));
}

fn brush(plane: Plane) -> View {
    let is_on = plane.brush;
    on_cleanup(move || dom::soon(move || _ = is_on.is_alive().then(|| is_on.set(false))));
    plane.gesture(move |touch: PictureEvent| {
        if !is_on.get() {
            return false;
        }
        let circle = Circle { center: touch.snapped(), radius: round_to(BRUSH.1 * touch.reach, 2) };
        let has_left = |last: &Circle| distance(last.center, circle.center) > 1.5 * circle.radius;
        match touch.phase {
            Phase::Drag if !PlaneScene::read(|scene| scene.mesh.brush.last().is_none_or(has_left)) => {}
            Phase::Press | Phase::Drag => PlaneScene::edit_live("brush", |scene| scene.mesh.brush.push(circle)),
            _ => app().end_undo_step(),
        }
        true
    });
    plane.layer(move || {
        let pointer = (is_on.get() && plane.tool.get() == Tool::Select).then(|| plane.pointer.get()).flatten();
        let rings = |p| [Mark::Ring(p, BRUSH.0 + 1.5, Tone::Paper), Mark::Ring(p, BRUSH.0, Tone::Accent)];
        pointer.into_iter().flat_map(rings).collect()
    });
    let toggle = move || {
        let was_on = is_on.get();
        super::editor::choose_tool(plane, Tool::Select);
        app().edit_view(|view| view.surface = None);
        is_on.set(!was_on);
    };
    icon_button(Icon::BRUSH, "adapt.brush", toggle).pressed(move || is_on.get()).into()
}

/// A chart of the whole adaptive run against uniform refinement. The current step only moves a ring on it.
fn comparison(plane: Plane) -> View {
    let start = create_selector(move || start(plane));
    // The element's degree, and roughly its number of unknowns per triangle.
    let element = || match PlaneScene::read(|scene| scene.element) {
        ElementKind::P1 => (1, 0.5),
        ElementKind::CrouzeixRaviart => (1, 1.5),
        ElementKind::P2 => (2, 2.0),
        ElementKind::P3 => (3, 4.5),
    };
    let run = query::<Report>(workers().study, move || {
        let (unknowns, triangles) = start.get()?;
        plane.study(|scene| {
            let max_unknowns = unknowns_limit(scene, unknowns);
            let room = (2 * max_unknowns.min(200_000)) as f64 / (element().1 * triangles as f64);
            scene.study.levels = Some(1 + room.log(4.0) as u32);
            scene.study.adapt = Some(Adapt { max_unknowns, steps: None, bulk: Some(scene.study.bulk()) });
        })
    });
    let curves = chart_unless_empty(move || run.read(|report| report.adaptivity_chart(element().0, step(plane))));
    let rates = say_live(move || {
        let rates = run.read(|report| report.rates.clone())??;
        let slope = |slope: Option<f64>| Some(Cell::order(slope?).text(app().language.get()));
        Some(msg!("adapt.rates", adaptive = slope(rates.adaptive)?, uniform = slope(rates.uniform)?))
    });
    let rates = html::p().class("note one-line").attr("data-control", "adapt.rates").children(rates);
    let own_failure = when(move || plane.solved.failure.with(Option::is_none), move || failure_of(run));
    (fading(run, (group("medium-chart", curves), rates)), own_failure).into()
}
