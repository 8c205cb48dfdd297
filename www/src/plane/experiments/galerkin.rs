//! The hypotheses of Galerkin's method: the constants of the form, consistency, and conformity.

use common::figure::{Axis, Cell, Chart, Ink, Series, Sheet, Stroke, Table};
use common::report::Report;
use common::scene::ElementKind;
use serde::Deserialize;

use crate::plane::cut;
use crate::plane::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

#[derive(Deserialize)]
struct Findings {
    sheet: Sheet,
}

fn findings(plane: Plane, name: &'static str) -> View {
    let found = query::<Findings>(workers().study, move || plane.experiment(name, |_| ()));
    let own_failure = when(move || plane.solved.failure.with(Option::is_none), move || failure_of(found));
    let figures = when(move || found.failure.with(Option::is_none), move || sheet(found, |found| &found.sheet));
    (own_failure, fading(found, figures)).into()
}

pub fn constants(plane: Plane) -> View {
    findings(plane, "constants")
}

pub fn consistency(plane: Plane) -> View {
    findings(plane, "consistency")
}

/// P1 beside Crouzeix–Raviart, along a line.
pub fn conformity(plane: Plane) -> View {
    let line = cut::drawn_line(plane);
    let reports =
        [(ElementKind::P1, "element.p1"), (ElementKind::CrouzeixRaviart, "element.cr")].map(|(element, key)| {
            let report = query::<Report>(workers().study, move || {
                let line = line.get()?;
                plane.study(|scene| {
                    (scene.element, scene.edge_node, scene.study.cut, scene.study.errors) =
                        (element, None, Some(line), Some(false))
                })
            });
            (key, report)
        });
    let graph = chart(move || {
        let mut chart = Chart::new(
            msg!("conformity.chart"),
            Axis::linear(msg!("cut.distance")),
            Axis::linear(msg!("shown.solution")),
        );
        for (colour, (key, report)) in reports.into_iter().enumerate() {
            let pieces = report.read(|report| Some(report.cut.as_ref()?.pieces.clone()))??;
            chart.series.push(Series {
                label: Some(msg!(key)),
                pieces,
                stroke: Stroke::Line,
                ink: Ink::Colour(colour),
            });
        }
        Some(chart)
    });
    let jumps = table(move || {
        let row = |(key, report): (&'static str, Query<Report>)| {
            report.read(|report| {
                Some(vec![
                    Cell::Label(msg!(key)),
                    Cell::Count(report.unknowns),
                    Cell::number(report.cut.as_ref()?.jump),
                ])
            })?
        };
        let head = ["element.title", "conformity.unknowns", "conformity.jump"].map(Message::new).into();
        Some(Table {
            title: msg!("conformity.table"),
            head,
            rows: reports.into_iter().map(row).collect::<Option<_>>()?,
        })
    });
    let last = reports[1].1;
    let own_failure = when(move || plane.solved.failure.with(Option::is_none), move || failure_of(last));
    (own_failure, fading(last, (graph, jumps)), note("conformity.about")).into()
}
