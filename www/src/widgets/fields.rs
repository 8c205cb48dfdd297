//! Controls for numbers: text boxes and sliders.

use std::collections::BTreeMap;

use common::formula::{Formula, Scope, Variables};
use common::scene::{round_to, tidy};
use web_sys::HtmlInputElement;

use super::layout::group;
use crate::prelude::*;

/// A text box that ends the undo step when the user leaves it or presses Enter.
pub fn text_box(control: &'static str) -> (html::HtmlInput, HtmlInputElement) {
    let mut input =
        html::input().attr("type", "text").attr("data-control", control).on(on::change, |_| app().end_undo_step());
    for (name, value) in [("spellcheck", "false"), ("autocomplete", "off"), ("autocapitalize", "off")] {
        input = input.attr(name, value);
    }
    let element = dom::element(&mut input);
    (input, element)
}

/// A text box for a title or a caption. The message `key` names it, and stands in it while it is empty.
pub fn words_box(
    key: &'static str,
    get: impl Fn() -> String + 'static,
    set: impl Fn(String) + 'static,
) -> (html::HtmlInput, HtmlInputElement) {
    let (input, element) = text_box(key);
    let (shown, typed) = (element.clone(), element.clone());
    create_effect(move || {
        Some(get()).filter(|text| *text != shown.value()).iter().for_each(|text| shown.set_value(text))
    });
    let input = input.attr("maxlength", "300").attr("aria-label", move || t(key)).attr("placeholder", move || t(key));
    (input.on(on::input, move |_| set(typed.value())), element)
}

/// A box for a number, which may be written as a formula: `1/3`, `0,5`, `sqrt(2)`.
pub fn number_field(key: &'static str, get: impl Fn() -> f64 + 'static, set: impl Fn(f64) + 'static) -> View {
    number_box(Message::new(key), key, create_selector(get), unchecked(Rc::new(set)))
}

/// A box for a whole number from `least` to `most`.
pub fn count_field(
    key: &'static str,
    [least, most]: [u32; 2],
    get: impl Fn() -> u32 + 'static,
    set: impl Fn(u32) + 'static,
) -> View {
    let set = whole([least, most], Rc::new(move |value| set(value as u32)));
    number_box(Message::new(key), key, create_selector(move || get().into()), set)
}

/// Adapts `set` for a [`number_box`] that accepts only whole numbers from `least` to `most`.
fn whole([least, most]: [u32; 2], set: Rc<dyn Fn(f64)>) -> Box<dyn Fn(f64) -> Result<(), Message>> {
    Box::new(move |value| {
        let is_allowed = value.fract() == 0.0 && (least.into()..=most.into()).contains(&value);
        is_allowed.then(|| set(value)).ok_or(msg!("field.not-whole", least = least as usize, most = most as usize))
    })
}

/// A box for a number, without a visible label. `set` can reject a value by returning the message to show.
///
/// Each keystroke takes effect, but on the scene as it was before the typing began. So the first digits of a number leave
/// no trace, and nor does a number that is rejected.
pub fn number_box(
    name: Message,
    control: &'static str,
    value: ReadSignal<f64>,
    set: Box<dyn Fn(f64) -> Result<(), Message>>,
) -> View {
    let (input, element) = text_box(control);
    let (fault, is_own_change) = (create_signal(None), create_signal(false));
    // The value before the typing began, until the user has finished or something else changes it.
    let before = create_signal(None);
    let shown = element.clone();
    let show_value = Rc::new(move || {
        before.set_silent(None);
        if read_number(&shown.value()) != Ok(value.get()) {
            shown.set_value(&write_number(value.get()));
        }
    });
    let (on_change, on_enter, on_blur) = (show_value.clone(), show_value.clone(), show_value);
    create_effect(move || {
        value.track();
        if !is_own_change.get_untracked() {
            on_change();
            dom::soon(move || _ = fault.is_alive().then(|| fault.set(None)));
        }
    });
    let apply = move |_| {
        let original = before.get().unwrap_or_else(|| {
            app().end_undo_step();
            value.get()
        });
        before.set(Some(original));
        is_own_change.set(true);
        let outcome = batch(|| {
            app().cancel_undo_step();
            read_number(&element.value()).and_then(&set)
        });
        // A number that is kept outside the scene has no undo step to cancel.
        if outcome.is_err() && value.is_alive() && value.get() != original {
            _ = set(original);
        }
        if fault.is_alive() {
            is_own_change.set(false);
            fault.set(outcome.err());
        }
    };
    let input = input
        .attr("aria-label", move || t(name.clone()))
        .attr("aria-invalid", move || fault.with(Option::is_some).to_string())
        .on(on::input, apply)
        .on(on::change, move |_| _ = (fault.is_alive() && fault.with(Option::is_none)).then(|| on_enter()))
        .on(on::blur, move |_| {
            if fault.is_alive() {
                fault.set(None);
                on_blur();
            }
        });
    let tip = span().class("tip").attr("role", "alert").children(move || fault.get_clone().map(t).unwrap_or_default());
    span().class("number").children((input, tip)).into()
}

