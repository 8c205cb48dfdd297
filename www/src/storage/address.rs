//! The page's address and its entries in the browser's history. The scene is packed into the fragment after `#`.

use common::link::{pack, pack_lecture, unpack, unpack_lecture};
use common::scene::examples::Example;
use common::scene::{Scene, limits};
use web_sys::Url;

use super::lectures;
use crate::app::{Document, Documents, HOMEWORK, OpenLecture, OpenLesson};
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

fn here() -> Option<Url> {
    Url::new(&dom::window().location().href().ok()?).ok()
}

/// What the present entry of the browser's history asks for.
pub struct Request {
    pub document: Option<Document>,
    pub lesson: Option<OpenLesson>,
    pub lecture: Option<OpenLecture>,
    /// Why something that it asks for cannot be opened.
    pub failure: Option<Message>,
}

/// The document is, in order of preference: the tab's own that the entry was showing, since the address may be out of
/// date or too short for it; the scene in the link; the example or the slide that the address names.
pub async fn read(documents: &Documents) -> Request {
    let homework = || Some(HOMEWORK.to_owned() + &dom::url_parameter("homework")?);
    let (name, step) = (dom::url_parameter("lesson").or_else(homework), dom::url_parameter("step"));
    let id = dom::window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_f64());
    let shown = id.and_then(|id| documents.with_id(id as u32));
    let mut fragment = dom::window().location().hash().ok().filter(|hash| hash.len() > 1);
    let (lecture, no_lecture) = split(read_lecture(&mut fragment).await);
    let has_scene = if shown.is_some() { step.is_some() } else { fragment.is_some() };
    let linked = |fragment: String| {
        let mut document = documents.holding(unpack(&fragment).map_err(|refusal| refusal.message)?);
        if documents.with_id(document.identity.id).is_none() {
            let step = step.as_deref().unwrap_or_default();
            document.identity.lesson_step = name.as_ref().map(|name| format!("{name}/{step}"));
            let slide =
                lecture.as_ref().filter(|open| open.slide().is_some_and(|slide| slide.scene == document.whole_scene()));
            document.identity.slide = slide.and_then(OpenLecture::tag);
        }
        Ok(document)
    };
    let example = |id: String| {
        Example::find(&id).and_then(Example::scene).map(Document::new).ok_or(msg!("keep.no-example", name = id))
    };
    let (document, no_scene) =
        split(shown.map(Ok).or_else(|| fragment.map(linked)).or_else(|| dom::url_parameter("example").map(example)));
    let lesson = name.map(|name| OpenLesson { name, step, has_scene: has_scene && document.is_some() });
    let document = document.or_else(|| lecture.as_ref()?.document());
    Request { document, lesson, lecture, failure: no_scene.or(no_lecture) }
}

fn split<T>(outcome: Option<Result<T, Message>>) -> (Option<T>, Option<Message>) {
    outcome.transpose().map_or_else(|why| (None, Some(why)), |found| (found, None))
}

/// The lecture that the address holds or names. One that it holds is taken out of `fragment`.
async fn read_lecture(fragment: &mut Option<String>) -> Option<Result<OpenLecture, Message>> {
    let found = match fragment.as_deref().and_then(unpack_lecture) {
        Some(linked) => {
            *fragment = None;
            linked.map(|lecture| (lectures::adopt(&lecture), lecture))
        }
        None => {
            let name = dom::url_parameter("lecture")?;
            lectures::load(&name).await.map(|lecture| (name, lecture))
        }
    };
    let slide = dom::url_parameter("slide").and_then(|id| id.parse().ok());
    Some(found.map(|(name, lecture)| OpenLecture { name, lecture: Rc::new(lecture), slide }))
}

/// The address of the site with these parameters, and no others.
pub fn address_with(parameters: &[(&str, &str)]) -> Option<Url> {
    let url = here()?;
    url.set_pathname(url.pathname().trim_end_matches("index.html"));
    url.set_hash("");
    url.set_search("");
    parameters.iter().for_each(|(name, value)| url.search_params().set(name, value));
    Some(url)
}

/// An address that opens exactly what is on screen, with the open lesson, if the scene is small enough for one.
pub fn link(parameters: &[(&str, &str)]) -> Option<String> {
    let (url, scene) = (address_with(parameters)?, app().whole_scene());
    let fits = |scene: &Scene| scene.to_json().len() <= limits::LINK_BYTES;
    name_lesson(&url);
    url.set_hash(&Some(scene).filter(fits).map(|scene| pack(&scene))?);
    Some(url.href()).filter(|link| link.len() <= LONGEST)
}

/// An address that opens a whole lecture in any browser, if it is small enough for one.
pub fn link_to_lecture(open: &OpenLecture, parameters: &[(&str, &str)]) -> Option<String> {
    let url = address_with(parameters)?;
    match lectures::is_own(&open.name) {
        true => url.set_hash(&pack_lecture(&open.lecture)?),
        false => url.search_params().set("lecture", &open.name),
    }
    Some(url.href()).filter(|link| link.len() <= LONGEST)
}

/// Like [`link`], but for a slide that is as it was prepared, an address of its whole lecture at that slide.
pub fn link_with_lecture(parameters: &[(&str, &str)]) -> Option<String> {
    let of_lecture = |open: OpenLecture| {
        let id = open.slide().filter(|slide| app().shows_slide() && slide.scene == app().whole_scene())?.id.to_string();
        link_to_lecture(&open, &[parameters, &[("slide", &id)]].concat())
    };
    app().lecture.get_clone().and_then(of_lecture).or_else(|| link(parameters))
}

fn name_lesson(url: &Url) {
    let lesson = app().lesson.get_clone();
    for parameter in ["lesson", "homework"] {
        let own = lesson.as_ref().map(OpenLesson::parameter).filter(|own| own.0 == parameter);
        set(url, parameter, own.map(|own| own.1.to_owned()));
    }
    set(url, "step", lesson.and_then(|lesson| lesson.step));
}

fn set(url: &Url, parameter: &str, value: Option<String>) {
    match value {
        Some(value) => url.search_params().set(parameter, &value),
        None => url.search_params().delete(parameter),
    }
}

/// Removes a parameter that the user has overruled, so that a reload does not bring it back.
pub fn forget_parameter(parameter: &str) {
    if let Some(url) = here() {
        url.search_params().delete(parameter);
        set_entry(&url, false);
    }
}

/// Writes the scene, the lesson and the slide to the address. A scene that is too large is left out.
pub fn write(is_new_entry: bool) {
    let Some(url) = here() else { return };
    url.search_params().delete("example");
    name_lesson(&url);
    let lecture = app().lecture.get_clone();
    set(&url, "lecture", lecture.as_ref().map(|open| open.name.clone()));
    set(&url, "slide", lecture.and_then(|open| Some(open.slide()?.id.to_string())));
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
    // An embedded lab shares its history with the page around it, and keeps the address that its author gave it.
    _ = dom::window().history().ok().filter(|_| !dom::is_embedded()).map(|history| match is_new_entry {
        true => history.push_state_with_url(&id, "", Some(&url)),
        false => history.replace_state_with_url(&id, "", Some(&url)),
    });
}
