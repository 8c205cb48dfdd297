//! The student's own work, as a section of the gallery.

use common::scene::{PlaneScene, Scene};
use wasm_bindgen::JsValue;

use super::thumbnail::thumbnail;
use crate::prelude::*;
use crate::storage::Work;
use crate::widgets::*;

const ROW: usize = 4;

/// A card for each autosaved scene, the newest first. `gallery` is whether the gallery is open.
pub fn own_work(gallery: Signal<bool>) -> View {
    let (all, shown) = (create_signal(Work::all()), create_signal(ROW));
    when(
        move || all.with(|all| !all.is_empty()),
        move || {
            let listed = move || all.with(|all| all.iter().take(shown.get()).cloned().collect::<Vec<_>>());
            let cards = keyed(listed, move |listed| {
                group("cards", listed.into_iter().filter_map(|work| card(work, all, gallery)).collect::<Vec<_>>())
            });
            let older = when(
                move || all.with(Vec::len) > shown.get(),
                move || button("keep.older", move || shown.set(shown.get() + 2 * ROW)).class("link").into(),
            );
            let title = group("row spread", (html::h3().children(say("keep.own-work")), older));
            html::section().class("shelf").children((title, cards)).into()
        },
    )
}

fn card(work: Work, all: Signal<Vec<Work>>, gallery: Signal<bool>) -> Option<View> {
    let scene = work.scene()?;
    let time = js_sys::Date::new(&JsValue::from(work.time as f64));
    let when = move || String::from(time.to_locale_string(&t("keep.locale"), &JsValue::UNDEFINED));
    let lab = scene.lab().key();
    let source = scene.source().as_ref().map_or("1", |f| &f.0).chars().take(40).collect::<String>();
    let words = (
        thumbnail(coarsened(scene.clone())),
        html::strong().children(say(msg!("keep.work-title", lab = msg!(lab), f = source))),
        span().class("note").children(when),
    );
    let open = move || {
        gallery.set(false);
        app().open(scene.clone());
    };
    let forget = icon_button(Icon::DELETE, "keep.forget", move || {
        work.forget();
        all.set(Work::all());
    });
    Some(group("card", (bare_button("keep.open-work", open).class("cover").children(words), forget)))
}

/// Coarsens the scene's mesh, so that its thumbnail is quick to compute however large the saved problem is.
fn coarsened(mut scene: Scene) -> Scene {
    scene.as_interval_mut().into_iter().for_each(|base| base.mesh.refine = 0);
    if let Scene::Plane(PlaneScene { domain, mesh, study, .. }) = &mut scene {
        (mesh.refine, study.adapt) = (0, None);
        if let Some(domain) = domain {
            mesh.size = mesh.size.map(|size| size.max(domain.bounds().diameter() / 60.0));
            mesh.grid = mesh.grid.map(|cells| cells.map(|count| count.min(50)));
            mesh.moved.clear();
        }
    }
    scene
}
