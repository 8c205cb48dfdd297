//! Arrows of the flux, and how much of it leaves through each part of the boundary.

use common::figure::{Cell, Table};
use common::report::Flux;

use super::marks::{Mark, Tone};
use super::state::Plane;
use crate::prelude::*;
use crate::subject::describe;
use crate::widgets::*;

const ROWS: usize = 8;

pub fn question(plane: Plane) -> View {
    plane.study_with_picture(|study| study.flux = true);
    plane.layer(move || {
        Vec::from_iter(plane.solved.read(|solved| Mark::Arrows(solved.overlay.arrows.clone(), Tone::Ink)))
    });

    let flux = create_selector(move || plane.report(|report| report.flux.clone()).flatten());
    let about = say_live(move || {
        let size = plane.solved.read(|solved| solved.overlay.full_arrow)?;
        Some(if size > 0.0 { msg!("flux.about", size = number::significant(size, 3)) } else { msg!("flux.none") })
    });
    let total = |key, read: fn(&Flux) -> Option<f64>| {
        fact(key, move || flux.get_clone().and_then(|flux| Some(amount(read(&flux)?))).unwrap_or(Cell::Empty))
    };
    let totals =
        (total("flux.total", |flux| flux.outflow.get("all").copied()), total("flux.source", |flux| Some(flux.source)));
    let parts = table(move || flux.with(|flux| flux.as_ref().map(outflow_table)));
    let about = html::p().class("note").attr("data-control", "flux.about").children(about);
    (about, fading(plane.solved, (parts, group("facts", totals))), note("flux.balance")).into()
}

fn amount(flow: f64) -> Cell {
    Cell::Number(flow, 4)
}

/// The outflow through the boundary: a row for each side if there are few, or else a row for each shape.
fn outflow_table(flux: &Flux) -> Table {
    let parts = || flux.outflow.iter().filter(|(name, _)| *name != "all");
    let has_sides = |name: &str| flux.outflow.contains_key(&format!("{name}.1"));
    let mut rows: Vec<_> = parts().filter(|(name, _)| !has_sides(name)).collect();
    if rows.len() > ROWS {
        rows = parts().filter(|(name, _)| !name.contains('.')).collect();
    }
    rows.sort_by_key(|(name, _)| (!name.starts_with("outer"), name.len()));
    let row = |(name, &flow): (&String, &f64)| vec![Cell::Label(describe(name)), amount(flow)];
    let head = vec![msg!("flux.part"), msg!("flux.through")];
    Table { title: msg!("flux.table"), head, rows: rows.into_iter().take(200).map(row).collect() }
}
