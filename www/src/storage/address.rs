//! The page's address and its entries in the browser's history. The scene is packed into the fragment after `#`.

use common::link::{pack, unpack};
use common::scene::examples::Example;
use common::scene::{Scene, limits};
use web_sys::Url;

use crate::app::{Document, Documents, OpenLesson};
use crate::prelude::*;

/// The most points of a scene that is kept in the URL. Packing more at every edit would make the page stutter. A larger
/// scene is still autosaved.
const FOLLOWED_POINTS: usize = 5_000;
/// The length of the longest URL that Chromium opens.
const LONGEST: usize = 2_000_000;

/// How many vertices the scene's mesh lists.
fn listed_points(scene: &Scene) -> usize {
    match scene {
        Scene::Plane(scene) => scene.mesh.points.len(),
        _ => scene.as_interval().map_or(0, |base| base.mesh.points.len()),
    }
}

pub fn is_embedded() -> bool {
    dom::url_parameter("embed").is_some_and(|value| value != "0")
}

fn here() -> Option<Url> {
    Url::new(&dom::window().location().href().ok()?).ok()
}

/// What the present entry of the browser's history asks for.
pub struct Request {
    /// A document, or the reason why it cannot be opened.
    pub document: Option<Result<Document, Message>>,
    pub lesson: Option<OpenLesson>,
}

/// In order of preference: the tab's document that the entry was showing, since the address may be out of date or too
/// short for it; the scene in the link; the example that the address names.
pub fn read(documents: &Documents) -> Request {
    let (name, step) = (dom::url_parameter("lesson"), dom::url_parameter("step"));
    let id = dom::window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_f64());
    let shown = id.and_then(|id| documents.with_id(id as u32));
    let fragment = dom::window().location().hash().ok().filter(|hash| hash.len() > 1);
    let has_scene = if shown.is_some() { step.is_some() } else { fragment.is_some() };
    let linked = |fragment: String| {
        let mut document = documents.holding(unpack(&fragment).map_err(|refusal| refusal.message)?);
        if let Some(name) = name.as_ref().filter(|_| documents.with_id(document.identity.id).is_none()) {
            document.identity.lesson_step = Some(format!("{name}/{}", step.as_deref().unwrap_or_default()));
        }
        Ok(document)
    };
    let example = |id: String| {
        Example::find(&id).and_then(Example::scene).map(Document::new).ok_or(msg!("keep.no-example", name = id))
    };
    let document =
        shown.map(Ok).or_else(|| fragment.map(linked)).or_else(|| dom::url_parameter("example").map(example));
    let has_scene = has_scene && matches!(document, Some(Ok(_)));
    Request { document, lesson: name.map(|name| OpenLesson { name, step, has_scene }) }
}

/// An address that opens exactly what is on screen, if the scene is small enough for one. With no `query` of its own,
/// it names the open lesson.
pub fn link(query: &str) -> Option<String> {
    let (url, scene) = (here()?, app().whole_scene());
    let fits = |scene: &Scene| scene.to_json().len() <= limits::LINK_BYTES;
    url.set_search(query);
    if query.is_empty() {
        name_lesson(&url);
    }
    url.set_hash(&Some(scene).filter(fits).map(|scene| pack(&scene))?);
    Some(url.href()).filter(|link| link.len() <= LONGEST)
}

fn name_lesson(url: &Url) {
    let (name, step) = app().lesson.get_clone().map(|lesson| (lesson.name, lesson.step)).unzip();
    for (parameter, value) in [("lesson", name), ("step", step.flatten())] {
        match value {
            Some(value) => url.search_params().set(parameter, &value),
            None => url.search_params().delete(parameter),
        }
    }
}

/// Writes the scene and the lesson to the address. A scene that is too large is left out.
pub fn write(is_new_entry: bool) {
    let Some(url) = here() else { return };
    url.search_params().delete("example");
    name_lesson(&url);
    let is_small = scene(listed_points) <= FOLLOWED_POINTS;
    url.set_hash(&if is_small { pack(&app().whole_scene()) } else { String::new() });
    set_entry(&url, is_new_entry);
}

/// Ties the present entry to the open document, and leaves its address as it was given.
pub fn claim_entry() {
    here().into_iter().for_each(|url| set_entry(&url, false));
}

fn set_entry(url: &Url, is_new_entry: bool) {
    let (id, url) = (app().identity.with(|identity| identity.id).into(), url.href());
    // An embedded lab shares its history with the page around it.
    _ = dom::window().history().map(|history| match is_new_entry && !is_embedded() {
        true => history.push_state_with_url(&id, "", Some(&url)),
        false => history.replace_state_with_url(&id, "", Some(&url)),
    });
}
