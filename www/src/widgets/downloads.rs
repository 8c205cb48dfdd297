//! The menu on a chart or a table: save it, or read a chart as numbers.

use common::figure::{Chart, ChartStyle, Table};

use super::buttons::{ButtonState, button, icon_button};
use super::icons::Icon;
use super::layout::{group, keyed, when};
use super::results::grid;
use crate::prelude::*;
use crate::save::{save_svg_as_png, save_text};

const DOWNLOAD: Icon = Icon("M10 3v10M6 9l4 4 4-4M4 17h12");
const FIGURE_SIZE: [u32; 2] = [640, 440];

fn file_name(title: &Message, extension: &str) -> String {
    format!("{}.{extension}", title.key.replace('.', "-"))
}

fn unfolding(content: impl Fn() -> View + 'static) -> (View, View) {
    let open = create_signal(false);
    let toggle = icon_button(DOWNLOAD, "takeaway.title", move || open.set(!open.get())).class("tool small");
    let toggle = toggle.attr("aria-expanded", move || open.get().to_string());
    (toggle.into(), when(move || open.get(), move || group("row wrap takeaway", content())))
}

fn writers(table: impl Fn() -> Option<Table> + Copy + 'static) -> View {
    let writer = move |key, extension, write: fn(&Table, _) -> String| {
        button(key, move || {
            _ = table()
                .map(|table| save_text(&file_name(&table.title, extension), &write(&table, app().language.get())))
        })
    };
    (writer("takeaway.csv", "csv", Table::to_csv), writer("takeaway.latex", "tex", Table::to_latex)).into()
}

/// The menu button for a table's caption, and the row of downloads that it opens.
pub fn table_downloads(table: ReadSignal<Option<Table>>) -> (View, View) {
    unfolding(move || writers(move || table.get_clone()))
}

/// The menu button for a chart's caption, and the row of downloads that it opens.
pub fn chart_downloads(chart: ReadSignal<Option<Chart>>) -> (View, View) {
    unfolding(move || chart_buttons(chart))
}

fn chart_buttons(chart: ReadSignal<Option<Chart>>) -> View {
    // A saved figure always uses the light theme, since it is meant for a report.
    let figure = move |extension| {
        let look = ChartStyle { language: app().language.get(), font_size: 14.0, ..ChartStyle::default() };
        chart.with(|chart| {
            chart.as_ref().map(|chart| (file_name(&chart.title, extension), chart.to_svg(&look, FIGURE_SIZE)))
        })
    };
    let numbers = move || chart.with(|chart| chart.as_ref().map(Chart::as_table));
    let shown = create_signal(false);
    let png = button("takeaway.png", move || {
        _ = figure("png").map(|(name, svg)| save_svg_as_png(name, &svg, FIGURE_SIZE.map(f64::from)))
    });
    let svg = button("takeaway.svg", move || _ = figure("svg").map(|(name, svg)| save_text(&name, &svg)));
    let show = button("takeaway.numbers", move || shown.set(!shown.get())).pressed(move || shown.get());
    let as_table = keyed(move || shown.get().then(numbers).flatten(), |table| table.map_or_else(View::new, grid));
    (png, svg, writers(numbers), show, as_table).into()
}
