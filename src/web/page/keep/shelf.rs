//! The student's own work, as a shelf of the gallery.

use wasm_bindgen::JsValue;

use super::autosave::Work;
use crate::scene::{Lab, Scene};
use crate::web::page::gallery::thumbnail;
use crate::web::page::header::LABS;
use crate::web::page::prelude::*;

const ROW: usize = 4;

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
    let lab = LABS.iter().find(|(lab, _)| *lab == scene.lab)?.1;
    let source = scene.equation.f.as_ref().map_or("1", |f| &f.0).chars().take(40).collect::<String>();
    let words = (
        thumbnail(light(scene.clone())),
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

/// The work may be of any size, and its thumbnail should be quick.
fn light(mut scene: Scene) -> Scene {
    scene.mesh.refine = 0;
    scene.study.adapt = None;
    if let (Lab::Plane, Some(domain)) = (scene.lab, &scene.domain) {
        scene.mesh.size = scene.mesh.size.map(|size| size.max(domain.bounds().diameter() / 60.0));
        scene.mesh.grid = scene.mesh.grid.map(|cells| cells.map(|count| count.min(50)));
        scene.mesh.moved.clear();
    }
    scene
}
