//! A table with its caption and its downloads.

use common::figure::Table;

use super::layout::keyed;
use super::results::grid;
use crate::prelude::*;

pub fn table(table: impl Fn() -> Option<Table> + 'static) -> View {
    titled(create_selector(table))
}

fn titled(table: ReadSignal<Option<Table>>) -> View {
    let title = move || table.with(|table| Some(table.as_ref()?.title.clone()));
    keyed(title, move |title| {
        let Some(title) = title else { return View::new() };
        let (toggle, downloads) = super::downloads::table_downloads(table);
        let figure = html::figure().class("table").attr("data-control", title.key.clone());
        let caption = html::figcaption().children((span().class("title").children(say(title)), toggle));
        figure
            .children((
                caption,
                downloads,
                keyed(move || table.get_clone(), |table| table.map_or_else(View::new, grid)),
            ))
            .into()
    })
}
