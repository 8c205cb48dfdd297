//! Drawing and reshaping the domain.

use std::cell::{Cell, RefCell};

use common::geometry::{Point, Shape, add, distance, sub};
use common::scene::edit::part_name;
use common::scene::{PlaneScene, tidy};

use super::event::{Phase, PictureEvent};
use super::outline;
use super::state::Plane;
use super::tools::{Figure, Selection, Target, Tool, target_at, vertex_of};
use crate::prelude::*;
use crate::widgets::on_escape;

struct Editor {
    plane: Plane,
    /// The scene when the drag began. Each pointer move is applied to a fresh copy of it.
    before: RefCell<PlaneScene>,
    held: Cell<Option<(Target, Point)>>,
    dragged: Cell<bool>,
    /// Whether the present press gave a rectangle or a circle its first point.
    has_set_anchor: Cell<bool>,
}

/// Makes the domain editable on the picture, and draws its outline.
pub fn attach(plane: Plane) {
    let editor = Editor {
        plane,
        before: RefCell::default(),
        held: Cell::default(),
        dragged: Cell::default(),
        has_set_anchor: Cell::default(),
    };
    plane.gesture(move |touch| match plane.tool.get() {
        Tool::Select => editor.select(touch),
        Tool::Outline(Figure::Polygon) | Tool::Hole(Figure::Polygon) => editor.click_out_polygon(touch),
        Tool::Outline(figure) | Tool::Hole(figure) => editor.span(figure, touch),
    });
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
            || plane.part.with(Option::is_some);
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
        if tool != Tool::Select {
            plane.is_locked.set(false);
            app().edit_view(|view| view.surface = None);
        }
    });
}

impl Editor {
    fn select(&self, touch: PictureEvent) -> bool {
        let plane = self.plane;
        let target = PlaneScene::read(|scene| target_at(scene, touch.at, touch.reach));
        if plane.is_locked.get() {
            _ = (touch.phase == Phase::Press).then(|| plane.has_met_lock.set(target.is_some()));
            // Claimed, so that a try at a corner does not pan the picture either.
            return target.is_some();
        }
        match (touch.phase, target) {
            (Phase::Press, _) => {
                self.before.replace(PlaneScene::read(PlaneScene::clone));
                self.held.set(target.map(|target| (target, touch.at)));
                return target.is_some();
            }
            (Phase::Drag, _) => self.drag(touch),
            (Phase::Release, _) => self.release(),
            (Phase::Cancel, _) => self.cancel(),
            (Phase::Click, _) => self.click(target, touch),
            (Phase::DoubleClick, Some(Target::Side(shape, side))) => {
                PlaneScene::edit(|scene| scene.insert_vertex(shape, side, touch.snapped()));
                plane.selection.set(Some(Selection::Vertex(shape, side + 1)));
            }
            (Phase::DoubleClick, Some(Target::Vertex(shape, vertex))) => {
                PlaneScene::edit(|scene| scene.remove_vertex(shape, vertex));
                plane.selection.set(None);
            }
            (Phase::DoubleClick, _) => return false,
        }
        true
    }

    fn click(&self, target: Option<Target>, touch: PictureEvent) {
        let plane = self.plane;
        let (selection, part) = match target {
            // A small circular hole is all handle, so a click on its centre is also one on the hole.
            Some(Target::Vertex(hole, 0)) if hole > 0 && PlaneScene::read(|scene| scene.vertex_count(hole)) == 0 => {
                (Some(Selection::Vertex(hole, 0)), Some(part_name(hole, None)))
            }
            Some(Target::Vertex(shape, vertex)) => return plane.selection.set(Some(Selection::Vertex(shape, vertex))),
            Some(Target::Side(shape, side)) => (None, Some(part_name(shape, Some(side)))),
            Some(Target::Rim(shape)) => (None, Some(part_name(shape, None))),
            Some(Target::Hole(hole)) => (Some(Selection::Hole(hole)), Some(part_name(hole, None))),
            None => (None, outline::listed_part_at(plane, touch)),
        };
        plane.selection.set(selection);
        match part {
            Some(part) => plane.pick_part(part),
            None => plane.part.set(None),
        }
    }

