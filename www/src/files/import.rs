//! Opening files: by the file picker, a drop or a paste.

use common::lecture::{self, Lecture};
use common::scene::{Lab, Scene, limits};
use js_sys::{Reflect, Uint8Array};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{DataTransfer, DragEvent, Event, File, FileList, HtmlInputElement, HtmlTextAreaElement};

use crate::prelude::*;
use crate::query::ask_once;
use crate::widgets::*;
use crate::{lectures, lessons};

pub fn accept_drops() {
    let carries_files =
        |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    dom::listen(&dom::window(), "dragover", move |event: DragEvent| {
        _ = carries_files(&event).then(|| event.prevent_default())
    });
    dom::listen(&dom::window(), "drop", move |event: DragEvent| {
        if let Some(files) = event.data_transfer().and_then(|data| data.files()).filter(|files| files.length() > 0) {
            event.prevent_default();
            import_files(&files);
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
    let picker = html::input().attr("type", "file").attr("data-control", "files.picker");
    let mut picker = picker.bool_attr("multiple", true).bool_attr("hidden", true);
    let element: HtmlInputElement = dom::element(&mut picker);
    let chosen = element.clone();
    let picker = picker.on(on::change, move |_: Event| {
        chosen.files().iter().filter(|files| files.length() > 0).for_each(import_files);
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
    import(vec![(String::new(), Uint8Array::from(text.as_bytes()))]);
}

fn import_files(list: &FileList) {
    // The list is emptied as soon as the picker is reset.
    let files: Vec<File> = (0..list.length()).filter_map(|index| list.get(index)).collect();
    if files.iter().map(|file| file.size()).sum::<f64>() > limits::FILE_BYTES as f64 {
        return app().announce(msg!("files.too-large", megabytes = limits::FILE_BYTES / 1_000_000));
    }
    spawn_local(async move {
        let mut contents = Vec::new();
        for file in files {
            match JsFuture::from(file.array_buffer()).await {
                Ok(buffer) => contents.push((file.name(), Uint8Array::new(&buffer))),
                Err(_) => return dom::run(|| app().announce(msg!("files.unreadable"))),
            }
        }
        dom::run(|| import(contents));
    });
}

/// Each file is its name and its bytes.
fn import(files: Vec<(String, Uint8Array)>) {
    if files.iter().any(|(name, _)| lessons::is_lesson_file(name)) {
        let texts: Vec<_> = files
            .into_iter()
            .map(|(name, bytes)| (name, String::from_utf8_lossy(&bytes.to_vec()).into_owned()))
            .collect();
        return lessons::open_own(&texts).map_or_else(|why| app().announce(why), |()| close_dialogs());
    }
    if let [(_, bytes)] = &files[..]
        && let Some(text) = as_lecture(bytes)
    {
        return lectures::open_file(&text).map_or_else(|why| app().announce(why), |()| close_dialogs());
    }
    let (joined, mut offset) = (Uint8Array::new_with_length(files.iter().map(|(_, bytes)| bytes.length()).sum()), 0);
    for (_, bytes) in &files {
        joined.set(bytes, offset);
        offset += bytes.length();
    }
    let job = Job::Import(files.into_iter().map(|(name, bytes)| (name, bytes.length() as usize)).collect());
    ask_once(&job, joined.into(), move |answer, _| {
        let (json, is_scene, notes): (String, bool, Vec<Message>) =
            serde_wasm_bindgen::from_value(answer).unwrap_or_default();
        match Scene::from_json(&json) {
            Ok(scene) => {
                close_dialogs();
                open(scene, is_scene, notes);
            }
            Err(refusal) => app().announce(refusal.message),
        }
    });
}

/// The file's text, if it is meant as a lecture. Any other file is read by a worker.
fn as_lecture(bytes: &Uint8Array) -> Option<String> {
    let text = |length: usize| String::from_utf8_lossy(&bytes.subarray(0, length as u32).to_vec()).into_owned();
    let is_json = text(100).contains('{');
    is_json.then(|| text(lecture::MOST_BYTES + 1)).filter(|text| Lecture::is_meant(text))
}

/// Opens a scene as it is, or puts a mesh or an outline into a copy of the user's plane problem.
fn open(file: Scene, is_scene: bool, notes: Vec<Message>) {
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
    app().report_import(notes, losses);
}
