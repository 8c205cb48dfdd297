//! A table with its caption and its downloads.

use common::figure::{Figure, Table};

use super::downloads::table_downloads;
use super::enlarge::enlarge_button;
use super::layout::keyed;
use super::on_show::Shown;
use super::results::grid;
use crate::prelude::*;

pub fn table(table: impl Fn() -> Option<Table> + 'static) -> View {
    titled(create_selector(table))
}

fn titled(table: ReadSignal<Option<Table>>) -> View {
    let title = move || table.with(|table| Some(table.as_ref()?.title.clone()));
    keyed(title, move |title| {
        let Some(title) = title else { return View::new() };
        let body = keyed(move || table.get_clone(), |table| table.map_or_else(View::new, grid));
        table_figure("table", title, move || table.get_clone().map(Figure::Table), body)
    })
}

/// A caption and downloads for `body`, which shows the table in `figure`.
pub fn table_figure(
    class: &'static str,
    title: Message,
    figure: impl Fn() -> Option<Figure> + 'static,
    body: View,
) -> View {
    let mut frame = html::figure().class(class).attr("data-control", title.key.clone());
    let (toggle, downloads) = table_downloads(Shown::register(dom::element(&mut frame), figure));
    let key = title.key.to_string();
    let enlarge = enlarge_button(dom::element(&mut frame), move || Some(key.clone()));
    let caption = html::figcaption().children((span().class("title").children(say(title)), enlarge, toggle));
    frame.children((caption, downloads, body)).into()
}
