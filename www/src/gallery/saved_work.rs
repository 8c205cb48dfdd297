//! The student's own work, as a section of the gallery.

use common::scene::{MeshSize, Scene};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use web_sys::MouseEvent;

use super::thumbnail::thumbnail;
use crate::prelude::*;
use crate::storage::{self, Work};
use crate::widgets::*;

const ROW: usize = 3;

/// All stored work with its scenes, the newest first.
pub async fn load() -> Vec<(Work, Scene)> {
    let mut all = Vec::new();
    for work in Work::all().await {
        all.extend(work.scene().await.map(|scene| (work, scene)));
    }
    all
}

/// A card for each piece of stored work. `gallery` is whether the gallery is open.
pub fn own_work(all: Vec<(Work, Scene)>, gallery: Signal<bool>) -> View {
    if all.is_empty() {
        return View::new();
    }
    // One short row, so that the examples stay on the first screen.
    let is_narrow = dom::document().document_element().is_some_and(|root| root.client_width() < 900);
    let (count, shown) = (all.len(), create_signal(if is_narrow { 2 } else { ROW }));
    let place =
        |(index, work): (usize, (Work, Scene))| when(move || index < shown.get(), move || card(work.clone(), gallery));
    let cards: Vec<_> = all.into_iter().enumerate().map(place).collect();
    let older = when(
        move || count > shown.get(),
        move || button("keep.older", move || shown.set(shown.get() + 4 * ROW)).class("link").into(),
    );
    let title = group("row spread", (html::h3().children(say("keep.own-work")), older));
    html::section().class("shelf own-work").children((title, group("cards", cards))).into()
}

/// A deleted work keeps its place, so that a second click cannot land on the next one's bin.
fn card((work, scene): (Work, Scene), gallery: Signal<bool>) -> View {
    let is_deleted = create_signal(false);
    keyed(
        move || is_deleted.get(),
        move |deleted| match deleted {
            true => deleted_card(work.clone(), is_deleted),
            false => stored_card(work.clone(), scene.clone(), is_deleted, gallery),
        },
    )
}

fn stored_card(work: Work, scene: Scene, is_deleted: Signal<bool>, gallery: Signal<bool>) -> View {
    let time = js_sys::Date::new(&JsValue::from(work.time));
    let when = move || String::from(time.to_locale_string(&t("keep.locale"), &JsValue::UNDEFINED));
    let lab = scene.lab().key();
    let source = scene.source().as_ref().map_or("1", |f| &f.0).chars().take(40).collect::<String>();
    let words = (
        thumbnail(coarsened(scene.clone())),
        html::strong().children(say(msg!("keep.work-title", lab = msg!(lab), f = source))),
        span().class("note").children(when),
    );
    let opened = work.clone();
    let open = move || {
        storage::resume(opened.clone(), scene.clone());
        gallery.set(false);
    };
    let forget = icon_button(Icon::DELETE, "keep.forget", move || {
        let work = work.clone();
        spawn_local(async move {
            work.forget().await;
            // There may now be room for what could not be stored.
            storage::save();
        });
        is_deleted.set(true);
    });
    group("card", (bare_button("keep.open-work", open).class("cover").children(words), forget))
}

fn deleted_card(work: Work, is_deleted: Signal<bool>) -> View {
    let restore = move |event: MouseEvent| {
        // The second half of a double click on the bin is not meant for this button.
        if event.detail() > 1 {
            return;
        }
        let work = work.clone();
        spawn_local(async move {
            let is_stored = work.save(&format!("restored.{}", dom::random_number()), false).await;
            dom::run(|| match is_stored {
                true => _ = is_deleted.is_alive().then(|| is_deleted.set(false)),
                false => app().announce(msg!("keep.storage-full")),
            });
        });
    };
    let mut restore = button("keep.restore", || ()).on(on::click, restore);
    let element: web_sys::HtmlElement = dom::element(&mut restore);
    dom::soon(move || _ = element.focus());
    div().class("card deleted").attr("role", "status").children((note("keep.deleted"), restore)).into()
}

/// Coarsens the scene's mesh, so that its thumbnail is quick to compute however large the saved problem is.
fn coarsened(mut scene: Scene) -> Scene {
    scene.as_interval_mut().into_iter().for_each(|base| base.mesh.refine = 0);
    if let Scene::Plane(scene) = &mut scene {
        (scene.mesh.refine, scene.study.adapt) = (0, None);
        if let Some(least) = scene.contours().map(|domain| domain.bounds().diameter() / 60.0) {
            let mesh = &mut scene.mesh;
            mesh.size = mesh.size.as_ref().map(|size| MeshSize::Number(size.as_number().unwrap_or(0.0).max(least)));
            mesh.grid = mesh.grid.map(|cells| cells.map(|count| count.min(50)));
            mesh.moved.clear();
        }
    }
    scene
}
