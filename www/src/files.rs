//! Importing files (by file picker, drop or paste) and exporting them. A worker parses and writes them.

use common::export::Format;
use common::scene::{Lab, Scene, limits};
use js_sys::{Array, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, DataTransfer, DragEvent, Event, HtmlInputElement, HtmlTextAreaElement};

use crate::plane::picture::save_picture;
use crate::prelude::*;
use crate::query::ask_once;
use crate::save::{save, save_text};
use crate::widgets::*;

const FOLDER: Icon = Icon("M3 5h5l2 2h7v9H3z");

/// The header's button for import and export, with its dialog. Also accepts files dropped on the page.
pub fn files() -> View {
    let open = create_signal(false);
    accept_drops(open);
    let content = move || content(open);
    (header_button(FOLDER, "files.title", move || open.set(true)), dialog("files.title", open, content)).into()
}

fn content(dialog: Signal<bool>) -> View {
    group("files", (import_panel(dialog), export_panel()))
}

fn accept_drops(dialog: Signal<bool>) {
    let carries_files =
        |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    dom::listen(&dom::window(), "dragover", move |event: DragEvent| {
        _ = carries_files(&event).then(|| event.prevent_default())
    });
    dom::listen(&dom::window(), "drop", move |event: DragEvent| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            import(file.into(), dialog);
        }
    });
    // Cells copied from a spreadsheet can be pasted straight onto the picture.
    dom::listen(&dom::window(), "paste", move |event: Event| {
        let on_picture =
            dom::document().active_element().is_some_and(|element| element.matches(".surface").unwrap_or(false));
        let data =
            Reflect::get(&event, &"clipboardData".into()).ok().and_then(|data| data.dyn_into::<DataTransfer>().ok());
        if let Some(text) = data.and_then(|data| data.get_data("text/plain").ok()).filter(|_| on_picture) {
            import_text(&text, dialog);
        }
    });
}

fn import_panel(dialog: Signal<bool>) -> View {
    let mut picker = html::input().attr("type", "file").attr("data-control", "files.picker").bool_attr("hidden", true);
    let element: HtmlInputElement = dom::element(&mut picker);
    let chosen = element.clone();
    let picker = picker.on(on::change, move |_: Event| {
        chosen.files().and_then(|files| files.get(0)).into_iter().for_each(|file| import(file.into(), dialog));
        chosen.set_value("");
    });
    let mut area = html::textarea()
        .attr("rows", "5")
        .attr("aria-label", || t("files.paste"))
        .attr("data-control", "files.paste")
        .attr("placeholder", "0\t0\n2\t0\n1\t1.5");
    let pasted: HtmlTextAreaElement = dom::element(&mut area);
    let choose = button("files.open", move || element.click()).class("button primary");
    let read = button("files.read-pasted", move || import_text(&pasted.value(), dialog));
    group(
        "stack",
        (
            html::h3().children(say("files.in")),
            choose,
            picker,
            note("files.in-about"),
            html::h3().children(say("files.paste")),
            area,
            read,
        ),
    )
}

fn import_text(text: &str, dialog: Signal<bool>) {
    Blob::new_with_str_sequence(&Array::of1(&text.into())).into_iter().for_each(|blob| import(blob, dialog));
}

fn import(file: Blob, dialog: Signal<bool>) {
    if file.size() > limits::FILE_BYTES as f64 {
        return app().announce(msg!("files.too-large", megabytes = limits::FILE_BYTES / 1_000_000));
    }
    spawn_local(async move {
        let bytes = JsFuture::from(file.array_buffer()).await;
        dom::run(|| match bytes {
            Ok(bytes) => {
                ask_once(&Job::Import, Uint8Array::new(&bytes).into(), move |json, _| {
                    match Scene::from_json(&json.as_string().unwrap_or_default()) {
                        Ok(scene) => {
                            dialog.set(false);
                            app().notice.set(None);
                            app().open(scene);
                        }
                        Err(refusal) => app().announce(refusal.message),
                    }
                })
            }
            Err(_) => app().announce(msg!("files.unreadable")),
        });
    });
}

fn export_panel() -> View {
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
