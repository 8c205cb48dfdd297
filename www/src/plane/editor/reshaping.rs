//! Selecting and dragging what the domain already has.

use common::contour::ShapeId;
use common::geometry::{distance, sub};
use common::scene::{Course, PlaneScene};

use super::{Editor, attracted};
use crate::plane::event::{Phase, PictureEvent};
use crate::plane::outline;
use crate::plane::state::Plane;
use crate::plane::tools::{Target, vertex_count, vertex_of};
use crate::prelude::*;

impl Editor {
    pub(super) fn select(&self, touch: PictureEvent) -> bool {
        let (plane, target) = (self.plane, self.plane.target_at(touch));
        let grip = target.filter(|&target| plane.can_drag(target));
        if plane.is_locked.get() {
            _ = (touch.phase == Phase::Press).then(|| plane.has_met_lock.set(grip.is_some()));
            // Claimed, so that a try at a corner does not pan the picture either.
            return grip.is_some();
        }
        match (touch.phase, target) {
            (Phase::Press, _) => {
                self.begin(grip.map(|target| (target, touch.at)));
                return grip.is_some();
            }
            (Phase::Drag, _) => self.drag(touch),
            (Phase::Release, _) => self.release(),
            (Phase::Cancel, _) => _ = self.end(),
            (Phase::Click, _) => click(plane, target, touch),
            (Phase::DoubleClick, Some(Target::Side(id, Some(side)))) if grip.is_some() => {
                PlaneScene::edit(|scene| scene.insert_vertex(id, side, touch.snapped()));
                plane.selection.set(Some(Target::Vertex(id, side + 1)));
            }
            (Phase::DoubleClick, Some(Target::Vertex(id, vertex))) => {
                PlaneScene::edit(|scene| scene.remove_vertex(id, vertex));
                plane.selection.set(None);
            }
            (Phase::DoubleClick, _) => return false,
        }
        true
    }

    fn drag(&self, touch: PictureEvent) {
        let Some((target, from)) = self.held.get() else { return };
        let shapes = if matches!(target, Target::Source(_)) { Rc::default() } else { self.plane.shapes.get_clone() };
        self.change(touch, |scene| {
            let to = match target.shape() {
                Some(ShapeId::Outer | ShapeId::Hole(_)) => touch.snapped(),
                own => attracted(scene, &shapes, touch, |other| other.shape() != own),
            };
            match target {
                Target::Vertex(id, vertex) => scene.move_vertex(id, vertex, to),
                Target::Side(id, Some(side)) if is_arc(scene, id, side) => {
                    scene.set_course(id, side, Course::Through(to))
                }
                Target::Side(id, Some(side)) => scene.insert_vertex(id, side, to),
                Target::Side(id, None) => {
                    let centre = vertex_of(scene, id, 0).unwrap_or(from);
                    scene.set_radius(id, touch.round(distance(centre, touch.at)).max(touch.step));
                }
                Target::Shape(id) => scene.move_shape(id, sub(touch.at, from).map(|length| touch.round(length))),
                Target::Source(index) => scene.sources.get_mut(index).into_iter().for_each(|source| source.at = to),
            }
        });
    }

    fn release(&self) {
        let (true, Some((target, _))) = (self.end(), self.held.take()) else { return };
        self.plane.selection.set(Some(match target {
            Target::Side(id, Some(side)) if !is_arc(&self.before.borrow(), id, side) => Target::Vertex(id, side + 1),
            Target::Side(id, None) => Target::Vertex(id, 0),
            target => target,
        }));
        if let Target::Shape(id @ ShapeId::Hole(_)) = target {
            self.plane.part.set(Some(id.name()));
        }
    }
}

fn is_arc(scene: &PlaneScene, id: ShapeId, side: usize) -> bool {
    scene.chain(id).is_some_and(|chain| matches!(chain.courses.get(side), Some(Course::Through(_))))
}

/// Selects what was clicked, and brings its condition, its material or its strength into view.
pub(super) fn click(plane: Plane, target: Option<Target>, touch: PictureEvent) {
    plane.selection.set(target);
    let is_circle = |id| PlaneScene::read(|scene| vertex_count(scene, id)) == 0;
    let (part, region) = match target {
        // A small circle is all handle, so a click on its centre is also one on the shape.
        Some(Target::Vertex(id, _)) if id == ShapeId::Outer || !is_circle(id) => return,
        Some(Target::Source(_)) => (None, None),
        Some(Target::Vertex(id, _) | Target::Side(id, _) | Target::Shape(id)) if matches!(id, ShapeId::Region(_)) => {
            (None, Some(id.name()))
        }
        // One straight piece of a slit is the slit.
        Some(Target::Side(id @ ShapeId::Slit(_), _)) if PlaneScene::read(|scene| vertex_count(scene, id)) == 2 => {
            (Some(id.name()), None)
        }
        Some(Target::Side(id, side)) => (Some(id.part_name(side)), None),
        Some(Target::Vertex(id, _) | Target::Shape(id)) => (Some(id.name()), None),
        None => match outline::listed_part_at(plane, touch) {
            None => (None, outline::listed_region_at(plane, touch.at)),
            part => (part, None),
        },
    };
    plane.pick(part, region);
}
