//! The tools above the picture, the notices over it, and the hint beneath.

use common::report::Status;
use common::scene::{Field, Orbit, PlaneScene};

use super::domain;
use super::editor::{choose_tool, close_polygon};
use super::errors::pointer_to_warnings;
use super::picture::has_webgl;
use super::state::Plane;
use super::tools::{Figure, Tool};
use crate::prelude::*;
use crate::widgets::*;

const FIGURES: [(Figure, Icon, &str, &str); 3] = [
    (Figure::Polygon, Icon::POLYGON, "tool.polygon", "tool.polygon-hole"),
    (Figure::Rectangle, Icon::RECTANGLE, "tool.rectangle", "tool.rectangle-hole"),
    (Figure::Circle, Icon::CIRCLE, "tool.circle", "tool.circle-hole"),
];

const FIELDS: [Field; 4] = [Field::Solution, Field::Error, Field::Gradient, Field::Source];

fn tool_button(plane: Plane, tool: Tool, symbol: Icon, key: &'static str) -> View {
    icon_button(symbol, key, move || choose_tool(plane, tool)).pressed(move || plane.tool.get() == tool).into()
}

pub fn toolbar(plane: Plane) -> View {
    let figures =
        Vec::from(FIGURES.map(|(figure, symbol, key, _)| tool_button(plane, Tool::Outline(figure), symbol, key)));
    let hole = icon_button(Icon::HOLE, "tool.hole", move || choose_tool(plane, Tool::Hole(Figure::Circle)))
        .pressed(move || matches!(plane.tool.get(), Tool::Hole(_)))
        .enabled(|| PlaneScene::read(|scene| scene.mesh.triangles.is_empty()));
    let snap = icon_button(Icon::SNAP, "tool.snap", move || plane.snap.set(!plane.snap.get()))
        .pressed(move || plane.snap.get());
    let fit = icon_button(Icon::FIT, "tool.fit", || app().edit_view(|view| view.window = None));
    let drawing =
        group("tools", (tool_button(plane, Tool::Select, Icon::SELECT, "tool.select"), figures, hole, snap, fit));

    // A field that the selected question asks for is offered along with the usual ones.
    let field = keyed(
        move || plane.asked.get().filter(|asked| !FIELDS.contains(asked)),
        move |extra| {
            let fields: Vec<_> = FIELDS.into_iter().chain(extra).map(|field| (field, field.key())).collect();
            choice("shown.field", &fields, move || plane.field.get(), move |field| plane.choose_field(field))
        },
    );
    let mesh = icon_button(Icon::MESH, "shown.mesh", || app().edit_view(|view| view.hide_mesh ^= true));
    let levels =
        icon_button(Icon::LEVELS, "shown.level-lines", || app().edit_view(|view| view.hide_level_lines ^= true));
    let raise = move || {
        choose_tool(plane, Tool::Select);
        app().edit_view(|view| view.surface = view.surface.xor(Some(Orbit::default())));
    };
    let surface = bare_button("shown.surface", raise)
        .class("tool wide")
        .attr("title", || t(if has_webgl() { "shown.surface-about" } else { "shown.no-webgl" }))
        .children((icon(Icon::SURFACE), say("shown.surface")))
        .pressed(|| view(|view| view.surface.is_some()) && has_webgl())
        .enabled(has_webgl);
    let showing = (
        mesh.pressed(|| view(|view| !view.hide_mesh)),
        levels.pressed(|| view(|view| !view.hide_level_lines)),
        surface,
    );
    group("toolbar", (drawing, field, group("tools", showing)))
}

/// The messages and the tool's extra controls that are shown over the picture.
pub fn notices(plane: Plane) -> View {
    let hole_shapes = when(
        move || matches!(plane.tool.get(), Tool::Hole(_)),
        move || {
            let shapes =
                Vec::from(FIGURES.map(|(figure, symbol, _, key)| tool_button(plane, Tool::Hole(figure), symbol, key)));
            group("row selected", (say("tool.hole-shape"), shapes))
        },
    );
    let close = when(
        move || plane.sketch.with(Vec::len) >= 3,
        move || button("tool.close", move || close_polygon(plane)).class("button primary").into(),
    );
    let preview = when(move || plane.preview.get().is_some(), || group("notice", say("shown.preview")));
    let stale = when(
        move || plane.solved.failure.with(Option::is_some) && plane.solved.value.with(Option::is_some),
        || group("notice", say("shown.stale")),
    );
    let singular = when(
        move || {
            plane.report(|report| report.status) == Some(Status::Singular) && plane.solved.failure.with(Option::is_none)
        },
        || {
            div()
                .class("trouble")
                .attr("role", "alert")
                .attr("data-control", "shown.singular")
                .children((icon(Icon::WARNING), html::p().children(say("shown.singular"))))
                .into()
        },
    );
    (
        group("notices", (failure_of(plane.solved), stale, singular, preview)),
        group("notices below", (hole_shapes, close, domain::selected(plane))),
    )
        .into()
}

/// The line under the picture that says how to use the selected tool.
pub fn hint(plane: Plane) -> View {
    let hint = move || {
        Some(Message::new(match plane.tool.get() {
            Tool::Select if view(|view| view.surface.is_some()) => "hint.surface",
            Tool::Select if PlaneScene::read(|scene| scene.domain.is_none()) => "hint.listed",
            Tool::Select if app().can_undo() => "hint.select",
            Tool::Select => "hint.start",
            Tool::Outline(Figure::Polygon) | Tool::Hole(Figure::Polygon) => "hint.polygon",
            Tool::Outline(Figure::Rectangle) | Tool::Hole(Figure::Rectangle) => "hint.rectangle",
            Tool::Outline(Figure::Circle) | Tool::Hole(Figure::Circle) => "hint.circle",
        }))
    };
    let keys = span().class("for-keyboard").id("stage-keys").children(say("hint.keyboard"));
    html::p()
        .class("hint")
        .children((span().class("for-pointer").children(say_live(hint)), keys, pointer_to_warnings(plane)))
        .into()
}
