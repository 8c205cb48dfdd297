//! Drawing and reshaping the domain on the picture.

mod commands;
mod reshaping;
mod sketching;

use std::cell::{Cell, RefCell};

use common::contour::ShapeId;
use common::geometry::Point;
use common::scene::{PlaneScene, tidy};

use super::event::PictureEvent;
use super::outline;
use super::state::Plane;
use super::tools::{Target, Tool, handles, nearest, on_sides};
use crate::prelude::*;
use crate::widgets::on_escape;
pub use commands::{delete, nudge, remove, select_next};
pub use sketching::{finish_sketch, is_sketch_enough};

struct Editor {
    plane: Plane,
    /// The scene when the drag began. Each pointer move is applied to a fresh copy of it.
    before: RefCell<PlaneScene>,
    held: Cell<Option<(Target, Point)>>,
    dragged: Cell<bool>,
    /// Whether the present press gave a shape its first point.
    has_set_anchor: Cell<bool>,
}

/// Makes the domain editable on the picture, and draws its outline.
pub fn attach(plane: Plane) {
    let (before, held, dragged, has_set_anchor) = Default::default();
    let editor = Editor { plane, before, held, dragged, has_set_anchor };
    plane
        .gesture(move |touch| if plane.tool.get() == Tool::Select { editor.select(touch) } else { editor.draw(touch) });
    outline::attach(plane);
    on_cleanup(|| dom::soon(|| app().sketch.clear()));
    create_effect(move || {
        app().opened.track();
        let presenting = app().presenting.get();
        dom::soon(move || _ = plane.tool.is_alive().then(|| set_lock(plane, presenting)));
    });
    on_escape(move || {
        let holds_something = plane.tool.get() != Tool::Select
            || plane.brush.get()
            || plane.selection.get().is_some()
            || plane.part.with(Option::is_some)
            || plane.region.with(Option::is_some);
        choose_tool(plane, Tool::Select);
        holds_something
    });
}

pub fn set_lock(plane: Plane, is_locked: bool) {
    choose_tool(plane, Tool::Select);
    plane.is_locked.set(is_locked);
}

pub fn choose_tool(plane: Plane, tool: Tool) {
    batch(|| {
        plane.tool.set(tool);
        plane.brush.set(false);
        plane.has_met_lock.set(false);
        app().sketch.clear();
        plane.selection.set(None);
        plane.part.set(None);
        plane.region.set(None);
        if tool != Tool::Select {
            plane.is_locked.set(false);
            app().edit_view(|view| view.surface = None);
        }
    });
}

/// Where the tool in hand would put a point.
pub fn aim(plane: Plane, touch: PictureEvent) -> Point {
    let shapes = plane.shapes.get_clone();
    PlaneScene::read(|scene| match plane.tool.get() {
        Tool::Select => touch.at,
        Tool::Outline(_) | Tool::Hole(_) => touch.snapped(),
        Tool::Source => attracted(scene, &[], touch, |_| true),
        Tool::Region(_) | Tool::Slit => attracted(scene, &shapes, touch, |_| true),
    })
}

/// The touched point, or a vertex or a point of a side that is near it and `counts`. A slit or a region that is meant
/// to reach the boundary must not stop a hair short of it.
fn attracted(
    scene: &PlaneScene,
    shapes: &[(ShapeId, common::contour::Contour)],
    touch: PictureEvent,
    counts: impl Fn(Target) -> bool,
) -> Point {
    let vertices =
        handles(scene).into_iter().filter(|&(target, _)| matches!(target, Target::Vertex(..)) && counts(target));
    let sides = on_sides(shapes, touch.snapped()).filter(|&(target, _)| counts(target));
    let on_side = || nearest(sides, touch.snapped(), 0.7 * touch.reach).map(|(_, point)| point.map(tidy));
    nearest(vertices, touch.at, 0.7 * touch.reach).map(|(_, vertex)| vertex).or_else(on_side).unwrap_or(touch.snapped())
}

impl Editor {
    fn begin(&self, held: Option<(Target, Point)>) {
        self.before.replace(PlaneScene::read(PlaneScene::clone));
        self.held.set(held);
    }

    /// Applies one pointer move of a drag to the scene.
    fn change(&self, touch: PictureEvent, change: impl FnOnce(&mut PlaneScene)) {
        batch(|| {
            if !self.dragged.replace(true) {
                app().end_undo_step();
                self.plane.begin_preview();
                self.plane.selection.set(None);
                app().edit_view(|view| view.window = Some(touch.window));
            }
            PlaneScene::edit_live("drag", |scene| {
                *scene = PlaneScene::clone(&self.before.borrow());
                change(scene);
            });
        });
    }

    /// Returns whether there was a drag.
    fn end(&self) -> bool {
        app().end_undo_step();
        self.plane.end_preview();
        self.dragged.take()
    }
}
