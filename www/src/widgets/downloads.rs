//! The menu on a chart or a table: save it, or read a chart as numbers.

use common::figure::Chart;
use wasm_bindgen::JsCast;

use super::buttons::{ButtonState, button, icon_button};
use super::icons::Icon;
use super::layout::{keyed, when};
use super::on_show::Shown;
use super::results::grid;
use crate::prelude::*;
use crate::scroll;

const DOWNLOAD: Icon = Icon("M10 3v10M6 9l4 4 4-4M4 17h12");
/// The key of each button's label, and the extension of its file.
const FORMATS: [(&str, &str); 4] =
    [("takeaway.png", "png"), ("takeaway.svg", "svg"), ("takeaway.csv", "csv"), ("takeaway.latex", "tex")];

fn unfolding(content: impl Fn() -> View + 'static) -> (View, View) {
    let open = create_signal(false);
    let toggle = icon_button(DOWNLOAD, "takeaway.title", move || open.set(!open.get())).class("tool small");
    let toggle = toggle.attr("aria-expanded", move || open.get().to_string());
    let row = move || {
        let mut row = div().class("row wrap takeaway").children(content());
        scroll::reveal_unfolded(&dom::element(&mut row));
        row.into()
    };
    (toggle.into(), when(move || open.get(), row))
}

fn save_buttons(shown: &Shown, formats: &[(&'static str, &'static str)]) -> View {
    let save_button = |&(key, extension): &(&'static str, &'static str)| {
        let shown = shown.clone();
        View::from(button(key, move || {
            let stem = shown.figure().map(|figure| figure.title().key.replace('.', "-")).unwrap_or_default();
            shown.save(format!("{stem}.{extension}"));
        }))
    };
    formats.iter().map(save_button).collect::<Vec<_>>().into()
}

/// The menu button for a table's caption, and the row of downloads that it opens.
pub fn table_downloads(shown: Shown) -> (View, View) {
    unfolding(move || save_buttons(&shown, &FORMATS[2..]))
}

/// The menu button for a chart's caption, and the row of downloads that it opens.
pub fn chart_downloads(shown: Shown, chart: ReadSignal<Option<Chart>>) -> (View, View) {
    unfolding(move || {
        let is_open = create_signal(false);
        let show = button("takeaway.numbers", move || is_open.set(!is_open.get())).pressed(move || is_open.get());
        let numbers =
            move || is_open.get().then(|| chart.with(|chart| chart.as_ref().map(Chart::short_table))).flatten();
        let show = show.on(on::click, |event: web_sys::MouseEvent| {
            let row =
                event.current_target().and_then(|button| button.dyn_into::<web_sys::Element>().ok()?.parent_element());
            row.iter().for_each(scroll::reveal_unfolded);
        });
        (save_buttons(&shown, &FORMATS), show, keyed(numbers, |table| table.map_or_else(View::new, grid))).into()
    })
}
