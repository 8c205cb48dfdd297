//! The experiments on convergence, conditioning and the loss of ellipticity, and what they share.

pub mod accuracy;
pub mod conditioning;
pub mod galerkin;
pub mod spectrum;

use common::figure::{Chart, Table};
use common::report::{MeshFacts, Report};
use common::scene::{Field, PlaneScene, PlaneStudy, Plot};

use crate::plane::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

/// A study on a sequence of ever finer meshes. Its report grows as each mesh is solved.
#[derive(Clone, Copy)]
struct LevelStudy {
    question: &'static str,
    report: Query<Report>,
}

impl LevelStudy {
    fn new(plane: Plane, question: &'static str, study: PlaneStudy) -> Self {
        let further = create_selector(move || further(question));
        let report = query(workers().study, move || {
            let scene = Rc::new(PlaneScene { study: study.clone(), ..PlaneScene::clone(&plane.problem.get_clone()) });
            plane.preview.get().is_none().then(|| Job::Levels { scene, further: further.get() })
        });
        Self { question, report }
    }

    fn finest<T>(self, read: impl FnOnce(&Report) -> Option<T>) -> Option<T> {
        self.report.read(|report| read(report.levels.last()?))?
    }

    /// Says so if the study leaves out the mesh in the picture.
    fn other_meshes(self, plane: Plane) -> View {
        when(move || self.omits_own_mesh(plane), || remark("study.other-meshes", || Some(msg!("study.other-meshes"))))
    }

    /// Whether the finished study leaves out the mesh in the picture. It may still have another of much the same h.
    fn omits_own_mesh(self, plane: Plane) -> bool {
        let own = plane.report(|report| report.mesh.clone());
        let omits =
            |report: &Report| own.is_some_and(|own| !report.levels.iter().any(|level| is_same_mesh(&level.mesh, &own)));
        !self.report.busy.get() && self.report.read(omits) == Some(true)
    }

    /// Shows `results`, the size of the finest mesh, and buttons for more or fewer meshes, up to `most` unknowns.
    fn show(self, plane: Plane, most: usize, results: impl Into<View>) -> View {
        let Self { question, report } = self;
        let go =
            move |levels: u32| app().edit_view(|view| _ = view.experiment.further.insert(question.to_owned(), levels));
        let reach =
            say_live(move || self.finest(|level| Some(msg!("study.reach", count = level.mesh.as_ref()?.triangles))));
        let back = move || button("study.back", move || go(further(question).saturating_sub(1))).class("link").into();
        let has_room =
            move || !report.busy.get() && self.finest(|level| Some(4 * level.unknowns <= most)) == Some(true);
        let onward = button("study.further", move || go(further(question) + 1)).enabled(has_room);
        let buttons = group("row", (when(move || further(question) > 0, back), onward));
        let depth = group("row spread", (span().class("note").children(reach), buttons));
        let cut_short = warnings(move || {
            let all = report.read(|report| report.warnings.clone()).unwrap_or_default();
            all.into_iter().filter(|warning| warning.code == "too-large").collect()
        });
        group("stack experiment", (own_failure(plane, report), fading(report, results), cut_short, depth))
    }
}

/// Whether two meshes agree in all that a report says of them, as a grid and a refined coarser grid do.
fn is_same_mesh(a: &Option<MeshFacts>, b: &Option<MeshFacts>) -> bool {
    let (Some(a), Some(b)) = (a, b) else { return false };
    let are_close = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a;
    a.triangles == b.triangles
        && are_close(a.h, b.h)
        && a.min_angle.zip(b.min_angle).is_some_and(|(a, b)| are_close(a, b))
}

fn further(question: &str) -> u32 {
    view(|view| view.experiment.further.get(question).copied().unwrap_or(0).min(12))
}

/// Why the study failed. Hidden if the main solve failed too, since that error is shown over the picture.
fn own_failure(plane: Plane, report: Query<Report>) -> View {
    when(move || plane.solved.failure.with(Option::is_none), move || failure_of(report))
}

/// A choice among a question's plots, and the one chosen.
fn plots(options: &'static [(Plot, &'static str)]) -> (View, ReadSignal<Plot>) {
    let is_offered = move |plot: &Plot| options.iter().any(|option| option.0 == *plot);
    let plot = create_selector(move || view(|view| view.experiment.plot).filter(is_offered).unwrap_or(options[0].0));
    (
        choice(
            "study.plot",
            options,
            move || plot.get(),
            |plot| app().edit_view(|view| view.experiment.plot = Some(plot)),
        ),
        plot,
    )
}

/// A chart that is left out when it has no points, as when every error is round-off.
pub fn chart_unless_empty(content: impl Fn() -> Option<Chart> + 'static) -> View {
    let content = create_selector(content);
    let is_shown = move || content.with(|chart| chart.as_ref().is_none_or(Chart::has_points));
    when(is_shown, move || chart(move || content.get_clone()))
}

/// Warns that a derived f is special, if the equation is not elliptic.
pub fn derived_source_caution(plane: Plane) -> View {
    let is_derived = || PlaneScene::read(|scene| scene.equation.f.as_ref().is_some_and(|f| f.is_auto()));
    let applies = move || is_derived() && plane.report(|report| report.elliptic) == Some(false);
    when(applies, || remark("characteristics.derived-source", || Some(msg!("characteristics.derived-source"))))
}

fn chart_and_table(figures: impl Fn() -> Option<(Chart, Table)> + 'static) -> View {
    let figures = create_selector(figures);
    (chart_unless_empty(move || Some(figures.get_clone()?.0)), table(move || Some(figures.get_clone()?.1))).into()
}

fn remark(control: &'static str, message: impl Fn() -> Option<Message> + 'static) -> View {
    html::p().class("note").attr("data-control", control).children(say_live(message)).into()
}

/// Colours the picture by an eigenfunction while the switch is on.
fn mode_switch(plane: Plane, key: &'static str, field: Field, at_first: bool) -> View {
    plane.show_field(move || view(|view| view.experiment.mode).unwrap_or(at_first).then_some(field));
    let set = |shown| {
        // Switching off first makes the request count as new, so it overrides a field chosen in the toolbar.
        for shown in [false, shown] {
            app().edit_view(|view| view.experiment.mode = Some(shown));
        }
    };
    switch(key, move || plane.field.get() == field, set)
}
