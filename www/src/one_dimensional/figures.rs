//! The main figures of a 1D lab. The first chart may have drag handles.

use common::figure::{HandleKind, Svg};
use common::geometry::Point;
use common::scene::{IntervalScene, ResidualsScene};

use super::answers::Answers;
use crate::prelude::*;
use crate::widgets::*;

/// The main figures, in the middle of the page.
pub fn main(answers: Answers) -> View {
    let figure = move |index: usize| answers.sheet(|sheet| sheet.figures.get(index).cloned())?;
    let shape = move || answers.sheet(|sheet| (chart_places(sheet), sheet.handle_kind)).unwrap_or_default();
    let figures = keyed(shape, move |(kinds, handle_kind)| {
        let handles = |index| handle_kind.filter(|_| index == 0).map(|handle_kind| handles(answers, handle_kind));
        let slots = kinds
            .into_iter()
            .enumerate()
            .map(|(i, is_chart)| figure_slot(is_chart, Rc::new(move || figure(i)), handles(i)));
        slots.collect::<Vec<_>>().into()
    });
    let grid = div()
        .class("sheet fading")
        .attr("data-control", "line.sheet")
        .attr("data-stale", move || answers.main.stale.get().to_string())
        .attr("data-columns", move || answers.sheet(|sheet| sheet.columns).unwrap_or(1).to_string())
        .children(figures);
    div().class("sheet-frame").attr("tabindex", "0").children(grid).into()
}

/// The main figures as one picture, in the columns of their sheet.
pub fn sheet_as_svg() -> Option<Svg> {
    let columns = dom::control("line.sheet")?.get_attribute("data-columns")?.parse().ok()?;
    Some(Shown::within(".sheet")).filter(|all| !all.is_empty()).map(|all| Shown::to_svg(&all, columns))
}

fn handles(answers: Answers, handle_kind: HandleKind) -> Handles {
    let points = move || answers.sheet(|sheet| sheet.handles.clone()).unwrap_or_default();
    let label = match handle_kind {
        HandleKind::Vertices => "line.handle.node",
        HandleKind::NodalValues => "line.handle.value",
        HandleKind::Stencil => "line.handle.stencil",
        HandleKind::Collocation => "residuals.handle.point",
    };
    let moved = move |index: usize, to: Point| match handle_kind {
        HandleKind::Vertices => IntervalScene::edit_live(label, |scene| scene.move_vertex(index + 1, to[0])),
        HandleKind::NodalValues => {
            let rest = answers.sheet(|sheet| sheet.rest.get(index).copied()).flatten();
            IntervalScene::edit_live(label, |scene| rest.into_iter().for_each(|rest| scene.nudge_value(rest, to[1])));
        }
        HandleKind::Stencil => IntervalScene::edit_live(label, |scene| scene.move_stencil(index, to[0])),
        HandleKind::Collocation => ResidualsScene::edit_live(label, |scene| scene.move_point(index, to[0])),
    };
    let is_sideways = handle_kind != HandleKind::NodalValues;
    let fixed_count =
        Handles { label, is_sideways, points: Rc::new(points), moved: Rc::new(moved), added: None, removed: None };
    match handle_kind {
        HandleKind::Vertices => Handles {
            added: Some(Rc::new(|[x, _]| IntervalScene::edit(|scene| scene.add_vertex(x)))),
            removed: Some(Rc::new(|index| IntervalScene::edit(|scene| scene.remove_vertex(index + 1)))),
            ..fixed_count
        },
        HandleKind::Collocation => Handles {
            added: Some(Rc::new(|[x, _]| ResidualsScene::edit(|scene| scene.add_point(x)))),
            removed: Some(Rc::new(|index| ResidualsScene::edit(|scene| scene.remove_point(index)))),
            ..fixed_count
        },
        HandleKind::NodalValues | HandleKind::Stencil => fixed_count,
    }
}