fn write_number(value: f64) -> String {
    let value = round_to(value, 10) + 0.0;
    if value == 0.0 || (1e-5..1e10).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// Adapts `set` for a [`number_box`] that accepts any number.
pub fn unchecked(set: Rc<dyn Fn(f64)>) -> Box<dyn Fn(f64) -> Result<(), Message>> {
    Box::new(move |value| {
        set(value);
        Ok(())
    })
}

/// Refuses what could mean another number, such as `1,000`, and `1e`, which is half of `1e3` rather than 1 × e.
fn read_number(text: &str) -> Result<f64, Message> {
    let scope = Scope { variables: Variables::Line, parameters: &BTreeMap::new() };
    let is_cut_short = text.trim_end().strip_suffix(['e', 'E']).is_some_and(|start| start.parse::<f64>().is_ok());
    let formula = Formula::parse(text, "", &scope).ok().filter(|_| !is_cut_short);
    match formula.as_ref().and_then(|formula| formula.warnings().first()) {
        Some(warning) => Err(warning.clone()),
        None => formula.and_then(|formula| formula.as_constant()).ok_or(msg!("field.not-a-number")),
    }
}

/// How a slider's position becomes a value.
#[derive(Clone, Copy, PartialEq)]
pub enum SliderScale {
    /// From, to, and the step.
    Linear(f64, f64, f64),
    /// From and to, which may run either way. Values keep two digits.
    Logarithmic(f64, f64),
}

impl SliderScale {
    fn steps(self) -> f64 {
        match self {
            Self::Linear(from, to, step) => ((to - from) / step).round(),
            Self::Logarithmic(from, to) => (20.0 * (to / from).log10().abs()).ceil(),
        }
    }

    fn value(self, position: f64) -> f64 {
        match self {
            // Summed in whole steps, so that the slider can rest on exactly zero.
            Self::Linear(from, _, step) => tidy((tidy(from / step) + position) * step),
            Self::Logarithmic(from, to) => round_to(from * (to / from).powf(position / self.steps()), 2),
        }
    }

    fn position(self, value: f64) -> f64 {
        match self {
            Self::Linear(from, _, step) => (value - from) / step,
            Self::Logarithmic(from, to) => self.steps() * (value / from).ln() / (to / from).ln(),
        }
    }
}

/// A slider with its name above and a box for its value. `set` should use `edit_live`; the release ends the undo step.
pub fn slider(
    key: &'static str,
    track: impl Fn() -> SliderScale + 'static,
    get: impl Fn() -> f64 + 'static,
    set: impl Fn(f64) + 'static,
) -> View {
    named_slider(Message::new(key), key, create_selector(track), create_selector(get), Rc::new(set))
}

/// A [`slider`] whose box takes only the values that `check` allows.
pub fn checked_slider(
    key: &'static str,
    track: impl Fn() -> SliderScale + 'static,
    get: impl Fn() -> f64 + 'static,
    set: impl Fn(f64) + Copy + 'static,
    check: impl Fn(f64) -> Result<(), Message> + 'static,
) -> View {
    let (name, value) = (Message::new(key), create_selector(get));
    let field =
        number_box(name.clone(), "field.value", value, Box::new(move |value| check(value).map(|()| set(value))));
    slider_layout(name.clone(), key, field, range_input(name, create_selector(track), value, Rc::new(set)))
}

/// A [`slider`] for a count, from 1 to `end`. Its box also takes larger counts, up to `most`.
pub fn count_slider(
    key: &'static str,
    [end, most]: [u32; 2],
    get: impl Fn() -> f64 + 'static,
    set: impl Fn(f64) + 'static,
) -> View {
    let (name, value, set) = (Message::new(key), create_selector(get), Rc::new(set));
    let field = number_box(name.clone(), "field.value", value, whole([1, most], set.clone()));
    let track = *create_signal(SliderScale::Linear(1.0, end.into(), 1.0));
    slider_layout(name.clone(), key, field, range_input(name, track, value, set))
}

/// Like [`slider`], with any message as its name.
pub fn named_slider(
    name: Message,
    control: &'static str,
    track: ReadSignal<SliderScale>,
    value: ReadSignal<f64>,
    set: Rc<dyn Fn(f64)>,
) -> View {
    let field = number_box(name.clone(), "field.value", value, unchecked(set.clone()));
    slider_layout(name.clone(), control, field, range_input(name, track, value, set))
}

/// Puts a slider's name and its boxes above its range input.
pub fn slider_layout(name: Message, control: &'static str, boxes: View, range: View) -> View {
    let head = group("row spread", (span().class("label").children(say(name)), boxes));
    div().class("slider").attr("data-control", control).children((head, range)).into()
}

/// A slider's range input alone, without the label and the number box.
pub fn range_input(
    name: Message,
    track: ReadSignal<SliderScale>,
    value: ReadSignal<f64>,
    set: Rc<dyn Fn(f64)>,
) -> View {
    let mut input = html::input().attr("type", "range").attr("aria-label", move || t(name.clone()));
    let element: HtmlInputElement = dom::element(&mut input);
    let shown = element.clone();
    create_effect(move || {
        let (track, value) = (track.get(), value.get());
        shown.set_max(&track.steps().to_string());
        // Neighbouring positions can share a value, and the thumb must not be pulled back among them.
        if track.value(shown.value_as_number()) != value {
            shown.set_value(&track.position(value).round().to_string());
        }
        _ = shown.set_attribute("aria-valuetext", &number::brief(value, 4));
    });
    input
        .on(on::input, move |_| set(track.get().value(element.value_as_number())))
        .on(on::change, |_| app().end_undo_step())
        .into()
}

/// Boxes for the two coordinates of a point. `set` also gets a name for the undo step.
pub fn point_field(get: impl Fn() -> [f64; 2] + Copy + 'static, set: impl Fn(&str, [f64; 2]) + Copy + 'static) -> View {
    let along = |axis: usize, key| {
        let set = move |value| set(key, [0, 1].map(|i| if i == axis { value } else { get()[i] }));
        number_field(key, move || get()[axis], set)
    };
    group("row coordinates", (along(0, "symbol.x"), along(1, "symbol.y")))
}
