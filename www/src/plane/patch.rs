//! The patch test, with the nonconforming element's node anywhere along its edge.

use common::formula::Formula;
use common::geometry::Point;
use common::picture::PictureFacts;
use common::report::{PatchTest, edge_node_chart, is_linear};
use common::scene::{ElementKind, Field, PlaneScene, Scene, Text};

use super::conflicts::towards;
use super::marks::{Mark, Tone};
use super::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

const USUAL_U: &str = "x + y";

/// More numbers than this would hide one another.
const LABELS: usize = 16;

/// The most triangles for which the chart is drawn, since it takes 19 solves.
const CHARTED_TRIANGLES: usize = 20_000;

pub fn question(plane: Plane) -> View {
    let two_triangles = || button("patch.two-triangles", || app().open_example_for_experiment("patch-two"));
    keyed(is_posed, move |is_posed| {
        if is_posed {
            return (test(plane), group("row", two_triangles().class("link"))).into();
        }
        let start = button("patch.start", pose).class("button primary");
        (note("patch.about"), start, two_triangles(), note("patch.replaces")).into()
    })
}

fn is_posed() -> bool {
    PlaneScene::read(|scene| scene.posed_patch_test().is_some())
}

fn linear(text: Option<&Text>) -> Option<Formula> {
    parse(&text?.0).ok().filter(is_linear)
}

/// Opens the patch test on the user's own mesh.
fn pose() {
    let Scene::Plane(mut scene) = app().whole_scene() else { return };
    let u = scene.exact.clone().filter(|u| linear(Some(u)).is_some());
    scene.pose_patch_test(u.unwrap_or(USUAL_U.into()));
    (scene.element, scene.study.adapt) = (ElementKind::CrouzeixRaviart, None);
    app().open_for_experiment(Scene::Plane(scene));
}

fn edge_node() -> f64 {
    PlaneScene::read(|scene| scene.edge_node.unwrap_or(0.5))
}

fn test(plane: Plane) -> View {
    let u = || PlaneScene::read(|scene| scene.posed_patch_test().cloned()).filter(|u| linear(Some(u)).is_some());
    plane.show_field(|| Some(Field::Solution));
    plane.study_with_picture(move |study| study.patch = u());
    let result = create_selector(move || u().and(plane.report(|report| report.patch.clone())?));
    let marks = create_memo(move || {
        let u = linear(u().as_ref());
        plane.solved.read(|solved| Some(nodes(solved, &u?))).flatten().unwrap_or_default()
    });
    plane.layer(move || marks.get_clone());

    let formula = FormulaField::<PlaneScene> {
        label: "patch.u",
        path: Box::new(|_| "exact".to_owned()),
        get: Box::new(|scene| scene.exact.clone()),
        // If the scene asks for a patch test in its report, that test gets the new u too.
        set: Box::new(|scene, u| (scene.study.patch, scene.exact) = (scene.study.patch.take().and(u.clone()), u)),
        blank: Blank::Unfinished(USUAL_U),
    };
    let move_node = |t: f64| {
        PlaneScene::edit_live("edge-node", |scene| {
            scene.element = ElementKind::CrouzeixRaviart;
            scene.edge_node = Some(t).filter(|&t| t != 0.5);
        });
    };
    let node = slider("patch.node", || SliderScale::Linear(0.05, 0.95, 0.01), edge_node, move_node);
    let verdict = badge("patch.verdict", move || match u() {
        Some(_) => result.with(|result| result.as_ref().map(verdict)),
        None => Some((false, msg!("patch.not-linear"))),
    });
    let values = say_live(move || {
        let PatchTest { at, u_h, u, .. } = result.get_clone()?;
        let size = plane.solved.read(size)?;
        Some(msg!("patch.values", point = at, u_h = written(u_h, size, 5), u = written(u, size, 5)))
    });
    let values = html::p().class("note").attr("data-control", "patch.values").children(values);
    let sweep = when(move || u().is_some(), move || sweep(plane, result));
    (formula.show(plane.refusal), node, fading(plane.solved, (verdict, values)), sweep).into()
}

fn verdict(test: &PatchTest) -> (bool, Message) {
    match (test.passed, test.passed_by_all) {
        (false, _) => (false, msg!("patch.fails", deviation = number::significant(test.deviation, 3))),
        (true, false) => (false, msg!("patch.passes-by-luck")),
        // A patch that is too small or too symmetric can pass although the element is wrong.
        (true, true) if edge_node() != 0.5 => (false, msg!("patch.passes-by-patch")),
        (true, true) => (true, msg!("patch.passes")),
    }
}

fn sweep(plane: Plane, result: ReadSignal<Option<PatchTest>>) -> View {
    let triangles = move || plane.report(|report| Some(report.mesh.as_ref()?.triangles)).flatten().unwrap_or(0);
    keyed(
        move || triangles() > CHARTED_TRIANGLES,
        move |too_fine| {
            if too_fine {
                return note(msg!("patch.too-fine", limit = CHARTED_TRIANGLES));
            }
            let curve = query::<Vec<Point>>(workers().study, move || {
                plane.experiment("edge-node", |scene| scene.edge_node = None)
            });
            let here = move || {
                let test = result
                    .get_clone()
                    .filter(|_| PlaneScene::read(|scene| scene.element == ElementKind::CrouzeixRaviart))?;
                Some([edge_node(), if test.passed { 0.0 } else { test.deviation }])
            };
            fading(curve, group("short-chart", chart(move || curve.read(|curve| edge_node_chart(curve, here())))))
        },
    )
}

fn size(solved: &PictureFacts) -> f64 {
    solved.report.u.as_ref().map_or(0.0, |u| u.max.max(-u.min))
}

/// Formats a value, showing 0 if it is only round-off in a function of magnitude `size`.
fn written(value: f64, size: f64, digits: usize) -> String {
    number::brief(if value.abs() <= 1e-11 * size { 0.0 } else { value }, digits)
}

/// Nodes with given values are dark. Unknowns are blue, or red where u_h is not u.
fn nodes(solved: &PictureFacts, u: &Formula) -> Vec<Mark> {
    let (nodes, size) = (&solved.overlay.nodes, size(solved));
    let failed = solved.report.patch.as_ref().filter(|test| !test.passed);
    let radius = (60.0 / (nodes.len() as f64).sqrt()).clamp(2.0, 7.0);
    let mut marks = Vec::from(Mark::outlined(solved.overlay.outlines.clone(), Tone::Ink, 1.2));
    for &(at, u_h, is_given) in nodes {
        let is_wrong = failed.is_some_and(|test| (u_h - u.at(at)).abs() > 1e-6 * test.deviation);
        let tone = match (is_given, is_wrong) {
            (true, _) => Tone::Ink,
            (false, true) => Tone::Danger,
            (false, false) => Tone::Accent,
        };
        marks.push(Mark::Dot(at, radius, tone));
        if nodes.len() <= LABELS {
            let [u_h, u] = [u_h, u.at(at)].map(|value| written(value, size, 4));
            let text = if is_wrong && !is_given { t(msg!("patch.label", u_h = u_h, u = u)) } else { u_h };
            let inwards = towards(at, solved.bounds.center());
            let beside = [(20.0 + 3.6 * text.chars().count() as f64).copysign(inwards[0]), 0.0];
            let offset = if is_given { inwards } else { beside };
            marks.push(Mark::Tag(at, offset, text, tone));
        }
    }
    marks.extend(failed.filter(|_| nodes.len() > LABELS).map(|test| Mark::Ring(test.at, 10.0, Tone::Danger)));
    marks
}
