//! The marks that the domain editor draws: the boundary by kind of condition, regions, sources, handles, the shape being
//! drawn, and the places where the scene is invalid.

use common::contour::{Contour, ShapeId};
use common::geometry::{Point, distance, nearest_on_segment};
use common::message::{Place, Refusal};
use common::picture::OutlinePart;
use common::scene::{Parameters, PlaneScene};

use super::event::PictureEvent;
use super::marks::{Mark, Pen, Tone};
use super::state::Plane;
use super::tools::{Figure, Target, Tool, handles, vertex_count};
use crate::prelude::*;

/// More handles than this would hide the outline.
const HANDLES: usize = 200;

/// Adds the editor's marks to the picture.
pub fn attach(plane: Plane) {
    let parts = create_memo(move || parts(plane));
    // The domain is checked here as well as in the worker, so that crossing sides show at once during a drag.
    let invalid =
        create_memo(move || plane.geometry.with(|(domain, parameters)| domain.as_ref()?.checked(parameters).err()));
    let still = create_memo(move || {
        let mut marks = regions(plane);
        marks.extend(parts.with(|parts| boundary(plane, parts)));
        marks.extend(PlaneScene::read(|scene| Mark::sources(scene).collect::<Vec<_>>()));
        marks.extend(grips(plane));
        marks.extend(fault(plane, invalid.get_clone()));
        marks
    });
    plane.layer(move || still.get_clone().into_iter().chain(sketch(plane)).collect());
}

/// The sides of the boundary as they are drawn, then the curves that only the mesh knows.
pub fn parts(plane: Plane) -> Vec<OutlinePart> {
    let mut parts: Vec<OutlinePart> = Vec::new();
    let shapes = plane.shapes.get_clone();
    for (id, contour) in shapes.iter().filter(|(id, _)| !matches!(id, ShapeId::Region(_))) {
        // A typed curve with corners is several sides of one number.
        parts.extend(contour.sides.chunk_by(|a, b| a.number == b.number).map(|sides| OutlinePart {
            names: id.names(sides[0].number),
            paths: sides.iter().map(|side| side.path()).collect(),
            is_inner: false,
        }));
    }
    let is_listed = PlaneScene::read(|scene| !scene.mesh.triangles.is_empty());
    let of_mesh = plane.solved.read(|solved| solved.outline.clone()).unwrap_or_default();
    parts
        .into_iter()
        .filter(|_| !is_listed)
        .chain(of_mesh.into_iter().filter(|part| is_listed || part.is_inner))
        .collect()
}

fn halo(paths: Vec<Vec<Point>>) -> Mark {
    Mark::Lines(paths, Pen::new(Tone::Accent, 12.0).faint())
}

fn boundary(plane: Plane, parts: &[OutlinePart]) -> Vec<Mark> {
    let selected = plane.part.get_clone();
    let is_selected = |part: &&OutlinePart| selected.as_ref().is_some_and(|name| part.names.contains(name));
    let halo = halo(parts.iter().filter(is_selected).flat_map(|part| part.paths.clone()).collect());
    [halo].into_iter().chain(PlaneScene::read(|scene| Mark::boundary(scene, parts))).collect()
}

/// Each region as it was drawn, also where it sticks out of the domain, and the one whose material is on show.
fn regions(plane: Plane) -> Vec<Mark> {
    let shapes = plane.shapes.get_clone();
    let drawn = || shapes.iter().filter(|(id, _)| matches!(id, ShapeId::Region(_)));
    let whole =
        Mark::Lines(drawn().map(|(_, own)| own.path()).collect(), Pen::new(Tone::Muted, 1.0).dashed([4.0, 4.0]));
    let of_mesh = |name: &String| {
        let own = |region: &&common::picture::RegionOutline| region.names.contains(name);
        plane.solved.read(|solved| solved.regions.iter().filter(own).flat_map(|region| region.loops.clone()).collect())
    };
    let chosen = plane.region.get_clone().and_then(|name| match drawn().find(|(id, _)| id.name() == name) {
        Some((_, contour)) => Some(vec![contour.path()]),
        None => of_mesh(&name),
    });
    let tinted = chosen
        .map(|loops| [Mark::Fill(loops.clone(), Pen { opacity: 0.2, ..Pen::new(Tone::Paper, 0.0) }), halo(loops)]);
    [whole].into_iter().chain(tinted.into_iter().flatten()).collect()
}

