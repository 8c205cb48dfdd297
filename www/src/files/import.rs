//! Opening a file: by the file picker, a drop or a paste.

use common::lecture::{self, Lecture};
use common::scene::{Lab, Scene, limits};
use js_sys::{Array, Reflect, Uint8Array};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, DataTransfer, DragEvent, Event, HtmlInputElement, HtmlTextAreaElement};

use crate::lectures;
use crate::prelude::*;
use crate::query::ask_once;
use crate::widgets::*;

pub fn accept_drops() {
    let carries_files =
        |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    dom::listen(&dom::window(), "dragover", move |event: DragEvent| {
        _ = carries_files(&event).then(|| event.prevent_default())
    });
    dom::listen(&dom::window(), "drop", move |event: DragEvent| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            import(file.into());
        }
    });
    // Cells copied from a spreadsheet can be pasted straight onto the picture.
    dom::listen(&dom::window(), "paste", move |event: Event| {
        let on_picture =
            dom::document().active_element().is_some_and(|element| element.matches(".surface").unwrap_or(false));
        let data =
            Reflect::get(&event, &"clipboardData".into()).ok().and_then(|data| data.dyn_into::<DataTransfer>().ok());
        if let Some(text) = data.and_then(|data| data.get_data("text/plain").ok()).filter(|_| on_picture) {
            import_text(&text);
        }
    });
}

pub fn panel() -> View {
    let mut picker = html::input().attr("type", "file").attr("data-control", "files.picker").bool_attr("hidden", true);
    let element: HtmlInputElement = dom::element(&mut picker);
    let chosen = element.clone();
    let picker = picker.on(on::change, move |_: Event| {
        chosen.files().and_then(|files| files.get(0)).into_iter().for_each(|file| import(file.into()));
        chosen.set_value("");
    });
    let mut area = html::textarea()
        .attr("rows", "5")
        .attr("aria-label", || t("files.paste"))
        .attr("data-control", "files.paste")
        .on(on::input, |_| app().dismiss_failure())
        .attr("placeholder", "0\t0\n2\t0\n1\t1.5");
    let pasted: HtmlTextAreaElement = dom::element(&mut area);
    let choose = button("files.open", move || element.click()).class("button primary");
    let read = button("files.read-pasted", move || import_text(&pasted.value()));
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

fn import_text(text: &str) {
    Blob::new_with_str_sequence(&Array::of1(&text.into())).into_iter().for_each(import);
}

fn import(file: Blob) {
    if file.size() > limits::FILE_BYTES as f64 {
        return app().announce(msg!("files.too-large", megabytes = limits::FILE_BYTES / 1_000_000));
    }
    spawn_local(async move {
        let bytes = JsFuture::from(file.array_buffer()).await;
        let lecture = bytes.as_ref().ok().and_then(|bytes| as_lecture(&Uint8Array::new(bytes)));
        if let Some(text) = lecture {
            return dom::run(|| {
                lectures::open_file(&text).map_or_else(|why| app().announce(why), |()| close_dialogs())
            });
        }
        dom::run(|| match bytes {
            Ok(bytes) => ask_once(&Job::Import, Uint8Array::new(&bytes).into(), move |answer, _| {
                let (json, is_scene): (String, bool) = serde_wasm_bindgen::from_value(answer).unwrap_or_default();
                match Scene::from_json(&json) {
                    Ok(scene) => {
                        close_dialogs();
                        open(scene, is_scene);
                    }
                    Err(refusal) => app().announce(refusal.message),
                }
            }),
            Err(_) => app().announce(msg!("files.unreadable")),
        });
    });
}

/// The file's text, if it is meant as a lecture. Any other file is read by a worker.
fn as_lecture(bytes: &Uint8Array) -> Option<String> {
    let text = |length: usize| String::from_utf8_lossy(&bytes.subarray(0, length as u32).to_vec()).into_owned();
    let is_json = text(100).contains('{');
    is_json.then(|| text(lecture::MOST_BYTES + 1)).filter(|text| Lecture::is_meant(text))
}

/// Opens a scene as it is, or puts a mesh or an outline into a copy of the user's plane problem.
fn open(file: Scene, is_scene: bool) {
    let own = app().last_in(Lab::Plane).filter(|_| !is_scene);
    let parent = own.as_ref().and_then(|own| own.identity.parent);
    let own = own.map(|document| document.whole_scene());
    let scene = match (own.clone(), file) {
        (Some(Scene::Plane(mut scene)), Scene::Plane(file)) => {
            scene.set_geometry(file);
            Scene::Plane(scene)
        }
        (_, file) => file,
    };
    let losses = own.map(|own| own.losses(&scene)).unwrap_or_default();
    let mut document = app().documents().holding(scene);
    (document.identity.is_work, document.identity.parent) = (true, parent);
    app().visit(document);
    app().report_losses(losses);
}
