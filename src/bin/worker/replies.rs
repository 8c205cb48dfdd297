//! Replies to the page.

use common::message::{Message, Refusal};
use common::protocol::{Job, Refused, ReplyKind};
use common::report::Report;
use galerkin_lab::jobs::{Answer, Arrays, Observer};
use js_sys::{Array, Float32Array, Reflect, Uint8Array, Uint32Array};
use serde::Serialize;
use serde_json::{Value, json};
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsCast;
use web_sys::DedicatedWorkerGlobalScope;
use web_time::{Duration, Instant};

/// A job that takes less than this sends no partial answers, so that the page does not flicker through them.
const QUIET: Duration = Duration::from_millis(150);

/// Sends a running job's progress and partial answers.
pub struct Replies {
    start: Instant,
    answers_with_report: bool,
}

impl Replies {
    pub fn to(job: &Job) -> Self {
        let answers_with_report = matches!(job, Job::Report(_) | Job::Errors(_) | Job::Levels { .. });
        Self { start: Instant::now(), answers_with_report }
    }
}

impl Observer for Replies {
    fn progress(&mut self, stage: Message, done: f64) {
        send(ReplyKind::Progress, &json!((stage, done)));
    }

    fn partial(&mut self, report: &Report) {
        if self.answers_with_report && self.start.elapsed() > QUIET {
            send(ReplyKind::Partial, &json!(report));
        }
    }

    fn partial_answer(&mut self, answer: &Value) {
        if self.start.elapsed() > QUIET {
            send(ReplyKind::Partial, answer);
        }
    }
}

pub fn memory_bytes() -> f64 {
    const PAGE: f64 = 65_536.0;
    PAGE * core::arch::wasm32::memory_size::<0>() as f64
}

pub fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

pub fn send(kind: ReplyKind, value: &Value) {
    post(&reply(kind, value, &Arrays::None));
}

pub fn answer(Answer { value, arrays }: Answer) {
    post(&reply(ReplyKind::Done, &value, &arrays));
}

pub fn refuse(refusal: Refusal) {
    let refused: Refused = (refusal.field, refusal.message, refusal.place);
    send(ReplyKind::Refused, &json!(refused));
}

pub fn reply(kind: ReplyKind, value: &Value, arrays: &Arrays) -> Array {
    let to_js = |value: &Value| value.serialize(&Serializer::json_compatible()).unwrap_or_default();
    let typed_arrays = match arrays {
        Arrays::None => Array::new(),
        Arrays::Picture { points, triangles } => {
            Array::of2(&Float32Array::from(&points[..]), &Uint32Array::from(&triangles[..]))
        }
        Arrays::File(bytes) => Array::of1(&Uint8Array::from(&bytes[..])),
    };
    Array::of3(&to_js(&json!(kind)), &to_js(value), &typed_arrays)
}

fn post(reply: &Array) {
    let typed_arrays: Array = reply.get(2).unchecked_into();
    let buffers: Array = typed_arrays.iter().filter_map(|array| Reflect::get(&array, &"buffer".into()).ok()).collect();
    reply.push(&memory_bytes().into());
    // Posting fails only if the page has gone.
    _ = scope().post_message_with_transfer(reply, &buffers);
}
