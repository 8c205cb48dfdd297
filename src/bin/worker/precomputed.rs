//! The first answers for the small examples. `scripts/finish-site.mjs` stores them in the site, so that a first visit
//! does not wait for the solver to download.

use common::protocol::{Job, ReplyKind};
use common::scene::examples::Example;
use common::scene::{Scene, View};
use galerkin_lab::jobs::{Arrays, Solver, Unobserved};
use js_sys::Map;
use wasm_bindgen::prelude::*;

use crate::replies::reply;

/// The picture of an example with more triangles than this is not stored.
const MAX_TRIANGLES: usize = 6000;

/// Every value of `?example=`, beginning with that of the example which the page opens on.
#[wasm_bindgen]
pub fn example_names() -> Vec<String> {
    Example::all().flat_map(|example| [example.id, example.name()]).map(str::to_owned).collect()
}

/// The reply to each job that the page sends on opening an example, by the job's text. It is empty if the picture is
/// large, or if the example opens on another question than the errors.
#[wasm_bindgen]
pub fn first_replies(example: &str) -> Result<Map, JsError> {
    let replies = Map::new();
    let Some(Scene::Plane(scene)) = Example::find(example).and_then(Example::scene) else { return Ok(replies) };
    for job in Job::on_opening(&scene).into_iter().filter(|_| scene.view == View::default()) {
        let text = job.to_json();
        let answer = Solver::default().run(job, &[], &mut Unobserved)?;
        if matches!(&answer.arrays, Arrays::Picture { triangles, .. } if triangles.len() > 3 * MAX_TRIANGLES) {
            break;
        }
        replies.set(&text.into(), &reply(ReplyKind::Done, &answer.value, &answer.arrays));
    }
    Ok(replies)
}
