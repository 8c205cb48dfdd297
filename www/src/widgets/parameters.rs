//! A slider for each of the scene's parameters.

use common::scene::round_to;

use super::buttons::icon_button;
use super::fields::{SliderScale, number_box, range_input, unchecked};
use super::formula::parse;
use super::icons::Icon;
use super::layout::{block, group, keyed};
use crate::prelude::*;

pub fn parameters() -> View {
    let names = || (app().opened.get(), scene(|scene| scene.parameters().keys().cloned().collect::<Vec<_>>()));
    keyed(names, |(_, names)| match names.is_empty() {
        true => View::new(),
        false => block("parameter.title", names.into_iter().map(parameter).collect::<Vec<_>>()),
    })
}

fn parameter(name: String) -> View {
    let name = create_signal(name);
    let value =
        create_selector(move || name.with(|name| scene(|scene| scene.parameters().get(name).copied().unwrap_or(0.0))));
    let usual = usual_range(value.get());
    let range =
        create_selector(move || name.with(|name| view(|view| view.sliders.get(name).copied())).unwrap_or(usual));
    let track = create_selector(move || parameter_track(range.get()));
    let set = Rc::new(move |value| {
        let name = name.get_clone();
        app().edit_live(&name, |scene| scene.set_parameter(&name, value));
    });
    let end = move |index: usize, key: &'static str| {
        let set = move |value| {
            let mut ends = range.get();
            ends[index] = value;
            if ends[0] >= ends[1] {
                return Err(msg!("parameter.empty-range"));
            }
            app().edit_view(|view| _ = view.sliders.insert(name.get_clone(), ends));
            Ok(())
        };
        number_box(msg!(key, name = name.get_clone()), key, create_selector(move || range.get()[index]), Box::new(set))
    };

    let label = msg!("parameter.value", name = name.get_clone());
    let field = number_box(label.clone(), "field.value", value, unchecked(set.clone()));
    let symbol = parse(&name.get_clone())
        .map_or_else(|_| name.get_clone().into(), |formula| math(&(formula.mathml() + "<mo>=</mo>")));
    let remove = icon_button(Icon::CLOSE, "parameter.remove", move || {
        let name = name.get_clone();
        app().edit(|scene| _ = scene.parameters_mut().remove(&name));
    });
    let head = group("row spread", (group("row", (symbol, field)), remove));
    let ends =
        group("row ends", (end(0, "parameter.from"), range_input(label, track, value, set), end(1, "parameter.to")));
    div()
        .class("parameter")
        .attr("data-control", format!("parameter.{}", name.get_clone()))
        .children((head, ends))
        .into()
}

/// A linear slider track over this range, whose step is a power of ten that gives 100 to 1000 positions.
pub fn parameter_track([from, to]: [f64; 2]) -> SliderScale {
    SliderScale::Linear(from, to, 10_f64.powf(((to - from) / 100.0).log10().floor()))
}

/// The default range of a parameter's slider: symmetric about zero, and wide enough for `value`.
pub fn usual_range(value: f64) -> [f64; 2] {
    let reach = if (0.2..=2.5).contains(&value.abs()) || value == 0.0 { 5.0 } else { round_to(2.0 * value.abs(), 1) };
    [-reach, reach]
}
