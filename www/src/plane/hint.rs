//! The line under the picture: what the pointer can do now, and the buttons of the tool or of the selection.

use common::contour::ShapeId;
use common::scene::PlaneScene;

use super::editor::{finish_sketch, is_sketch_enough};
use super::errors::is_in_doubt;
use super::state::Plane;
use super::tools::{Figure, Tool, vertex_count};
use super::{domain, toolbar};
use crate::prelude::*;
use crate::scroll;
use crate::widgets::*;

/// `question` gives the id of the question on show.
pub fn hint(plane: Plane, question: fn() -> &'static str) -> View {
    let has_figures = move || plane.tool.get().adds() && plane.tool.get().figure().is_some();
    let figures = when(has_figures, move || toolbar::figures(plane));
    let close = keyed(
        move || {
            is_sketch_enough(plane).then(|| if plane.tool.get() == Tool::Slit { "tool.finish" } else { "tool.close" })
        },
        move |key| key.map(|key| View::from(button(key, move || finish_sketch(plane)).class("button primary"))).into(),
    );
    let words = span().class("for-pointer").attr("data-control", "hint.words");
    let words = words.children(say_live(move || Some(advice(plane, question()))));
    let keys = span().class("for-keyboard").id("stage-keys").children(say("hint.keyboard"));
    let is_drawing = move || plane.tool.get() != Tool::Select;
    let onward = keyed(move || (!is_drawing()).then(|| (is_in_doubt(plane), question())), way_to_results);
    div()
        .class("hint")
        .attr("data-drawing", move || is_drawing().to_string())
        .children((figures, domain::selected(plane), words, keys, close, onward))
        .into()
}

fn advice(plane: Plane, question: &str) -> Message {
    app().appearance.track();
    let is_touch =
        dom::window().match_media("(pointer: coarse)").is_ok_and(|query| query.is_some_and(|query| query.matches()));
    let key = match plane.tool.get() {
        Tool::Outline(figure) | Tool::Hole(figure) | Tool::Region(figure) => match figure {
            Figure::Polygon => "hint.polygon".into(),
            Figure::Rectangle => "hint.rectangle".into(),
            Figure::Circle => "hint.circle".into(),
        },
        Tool::Slit => "hint.slit".into(),
        Tool::Source => "hint.source".into(),
        Tool::Select if plane.brush.get() => "hint.brush".into(),
        Tool::Select if view(|view| view.surface.is_some()) => "hint.surface".into(),
        Tool::Select if question != "errors" => format!("hint.question.{question}"),
        Tool::Select if PlaneScene::read(|scene| !scene.mesh.regions.is_empty()) => "hint.regions".into(),
        Tool::Select if PlaneScene::read(|scene| scene.domain.is_none()) => "hint.listed".into(),
        Tool::Select if PlaneScene::read(|scene| !scene.sources.is_empty()) => "hint.sources".into(),
        Tool::Select if PlaneScene::read(|scene| scene.shape(ShapeId::Region(0)).is_some()) => "hint.regions".into(),
        Tool::Select if PlaneScene::read(|scene| vertex_count(scene, ShapeId::Outer) <= 1) => {
            "hint.start-on-disc".into()
        }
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
