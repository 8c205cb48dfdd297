//! Saving the scene, and exporting its picture, tables, mesh and scripts.

use common::export::Format;
use common::scene::Lab;
use wasm_bindgen::{JsCast, JsValue};

use crate::plane::picture::save_picture;
use crate::prelude::*;
use crate::query::ask_once;
use crate::save::{save, save_text};
use crate::widgets::*;

pub fn panel() -> View {
    let lab = scene(|scene| scene.lab());
    let save_scene =
        || save_text("scene.json", &serde_json::to_string_pretty(&app().whole_scene()).unwrap_or_default());
    let picture = (lab == Lab::Plane).then(|| View::from(button("files.picture", save_picture)));
    let formats = Format::ALL
        .into_iter()
        .filter(|format| format.suits(lab))
        .map(|format| View::from(button(format.key(), move || export(format))));
    let others = group("formats", (picture, formats.collect::<Vec<_>>()));
    let save = button("files.save", save_scene).class("button primary");
    group(
        "stack",
        (
            html::h3().children(say("files.out")),
            save,
            note("files.save-about"),
            html::h3().children(say("files.export")),
            others,
            note("files.charts-about"),
        ),
    )
}

fn export(format: Format) {
    let job = Job::Export { scene: Rc::new(app().whole_scene()), format, language: app().language.get() };
    ask_once(&job, JsValue::UNDEFINED, move |_, arrays| save(format.file_name(), arrays.unchecked_ref()));
}
