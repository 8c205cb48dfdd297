//! The number of cells.

use super::Bench;
use crate::labs::interval::edit;
use crate::web::page::prelude::*;

pub fn cells(bench: Bench) -> View {
    let count = || scene(edit::cell_count);
    let set = |cells: f64| app().edit_live("cells", |scene| edit::set_cells(scene, cells));
    let step = |symbol, key, change: fn(&mut crate::scene::Scene)| {
        bare_button(key, move || app().edit(change)).class("button").children((icon(symbol), say(key)))
    };
    let can_refine = move || {
        bench.refusal.with(|refusal| !refusal.as_ref().is_some_and(|refusal| refusal.field.starts_with("mesh")))
    };
    let coarsen = step(Icon::MINUS, "meshing.coarsen", edit::coarsen).enabled(move || count() > 1.0);
    let refine = step(Icon::PLUS, "meshing.refine", |scene| scene.mesh.refine += 1).enabled(can_refine);
    let equalise = when(
        || scene(|scene| !scene.mesh.points.is_empty()),
        move || {
            button("line.equal-cells", move || app().edit(|scene| edit::set_cells(scene, edit::cell_count(scene))))
                .class("link")
                .into()
        },
    );
    (slider("line.cells", || Track::Linear(1.0, 64.0, 1.0), count, set), group("row even", (coarsen, refine)), equalise)
        .into()
}
