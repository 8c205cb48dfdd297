//! The marks that the domain editor draws: the boundary by kind of condition, its handles, the shape being drawn, and
//! the places where the scene is invalid.

use common::geometry::{Point, Shape, distance, nearest_on_segment};
use common::message::Place;
use common::picture::OutlinePart;
use common::scene::PlaneScene;
use common::scene::edit::part_name;

use super::event::PictureEvent;
use super::marks::{Mark, Pen, Tone};
use super::state::Plane;
use super::tools::{Figure, Selection, Tool, vertex_of};
use crate::prelude::*;
use crate::widgets::*;

/// More handles than this would hide the outline.
const HANDLES: usize = 200;

/// Adds the editor's marks to the picture.
pub fn attach(plane: Plane) {
    let parts = create_memo(move || match PlaneScene::read(|scene| scene.mesh.triangles.is_empty()) {
        true => PlaneScene::read(parts_of_domain),
        false => plane.solved.read(|solved| solved.outline.clone()).unwrap_or_default(),
    });
    let still = create_memo(move || {
        let mut marks = parts.with(|parts| boundary(plane, parts));
        marks.extend(handles(plane));
        marks.extend(fault(plane));
        marks
    });
    plane.layer(move || still.get_clone().into_iter().chain(sketch(plane)).collect());
}

fn closed(mut points: Vec<Point>) -> Vec<Point> {
    points.extend(points.first().copied());
    points
}

fn parts_of_domain(scene: &PlaneScene) -> Vec<OutlinePart> {
    let mut parts = Vec::new();
    for (index, shape) in scene.domain.iter().flat_map(|domain| domain.shapes()).enumerate() {
        let name = part_name(index, None);
        match shape {
            Shape::Circle(_) => parts.push(OutlinePart { names: vec![name], paths: vec![closed(shape.outline())] }),
            Shape::Polygon(points) => {
                parts.extend(closed(points.clone()).windows(2).enumerate().map(|(side, ends)| OutlinePart {
                    names: vec![name.clone(), part_name(index, Some(side))],
                    paths: vec![ends.to_vec()],
                }))
            }
        }
    }
    parts
}

fn boundary(plane: Plane, parts: &[OutlinePart]) -> Vec<Mark> {
    let selected = plane.part.get_clone();
    let (mut halo, mut by_kind) = (Vec::new(), [const { Vec::new() }; 3]);
    for part in parts {
        by_kind[ConditionKind::of(&PlaneScene::read(|scene| scene.condition_on(&part.names).1)) as usize]
            .extend(part.paths.clone());
        if selected.as_ref().is_some_and(|name| part.names.contains(name)) {
            halo.extend(part.paths.clone());
        }
    }
    [Mark::Lines(halo, Pen::new(Tone::Accent, 12.0).faint())].into_iter().chain(Mark::boundary(by_kind)).collect()
}

fn handles(plane: Plane) -> Vec<Mark> {
    if plane.tool.get() != Tool::Select || plane.is_locked.get() {
        return Vec::new();
    }
    PlaneScene::read(|scene| {
        let mut marks = Vec::new();
        for shape in scene.domain.iter().flat_map(|domain| domain.shapes()) {
            match shape {
                Shape::Polygon(points) => marks.extend(points.iter().map(|&point| Mark::Handle(point, 5.0, Tone::Ink))),
                Shape::Circle(circle) => marks.push(Mark::Handle(circle.center, 3.0, Tone::Ink)),
            }
        }
        marks.truncate(if marks.len() > HANDLES { 0 } else { HANDLES });
        if let Some(Selection::Vertex(shape, vertex)) = plane.selection.get() {
            marks.extend(vertex_of(scene, shape, vertex).map(|point| Mark::Dot(point, 6.5, Tone::Accent)));
        }
        marks
    })
}

/// Marks the places where the scene is invalid. The domain is checked here as well as in the worker, so that crossing
/// sides show at once during a drag.
fn fault(plane: Plane) -> Vec<Mark> {
    let own = PlaneScene::read(|scene| scene.domain.as_ref()?.check().err());
    let refusal = own.or_else(|| plane.refusal.get_clone().filter(|refusal| !refusal.field.starts_with("domain")));
    let Some(Place::Plane { points, paths }) = refusal.and_then(|refusal| refusal.place).map(|place| *place) else {
        return Vec::new();
    };
    let lines = [
        Mark::Lines(paths.clone(), Pen::new(Tone::Danger, 12.0).faint()),
        Mark::Lines(paths, Pen::new(Tone::Danger, 3.0)),
    ];
    lines.into_iter().chain(points.into_iter().map(|point| Mark::Ring(point, 13.0, Tone::Danger))).collect()
}

fn sketch(plane: Plane) -> Vec<Mark> {
    let (Tool::Outline(figure) | Tool::Hole(figure)) = plane.tool.get() else { return Vec::new() };
    let (sketch, pointer) = (plane.sketch.get_clone(), plane.pointer.get());
    let path = match (figure, sketch.first().copied().zip(pointer)) {
        (Figure::Polygon, _) => sketch.iter().copied().chain(pointer).collect(),
        (_, Some((from, to))) => {
            figure.spanned(from, to, |length| length).map(|shape| closed(shape.outline())).unwrap_or_default()
        }
        _ => Vec::new(),
    };
    let mut marks = vec![
        Mark::Fill(vec![path.clone()], Pen::new(Tone::Accent, 0.0).faint()),
        Mark::Lines(vec![path.clone()], Pen::new(Tone::Paper, 5.0)),
        Mark::Lines(vec![path], Pen::new(Tone::Accent, 2.5)),
    ];
    marks.extend(
        sketch.iter().enumerate().map(|(i, &point)| Mark::Handle(point, if i == 0 { 7.0 } else { 4.5 }, Tone::Accent)),
    );
    marks.extend(pointer.map(|point| Mark::Dot(point, 4.0, Tone::Accent)));
    marks
}

/// The most specific name of the boundary part under the pointer, for a mesh that is given as a list of triangles.
pub fn listed_part_at(plane: Plane, touch: PictureEvent) -> Option<String> {
    let is_near = |ends: &[Point]| distance(touch.at, nearest_on_segment(touch.at, ends[0], ends[1])) <= touch.reach;
    let is_touched = |part: &&OutlinePart| part.paths.iter().any(|path| path.windows(2).any(is_near));
    plane.solved.read(|solved| solved.outline.iter().find(is_touched)?.names.last().cloned())?
}
