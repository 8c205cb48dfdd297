//! Keeps the selection on the same vertex, hole or side while edits and Undo renumber them.

use common::scene::{Renumbering, Scene};

use super::state::Plane;
use super::tools::Selection;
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
    if is_same_mesh && before.domain == after.domain {
        return;
    }
    let renumbering = Renumbering::between(before.domain.as_ref(), after.domain.as_ref());
    let selection = plane.selection.get().filter(|_| is_same_mesh).and_then(|selection| match selection {
        Selection::Vertex(shape, vertex) => {
            renumbering.vertex(shape, vertex).map(|(shape, vertex)| Selection::Vertex(shape, vertex))
        }
        Selection::Hole(hole) => renumbering.shape(hole).map(Selection::Hole),
    });
    set_in_effect(plane.selection, selection);
    set_in_effect(plane.part, plane.part.get_clone().filter(|_| is_same_mesh).and_then(|part| renumbering.part(&part)));
}

/// Changes the value at once, so that it cannot overwrite a selection made after the edit, and tells its readers later.
fn set_in_effect<T: PartialEq>(signal: Signal<T>, value: T) {
    if signal.with(|old| *old != value) {
        signal.set_silent(value);
        dom::soon(move || _ = signal.is_alive().then(|| signal.update(|_| ())));
    }
}
