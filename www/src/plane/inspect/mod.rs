//! The inspectors: questions that look inside the method, at a node, a triangle, the matrix or its assembly. This file
//! has what they share: their job for the worker, their selection and their marks on the picture.

pub mod assembly;
mod basis_graph;
pub mod conformity;
mod corners;
pub mod dirichlet;
pub mod matrix;
pub mod node;
mod numbers;
pub mod quadrature;
pub mod reference;
mod sketch;
mod sparsity;
pub mod triangle;

use common::geometry::{Bounds, Point, add, scale};
use common::inspection::Node;
use common::scene::{
    InspectView, Pick, PlaneScene, Sign, Window, {self},
};
use serde::de::DeserializeOwned;

use crate::plane::event::Phase;
use crate::plane::marks::{Mark, Pen, Tone};
use crate::plane::state::Plane;
use crate::prelude::*;
use crate::widgets::*;

fn selected<T>(read: impl FnOnce(&InspectView) -> T) -> T {
    view(|view| read(&view.inspect))
}

fn select(change: impl FnOnce(&mut InspectView)) {
    app().edit_view(|view| change(&mut view.inspect));
}

fn job(plane: Plane, question: &str) -> Option<Job> {
    job_for(plane, question, selected(InspectView::clone))
}

fn job_for(plane: Plane, question: &str, inspect: InspectView) -> Option<Job> {
    let inspect = InspectView { orbit: None, ..inspect };
    plane.experiment(question, |scene| scene.view.inspect = inspect)
}

fn ask<T: DeserializeOwned>(plane: Plane, question: &'static str) -> Query<T> {
    query(workers().study, move || job(plane, question))
}

/// Shows the worker's answer. The view is rebuilt for each answer, so it must contain nothing that takes the focus.
fn answer<T: PartialEq>(facts: Query<T>, show: impl Fn(&T) -> View + 'static) -> View {
    keyed(move || facts.value.get_clone(), move |facts| facts.map_or_else(View::new, |facts| show(&facts)))
}

/// Draws marks from the worker's answer on the picture, except during a coarse preview or after a failure.
fn draw<T>(plane: Plane, facts: Query<T>, marks: impl Fn(&T) -> Vec<Mark> + 'static) {
    let is_current = move || plane.preview.get().is_none() && facts.failure.with(Option::is_none);
    plane.layer(move || facts.read(&marks).filter(|_| is_current()).unwrap_or_default());
}

fn on_click(plane: Plane, pick: fn(&mut InspectView, Pick)) {
    plane.gesture(move |touch| {
        let is_click = matches!(touch.phase, Phase::Click | Phase::DoubleClick);
        if is_click {
            select(|inspect| pick(inspect, Pick::At(touch.at.map(|x| scene::round_to(x, 12)))));
        }
        is_click
    });
}

/// The selected number. A typed one takes effect at once, so that a late answer cannot overwrite the box.
fn number_of(pick: Option<Pick>, answered: usize, count: usize) -> usize {
    if let Some(Pick::Number(number)) = pick { number.min(count) } else { answered }
}

/// A control for choosing a number from `least` up. `place` gives the current number and the greatest.
fn stepper(key: &'static str, least: usize, place: ReadSignal<[usize; 2]>, set: fn(&mut InspectView, Pick)) -> View {
    let go = move |number: usize| select(|inspect| set(inspect, Pick::Number(number.max(least))));
    let (number, count) = (move || place.get()[0], move || place.get()[1]);
    let controls = (
        span().class("label").children(say(key)),
        icon_button(Icon::PREVIOUS, "inspect.previous", move || go(number().saturating_sub(1))),
        count_field(key, [least as u32, 9_999_999], move || number() as u32, move |number| go(number as usize)),
        icon_button(Icon::NEXT, "inspect.next", move || go((number() + 1).min(count()))),
        span().class("label").children(say_live(move || Some(msg!("inspect.of", count = count())))),
    );
    group("row stepper", controls)
}

fn zoom_button(bounds: impl Fn() -> Option<Bounds> + 'static) -> View {
    let zoom = move || {
        let window = bounds().map(|bounds| Window { center: bounds.center(), width: 2.0 * bounds.diameter() });
        app().edit_view(|view| view.window = window);
    };
    icon_button(Icon("M3 9a6 6 0 1 0 12 0a6 6 0 1 0-12 0M13.5 13.5L18 18"), "inspect.zoom-to", zoom).into()
}

fn sign_note() -> View {
    when(|| PlaneScene::read(|scene| scene.equation.sign == Sign::Plus), || note("inspect.plus-sign"))
}

fn titled(key: &'static str, content: impl Into<View>) -> View {
    let mut figure = html::figure();
    let caption = caption(key, dom::element(&mut figure));
    figure.children((caption, content.into())).into()
}

/// A title, with the button that enlarges `figure`.
fn caption(key: &'static str, figure: web_sys::Element) -> View {
    let enlarge = enlarge_button(figure, move || Some(key.to_owned()));
    html::figcaption().children((span().class("title").children(say(key)), enlarge)).into()
}

/// A legend. Each entry gives the CSS classes of a colour swatch and the message key of its name.
fn legend(entries: &[(&'static str, &'static str)]) -> View {
    let entry = |&(class, key): &(&'static str, &'static str)| {
        View::from(html::li().children((span().class(format!("swatch {class}")), span().children(say(key)))))
    };
    html::ul().class("legend").children(entries.iter().map(entry).collect::<Vec<_>>()).into()
}

/// Whether the picture is large enough for the numbers of some neighbouring nodes.
fn is_legible(plane: Plane, nodes: &[Node]) -> bool {
    let width = view(|view| Some(view.window?.width)).or(plane.solved.read(|solved| solved.bounds.diameter()));
    let spacing = Bounds::of(nodes.iter().map(|node| node.at)).diameter() / (nodes.len() as f64).sqrt();
    width.is_some_and(|width| spacing > 0.05 * width)
}

fn tone_of(node: &Node) -> Tone {
    if node.fixed { Tone::Warm } else { Tone::Accent }
}

fn named(node: &Node, radius: f64, tone: Tone) -> [Mark; 2] {
    let offset = [radius + 3.0 + 3.0 * f64::from(node.number.max(1).ilog10() + 1), -radius - 6.0];
    [Mark::Dot(node.at, radius, tone), Mark::Label(node.at, offset, node.number.to_string(), Tone::Ink)]
}

fn shaded(outlines: Vec<Vec<Point>>, tone: Tone) -> [Mark; 2] {
    [Mark::Fill(outlines.clone(), Pen::new(tone, 0.0).faint()), Mark::Lines(outlines, Pen::new(tone, 2.0))]
}

/// A label with a triangle's number, placed at the mean of its outline's points.
fn triangle_name(number: usize, outline: &[Point]) -> Mark {
    let middle = outline[1..].iter().fold([0.0; 2], |sum, &p| add(sum, scale(p, ((outline.len() - 1) as f64).recip())));
    Mark::Label(middle, [0.0; 2], number.to_string(), Tone::Accent)
}

/// Rings the nodes that the pointer is over in the panel.
fn rings(nodes: &[Node]) -> impl Iterator<Item = Mark> {
    nodes.iter().flat_map(|node| [Mark::Ring(node.at, 11.0, Tone::Paper), Mark::Ring(node.at, 9.0, Tone::Danger)])
}
