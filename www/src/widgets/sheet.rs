//! Shows a [`Sheet`], the list of charts and tables that the solver returns.

use common::figure::{Cell, Figure, Sheet, Table};

use super::chart::{Handles, chart_with_handles};
use super::fitting::scrolling;
use super::layout::{group, keyed};
use super::on_show::Shown;
use super::results::cell;
use super::table::{table, table_figure};
use crate::prelude::*;

/// The figures of the selected question, in the results panel.
pub fn sheet<T>(answer: Query<T>, sheet: fn(&T) -> &Sheet) -> View {
    let figure = move |index: usize| answer.read(|answer| sheet(answer).figures.get(index).cloned())?;
    keyed(
        move || answer.read(|answer| chart_places(sheet(answer))).unwrap_or_default(),
        move |kinds| {
            let slots = kinds
                .into_iter()
                .enumerate()
                .map(|(i, is_chart)| figure_slot(is_chart, Rc::new(move || figure(i)), None));
            group("stack answer", slots.collect::<Vec<_>>())
        },
    )
}

/// Whether each figure is a chart. While this list stays the same, canvases and handles are reused for each answer.
pub fn chart_places(sheet: &Sheet) -> Vec<bool> {
    sheet.figures.iter().map(|figure| matches!(figure, Figure::Chart(_))).collect()
}

pub fn figure_slot(is_chart: bool, figure: Rc<dyn Fn() -> Option<Figure>>, handles: Option<Handles>) -> View {
    if is_chart {
        return chart_with_handles(
            move || if let Figure::Chart(chart) = figure()? { Some(chart) } else { None },
            handles,
        );
    }
    keyed(
        move || figure(),
        |figure| match figure {
            Some(Figure::Table(content)) => table(move || Some(content.clone())),
            Some(ref figure @ Figure::System { ref table, first_block }) => {
                let (title, body, figure) = (table.title.clone(), system(table.clone(), first_block), figure.clone());
                table_figure("system", title, move || Some(figure.clone()), body)
            }
            Some(Figure::Note(message)) => {
                let mut note = html::p().class("remark").children(say(message.clone()));
                Shown::register(dom::element(&mut note), move || Some(Figure::Note(message.clone())));
                note.into()
            }
            Some(Figure::Missing(title, cause)) => missing(title, cause),
            Some(Figure::Chart(_)) | None => View::new(),
        },
    )
}

fn missing(title: Message, cause: Message) -> View {
    let caption = html::figcaption().children(span().class("title").children(say(title.clone())));
    let figure = html::figure().class("missing").attr("data-control", title.key.clone());
    let mut figure = figure.children((caption, html::p().children(say(cause.clone()))));
    Shown::register(dom::element(&mut figure), move || Some(Figure::Missing(title.clone(), cause.clone())));
    figure.into()
}

/// A matrix and its load between brackets, with zeros faint and any blocks tinted.
fn system(Table { head, rows, .. }: Table, first_block: usize) -> View {
    let load = head.len().saturating_sub(1);
    let entry = |i: usize, (j, value): (usize, Cell)| {
        let is_zero = (value == Cell::Fraction(0, 1)).then_some("true");
        let class = match (i < first_block, j <= first_block) {
            _ if j == 0 => "name",
            _ if j == load => "load",
            (true, true) => "entry-a",
            (true, false) | (false, true) => "entry-b",
            (false, false) => "entry-plain",
        };
        View::from(html::td().class(class).attr("data-zero", is_zero).children(cell(value)))
    };
    let row = |(i, cells): (usize, Vec<Cell>)| {
        View::from(html::tr().children(cells.into_iter().enumerate().map(|cell| entry(i, cell)).collect::<Vec<_>>()))
    };
    let heading = |name| View::from(html::th().attr("scope", "col").children(say(name)));
    let head = html::thead().children(html::tr().children(head.into_iter().map(heading).collect::<Vec<_>>()));
    let body = html::tbody().children(rows.into_iter().enumerate().map(row).collect::<Vec<_>>());
    let table = html::table().attr("style", format!("--columns: {}", load + 1)).children((head, body));
    scrolling("", table)
}
