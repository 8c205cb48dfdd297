//! Keeps the selection on the same vertex, side, shape or source while edits and Undo renumber them.

use common::contour::ShapeId;
use common::scene::{Renumbering, Scene};

use super::state::Plane;
use super::tools::Target;
use crate::prelude::*;

pub fn attach(plane: Plane) {
    let mut last = app().scene.get_clone_untracked();
    create_effect(move || {
        let before = std::mem::replace(&mut last, app().scene.get_clone());
        untrack(|| follow(plane, &before, &last));
    });
}

fn follow(plane: Plane, before: &Scene, after: &Scene) {
    let (Some(before), Some(after)) = (before.as_plane(), after.as_plane()) else { return };
    let is_same_mesh = before.mesh.triangles == after.mesh.triangles;
    let has_same_sources = before.sources.len() == after.sources.len();
    if is_same_mesh && has_same_sources && before.domain == after.domain {
        return;
    }
    let renumbering = Renumbering::between(before, after);
    let selection = plane.selection.get().filter(|_| is_same_mesh).and_then(|target| match target {
        Target::Vertex(id, vertex) => renumbering.vertex(id, vertex).map(|(id, vertex)| Target::Vertex(id, vertex)),
        Target::Side(id, side) => renumbering
            .part(&id.part_name(side))
            .and_then(|name| ShapeId::of_part(&name))
            .map(|(id, side)| Target::Side(id, side)),
        Target::Shape(id) => renumbering.shape(id).map(Target::Shape),
        Target::Source(_) => has_same_sources.then_some(target),
    });
    set_in_effect(plane.selection, selection);
    for name in [plane.part, plane.region] {
        set_in_effect(name, name.get_clone().filter(|_| is_same_mesh).and_then(|name| renumbering.part(&name)));
    }
}

/// Changes the value at once, so that it cannot overwrite a selection made after the edit, and tells its readers later.
fn set_in_effect<T: PartialEq>(signal: Signal<T>, value: T) {
    if signal.with(|old| *old != value) {
        signal.set_silent(value);
        dom::soon(move || _ = signal.is_alive().then(|| signal.update(|_| ())));
    }
}
