//! The answers for the opening example. `scripts/finish-site.mjs` stores them in the site, so that the first picture
//! does not wait for the solver to download.

use common::protocol::{Job, ReplyKind};
use common::scene::examples::Example;
use common::scene::{Lab, Scene};
use galerkin_lab::jobs::{Solver, Unobserved};
use js_sys::Map;
use wasm_bindgen::prelude::*;

use crate::replies::reply;

/// The reply to each job that the page first sends, by the job's text.
#[wasm_bindgen]
pub fn opening_replies() -> Result<Map, JsError> {
    let Scene::Plane(scene) = Example::opening(Lab::Plane) else { return Err(JsError::new("no plane example")) };
    let replies = Map::new();
    for job in Job::on_opening(&scene) {
        let text = job.to_json();
        let answer = Solver::default().run(job, &[], &mut Unobserved)?;
        replies.set(&text.into(), &reply(ReplyKind::Done, &answer.value, &answer.arrays));
    }
    Ok(replies)
}
