//! The worker: it takes one job at a time, and keeps its last problems solved so that the next job can reuse them.

mod idle;
mod outbox;
mod plane;

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

use super::protocol::{Job, Kind, Slot};
use crate::formats;
use crate::labs::{self, IS_WHOLE, plane::Session};
use crate::message::{Refusal, msg};
use crate::scene::{self, Lab};
use idle::Idle;
use outbox::Outbox;

pub fn start() {
    super::log_panics();
    let sessions = Rc::new(RefCell::new(<[Session; 2]>::default()));
    let mut idle = IS_WHOLE.then(|| Idle::new(sessions.clone()));
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let mut outbox = Outbox::new();
        let message: Array = event.data().unchecked_into();
        let job = read(&message.get(0).as_string().unwrap_or_default());
        let job = job.ok_or_else(|| Refusal::new("scene", msg!("report.overflow")));
        let draws = matches!(job, Ok(Job::Picture { .. }));
        if let Err(refusal) = job.and_then(|job| run(job, &message.get(1), &mut sessions.borrow_mut(), &mut outbox)) {
            outbox.refuse(refusal);
        }
        if draws && let Some(idle) = &mut idle {
            idle.restart();
        }
    });
    outbox::scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    outbox::post(Kind::Ready, "", &[]);
}

/// The starter shares the page's reader of scenes, to stay small. That one is too slow for a large listed mesh.
fn read(job: &str) -> Option<Job> {
    if IS_WHOLE { serde_json::from_str(job).ok() } else { scene::read_strictly(job) }
}

fn run(job: Job, attachment: &JsValue, sessions: &mut [Session; 2], outbox: &mut Outbox) -> Result<(), Refusal> {
    let main = &mut sessions[Slot::Main as usize];
    match job {
        Job::Picture { scene, field, slot } => plane::picture(&mut sessions[slot as usize], &scene, field, outbox)?,
        Job::Value { sight, field, slot } => outbox.answer(&plane::value(&mut sessions[slot as usize], field, sight)),
        Job::Errors(scene) => {
            let report = main.error_history(&scene, outbox.streaming())?;
            outbox.answer(&report);
        }
        _ if !IS_WHOLE => return Err(Refusal::new("scene", msg!("work.unavailable"))),
        Job::Stage(scene) => outbox.answer(&labs::interval::stage(&scene)?),
        Job::Aside(scene) => outbox.answer(&labs::interval::aside(&scene)?),
        Job::Report(scene) => {
            let outbox = outbox.streaming();
            let report = if scene.lab == Lab::Plane { main.solve(&scene, outbox) } else { labs::solve(&scene, outbox) };
            outbox.answer(&report?);
        }
        Job::Import => outbox.answer(&formats::open(&attachment.unchecked_ref::<Uint8Array>().to_vec())?),
        Job::Export { scene, format, language } => {
            let file = labs::export(&scene, format, language, outbox)?;
            outbox.answer_with(&(), &[Uint8Array::from(file.as_bytes()).into()]);
        }
        Job::Inspect(scene) => {
            let inspection = main.inspect(&scene, outbox)?;
            outbox.answer(&inspection);
        }
        Job::EdgeNodeSweep(scene) => outbox.answer(&labs::plane::findings::sweep_edge_node(&scene)?),
        Job::Ladder { scene, further } => {
            let report = main.ladder(&scene, further, outbox.streaming())?;
            outbox.answer(&report);
        }
        Job::Comparison(scene) => {
            let rows = labs::plane::compare_with_laplacian(&scene, |rows| outbox.so_far(&rows))?;
            outbox.answer(&rows);
        }
    }
    Ok(())
}
