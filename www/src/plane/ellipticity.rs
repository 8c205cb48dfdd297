//! The question on ellipticity: compares the scene's operator with the Laplacian on the same family of meshes.

use common::figure::{Axis, Cell, Chart, Ink, Series, Stroke};
use common::formula::Dialect;
use common::report::Report;
use common::scene::{Diffusion, Field, PlaneEquation, PlaneScene, PlaneStudy, Scene, Sign, Text};

use super::experiments::{chart_unless_empty, derived_source_caution};
use super::state::Plane;
use crate::prelude::*;
use crate::scroll;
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
        plane.report(|report| match (report.elliptic, report.u.is_some()) {
            (true, _) => msg!("ellipticity.about-elliptic"),
            (false, true) => msg!("ellipticity.about-failure"),
            (false, false) => msg!("ellipticity.about-singular"),
        })
    });
    let sizes_view = fading(sizes, (chart_unless_empty(curves), html::p().class("note").children(singular)));
    (
        laplace_to_wave_slider(),
        compare,
        (derived_source_caution(plane), super::sources::caution("source.unbounded")),
        sizes_view,
        group("facts", (laplacian_size, size("ellipticity.size-own", plane.solved))),
        html::p().class("note").children(verdict),
    )
        .into()
}

/// The button that closes the Laplacian's picture, while it is on show.
pub fn close_comparison() -> View {
    let close = || icon_button(Icon::CLOSE, "ellipticity.close", || app().edit_view(|view| view.compare = false));
    when(|| view(|view| view.compare), move || close().class("tool close-comparison").into())
}

/// Shows the failure on the user's own domain and data, beside the Laplacian.
pub fn show_failure(plane: Plane) {
    scroll::reveal_picture();
    let question = Some("ellipticity".to_owned());
    if plane.report(|report| report.elliptic) != Some(false) || plane.solved.stale.get() {
        return try_wave_operator(question);
    }
    app().ask(question);
    app().edit_view(|view| view.compare = true);
}

/// Opens a copy of the problem with u_xx + t u_yy = f as its equation, and t = −1.
fn try_wave_operator(question: Option<String>) {
    let Scene::Plane(mut scene) = app().whole_scene() else { return };
    let is_free = |name: &String| !scene.parameters.contains_key(name);
    let names = ["t", "s"].map(String::from).into_iter().chain((1..).map(|index| format!("t_{index}")));
    let name = laplace_to_wave_parameter().into_iter().chain(names.filter(is_free)).next().unwrap_or_default();
    // A source derived for the new operator would make it seem to behave.
    let derived = scene.equation.f.as_ref().filter(|f| f.is_auto()).and(scene.derived_source());
    let f = derived.map(|f| Text(f.code(Dialect::Plain))).or(scene.equation.f.take());
    let a = Diffusion::Matrix([["1".into(), "0".into()], ["0".into(), Text(name.clone())]]);
    scene.equation = PlaneEquation { sign: Sign::Plus, a: Some(a), b: None, c: None, f };
    scene.parameters.insert(name.clone(), -1.0);
    scene.study = PlaneStudy::default();
    scene.view.sliders.insert(name, [-1.0, 1.0]);
    (scene.view.question, scene.view.compare) = (question, true);
    (scene.view.field, scene.view.declined_field) = (Field::Solution, None);
    let mut scene = Scene::Plane(scene);
    scene.forget_exact();
    app().open_for_experiment(scene);
}

/// The name of t, if the scene's diffusion is A = diag(1, t).
fn laplace_to_wave_parameter() -> Option<String> {
    PlaneScene::read(|scene| {
        let Some(Diffusion::Matrix([[xx, xy], [yx, Text(name)]])) = &scene.equation.a else { return None };
        let is_diagonal = [&xx.0, &xy.0, &yx.0] == ["1", "0", "0"];
        (is_diagonal && scene.parameters.contains_key(name)).then(|| name.clone())
    })
}

pub fn is_laplace_to_wave() -> bool {
    laplace_to_wave_parameter().is_some()
}

/// A slider for t in A = diag(1, t), from the Laplacian at t = 1 to the wave operator at t = −1. With any other A, a
/// button that sets this up.
pub fn laplace_to_wave_slider() -> View {
    keyed(laplace_to_wave_parameter, |name| {
        let Some(name) = name else {
            return button("ellipticity.try-here", || try_wave_operator(view(|view| view.question.clone()))).into();
        };
        let label = if name == "t" { msg!("ellipticity.morph") } else { msg!("parameter.value", name = name.clone()) };
        let name = create_signal(name);
        let t = move || PlaneScene::read(|scene| scene.parameters.get(&name.get_clone()).copied().unwrap_or(1.0));
        let set = move |t| PlaneScene::edit_live("t", |scene| _ = scene.parameters.insert(name.get_clone(), t));
        let track = *create_signal(SliderScale::Linear(-1.0, 1.0, 0.01));
        named_slider(label, "ellipticity.morph", track, create_selector(t), Rc::new(set))
    })
}
