//! Keeps the scene in the page's URL, packed into the fragment after `#`.

use common::link::pack;
use common::scene::{Scene, limits};
use wasm_bindgen::JsValue;
use web_sys::Url;

use crate::prelude::*;

/// The most points of a scene that is kept in the URL. Packing more at every edit would make the page stutter. A larger
/// scene is still autosaved.
pub const FOLLOWED_POINTS: usize = 5_000;
/// The length of the longest URL that Chromium opens.
const LONGEST: usize = 2_000_000;

/// How many vertices the scene's mesh lists.
pub fn listed_points(scene: &Scene) -> usize {
    match scene {
        Scene::Plane(scene) => scene.mesh.points.len(),
        _ => scene.as_interval().map_or(0, |base| base.mesh.points.len()),
    }
}

/// The URL's fragment, with its `#`, unless it is empty.
pub fn fragment() -> Option<String> {
    dom::window().location().hash().ok().filter(|hash| hash.len() > 1)
}

pub fn is_embedded() -> bool {
    dom::url_parameter("embed").is_some_and(|value| value != "0")
}

fn here() -> Option<Url> {
    Url::new(&dom::window().location().href().ok()?).ok()
}

/// An address that opens exactly what is on screen, if the scene is small enough for one.
pub fn link(query: &str) -> Option<String> {
    let (url, scene) = (here()?, app().whole_scene());
    let fits = |scene: &Scene| scene.to_json().len() <= limits::LINK_BYTES;
    url.set_search(query);
    url.set_hash(&Some(scene).filter(fits).map(|scene| pack(&scene))?);
    Some(url.href()).filter(|link| link.len() <= LONGEST)
}

/// Writes the scene to the URL's fragment, or clears the fragment if the scene is too large.
pub fn write() {
    let Some(url) = here() else { return };
    url.search_params().delete("example");
    let is_small = scene(listed_points) <= FOLLOWED_POINTS;
    url.set_hash(&if is_small { pack(&app().whole_scene()) } else { String::new() });
    // An edit is undone by Undo, so it adds nothing to the browser's history.
    _ = dom::window().history().map(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&url.href())));
}
