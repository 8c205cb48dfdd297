//! The charts and tables that are on the page, with what an export must say about each.

use std::cell::{Cell, OnceCell};

use common::figure::{Chart, CsvDialect, Figure, Remark, Svg, Table};
use common::report::Report;
use web_sys::Element;

use crate::prelude::*;
use crate::save::{save_figure, save_text};

/// A figure on the page.
#[derive(Clone)]
pub struct Shown {
    element: Element,
    figure: Rc<dyn Fn() -> Option<Figure>>,
}

thread_local! {
    static ON_SHOW: OnceCell<Signal<Vec<Shown>>> = const { OnceCell::new() };
    static ERRORS: Cell<Option<ReadSignal<Option<Rc<Report>>>>> = const { Cell::new(None) };
}

fn list() -> Signal<Vec<Shown>> {
    ON_SHOW.with(|list| *list.get_or_init(|| dom::run(|| create_signal(Vec::new()))))
}

/// Names the report that tells what the open lab's errors are measured against.
pub fn errors_come_from(report: ReadSignal<Option<Rc<Report>>>) {
    ERRORS.set(Some(report));
}

/// Whether the open lab's errors are measured against a reference solution. Until its report tells, they are so unless
/// the scene has an exact solution.
pub fn errors_are_estimated() -> bool {
    let told =
        ERRORS.get().filter(|report| report.is_alive()).and_then(|report| report.get_clone()?.errors_are_estimated());
    told.unwrap_or_else(|| {
        scene(|scene| {
            scene
                .as_plane()
                .map(|scene| &scene.exact)
                .or(scene.as_interval().map(|scene| &scene.exact))
                .is_some_and(Option::is_none)
        })
    })
}

impl Shown {
    /// Lists the figure that `element` shows, for as long as the calling view exists.
    pub fn register(element: Element, figure: impl Fn() -> Option<Figure> + 'static) -> Self {
        let shown = Self { element, figure: Rc::new(figure) };
        shown.add_to_list();
        shown
    }

    fn add_to_list(&self) {
        // Readers are told later, since views are added and removed during an update.
        let change = |change: &dyn Fn(&mut Vec<Self>)| {
            list().update_silent(change);
            dom::soon(|| list().update(|_| ()));
        };
        change(&|list| list.push(self.clone()));
        let element = self.element.clone();
        on_cleanup(move || change(&|list| list.retain(|other| other.element != element)));
    }

    /// The figures inside the elements that match a CSS selector, in reading order.
    pub fn within(selector: &str) -> Vec<Self> {
        let (list, Some(root)) = (list().get_clone(), dom::document().document_element()) else { return Vec::new() };
        let candidates = dom::all(&root, &format!("{selector} :is(figure, .remark, .numbers)"));
        candidates.filter_map(|element| list.iter().find(|shown| shown.element == element).cloned()).collect()
    }

    pub fn figure(&self) -> Option<Figure> {
        (self.figure)()
    }

    /// A figure is stale exactly when the page fades it.
    pub fn remarks(&self) -> Vec<Remark> {
        let is_stale = matches!(self.element.closest("[data-stale=true]"), Ok(Some(_)));
        let is_estimated = self.figure().is_some_and(|figure| figure.shows_errors()) && errors_are_estimated();
        [is_stale.then_some(Remark::Stale), is_estimated.then_some(Remark::Estimated)].into_iter().flatten().collect()
    }

    /// Figures in rows of `columns`, with the remarks on any of them.
    pub fn to_svg(all: &[Self], columns: usize) -> Svg {
        let figures: Vec<_> = all.iter().filter_map(Self::figure).collect();
        let applies = |remark: &Remark| all.iter().any(|shown| shown.remarks().contains(remark));
        let remarks: Vec<_> = [Remark::Stale, Remark::Estimated].into_iter().filter(applies).collect();
        Svg::of_figures(&figures, columns, app().language.get()).with_remarks(&remarks, app().language.get())
    }

    /// Saves the figure in the format that the extension of `name` gives: `png`, `svg`, `csv` or `tex`.
    pub fn save(&self, name: String) {
        let (Some(figure), language) = (self.figure(), app().language.get()) else { return };
        let table = |of_chart: fn(&Chart) -> Table| match &figure {
            Figure::Chart(chart) => Some(of_chart(chart)),
            Figure::Table(table) | Figure::System { table, .. } => Some(table.clone()),
            Figure::Note(_) | Figure::Missing(..) => None,
        };
        let text = match name.rsplit('.').next() {
            Some("csv") => {
                table(Chart::full_table).map(|table| table.to_csv(&self.remarks(), CsvDialect::Spreadsheet, language))
            }
            Some("tex") => table(Chart::short_table).map(|table| table.to_latex(&self.remarks(), language)),
            _ => return save_figure(name, &Self::to_svg(std::slice::from_ref(self), 1), figure.title()),
        };
        text.into_iter().for_each(|text| save_text(&name, &text));
    }
}