fn grips(plane: Plane) -> Vec<Mark> {
    if plane.tool.get() != Tool::Select || plane.is_locked.get() {
        return Vec::new();
    }
    PlaneScene::read(|scene| {
        let handles = handles(scene);
        let mark = |&(target, at): &(Target, Point)| match target {
            _ if Some(target) == plane.selection.get() => Some(Mark::Dot(at, 6.5, Tone::Accent)),
            _ if handles.len() > HANDLES => None,
            Target::Vertex(id, 0) if vertex_count(scene, id) == 0 => Some(Mark::Handle(at, 3.0, Tone::Ink)),
            Target::Vertex(..) => Some(Mark::Handle(at, 5.0, Tone::Ink)),
            Target::Side(..) => Some(Mark::Handle(at, 4.0, Tone::Accent)),
            _ => None,
        };
        // The selected one is drawn last, and keeps its handle for a finger to take.
        let selected = handles.iter().filter(|handle| Some(handle.0) == plane.selection.get());
        let grip = selected.map(|handle| Mark::Handle(handle.1, 4.0, Tone::Accent));
        grip.chain(handles.iter().filter_map(mark)).collect()
    })
}

/// Marks the places where the scene is invalid.
fn fault(plane: Plane, own: Option<Refusal>) -> Vec<Mark> {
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
    let tool = plane.tool.get();
    if tool == Tool::Select {
        return Vec::new();
    }
    let (sketch, pointer) = (plane.sketch.get_clone(), plane.pointer.get());
    let path = match (tool.figure(), sketch.first().copied().zip(pointer)) {
        (Some(figure @ (Figure::Rectangle | Figure::Circle)), ends) => {
            let shape = ends.and_then(|(from, to)| figure.spanned(from, to, |length| length));
            let contour = shape.and_then(|shape| shape.contour(ShapeId::Outer, &Parameters::new(), 0.0).ok());
            contour.as_ref().map(Contour::path).unwrap_or_default()
        }
        _ => sketch.iter().copied().chain(pointer).collect(),
    };
    let inside = tool.figure().map(|_| Mark::Fill(vec![path.clone()], Pen::new(Tone::Accent, 0.0).faint()));
    let mut marks: Vec<Mark> = inside.into_iter().chain(Mark::outlined(vec![path], Tone::Accent, 2.5)).collect();
    marks.extend(
        sketch.iter().enumerate().map(|(i, &point)| Mark::Handle(point, if i == 0 { 7.0 } else { 4.5 }, Tone::Accent)),
    );
    marks.extend(pointer.map(|point| Mark::Dot(point, 4.0, Tone::Accent)));
    marks
}

/// The most specific name of the curve under the pointer, for a mesh that is given as a list of triangles.
pub fn listed_part_at(plane: Plane, touch: PictureEvent) -> Option<String> {
    let is_near = |ends: &[Point]| distance(touch.at, nearest_on_segment(touch.at, ends[0], ends[1])) <= touch.reach;
    let is_touched = |part: &&OutlinePart| part.paths.iter().any(|path| path.windows(2).any(is_near));
    let is_listed = PlaneScene::read(|scene| !scene.mesh.triangles.is_empty());
    plane
        .solved
        .read(|solved| solved.outline.iter().filter(is_touched).find_map(|part| part.names.last().cloned()))?
        .filter(|_| is_listed)
}

pub fn listed_region_at(plane: Plane, at: Point) -> Option<String> {
    plane.solved.read(|solved| solved.regions.iter().find(|region| region.contains(at))?.names.last().cloned())?
}
