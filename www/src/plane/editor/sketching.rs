//! Drawing something new: an outline, a hole, a region, a slit or a point source.

use common::contour::ShapeId;
use common::geometry::{Point, distance};
use common::scene::{PlaneScene, PointSource, Shape};

use super::{Editor, aim, choose_tool};
use crate::plane::event::{Phase, PictureEvent};
use crate::plane::state::Plane;
use crate::plane::tools::{Figure, Target, Tool};
use crate::prelude::*;
use crate::scroll;

impl Editor {
    pub(super) fn draw(&self, touch: PictureEvent) -> bool {
        let is_click = matches!(touch.phase, Phase::Click | Phase::DoubleClick);
        let (plane, is_begun) = (self.plane, self.plane.sketch.with(|sketch| !sketch.is_empty()));
        match (plane.tool.get(), plane.tool.get().figure()) {
            (Tool::Source, _) if is_click => drop_source(plane, aim(plane, touch)),
            (Tool::Slit, _) | (_, Some(Figure::Polygon)) if is_click => add_vertex(plane, touch),
            (Tool::Slit, _) if touch.phase == Phase::Press && is_begun => return false,
            (tool, _) if tool.is_dragged_out() => self.span(touch),
            _ => return false,
        }
        true
    }

    /// A rectangle or a circle is dragged out, or given by two clicks. A straight slit is dragged out too.
    fn span(&self, touch: PictureEvent) {
        let (plane, tool) = (self.plane, self.plane.tool.get());
        let anchor = plane.sketch.with(|sketch| sketch.first().copied());
        // The shape that is being drawn is in the scene already, and must not attract its own end.
        let shapes = plane.shapes.get_clone();
        let is_older = |target: Target| target.shape().is_some_and(|id| self.before.borrow().shape(id).is_some());
        let to = match tool {
            Tool::Region(_) | Tool::Slit if anchor.is_some() => {
                super::attracted(&self.before.borrow(), &shapes, touch, is_older)
            }
            _ => aim(plane, touch),
        };
        let shape = anchor.and_then(|from| match tool.figure() {
            Some(figure) => figure.spanned(from, to, |length| touch.round(length)),
            None => (from != to).then(|| Shape::Polygon(vec![from, to])),
        });
        match (touch.phase, shape) {
            (Phase::Press, _) => {
                self.begin(None);
                self.has_set_anchor.set(anchor.is_none());
                if anchor.is_none() {
                    app().sketch.push(to);
                }
            }
            (Phase::Cancel, _) => {
                self.end();
                _ = self.has_set_anchor.get().then(|| app().sketch.clear());
            }
            (Phase::Drag, Some(shape)) => self.change(touch, |scene| place(scene, tool, shape)),
            (Phase::Release, shape) => {
                if let Some(shape) = shape {
                    self.change(touch, |scene| place(scene, tool, shape));
                }
                if self.end() {
                    put_down(plane);
                }
            }
            _ => {}
        }
    }
}

/// A click on the first vertex closes a polygon, and a second click on the last ends a polygon or a slit.
fn add_vertex(plane: Plane, touch: PictureEvent) {
    let (sketch, at) = (plane.sketch.get_clone(), aim(plane, touch));
    let gap = |point: Option<&Point>| match point {
        Some(&point) if point == at => 0.0,
        point => point.map_or(f64::INFINITY, |&point| distance(point, touch.at)),
    };
    let (to_first, to_last) = (gap(sketch.first()), gap(sketch.last()));
    let closes = plane.tool.get() != Tool::Slit && sketch.len() >= 3 && to_first <= touch.reach.min(to_last);
    match to_last <= 0.25 * touch.reach {
        // A finger cannot aim so well, and would end the shape by mistake.
        true if touch.is_finger => {}
        false if !closes => app().sketch.push(at),
        _ if is_sketch_enough(plane) => {
            app().edit_view(|view| view.window = Some(touch.window));
            finish_sketch(plane);
        }
        _ => {}
    }
}

fn drop_source(plane: Plane, at: Point) {
    PlaneScene::edit(|scene| scene.sources.push(PointSource { at, strength: "1".into() }));
    put_down(plane);
}

fn place(scene: &mut PlaneScene, tool: Tool, shape: Shape) {
    match kind_of(tool) {
        Some(kind) => _ = scene.add_shape(kind, shape),
        None => scene.set_outline(shape),
    }
}

fn kind_of(tool: Tool) -> Option<ShapeId> {
    match tool {
        Tool::Hole(_) => Some(ShapeId::Hole(0)),
        Tool::Region(_) => Some(ShapeId::Region(0)),
        Tool::Slit => Some(ShapeId::Slit(0)),
        _ => None,
    }
}

/// Puts the tool down, and shows the data that the new region, slit or source is waiting for.
fn put_down(plane: Plane) {
    let tool = plane.tool.get();
    choose_tool(plane, Tool::Select);
    // Where the page scrolls, showing those would take the new shape out of sight.
    if scroll::page_scrolls() {
        return;
    }
    let newest = PlaneScene::read(|scene| {
        let kind = kind_of(tool)?;
        Some(kind.with_index(scene.domain.as_ref()?.count_like(kind).checked_sub(1)?).name())
    });
    match tool {
        Tool::Region(_) => plane.pick(None, newest),
        Tool::Slit => plane.pick(newest, None),
        Tool::Source => {
            plane.selection.set(PlaneScene::read(|scene| scene.sources.len().checked_sub(1)).map(Target::Source));
            plane.pick(None, None);
        }
        _ => {}
    }
}

pub fn is_sketch_enough(plane: Plane) -> bool {
    plane.sketch.with(Vec::len) >= plane.tool.get().least_vertices()
}

/// Ends the polygon or the slit that is being drawn, and puts it into the scene.
pub fn finish_sketch(plane: Plane) {
    let vertices = Shape::Polygon(plane.sketch.get_clone());
    PlaneScene::edit(|scene| place(scene, plane.tool.get(), vertices));
    put_down(plane);
}