    fn drag(&self, touch: PictureEvent) {
        let Some((target, from)) = self.held.get() else { return };
        self.change(touch, |scene| match target {
            Target::Vertex(shape, vertex) => scene.move_vertex(shape, vertex, touch.snapped()),
            Target::Side(shape, side) => scene.insert_vertex(shape, side, touch.snapped()),
            Target::Hole(hole) => scene.move_shape(hole, sub(touch.at, from).map(|length| touch.round(length))),
            Target::Rim(shape) => {
                let centre = vertex_of(scene, shape, 0).unwrap_or(from);
                scene.set_radius(shape, touch.round(distance(centre, touch.at)).max(touch.step));
            }
        });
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

    fn release(&self) {
        app().end_undo_step();
        self.plane.end_preview();
        if let (true, Some((target, _))) = (self.dragged.take(), self.held.take()) {
            self.plane.selection.set(Some(match target {
                Target::Vertex(shape, vertex) => Selection::Vertex(shape, vertex),
                Target::Side(shape, side) => Selection::Vertex(shape, side + 1),
                Target::Rim(shape) => Selection::Vertex(shape, 0),
                Target::Hole(hole) => Selection::Hole(hole),
            }));
            if let Target::Hole(hole) = target {
                self.plane.part.set(Some(part_name(hole, None)));
            }
        }
    }

    fn cancel(&self) {
        self.held.set(None);
        self.release();
    }

    fn click_out_polygon(&self, touch: PictureEvent) -> bool {
        let sketch = self.plane.sketch.get_clone();
        let gap = |point: Option<&Point>| match point {
            Some(&point) if point == touch.snapped() => 0.0,
            point => point.map_or(f64::INFINITY, |&point| distance(point, touch.at)),
        };
        let (to_first, to_last) = (gap(sketch.first()), gap(sketch.last()));
        // A double click ends the polygon too. A finger cannot aim so well, and would end it by mistake.
        let is_repeated = to_last <= 0.25 * touch.reach;
        match touch.phase {
            Phase::Click | Phase::DoubleClick if is_repeated && touch.is_finger => {}
            Phase::Click | Phase::DoubleClick
                if is_repeated || (sketch.len() >= 3 && to_first <= touch.reach.min(to_last)) =>
            {
                if sketch.len() >= 3 {
                    app().edit_view(|view| view.window = Some(touch.window));
                    close_polygon(self.plane);
                }
            }
            Phase::Click | Phase::DoubleClick => app().sketch.push(touch.snapped()),
            _ => return false,
        }
        true
    }

    /// A rectangle or a circle is dragged out, or given by two clicks.
    fn span(&self, figure: Figure, touch: PictureEvent) -> bool {
        let plane = self.plane;
        let anchor = plane.sketch.with(|sketch| sketch.first().copied());
        let shape = anchor.and_then(|anchor| figure.spanned(anchor, touch.snapped(), |length| touch.round(length)));
        match (touch.phase, shape) {
            (Phase::Press, _) => {
                self.before.replace(PlaneScene::read(PlaneScene::clone));
                self.held.set(None);
                self.has_set_anchor.set(anchor.is_none());
                if anchor.is_none() {
                    app().sketch.push(touch.snapped());
                }
            }
            (Phase::Cancel, _) => {
                self.cancel();
                _ = self.has_set_anchor.get().then(|| app().sketch.clear());
            }
            (Phase::Drag, Some(shape)) => self.change(touch, |scene| place(scene, plane.tool.get(), shape)),
            (Phase::Release, shape) => {
                if let Some(shape) = shape {
                    self.change(touch, |scene| place(scene, plane.tool.get(), shape));
                }
                if self.dragged.get() {
                    self.release();
                    choose_tool(plane, Tool::Select);
                }
            }
            _ => {}
        }
        true
    }
}

fn place(scene: &mut PlaneScene, tool: Tool, shape: Shape) {
    match tool {
        Tool::Hole(_) => scene.add_hole(shape),
        _ => scene.set_outline(shape),
    }
}

/// Finishes the polygon that is being drawn, and makes it the outer boundary or a hole.
pub fn close_polygon(plane: Plane) {
    let polygon = Shape::Polygon(plane.sketch.get_clone());
    batch(|| {
        PlaneScene::edit(|scene| place(scene, plane.tool.get(), polygon));
        choose_tool(plane, Tool::Select);
    });
}

/// Handles the Delete key: removes the last vertex of the polygon being drawn, or else what is selected.
pub fn delete(plane: Plane) {
    if app().sketch.undo() {
        return;
    }
    match plane.selection.get() {
        Some(Selection::Vertex(shape, vertex)) if PlaneScene::read(|scene| scene.vertex_count(shape) > 3) => {
            plane.selection.set(None);
            PlaneScene::edit(|scene| scene.remove_vertex(shape, vertex));
        }
        Some(Selection::Vertex(hole, _) | Selection::Hole(hole)) if hole > 0 => remove_hole(plane, hole),
        _ => {}
    }
}

/// Moves the selection by `by`. Returns whether there was anything to move.
pub fn nudge(plane: Plane, by: Point) -> bool {
    match plane.selection.get() {
        Some(Selection::Vertex(shape, vertex)) => PlaneScene::edit_live("nudge", |scene| {
            vertex_of(scene, shape, vertex)
                .into_iter()
                .for_each(|from| scene.move_vertex(shape, vertex, add(from, by).map(tidy)));
        }),
        Some(Selection::Hole(hole)) => PlaneScene::edit_live("nudge", |scene| scene.move_shape(hole, by)),
        _ => return false,
    }
    true
}

/// Selects the vertex after the selected one, or before it, through all the shapes.
pub fn select_next(plane: Plane, forwards: bool) {
    if plane.is_locked.get() {
        return plane.has_met_lock.set(true);
    }
    let all: Vec<_> = PlaneScene::read(|scene| {
        let shapes = 0..scene.domain.as_ref().map_or(0, |domain| domain.holes.len() + 1);
        shapes
            .flat_map(|shape| (0..scene.vertex_count(shape).max(1)).map(move |vertex| Selection::Vertex(shape, vertex)))
            .collect()
    });
    let now = plane.selection.with(|selection| all.iter().position(|vertex| Some(vertex) == selection.as_ref()));
    let next = now.map_or(0, |now| (now + if forwards { 1 } else { all.len() - 1 }) % all.len());
    app().end_undo_step();
    plane.selection.set(all.get(next).copied());
}

pub fn remove_hole(plane: Plane, hole: usize) {
    batch(|| {
        plane.selection.set(None);
        PlaneScene::edit(|scene| scene.remove_hole(hole));
    });
}
