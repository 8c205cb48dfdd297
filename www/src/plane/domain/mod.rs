//! The section in which the domain's shapes are typed, and from which more can be added.

mod coordinates;
mod selected;
mod side;

use common::contour::ShapeId;
use common::scene::{Domain, PlaneScene, Shape};

use super::editor::{choose_tool, remove};
use super::state::Plane;
use super::toolbar::ADDITIONS;
use super::tools::Target;
use crate::prelude::*;
use crate::subject::describe;
use crate::widgets::*;
pub use selected::selected;

/// The most shapes that the menu lists. Another is chosen by clicking on it.
const LISTED: usize = 100;

pub fn domain(plane: Plane) -> View {
    let open = fold_state::<PlaneScene>(
        |scene| matches!(scene.shape(ShapeId::Outer), Some(Shape::Sides(sides)) if sides.len() == 1),
    );
    plane.opens_for("outline.side", open);
    // The shape and the side on show follow the selection, and stay when it is dropped.
    let (asked, side) = (create_signal(ShapeId::Outer), create_signal(0));
    let show = move |id: ShapeId, number: Option<usize>| {
        asked.set(id);
        number.into_iter().for_each(|number| side.set(number));
    };
    create_effect(move || {
        let Some(target) = plane.selection.get() else { return };
        let number = if let Target::Side(_, number) = target { number } else { None };
        dom::soon(move || target.shape().filter(|_| asked.is_alive()).into_iter().for_each(|id| show(id, number)));
    });
    on_show_fault(move || {
        plane
            .refusal
            .get_clone()
            .and_then(|refusal| side_at(&refusal.field))
            .into_iter()
            .for_each(|(id, side)| show(id, side))
    });

    problem_fold("outline.title", open, &["domain"], plane.refusal, move || {
        let ids =
            create_selector(|| PlaneScene::read(|scene| scene.domain.iter().flat_map(Domain::ids).collect::<Vec<_>>()));
        let chosen = create_selector(move || {
            let (asked, ids) = (asked.get(), ids.get_clone());
            ids.iter().copied().find(|&id| id == asked).or(ids.first().copied())
        });
        let entries = move || {
            let (chosen, ids) = (chosen.get(), ids.get_clone().into_iter().enumerate());
            let listed = ids.filter(|&(place, id)| place < LISTED || Some(id) == chosen);
            listed.map(|(_, id)| Entry::new(id.name(), describe(&id.name()))).collect()
        };
        let picker = move || {
            let choose = move |name: String| ShapeId::of_part(&name).into_iter().for_each(|(id, _)| show(id, Some(0)));
            menu("outline.shape", entries, move || chosen.get().map(ShapeId::name).unwrap_or_default(), choose)
        };
        let shape = keyed(
            move || chosen.get(),
            move |id| id.map_or_else(|| note("meshing.listed"), |id| shape(plane, id, side)),
        );
        (when(move || ids.with(Vec::len) > 1, picker), shape, additions(plane), super::mesh::grading_switch(plane))
            .into()
    })
}

fn shape(plane: Plane, id: ShapeId, side: Signal<usize>) -> View {
    let sides = (!matches!(id, ShapeId::Slit(_))).then(|| side::editor(plane, id, side));
    let remove =
        (id != ShapeId::Outer).then(|| View::from(button(removal(id), move || remove(plane, Target::Shape(id)))));
    (coordinates::of_shape(id), sides, remove).into()
}

/// The message key of the button that deletes a shape.
fn removal(id: ShapeId) -> &'static str {
    match id {
        ShapeId::Region(_) => "outline.remove-region",
        ShapeId::Slit(_) => "outline.remove-slit",
        _ => "outline.remove-hole",
    }
}

/// The shape and the side that a path such as `domain.holes.0.sides.2.curve.1` is in.
fn side_at(path: &str) -> Option<(ShapeId, Option<usize>)> {
    let id =
        PlaneScene::read(|scene| scene.domain.as_ref()?.ids().find(|id| crate::subject::is_within(path, &id.field())))?;
    Some((id, path.split_once(".sides.").and_then(|(_, rest)| rest.split('.').next()?.parse().ok())))
}

/// Buttons that take up the tools which add to the domain.
fn additions(plane: Plane) -> View {
    let buttons = ADDITIONS.map(|(tool, key)| {
        let is_possible =
            move || tool == super::tools::Tool::Source || PlaneScene::read(|scene| scene.domain.is_some());
        let take = move || {
            choose_tool(plane, tool);
            dom::find(".picture").iter().for_each(|picture| crate::scroll::reveal(picture));
        };
        View::from(
            bare_button("outline.add", take)
                .class("button")
                .enabled(is_possible)
                .children((icon(Icon::PLUS), say(key))),
        )
    });
    group("pairs", Vec::from(buttons))
}
