//! Boxes for typing the exact coordinates of vertices and circles.

use common::contour::ShapeId;
use common::scene::{Course, PlaneScene, Shape, tidy};

use crate::plane::tools::{vertex_count, vertex_of};
use crate::prelude::*;
use crate::widgets::*;

/// A longer polygon is listed a page at a time.
const PAGE: usize = 20;

/// The ends of typed curves are left out, since their formulas place them.
pub fn of_shape(id: ShapeId) -> View {
    let asked = create_signal(1);
    let free = move || {
        let chain = PlaneScene::read(|scene| scene.chain(id))?;
        Some((0..chain.vertices.len()).filter(|&vertex| !chain.is_fixed(vertex)).collect::<Vec<_>>())
    };
    keyed(free, move |free| {
        let Some(free) = free else {
            return (labelled("outline.centre", vertex(id, 0)), labelled("outline.radius", radius(id))).into();
        };
        let pages = free.len().div_ceil(PAGE).max(1) as u32;
        let page = move || asked.get().min(pages);
        let pager = (pages > 1).then(|| {
            labelled("outline.page", count_field("outline.page", [1, pages], page, move |page| asked.set(page)))
        });
        let rows = keyed(page, move |page| {
            let shown = free.iter().skip((page as usize - 1) * PAGE).take(PAGE);
            shown.map(|&vertex| vertex_row(id, vertex)).collect::<Vec<_>>().into()
        });
        (pager, rows).into()
    })
}

pub fn vertex(id: ShapeId, vertex: usize) -> View {
    point_field(
        move || PlaneScene::read(|scene| vertex_of(scene, id, vertex)).unwrap_or_default(),
        move |step, to| PlaneScene::edit_live(step, |scene| scene.move_vertex(id, vertex, to)),
    )
}

pub fn radius(id: ShapeId) -> View {
    let get = move || {
        PlaneScene::read(|scene| if let Some(Shape::Circle(circle)) = scene.shape(id) { circle.radius } else { 0.0 })
    };
    number_field("outline.radius", get, move |radius| {
        PlaneScene::edit_live("radius", |scene| scene.set_radius(id, radius))
    })
}

pub fn vertex_row(id: ShapeId, number: usize) -> View {
    let chain = move || PlaneScene::read(|scene| scene.chain(id));
    // The middle of the side after the vertex, if that can be split.
    let middle = move || {
        let chain = chain()?;
        (!matches!(chain.courses.get(number)?, Course::Typed(_))).then(|| chain.middle(number).map(tidy))
    };
    let insert = icon_button(Icon::PLUS, "outline.insert-vertex", move || {
        middle().into_iter().for_each(|middle| PlaneScene::edit(|scene| scene.insert_vertex(id, number, middle)))
    });
    let remove = icon_button(Icon::DELETE, "outline.remove-vertex", move || {
        PlaneScene::edit(|scene| scene.remove_vertex(id, number))
    });
    let buttons = (
        insert.enabled(move || middle().is_some()),
        remove.enabled(move || chain().is_some_and(|chain| chain.can_lose(number))),
    );
    group("row vertex", (span().class("index").children(number + 1), vertex(id, number), buttons))
}

pub fn is_circle(id: ShapeId) -> bool {
    PlaneScene::read(|scene| vertex_count(scene, id)) == 0
}
