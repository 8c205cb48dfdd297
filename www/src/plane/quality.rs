//! Mesh quality: the shape of the triangles, and how distorting them affects the error and the condition number.

use std::cell::RefCell;

use common::contour::Contour;
use common::figure::Cell;
use common::geometry::{Point, triangle};
use common::picture::DraggableMesh;
use common::report::MeshQuality;
use common::scene::{Field, MovedVertex, PlaneScene, round_to};

use super::event::{Phase, PictureEvent};
use super::experiments::conditioning::condition_number;
use super::marks::{Mark, Tone};
use super::state::Plane;
use super::tools::Tool;
use crate::prelude::*;
use crate::widgets::*;

/// More handles than this would hide the mesh. Its nodes can still be dragged.
const HANDLES: usize = 150;

pub fn question(plane: Plane) -> View {
    plane.show_field(|| Some(Field::Shape));
    plane.study_with_picture(|study| study.quality = true);
    let quality = create_selector(move || plane.report(|report| report.quality.clone()).flatten());
    plane.layer(move || quality.with(|quality| quality.iter().flat_map(worst_triangle).collect()));
    drag_nodes(plane);

    let measure = |key, read: fn(&MeshQuality) -> Cell| {
        fact(key, move || quality.with(|quality| quality.as_ref().map_or(Cell::Empty, read)))
    };
    let facts = (
        measure("quality.regularity", |quality| Cell::number(quality.regularity)),
        measure("quality.quasi-uniformity", |quality| Cell::number(quality.quasi_uniformity)),
        measure("quality.max-angle", |quality| Cell::Fixed(quality.max_angle, 1)),
        condition_number(plane, "quality.condition"),
    );
    let histogram = chart(move || quality.with(|quality| quality.as_ref().map(MeshQuality::chart)));
    let hint = say_live(move || {
        quality.get_clone()?;
        Some(Message::new(match with_draggable_mesh(plane, |mesh| mesh.inner.len()) {
            None => "quality.too-fine",
            Some(0) => "quality.no-nodes",
            Some(_) => "quality.drag",
        }))
    });
    let spoil = keyed(
        || PlaneScene::read(cell_aspect).is_some(),
        |is_grid| {
            if is_grid {
                aspect_ratio_slider()
            } else {
                button("quality.try-grid", || app().open_example_for_experiment("squashed")).into()
            }
        },
    );
    (
        group("facts", facts),
        fading(plane.solved, group("short-chart", histogram)),
        spoil,
        html::p().class("note").children(hint),
    )
        .into()
}

/// The triangle with its inscribed circle, whose diameter is ρ_K.
fn worst_triangle(quality: &MeshQuality) -> Vec<Mark> {
    let circle = Contour::circle(triangle::inscribed_circle(quality.worst)).path();
    let [a, b, c] = quality.worst;
    Mark::outlined(vec![vec![a, b, c, a], circle], Tone::Warm, 1.5).into()
}

fn with_draggable_mesh<T>(plane: Plane, read: impl FnOnce(&DraggableMesh) -> T) -> Option<T> {
    plane.solved.read(|solved| solved.overlay.draggable_mesh.as_ref().map(read))?
}

fn drag_nodes(plane: Plane) {
    // The mesh when the drag began, which limits how far the node can move.
    let held = RefCell::new(None);
    plane.gesture(move |touch: PictureEvent| {
        match (touch.phase, held.take()) {
            (Phase::Press, _) if !touch.is_on_a_handle() => {
                let node = |mesh: &DraggableMesh| Some((mesh.node_near(touch.at, touch.reach)?, mesh.clone()));
                app().end_undo_step();
                held.replace(with_draggable_mesh(plane, node).flatten());
            }
            (Phase::Drag, Some((vertex, mesh))) => {
                PlaneScene::edit_live("node", |scene| move_node(scene, vertex, mesh.pulled(vertex, touch.snapped())));
                held.replace(Some((vertex, mesh)));
            }
            (Phase::Release | Phase::Cancel, _) => app().end_undo_step(),
            _ => {}
        }
        held.borrow().is_some()
    });
    plane.layer(move || {
        let handles = |mesh: &DraggableMesh| {
            let all = mesh.inner.iter().filter(|_| mesh.inner.len() <= HANDLES);
            let near = plane.pointer.get().and_then(|p| mesh.node_near(p, 0.015 * mesh.diameter));
            let near = near.map(|vertex| Mark::Handle(mesh.point(vertex), 6.0, Tone::Accent));
            all.map(|&vertex| Mark::Handle(mesh.point(vertex), 3.0, Tone::Ink)).chain(near).collect()
        };
        with_draggable_mesh(plane, handles).filter(|_| plane.tool.get() == Tool::Select).unwrap_or_default()
    });
}

fn move_node(scene: &mut PlaneScene, vertex: u32, to: Point) {
    scene.mesh.moved.retain(|moved| moved.vertex != vertex);
    scene.mesh.moved.push(MovedVertex { vertex, to });
}

/// The width of a grid's cells over their height.
fn cell_aspect(scene: &PlaneScene) -> Option<f64> {
    let ([nx, ny], [width, height]) = (scene.mesh.grid?.map(f64::from), scene.contours()?.bounds().size());
    Some(width / nx / (height / ny)).filter(|aspect| aspect.is_normal())
}

/// A slider that adds rows to the grid and keeps its columns, so that the cells flatten while h barely changes.
fn aspect_ratio_slider() -> View {
    let set = |aspect: f64| {
        PlaneScene::edit_live("squash", |scene| {
            let (Some(now), Some([nx, ny])) = (cell_aspect(scene), scene.mesh.grid) else { return };
            scene.mesh.grid = Some([nx, (f64::from(ny) * aspect / now).round().clamp(1.0, 1e6) as u32]);
            scene.mesh.moved.clear();
        });
    };
    let stagger = |stagger| {
        PlaneScene::edit(|scene| {
            scene.mesh.stagger = stagger;
            scene.mesh.moved.clear();
        });
    };
    let aspect = || round_to(PlaneScene::read(cell_aspect).unwrap_or(1.0), 3);
    (
        slider("quality.squash", || SliderScale::Logarithmic(1.0, 100.0), aspect, set),
        switch("quality.stagger", || PlaneScene::read(|scene| scene.mesh.stagger), stagger),
    )
        .into()
}
