//! A value shown where the pointer is: for the back row of a lecture, and for a finger, which has no hover.

use common::geometry::Point;

use super::layout::keyed;
use crate::prelude::*;

/// A ring at a pixel of an element of this `size`, with a text beside it on the side that has more room.
pub fn readout(
    size: ReadSignal<[f64; 2]>,
    place: impl Fn() -> Option<Point> + 'static,
    text: impl Fn() -> Option<Message> + 'static,
) -> View {
    let (place, text) = (create_selector(place), create_selector(text));
    keyed(
        move || place.get().is_some(),
        move |is_shown| {
            let at = move || place.get().unwrap_or_default();
            let side = move |axis: usize| (at()[axis] > [0.5, 0.25][axis] * size.get()[axis]).to_string();
            let value = span().attr("data-control", "shown.readout").children(say_live(move || text.get_clone()));
            let ring = div()
                .class("readout")
                .attr("aria-hidden", "true")
                .attr("style", move || format!("left: {}px; top: {}px", at()[0], at()[1]))
                .attr("data-left", move || side(0))
                .attr("data-above", move || side(1));
            if is_shown {
                ring.children(value.bool_attr("hidden", move || text.with(Option::is_none))).into()
            } else {
                View::new()
            }
        },
    )
}
