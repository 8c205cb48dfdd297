//! Saving the scene, and exporting. Figures and tables are those on the page; a worker writes the mesh and the scripts.

use common::export::{Format, indented, too_large};
use common::figure::{Figure, Svg};
use common::scene::Lab;
use wasm_bindgen::{JsCast, JsValue};

use crate::one_dimensional::sheet_as_svg;
use crate::plane::picture::pictures_as_svg;
use crate::prelude::*;
use crate::query::ask_once;
use crate::save::{save, save_figure, save_text};
use crate::widgets::*;

const FROM_THE_PAGE: [Format; 4] = [Format::Svg, Format::ConvergenceSvg, Format::Csv, Format::Latex];

pub fn panel() -> View {
    let lab = scene(|scene| scene.lab());
    let picture = |key, name| button(key, move || save_picture(lab, name));
    let solved = Format::ALL.into_iter().filter(|format| format.suits(lab) && !FROM_THE_PAGE.contains(format));
    let solved: Vec<_> = solved.map(|format| View::from(button(format.key(), move || export(format)))).collect();
    let on_screen = (
        html::h3().children(say("files.on-screen")),
        group(
            "formats",
            (picture("files.picture", "picture.png"), picture(Format::Svg.key(), Format::Svg.file_name())),
        ),
        figure_choice("files.chart", "files.no-chart", charts, &[Format::ConvergenceSvg]),
        figure_choice("files.table", "files.no-table", tables, &[Format::Csv, Format::Latex]),
        note("files.charts-about"),
    );
    let for_programs = (!solved.is_empty())
        .then(|| View::from((html::h3().children(say("files.for-programs")), group("formats", solved))));
    let save = button("files.save", save_scene).class("button primary");
    group("stack", (html::h3().children(say("files.out")), save, note("files.save-about"), on_screen, for_programs))
}

fn save_scene() {
    let text = indented(&app().whole_scene().to_json());
    save_text("scene.json", &text);
    too_large(text.len()).into_iter().for_each(|warning| app().announce(warning));
}

fn save_picture(lab: Lab, name: &'static str) {
    let save = move |svg: Svg, title: Message| save_figure(name.to_owned(), &svg, &title);
    match lab {
        Lab::Plane => pictures_as_svg(save),
        _ => match sheet_as_svg() {
            Some(svg) => save(svg, msg!("export.picture")),
            None => app().announce(msg!("files.no-picture")),
        },
    }
}

/// The figures on the page that `is_wanted` accepts, with their titles. Those beside the picture come first.
fn on_page(is_wanted: fn(&Figure) -> bool) -> Vec<(Shown, Message)> {
    let titled = |shown: Shown| shown.figure().filter(is_wanted).map(|figure| (shown, figure.title().clone()));
    [".results", ".picture"].into_iter().flat_map(Shown::within).filter_map(titled).collect()
}

fn charts() -> Vec<(Shown, Message)> {
    on_page(|figure| matches!(figure, Figure::Chart(_)))
}

/// The tables, and then the charts, whose points make a table too.
fn tables() -> Vec<(Shown, Message)> {
    let points = charts().into_iter().map(|(shown, title)| (shown, msg!("files.points-of", title = title)));
    on_page(|figure| matches!(figure, Figure::Table(_) | Figure::System { .. })).into_iter().chain(points).collect()
}

/// A menu of the figures in `list`, and a button for each format that saves the chosen one.
fn figure_choice(
    key: &'static str,
    none: &'static str,
    list: fn() -> Vec<(Shown, Message)>,
    formats: &[Format],
) -> View {
    let titles = create_selector(move || list().into_iter().map(|figure| figure.1).collect::<Vec<_>>());
    let picked = create_signal(0);
    let chosen = move || picked.get().min(titles.with(Vec::len).saturating_sub(1));
    let entries = move || {
        let titles = Some(titles.get_clone()).filter(|titles| !titles.is_empty()).unwrap_or(vec![msg!(none)]);
        titles.into_iter().enumerate().map(|(index, title)| Entry::new(index.to_string(), title)).collect()
    };
    let menu = menu(key, entries, move || chosen().to_string(), move |index| picked.set(index.parse().unwrap_or(0)));
    let save_button = |&format: &Format| {
        let save =
            move || list().get(chosen()).into_iter().for_each(|figure| figure.0.save(format.file_name().to_owned()));
        View::from(button(format.key(), save).enabled(move || titles.with(|titles| !titles.is_empty())))
    };
    group("formats with-menu", (menu, formats.iter().map(save_button).collect::<Vec<_>>()))
}

fn export(format: Format) {
    let job = Job::Export { scene: Rc::new(app().whole_scene()), format, language: app().language.get() };
    ask_once(&job, JsValue::UNDEFINED, move |warning, arrays| {
        save(format.file_name(), arrays.unchecked_ref());
        serde_wasm_bindgen::from_value(warning).into_iter().for_each(|warning| app().announce(warning));
    });
}
