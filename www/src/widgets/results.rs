//! Displays for results: numbers, tables, warnings and errors.

use common::figure::{Cell, Table};
use common::report::Warning;

use super::fitting::scrolling;
use super::icons::{Icon, icon};
use super::layout::{group, keyed};
use crate::prelude::*;

/// A name and its value. A row of these goes in a `facts` group.
pub fn fact(key: &'static str, value: impl Fn() -> Cell + 'static) -> View {
    let value = create_selector(value);
    let shown = move || match value.get_clone() {
        Cell::Empty => "–".into(),
        value => cell(value),
    };
    let value = span().class("value").attr("data-control", key).children(shown);
    group("fact", (span().children(say(key)), value))
}

/// The content of a table cell, in the page's language.
pub fn cell(cell: Cell) -> View {
    match cell {
        Cell::Label(message) => say(message),
        cell => View::from_dynamic(move || cell.text(app().language.get())),
    }
}

/// A table without its caption.
pub fn grid(Table { head, rows, .. }: Table) -> View {
    let heading = |message| View::from(html::th().attr("scope", "col").children(say(message)));
    let data = |value: Cell| {
        let class = matches!(value, Cell::Label(_) | Cell::Text(_)).then_some("words");
        View::from(html::td().class(class).children(cell(value)))
    };
    let row = |cells: Vec<Cell>| View::from(html::tr().children(cells.into_iter().map(data).collect::<Vec<_>>()));
    let head = html::thead().children(html::tr().children(head.into_iter().map(heading).collect::<Vec<_>>()));
    let body = html::tbody().children(rows.into_iter().map(row).collect::<Vec<_>>());
    scrolling("", html::table().children((head, body)))
}

/// Fades its content while the query's value belongs to an earlier scene.
pub fn fading<T>(query: Query<T>, content: impl Into<View>) -> View {
    let stale = query.stale;
    div().class("stack fading").attr("data-stale", move || stale.get().to_string()).children(content).into()
}

pub fn warnings(warnings: impl Fn() -> Vec<Warning> + 'static) -> View {
    let show = |Warning { code, message }| {
        View::from(html::p().class("caution").attr("data-warning", code).children(say(message)))
    };
    keyed(warnings, move |warnings| warnings.into_iter().map(show).collect::<Vec<_>>().into())
}

/// A verdict, in green or in amber.
pub fn badge(control: &'static str, verdict: impl Fn() -> Option<(bool, Message)> + 'static) -> View {
    keyed(verdict, move |verdict| {
        let Some((good, message)) = verdict else { return View::new() };
        let content = (icon(if good { Icon::CHECK } else { Icon::WARNING }), span().children(say(message)));
        div()
            .class(if good { "badge good" } else { "badge bad" })
            .attr("data-control", control)
            .children(content)
            .into()
    })
}
