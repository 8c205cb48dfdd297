//! The line under the picture: what the pointer can do now, and the buttons of the tool or of the selection.

use common::scene::PlaneScene;

use super::editor::close_polygon;
use super::errors::is_in_doubt;
use super::state::Plane;
use super::tools::{Figure, Tool};
use super::{domain, toolbar};
use crate::prelude::*;
use crate::scroll;
use crate::widgets::*;

/// `question` gives the id of the question on show.
pub fn hint(plane: Plane, question: fn() -> &'static str) -> View {
    let hole_shapes = when(move || matches!(plane.tool.get(), Tool::Hole(_)), move || toolbar::hole_shapes(plane));
    let close = when(
        move || plane.sketch.with(Vec::len) >= 3,
        move || button("tool.close", move || close_polygon(plane)).class("button primary").into(),
    );
    let words = span().class("for-pointer").attr("data-control", "hint.words");
    let words = words.children(say_live(move || Some(advice(plane, question()))));
    let keys = span().class("for-keyboard").id("stage-keys").children(say("hint.keyboard"));
    let is_drawing = move || plane.tool.get() != Tool::Select;
    let onward = keyed(move || (!is_drawing()).then(|| (is_in_doubt(plane), question())), way_to_results);
    div()
        .class("hint")
        .attr("data-drawing", move || is_drawing().to_string())
        .children((hole_shapes, domain::selected(plane), words, keys, close, onward))
        .into()
}

fn advice(plane: Plane, question: &str) -> Message {
    app().appearance.track();
    let is_touch =
        dom::window().match_media("(pointer: coarse)").is_ok_and(|query| query.is_some_and(|query| query.matches()));
    let key = match plane.tool.get() {
        Tool::Outline(Figure::Polygon) | Tool::Hole(Figure::Polygon) => "hint.polygon".into(),
        Tool::Outline(Figure::Rectangle) | Tool::Hole(Figure::Rectangle) => "hint.rectangle".into(),
        Tool::Outline(Figure::Circle) | Tool::Hole(Figure::Circle) => "hint.circle".into(),
        Tool::Select if plane.brush.get() => "hint.brush".into(),
        Tool::Select if view(|view| view.surface.is_some()) => "hint.surface".into(),
        Tool::Select if question != "errors" => format!("hint.question.{question}"),
        Tool::Select if PlaneScene::read(|scene| scene.domain.is_none()) => "hint.listed".into(),
        Tool::Select if PlaneScene::read(|scene| scene.vertex_count(0) == 0) => "hint.start-on-disc".into(),
        Tool::Select if !app().can_undo() => "hint.start".into(),
        Tool::Select if is_touch => "hint.select-by-touch".into(),
        Tool::Select => "hint.select".into(),
    };
    let zoom = match (is_touch, scroll::page_scrolls()) {
        (true, _) => msg!("hint.zoom-by-touch"),
        (false, true) => msg!("hint.zoom-with-key"),
        (false, false) => msg!("hint.zoom"),
    };
    let [click, drag] = if is_touch { ["hint.tap", "hint.hold-and-drag"] } else { ["hint.click", "hint.drag"] };
    msg!(key, zoom = zoom, click = msg!(click), drag = msg!(drag))
}

/// On a narrow screen the results are far below the picture. This leads to their warnings, or to the question's answer.
fn way_to_results(state: Option<(bool, &'static str)>) -> View {
    let go = |selector| move || dom::find(selector).iter().for_each(|target| scroll::reveal(target));
    match state {
        Some((true, _)) => {
            button("hint.see-warning", go("[data-control='errors.verdicts']")).class("button onward warned").into()
        }
        Some((_, "errors")) | None => View::new(),
        Some(_) => button("hint.see-answer", go(".questions")).class("button onward").into(),
    }
}
