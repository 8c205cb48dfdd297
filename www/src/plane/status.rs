//! The status bar under the plane lab.

use common::figure::Cell;
use common::report::{Report, StageTimes};

use super::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

pub fn status(plane: Plane) -> View {
    let item = |key: &'static str, fill: fn(Message, &Report) -> Option<Message>| {
        let words = say_live(move || plane.report(|report| fill(Message::new(key), report))?);
        View::from(span().attr("data-control", key).children(words))
    };
    let facts = vec![
        item("status.triangles", |m, report| Some(m.with("count", report.mesh.as_ref()?.triangles))),
        item("status.vertices", |m, report| Some(m.with("count", report.mesh.as_ref()?.vertices))),
        item("status.unknowns", |m, report| Some(m.with("count", report.unknowns))),
        item("status.h", |m, report| Some(m.with("h", number::significant(report.h()?, 3)))),
        item("status.angle", |m, report| {
            Some(m.with("angle", number::significant(report.mesh.as_ref()?.min_angle?, 3)))
        }),
    ];
    let reading = move || {
        let (point, value) = plane.reading.get()?;
        // A picture with no colours, such as the bare mesh, has no value to read.
        let field = Message::new(plane.solved.read(|solved| solved.range.map(|_| solved.field.key()))??);
        Some(msg!("status.value", field = field, point = point, value = number::significant(value, 5)))
    };
    let line = div().class("row facts-line fading").attr("data-stale", move || plane.solved.stale.get().to_string());
    let reading = span().class("reading-out").attr("data-control", "status.value").children(say_live(reading));
    (line.children((facts, timing(plane))), reading).into()
}

/// The linear solver and the total time, which expands into the times for mesh, assembly, solve and measurements.
fn timing(plane: Plane) -> View {
    let solver = create_selector(move || plane.report(|report| report.solver.clone()).flatten());
    let total = say_live(move || {
        let solver = solver.get_clone()?;
        let StageTimes { mesh, assembly, solve, measures } = solver.milliseconds;
        let method = Message::new(format!("solver.{}", solver.method));
        Some(msg!("status.time", method = method, time = (mesh + assembly + solve + measures).ceil() as usize))
    });
    let stage = |key, time: fn(StageTimes) -> f64| {
        fact(key, move || solver.get_clone().map_or(Cell::Empty, |solver| Cell::Fixed(time(solver.milliseconds), 1)))
    };
    let iterations = move || solver.get_clone().map_or(0, |solver| solver.iterations);
    let stages = (
        stage("status.time.mesh", |times| times.mesh),
        stage("status.time.assembly", |times| times.assembly),
        stage("status.time.solve", |times| times.solve),
        stage("status.time.measures", |times| times.measures),
        when(move || iterations() > 0, move || fact("status.iterations", move || Cell::Count(iterations()))),
        note("status.reused"),
    );
    let summary = html::summary().attr("data-control", "status.time").children(total);
    let details = html::details().class("timing").bool_attr("hidden", move || solver.with(Option::is_none));
    details.children((summary, group("facts popover", stages))).into()
}
