//! A sheet of figures on the page, with the handles that its first chart offers.

use super::Bench;
use crate::figure::{Cell, Table};
use crate::geometry::Point;
use crate::labs::interval::{Figure, Grip, Sheet, edit};
use crate::scene::Scene;
use crate::web::page::prelude::*;

pub fn stage(bench: Bench) -> View {
    let figure = move |index: usize| bench.sheet(|sheet| sheet.figures.get(index).cloned())?;
    let shape = move || bench.sheet(|sheet| (kinds(sheet), sheet.grip)).unwrap_or_default();
    let figures = keyed(shape, move |(kinds, grip)| {
        let handles = |index| grip.filter(|_| index == 0).map(|grip| handles(bench, grip));
        let slots =
            kinds.into_iter().enumerate().map(|(i, is_chart)| slot(is_chart, Rc::new(move || figure(i)), handles(i)));
        slots.collect::<Vec<_>>().into()
    });
    let grid = div()
        .class("sheet fading")
        .attr("data-control", "line.sheet")
        .attr("data-stale", move || bench.stage.stale.get().to_string())
        .attr("data-columns", move || bench.sheet(|sheet| sheet.columns).unwrap_or(1).to_string())
        .children(figures);
    div().class("sheet-frame").attr("tabindex", "0").children(grid).into()
}

pub fn aside(aside: Query<Sheet>) -> View {
    let figure = move |index: usize| aside.read(|sheet| sheet.figures.get(index).cloned())?;
    keyed(
        move || aside.read(kinds).unwrap_or_default(),
        move |kinds| {
            let slots =
                kinds.into_iter().enumerate().map(|(i, is_chart)| slot(is_chart, Rc::new(move || figure(i)), None));
            group("stack answer", slots.collect::<Vec<_>>())
        },
    )
}

/// Which figures are charts. While this stays the same, canvases and their handles outlive each answer.
fn kinds(sheet: &Sheet) -> Vec<bool> {
    sheet.figures.iter().map(|figure| matches!(figure, Figure::Chart(_))).collect()
}

fn slot(is_chart: bool, figure: Rc<dyn Fn() -> Option<Figure>>, handles: Option<Handles>) -> View {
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
            Some(Figure::System { table, first_block }) => system(table, first_block),
            Some(Figure::Note(message)) => html::p().class("remark").children(say(message)).into(),
            Some(Figure::Missing(title, cause)) => titled("missing", title, html::p().children(say(cause)).into()),
            Some(Figure::Chart(_)) | None => View::new(),
        },
    )
}

fn titled(class: &'static str, title: Message, content: View) -> View {
    let figure = html::figure().class(class).attr("data-control", title.key.clone());
    figure.children((html::figcaption().children(span().class("title").children(say(title))), content)).into()
}

/// A matrix and its load between brackets, with zeros faint and any blocks tinted.
fn system(Table { title, head, rows }: Table, first_block: usize) -> View {
    let load = head.len().saturating_sub(1);
    let entry = |i: usize, (j, value): (usize, Cell)| {
        let is_zero = (value == Cell::Text("0".into())).then_some("true");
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
    titled("system", title, scrolling("", table))
}

fn handles(bench: Bench, grip: Grip) -> Handles {
    let points = move || bench.sheet(|sheet| sheet.handles.clone()).unwrap_or_default();
    let label = match grip {
        Grip::Vertices => "line.handle.node",
        Grip::NodalValues => "line.handle.value",
        Grip::Stencil => "line.handle.stencil",
        Grip::Collocation => "residuals.handle.point",
    };
    let moved = move |index: usize, to: Point| {
        let rest = bench.sheet(|sheet| sheet.rest.get(index).copied()).flatten();
        app().edit_live(label, |scene| match grip {
            Grip::Vertices => edit::move_vertex(scene, index + 1, to[0]),
            Grip::NodalValues => rest.into_iter().for_each(|rest| edit::nudge(scene, rest, to[1])),
            Grip::Stencil => edit::move_stencil(scene, index, to[0]),
            Grip::Collocation => edit::move_point(scene, index, to[0]),
        });
    };
    let adding = |add: fn(&mut Scene, f64)| -> Option<Rc<dyn Fn(Point)>> {
        Some(Rc::new(move |[x, _]| app().edit(|scene| add(scene, x))))
    };
    let removing = |remove: fn(&mut Scene, usize)| -> Option<Rc<dyn Fn(usize)>> {
        Some(Rc::new(move |index| app().edit(|scene| remove(scene, index))))
    };
    let (added, removed) = match grip {
        Grip::Vertices => (adding(edit::add_vertex), removing(|scene, index| edit::remove_vertex(scene, index + 1))),
        Grip::Collocation => (adding(edit::add_point), removing(edit::remove_point)),
        Grip::NodalValues | Grip::Stencil => (None, None),
    };
    Handles { label, points: Rc::new(points), moved: Rc::new(moved), added, removed }
}
