//! The question on ellipticity: compares the scene's operator with the Laplacian on the same family of meshes.

use common::figure::{Axis, Cell, Chart, Ink, Series, Stroke};
use common::report::Report;
use common::scene::{Diffusion, PlaneScene};

use super::experiments::{chart_unless_empty, derived_source_caution};
use super::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

pub fn question(plane: Plane) -> View {
    let compare = switch(
        "ellipticity.compare",
        || view(|view| view.compare),
        |compare| app().edit_view(|view| view.compare = compare),
    );
    let sizes = query::<Vec<[Report; 2]>>(workers().study, move || plane.experiment("comparison", |_| ()));
    let point = |report: &Report| Some([report.h()?, report.u.as_ref()?.h1_seminorm]);
    let curves = move || {
        let mut chart =
            Chart::new(msg!("ellipticity.chart"), Axis::log(msg!("symbol.h")), Axis::log(msg!("ellipticity.size")));
        for (index, (label, shown)) in
            [("ellipticity.laplacian", plane.laplacian), ("ellipticity.own", plane.solved)].into_iter().enumerate()
        {
            let curve = sizes.read(|rows| rows.iter().filter_map(|row| point(&row[index])).collect())?;
            let here = shown.read(|solved| point(&solved.report)).flatten().filter(|_| !shown.stale.get());
            chart = chart.with(Series::new(msg!(label), curve, Stroke::LineAndDots, Ink::Colour(index)));
            chart = chart.with(Series::new(None, here.into_iter().collect(), Stroke::Rings, Ink::Colour(index)));
        }
        Some(chart)
    };
    let singular = say_live(move || {
        let count = sizes.read(|rows| rows.iter().filter(|[_, own]| own.u.is_none()).count())?;
        (count > 0).then(|| msg!("ellipticity.singular-meshes", count = count))
    });
    let size = |key, shown: Query<common::picture::PictureFacts>| {
        fact(key, move || Cell::number(shown.read(|solved| Some(solved.report.u.as_ref()?.h1_seminorm)).flatten()))
    };
    let laplacian_size =
        when(|| view(|view| view.compare), move || size("ellipticity.size-laplacian", plane.laplacian));
    let verdict = say_live(move || {
        plane.report(|report| {
            msg!(if report.elliptic { "ellipticity.about-elliptic" } else { "ellipticity.about-failure" })
        })
    });
    let sizes_view = fading(sizes, (chart_unless_empty(curves), html::p().class("note").children(singular)));
    (
        laplace_to_wave_slider(),
        compare,
        derived_source_caution(plane),
        sizes_view,
        group("facts", (laplacian_size, size("ellipticity.size-own", plane.solved))),
        html::p().class("note").children(verdict),
    )
        .into()
}

fn laplace_to_wave_operator() -> Option<Diffusion> {
    Some(Diffusion::Matrix([["1".into(), "0".into()], ["0".into(), "t".into()]]))
}

/// Whether the scene's diffusion is A = diag(1, t), which [`laplace_to_wave_slider`] sets up.
pub fn is_laplace_to_wave() -> bool {
    PlaneScene::read(|scene| scene.equation.a == laplace_to_wave_operator() && scene.parameters.contains_key("t"))
}

/// A slider for t in A = diag(1, t), from the Laplacian at t = 1 to the wave operator at t = −1.
pub fn laplace_to_wave_slider() -> View {
    let set = |scene: &mut PlaneScene, t| {
        scene.equation.a = laplace_to_wave_operator();
        scene.parameters.insert("t".to_owned(), t);
    };
    keyed(is_laplace_to_wave, move |is_laplace_to_wave| match is_laplace_to_wave {
        true => {
            let t = || PlaneScene::read(|scene| scene.parameters.get("t").copied().unwrap_or(1.0));
            slider(
                "ellipticity.morph",
                || SliderScale::Linear(-1.0, 1.0, 0.01),
                t,
                move |t| PlaneScene::edit_live("t", |scene| set(scene, t)),
            )
        }
        false => button("ellipticity.try-here", move || {
            app().edit_view(|view| {
                view.compare = true;
                view.sliders.insert("t".to_owned(), [-1.0, 1.0]);
            });
            PlaneScene::edit(|scene| set(scene, -1.0));
        })
        .into(),
    })
}
