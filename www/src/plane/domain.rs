//! Boxes for typing the exact coordinates of the domain's vertices and holes.

use common::geometry::{Shape, lerp};
use common::scene::edit::part_name;
use common::scene::{PlaneScene, tidy};

use super::editor::remove_hole;
use super::state::Plane;
use super::tools::{Selection, vertex_of};
use crate::prelude::*;
use crate::subject::describe;
use crate::widgets::*;

/// A longer polygon is listed a page at a time.
const PAGE: usize = 20;

pub fn domain(plane: Plane) -> View {
    fold("outline.title", create_signal(false), move || {
        let count = || PlaneScene::read(|scene| scene.domain.as_ref().map_or(0, |domain| domain.holes.len() + 1));
        let asked = create_signal(0);
        let chosen = create_selector(move || asked.get().min(count().max(1) - 1));
        let entries = move || {
            (0..count()).map(|shape| Entry::new(shape.to_string(), describe(&part_name(shape, None)))).collect()
        };
        let picker = when(
            move || count() > 1,
            move || {
                menu(
                    "outline.shape",
                    entries,
                    move || chosen.get().to_string(),
                    move |shape| asked.set(shape.parse().unwrap_or(0)),
                )
            },
        );
        let shape = keyed(
            move || (count() > 0).then(|| chosen.get()),
            move |shape| match shape {
                Some(shape) => (
                    shape_rows(shape),
                    (shape > 0).then(|| View::from(button("outline.remove-hole", move || remove_hole(plane, shape)))),
                )
                    .into(),
                None => note("meshing.listed"),
            },
        );
        (picker, shape).into()
    })
}

fn shape_rows(shape: usize) -> View {
    let asked = create_signal(1);
    keyed(
        move || PlaneScene::read(|scene| scene.vertex_count(shape)),
        move |count| {
            if count == 0 {
                return (labelled("outline.centre", coordinates(shape, 0)), labelled("outline.radius", radius(shape)))
                    .into();
            }
            let pages = count.div_ceil(PAGE) as u32;
            let page = move || asked.get().min(pages);
            let pager = (pages > 1).then(|| {
                labelled("outline.page", count_field("outline.page", [1, pages], page, move |page| asked.set(page)))
            });
            let rows = keyed(page, move |page| {
                (0..count)
                    .skip((page as usize - 1) * PAGE)
                    .take(PAGE)
                    .map(|vertex| vertex_row(shape, vertex))
                    .collect::<Vec<_>>()
                    .into()
            });
            (pager, rows).into()
        },
    )
}

fn coordinates(shape: usize, vertex: usize) -> View {
    let point = move || PlaneScene::read(|scene| vertex_of(scene, shape, vertex)).unwrap_or_default();
    let along = |axis: usize, key| {
        let set = move |value| {
            let to = [0, 1].map(|i| if i == axis { value } else { point()[i] });
            PlaneScene::edit_live(key, |scene| scene.move_vertex(shape, vertex, to));
        };
        number_field(key, move || point()[axis], set)
    };
    group("row coordinates", (along(0, "symbol.x"), along(1, "symbol.y")))
}

fn radius(shape: usize) -> View {
    let get = move || {
        PlaneScene::read(|scene| if let Some(Shape::Circle(circle)) = scene.shape(shape) { circle.radius } else { 0.0 })
    };
    number_field("outline.radius", get, move |radius| {
        PlaneScene::edit_live("radius", |scene| scene.set_radius(shape, radius))
    })
}

fn vertex_row(shape: usize, vertex: usize) -> View {
    let count = move || PlaneScene::read(|scene| scene.vertex_count(shape));
    let insert = move || {
        let end = |vertex: usize| {
            PlaneScene::read(|scene| vertex_of(scene, shape, vertex % count().max(1))).unwrap_or_default()
        };
        let middle = lerp(end(vertex), end(vertex + 1), 0.5).map(tidy);
        PlaneScene::edit(|scene| scene.insert_vertex(shape, vertex, middle));
    };
    let remove = icon_button(Icon::DELETE, "outline.remove-vertex", move || {
        PlaneScene::edit(|scene| scene.remove_vertex(shape, vertex))
    });
    let number = span().class("index").children(vertex + 1);
    group(
        "row vertex",
        (
            number,
            coordinates(shape, vertex),
            icon_button(Icon::PLUS, "outline.insert-vertex", insert),
            remove.enabled(move || count() > 3),
        ),
    )
}

/// The coordinate boxes of the selected vertex or hole, shown over the picture.
pub fn selected(plane: Plane) -> View {
    let subject = move || match plane.selection.get()? {
        Selection::Vertex(shape, vertex) => PlaneScene::read(|scene| {
            vertex_of(scene, shape, vertex).map(|_| (shape, Some(vertex), scene.vertex_count(shape) == 0))
        }),
        Selection::Hole(shape) => {
            PlaneScene::read(|scene| scene.shape(shape).map(|_| (shape, None, scene.vertex_count(shape) == 0)))
        }
    };
    keyed(subject, move |subject| {
        let remove = move |hole| {
            (hole > 0)
                .then(|| View::from(icon_button(Icon::DELETE, "outline.remove-hole", move || remove_hole(plane, hole))))
        };
        let content = match subject {
            None => return View::new(),
            Some((shape, _, true)) => {
                (say("outline.centre"), coordinates(shape, 0), say("outline.radius"), radius(shape), remove(shape))
                    .into()
            }
            Some((shape, Some(vertex), _)) => (say("outline.vertex"), vertex_row(shape, vertex)).into(),
            Some((shape, None, _)) => View::from((say(describe(&part_name(shape, None))), remove(shape))),
        };
        div().class("row selected").attr("data-control", "outline.selected").children(content).into()
    })
}
