//! The web page of Galerkin Lab. Data flows one way: an edit changes the scene (the description of the problem), a web
//! worker solves it, and the answer is drawn.

#![cfg(target_arch = "wasm32")]

mod app;
mod dom;
mod files;
mod focus;
mod gallery;
mod header;
mod lectures;
mod lessons;
mod line;
mod mixed;
mod notice;
mod one_dimensional;
mod open_scene;
mod plane;
mod precomputed;
mod prelude;
mod presenter;
mod query;
mod residuals;
mod save;
mod scroll;
mod share;
mod storage;
mod subject;
mod text;
mod widgets;
mod worker_queue;

use common::message::{Language, add_catalogue};
use common::scene::Lab;
use wasm_bindgen::JsCast;
use wasm_bindgen::prelude::wasm_bindgen;
use web_sys::{Event, KeyboardEvent};

use app::App;
use prelude::*;
use widgets::keyed;

/// The entry point, which the browser calls once the WebAssembly module has loaded.
#[wasm_bindgen(start)]
pub async fn start() {
    console_error_panic_hook::set_once();
    add_catalogue([
        include_str!(concat!(env!("OUT_DIR"), "/en.txt")),
        include_str!(concat!(env!("OUT_DIR"), "/it.txt")),
    ]);
    precomputed::load().await;
    let start = storage::start().await;
    let Some(root) = dom::document().get_element_by_id("app") else { return };
    root.set_inner_html("");
    sycamore::render_to(|| page(start), &root);
}

fn page(start: storage::Start) -> View {
    dom::set_root_scope();
    let app = App::start(start.document, start.documents, start.lesson, first_language());
    app.lecture.set(start.lecture);
    start.failure.into_iter().for_each(|why| app.announce(why));
    storage::attach();
    follow_the_browser(app);
    presenter::resume();
    focus::keep();
    download_solver_at_first_move();
    dom::listen(&dom::window(), "keydown", undo_and_redo);
    let lab = keyed(
        || scene(|scene| scene.lab()),
        |lab| match lab {
            Lab::Plane => plane::lab(),
            Lab::Line => line::lab(),
            Lab::Residuals => residuals::lab(),
            Lab::Mixed => mixed::lab(),
        },
    );
    let course = lessons::Course::start();
    (
        focus::skip_links(),
        header::header(course),
        lessons::panel(course),
        lab,
        lessons::dialogs(course),
        notice::notices(),
    )
        .into()
}

fn first_language() -> Language {
    let wishes = [dom::url_parameter("lang"), dom::preference("language"), dom::window().navigator().language()];
    wishes.into_iter().flatten().find_map(|tag| Language::from_tag(&tag)).unwrap_or_default()
}

/// Keeps up with the system's theme, the screen's pixel ratio and the fonts as they load.
fn follow_the_browser(app: App) {
    create_effect(move || dom::set_root_attribute("lang", app.language.get().code()));
    if let Ok(Some(system)) = dom::window().match_media("(prefers-color-scheme: dark)") {
        let query = system.clone();
        let apply = move || app.set_dark(dom::preference("theme").map_or(query.matches(), |theme| theme == "dark"));
        apply();
        dom::listen(&system, "change", move |_: Event| apply());
    }
    dom::listen(&dom::window(), "resize", move |_: Event| app.appearance.set(()));
    if let Ok(fonts) = js_sys::Reflect::get(&dom::document(), &"fonts".into()) {
        dom::listen(fonts.unchecked_ref(), "loadingdone", move |_: Event| app.appearance.set(()));
    }
}

/// Starts downloading the solver at the user's first input. The opening example is precomputed and needs no solver, and
/// the download has usually finished by the time the user reaches a control.
fn download_solver_at_first_move() {
    let moved = create_signal(false);
    for name in ["pointermove", "pointerdown", "keydown", "input"] {
        dom::listen(&dom::window(), name, move |_: Event| {
            if !moved.replace_silent(true) {
                workers().download_solver();
            }
        });
    }
}

/// Handles Ctrl+Z, Ctrl+Shift+Z and Ctrl+Y. One undo history serves the whole page, formula boxes included.
fn undo_and_redo(event: KeyboardEvent) {
    let has_own_history = dom::is_on(&event, "textarea, dialog *, .slide-bar input");
    if has_own_history || event.alt_key() || !(event.ctrl_key() || event.meta_key()) {
        return;
    }
    match (event.key().to_lowercase().as_str(), event.shift_key()) {
        ("z", false) => app().undo(),
        ("z", true) | ("y", _) => app().redo(),
        _ => return,
    }
    event.prevent_default();
}
