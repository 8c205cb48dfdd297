//! The tools above the picture, and the notices over it.

use std::mem::discriminant;

use common::report::Status;
use common::scene::{Field, Orbit, PlaneScene};
use web_sys::{Event, MouseEvent};

use super::editor::{choose_tool, set_lock};
use super::picture::has_webgl;
use super::state::Plane;
use super::tools::{Figure, Tool};
use crate::prelude::*;
use crate::widgets::*;

/// Each figure with its icon, and the message keys of its tool for the outline, a hole and a region.
const FIGURES: [(Figure, Icon, [&str; 3]); 3] = [
    (Figure::Polygon, Icon::POLYGON, ["tool.polygon", "tool.polygon-hole", "tool.polygon-region"]),
    (Figure::Rectangle, Icon::RECTANGLE, ["tool.rectangle", "tool.rectangle-hole", "tool.rectangle-region"]),
    (Figure::Circle, Icon::CIRCLE, ["tool.circle", "tool.circle-hole", "tool.circle-region"]),
];

/// What can be added to a domain. A listed mesh takes only the last.
pub const ADDITIONS: [(Tool, &str); 4] = [
    (Tool::Hole(Figure::Circle), "tool.add-hole"),
    (Tool::Region(Figure::Rectangle), "tool.add-region"),
    (Tool::Slit, "tool.add-slit"),
    (Tool::Source, "tool.add-source"),
];

const LOCK: Icon = Icon("M5 9h10v8H5zM7 9V6a3 3 0 0 1 6 0v3");

/// What the usual buttons need, in rem.
const WIDTH: f64 = 28.0;

const FIELDS: [Field; 4] = [Field::Solution, Field::Error, Field::Gradient, Field::Source];

fn tool_button(plane: Plane, tool: Tool, symbol: Icon, key: &'static str) -> View {
    icon_button(symbol, key, move || choose_tool(plane, tool)).pressed(move || plane.tool.get() == tool).into()
}

pub fn toolbar(plane: Plane) -> View {
    let figures =
        Vec::from(FIGURES.map(|(figure, symbol, keys)| tool_button(plane, Tool::Outline(figure), symbol, keys[0])));
    let additions = || &ADDITIONS[if PlaneScene::read(|scene| scene.mesh.triangles.is_empty()) { 0 } else { 3 }..];
    let is_adding = create_selector(move || plane.tool.get().adds());
    let hole = icon_button(Icon::HOLE, "tool.hole", move || choose_tool(plane, additions()[0].0))
        .pressed(move || is_adding.get());
    let snap = icon_button(Icon::SNAP, "tool.snap", move || plane.snap.set(!plane.snap.get()))
        .pressed(move || plane.snap.get());
    let fit = icon_button(Icon::FIT, "tool.fit", || app().edit_view(|view| view.window = None));
    let select =
        when(move || !plane.is_locked.get(), move || tool_button(plane, Tool::Select, Icon::SELECT, "tool.select"));
    let lock = move || {
        let lock = icon_button(LOCK, "tool.lock", move || set_lock(plane, !plane.is_locked.get()));
        lock.pressed(move || plane.is_locked.get()).into()
    };
    let drawing = group("tools", (when(|| app().presenting.get(), lock), select, figures, hole, snap, fit));

    // A field that the selected question asks for is offered along with the usual ones. While something is being
    // added to the domain, the choice of what takes their place.
    let field = keyed(
        move || (!is_adding.get()).then(|| plane.asked.get().filter(|asked| !FIELDS.contains(asked))),
        move |extra| {
            let Some(extra) = extra else { return View::new() };
            let fields: Vec<_> = FIELDS.into_iter().chain(extra).map(|field| (field, field.key())).collect();
            foldable(choice("shown.field", &fields, move || plane.field.get(), move |field| plane.choose_field(field)))
        },
    );
    let addition = keyed(
        move || is_adding.get().then(additions),
        move |additions| {
            let Some(additions) = additions else { return View::new() };
            let is_in_hand = move |tool: &Tool| discriminant(tool) == discriminant(&plane.tool.get());
            let in_hand = move || additions.iter().map(|own| own.0).find(is_in_hand).unwrap_or(Tool::Select);
            foldable(choice("tool.addition", additions, in_hand, move |tool| choose_tool(plane, tool)))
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
        levels
            .pressed(move || view(|view| !view.hide_level_lines) && plane.field.get().has_level_lines())
            .enabled(move || plane.field.get().has_level_lines()),
        surface,
    );
    let mut toolbar = div().class("toolbar");
    let size = dom::size_of(&dom::element(&mut toolbar));
    let is_short_of_room = move || {
        let has_extra_field = plane.asked.get().is_some_and(|asked| !FIELDS.contains(&asked));
        let extra = if is_adding.get() { 7.0 } else { 3.5 * f64::from(has_extra_field) };
        let needed = WIDTH + extra + 1.7 * f64::from(app().presenting.get());
        size.get()[0] < 16.0 * dom::type_scale() * needed
    };
    toolbar
        .attr("data-folded", move || is_short_of_room().to_string())
        .attr("data-locked", move || plane.is_locked.get().to_string())
        .children((drawing, field, addition, group("tools", showing)))
        .into()
}

/// Where the toolbar is narrow, the style sheet shows only the chosen option of `choice`. Pressing it unfolds the rest.
fn foldable(choice: View) -> View {
    let is_open = create_signal(false);
    dom::intercept("pointerdown", move |event: Event| {
        _ = (!dom::is_on(&event, ".foldable *")).then(|| is_open.set(false))
    });
    // A shortcut presses an option while it is hidden.
    let toggle = move |event: MouseEvent| is_open.set(event.is_trusted() && !is_open.get());
    div()
        .class("foldable")
        .attr("data-open", move || is_open.get().to_string())
        .on(on::click, toggle)
        .children(choice)
        .into()
}

/// The buttons for the shape of a hole or a region.
pub fn figures(plane: Plane) -> View {
    keyed(
        move || matches!(plane.tool.get(), Tool::Region(_)),
        move |is_region| {
            let shapes = FIGURES.map(|(figure, symbol, [_, hole, region])| match is_region {
                true => tool_button(plane, Tool::Region(figure), symbol, region),
                false => tool_button(plane, Tool::Hole(figure), symbol, hole),
            });
            let bar = div().class("tools selected").attr("role", "group").attr("aria-label", || t("outline.shape"));
            bar.children(Vec::from(shapes)).into()
        },
    )
}

/// The messages that are shown over the picture.
pub fn notices(plane: Plane) -> View {
    let unlock = move || button("tool.unlock", move || set_lock(plane, false)).class("link");
    let locked = when(move || plane.has_met_lock.get(), move || group("row notice", (say("tool.locked"), unlock())));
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
    group("notices", (failure_of(plane.solved), stale, singular, preview, locked))
}
