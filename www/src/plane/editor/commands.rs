//! What keys and buttons do to the selection.

use common::geometry::{Point, add};
use common::scene::{Course, PlaneScene, tidy};

use crate::plane::state::Plane;
use crate::plane::tools::{Target, handles};
use crate::prelude::*;

/// Handles the Delete key: removes the last vertex of the polygon being drawn, or else what is selected.
pub fn delete(plane: Plane) {
    if !app().sketch.undo() {
        plane.selection.get().into_iter().for_each(|target| remove(plane, target));
    }
}

/// A shape that cannot spare a vertex goes as a whole, unless it is the outline. A side goes only with its slit.
pub fn remove(plane: Plane, target: Target) {
    let mut scene = PlaneScene::read(PlaneScene::clone);
    match target {
        Target::Vertex(id, vertex) if scene.chain(id).is_some_and(|chain| chain.can_lose(vertex)) => {
            scene.remove_vertex(id, vertex)
        }
        Target::Vertex(id, _) | Target::Shape(id) | Target::Side(id @ common::contour::ShapeId::Slit(_), _) => {
            scene.remove_shape(id)
        }
        Target::Source(index) if index < scene.sources.len() => _ = scene.sources.remove(index),
        _ => {}
    }
    if PlaneScene::read(|old| *old != scene) {
        batch(|| {
            plane.selection.set(None);
            PlaneScene::edit(|old| *old = scene);
        });
    }
}

/// Moves the selection by `by`. Returns whether there was anything to move.
pub fn nudge(plane: Plane, by: Point) -> bool {
    let Some(target) = plane.selection.get() else { return false };
    let handle = PlaneScene::read(handles).into_iter().find(|handle| handle.0 == target);
    let to = handle.map(|(_, from)| add(from, by).map(tidy));
    PlaneScene::edit_live("nudge", |scene| match (target, to) {
        (Target::Shape(id), _) => scene.move_shape(id, by),
        (Target::Vertex(id, vertex), Some(to)) => scene.move_vertex(id, vertex, to),
        (Target::Side(id, Some(side)), Some(to)) => scene.set_course(id, side, Course::Through(to)),
        (Target::Source(index), Some(to)) => scene.sources[index].at = to,
        _ => {}
    });
    to.is_some() || matches!(target, Target::Shape(_))
}

/// Selects the handle after the selected one, or before it.
pub fn select_next(plane: Plane, forwards: bool) {
    if plane.is_locked.get() {
        return plane.has_met_lock.set(true);
    }
    let all = PlaneScene::read(handles);
    let now = all.iter().position(|handle| Some(handle.0) == plane.selection.get());
    let next = now.map_or(0, |now| (now + if forwards { 1 } else { all.len() - 1 }) % all.len());
    app().end_undo_step();
    plane.selection.set(all.get(next).map(|handle| handle.0));
}
