//! Why a problem that is not coercive fails: eigenvalues that cross zero, and noise along the characteristics.

use common::figure::Cell;
use common::report::Report;
use common::report::figures::spectra as figures;
use common::scene::{Field, PlaneScene, Plot, Sweep};

use super::{derived_source_caution, mode_switch, own_failure, plots, remark};
use crate::plane::ellipticity;
use crate::plane::marks::{Mark, Pen, Tone};
use crate::plane::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

/// A parameter sweep takes forty solves, so it uses a coarser mesh if there are more unknowns than this.
const SWEPT_UNKNOWNS: f64 = 700.0;

const PLOTS: &[(Plot, &str)] = &[
    (Plot::Eigenvalues, "spectrum.plot.eigenvalues"),
    (Plot::Negative, "spectrum.plot.negative"),
    (Plot::Size, "ellipticity.size"),
];

pub fn spectrum(plane: Plane) -> View {
    let here = near_zero(plane);
    let swept = || {
        let chosen = view(|view| view.experiment.parameter.clone());
        let name = PlaneScene::read(|scene| {
            chosen
                .filter(|name| scene.parameters.contains_key(name))
                .or_else(|| scene.parameters.keys().next().cloned())
        });
        (app().opened.get(), name)
    };
    let sweep = keyed(swept, move |(_, name)| match name {
        Some(name) => sweep(plane, name),
        None => (note("spectrum.no-parameter"), ellipticity::laplace_to_wave_slider()).into(),
    });
    let about = remark("spectrum.about", move || {
        let (negative, elliptic) = here.read(|report| Some((report.modes.as_ref()?.negative, report.elliptic)))??;
        Some(match (elliptic, negative) {
            (false, _) => msg!("spectrum.about-not-elliptic"),
            (true, 0) => msg!("spectrum.about-positive"),
            (true, _) if here.read(|report| report.unknowns) == Some(negative) => msg!("spectrum.about-negative"),
            (true, _) => msg!("spectrum.about-resonance"),
        })
    });
    group("stack experiment", (own_failure(plane, here), sweep, facts(plane, here), about))
}

fn near_zero(plane: Plane) -> Query<Report> {
    query(workers().study, move || plane.study(|scene| (scene.study.modes, scene.study.errors) = (true, Some(false))))
}

fn facts(plane: Plane, here: Query<Report>) -> View {
    let modes = move || here.read(|report| report.modes.clone()).flatten();
    let negative = fact("spectrum.negative", move || {
        let count = modes().zip(here.read(|report| report.unknowns));
        count
            .map_or(Cell::Empty, |(modes, all)| Cell::Label(msg!("spectrum.out-of", count = modes.negative, all = all)))
    });
    let nearest =
        fact("spectrum.nearest", move || Cell::number(modes().and_then(|modes| modes.eigenvalues.first().copied())));
    (fading(here, group("facts", (negative, nearest))), mode_switch(plane, "spectrum.show", Field::NullMode, false))
        .into()
}

fn sweep(plane: Plane, name: String) -> View {
    let name = create_signal(name);
    let now = create_selector(move || {
        name.with(|name| PlaneScene::read(|scene| scene.parameters.get(name).copied().unwrap_or(0.0)))
    });
    let first = now.get();
    let usual = usual_range(first);
    let ends = create_selector(move || name.with(|name| view(|view| view.sliders.get(name).copied())).unwrap_or(usual));
    let unknowns = create_selector(move || plane.report(|report| report.unknowns));
    let swept = query::<Report>(workers().study, move || {
        let (share, [from, to]) = (SWEPT_UNKNOWNS / unknowns.get()? as f64, ends.get());
        plane.study(|scene| {
            // The parameter's current value is overwritten, so that moving its slider does not restart the sweep.
            scene.parameters.insert(name.get_clone(), first);
            scene.mesh = scene.mesh.thinned(share);
            (scene.study.errors, scene.study.adapt) = (Some(false), None);
            scene.study.sweep = Some(Sweep { parameter: name.get_clone(), from, to, steps: None });
        })
    });

    let (choice, plot) = plots(PLOTS);
    let curves = chart(move || {
        swept.read(|report| figures::sweep(&report.sweep, plot.get(), &name.get_clone(), ends.get(), now.get()))
    });
    let coarser = remark("spectrum.coarser", move || {
        let count = swept.read(|report| report.unknowns).filter(|_| !swept.stale.get())?;
        (Some(count) != unknowns.get()).then(|| msg!("spectrum.coarser", count = count))
    });
    let track = create_selector(move || parameter_track(ends.get()));
    let set = move |value| PlaneScene::edit_live("swept", |scene| _ = scene.parameters.insert(name.get_clone(), value));
    let label = msg!("parameter.value", name = name.get_clone());
    let slider = named_slider(label, "spectrum.value", track, now, Rc::new(set));
    (parameter_menu(name), choice, own_failure(plane, swept), fading(swept, (curves, coarser)), slider).into()
}

/// Which parameter is swept, where there is more than one.
fn parameter_menu(chosen: Signal<String>) -> View {
    let entry = |name: &String| Entry::new(name, msg!("spectrum.sweep", name = name.as_str()));
    let entries = move || PlaneScene::read(|scene| scene.parameters.keys().map(entry).collect());
    let choose = |name| app().edit_view(|view| view.experiment.parameter = Some(name));
    when(
        || PlaneScene::read(|scene| scene.parameters.len() > 1),
        move || menu("spectrum.which", entries, move || chosen.get_clone(), choose),
    )
}

pub fn characteristics(plane: Plane) -> View {
    let here = query::<Report>(workers().study, move || {
        plane.study(|scene| {
            (scene.study.modes, scene.study.characteristics, scene.study.errors) = (true, true, Some(false))
        })
    });
    plane.layer(move || {
        let curves =
            here.read(|report| report.characteristics.clone()).filter(|_| !here.stale.get()).unwrap_or_default();
        vec![Mark::Lines(curves.clone(), Pen::new(Tone::Paper, 3.2)), Mark::Lines(curves, Pen::new(Tone::Ink, 1.4))]
    });
    let has_none = move || here.read(|report| report.characteristics.is_empty());
    let about = remark("characteristics.about", move || {
        Some(match (has_none()?, here.read(|report| report.elliptic)?) {
            (true, true) => msg!("characteristics.none"),
            (true, false) => msg!("characteristics.degenerate"),
            (false, _) => msg!("characteristics.about"),
        })
    });
    let laplace_to_wave_slider = when(
        move || has_none() == Some(true) || ellipticity::is_laplace_to_wave(),
        ellipticity::laplace_to_wave_slider,
    );
    group(
        "stack experiment",
        (
            own_failure(plane, here),
            about,
            derived_source_caution(plane),
            laplace_to_wave_slider,
            facts(plane, here),
            note("characteristics.about-mode"),
        ),
    )
}
