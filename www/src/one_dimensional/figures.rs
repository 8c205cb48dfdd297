//! Shows a [`Sheet`], the list of charts and tables that the solver returns. Its first chart may have drag handles.

use common::figure::{Cell, Figure, HandleKind, Sheet, Svg, Table};
use common::geometry::Point;
use common::scene::{IntervalScene, ResidualsScene};

use super::answers::Answers;
use crate::prelude::*;
use crate::widgets::*;

/// The main figures, in the middle of the page.
pub fn main(answers: Answers) -> View {
    let figure = move |index: usize| answers.sheet(|sheet| sheet.figures.get(index).cloned())?;
    let shape = move || answers.sheet(|sheet| (kinds(sheet), sheet.handle_kind)).unwrap_or_default();
    let figures = keyed(shape, move |(kinds, handle_kind)| {
        let handles = |index| handle_kind.filter(|_| index == 0).map(|handle_kind| handles(answers, handle_kind));
        let slots =
            kinds.into_iter().enumerate().map(|(i, is_chart)| slot(is_chart, Rc::new(move || figure(i)), handles(i)));
        slots.collect::<Vec<_>>().into()
    });
    let grid = div()
        .class("sheet fading")
        .attr("data-control", "line.sheet")
        .attr("data-stale", move || answers.main.stale.get().to_string())
        .attr("data-columns", move || answers.sheet(|sheet| sheet.columns).unwrap_or(1).to_string())
        .children(figures);
    div().class("sheet-frame").attr("tabindex", "0").children(grid).into()
}

/// The main figures as one picture, in the columns of their sheet.
pub fn sheet_as_svg() -> Option<Svg> {
    let columns = dom::control("line.sheet")?.get_attribute("data-columns")?.parse().ok()?;
    Some(Shown::within(".sheet")).filter(|all| !all.is_empty()).map(|all| Shown::to_svg(&all, columns))
}

/// The figures of the selected question, in the results panel.
pub fn side(side: Query<Sheet>) -> View {
    let figure = move |index: usize| side.read(|sheet| sheet.figures.get(index).cloned())?;
    keyed(
        move || side.read(kinds).unwrap_or_default(),
        move |kinds| {
            let slots =
                kinds.into_iter().enumerate().map(|(i, is_chart)| slot(is_chart, Rc::new(move || figure(i)), None));
            group("stack answer", slots.collect::<Vec<_>>())
        },
    )
}

/// Whether each figure is a chart. While this list stays the same, canvases and handles are reused for each answer.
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

fn handles(answers: Answers, handle_kind: HandleKind) -> Handles {
    let points = move || answers.sheet(|sheet| sheet.handles.clone()).unwrap_or_default();
    let label = match handle_kind {
        HandleKind::Vertices => "line.handle.node",
        HandleKind::NodalValues => "line.handle.value",
        HandleKind::Stencil => "line.handle.stencil",
        HandleKind::Collocation => "residuals.handle.point",
    };
    let moved = move |index: usize, to: Point| match handle_kind {
        HandleKind::Vertices => IntervalScene::edit_live(label, |scene| scene.move_vertex(index + 1, to[0])),
        HandleKind::NodalValues => {
            let rest = answers.sheet(|sheet| sheet.rest.get(index).copied()).flatten();
            IntervalScene::edit_live(label, |scene| rest.into_iter().for_each(|rest| scene.nudge_value(rest, to[1])));
        }
        HandleKind::Stencil => IntervalScene::edit_live(label, |scene| scene.move_stencil(index, to[0])),
        HandleKind::Collocation => ResidualsScene::edit_live(label, |scene| scene.move_point(index, to[0])),
    };
    let is_sideways = handle_kind != HandleKind::NodalValues;
    let fixed_count =
        Handles { label, is_sideways, points: Rc::new(points), moved: Rc::new(moved), added: None, removed: None };
    match handle_kind {
        HandleKind::Vertices => Handles {
            added: Some(Rc::new(|[x, _]| IntervalScene::edit(|scene| scene.add_vertex(x)))),
            removed: Some(Rc::new(|index| IntervalScene::edit(|scene| scene.remove_vertex(index + 1)))),
            ..fixed_count
        },
        HandleKind::Collocation => Handles {
            added: Some(Rc::new(|[x, _]| ResidualsScene::edit(|scene| scene.add_point(x)))),
            removed: Some(Rc::new(|index| ResidualsScene::edit(|scene| scene.remove_point(index)))),
            ..fixed_count
        },
        HandleKind::NodalValues | HandleKind::Stencil => fixed_count,
    }
}
