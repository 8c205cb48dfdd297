//! The controls for the mesh of an interval: the number of cells, refining and coarsening.

use common::scene::{IntervalScene, limits};

use super::answers::Answers;
use crate::prelude::*;
use crate::widgets::*;

pub fn cells(answers: Answers) -> View {
    let count = || IntervalScene::read(IntervalScene::cell_count);
    let set = |cells: f64| IntervalScene::edit_live("cells", |scene| scene.set_cells(cells));
    let step = |symbol, key, change: fn(&mut common::scene::IntervalScene)| {
        bare_button(key, move || IntervalScene::edit(change)).class("button").children((icon(symbol), say(key)))
    };
    let can_refine = move || {
        answers.refusal.with(|refusal| !refusal.as_ref().is_some_and(|refusal| refusal.field.starts_with("mesh")))
    };
    let coarsen = step(Icon::MINUS, "meshing.coarsen", IntervalScene::coarsen).enabled(move || count() > 1.0);
    let refine = step(Icon::PLUS, "meshing.refine", |scene| scene.mesh.refine += 1).enabled(can_refine);
    let equalise = when(
        || IntervalScene::read(|scene| !scene.mesh.points.is_empty()),
        move || {
            button("line.equal-cells", move || IntervalScene::edit(|scene| scene.set_cells(scene.cell_count())))
                .class("link")
                .into()
        },
    );
    (
        count_slider("line.cells", [64, limits::UNKNOWNS as u32], count, set),
        group("row even", (coarsen, refine)),
        equalise,
    )
        .into()
}
