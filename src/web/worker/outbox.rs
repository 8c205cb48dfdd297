//! Replies to the page.

use js_sys::{Array, Reflect};
use serde::Serialize;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::DedicatedWorkerGlobalScope;
use web_time::{Duration, Instant};

use crate::labs::{Observer, Report};
use crate::message::{Message, Refusal};
use crate::web::protocol::{Kind, Refused};

/// A quick job sends only its answer, so that the page does not flicker through the steps.
const QUIET: Duration = Duration::from_millis(150);

pub struct Outbox {
    start: Instant,
    answers_with_report: bool,
}

impl Outbox {
    pub fn new() -> Self {
        Self { start: Instant::now(), answers_with_report: false }
    }

    /// For a job whose answer is a report: the partial ones that it observes go to the page.
    pub fn streaming(&mut self) -> &mut Self {
        self.answers_with_report = true;
        self
    }

    pub fn so_far(&self, answer: &impl Serialize) {
        if self.start.elapsed() > QUIET {
            send(Kind::Partial, answer, &[]);
        }
    }

    pub fn answer(&self, answer: &impl Serialize) {
        self.answer_with(answer, &[]);
    }

    pub fn answer_with(&self, answer: &impl Serialize, typed_arrays: &[JsValue]) {
        send(Kind::Done, answer, typed_arrays);
    }

    pub fn refuse(&self, refusal: Refusal) {
        let refused: Refused = (refusal.field, refusal.message, refusal.place);
        send(Kind::Refused, &refused, &[]);
    }
}

impl Observer for Outbox {
    fn progress(&mut self, stage: Message, done: f64) {
        send(Kind::Progress, &(stage, done), &[]);
    }

    fn partial(&mut self, report: &Report) {
        if self.answers_with_report {
            self.so_far(report);
        }
    }
}

pub fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(kind: Kind, body: &impl Serialize, typed_arrays: &[JsValue]) {
    post(kind, &serde_json::to_string(body).unwrap_or_default(), typed_arrays);
}

pub fn post(kind: Kind, json: &str, typed_arrays: &[JsValue]) {
    let reply = Array::of3(&(kind as u8).into(), &json.into(), &typed_arrays.iter().collect::<Array>());
    let buffers: Array = typed_arrays.iter().filter_map(|array| Reflect::get(array, &"buffer".into()).ok()).collect();
    // Posting fails only if the page has gone.
    _ = scope().post_message_with_transfer(&reply, &buffers);
}
