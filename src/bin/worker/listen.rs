//! Taking jobs from the page.

use std::cell::RefCell;
use std::rc::Rc;

use common::message::{Refusal, msg};
use common::protocol::{Allowance, Job, ReplyKind};
use common::scene::limits::MEMORY_BYTES;
use galerkin_lab::jobs::{Solver, with_memory_limit};
use js_sys::{Array, Uint8Array};
use serde_json::Value;
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

use crate::idle::Idle;
use crate::replies::{
    Replies, {self},
};

/// Memory never shrinks, so a worker that has grown beyond this is replaced before it draws another problem.
const LARGE: f64 = 0.4 * MEMORY_BYTES;

pub fn start() {
    console_error_panic_hook::set_once();
    let solver = Rc::new(RefCell::new(Solver::default()));
    let mut idle = Idle::new(solver.clone());
    let mut last_drawn = None;
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        let Ok(job) = serde_json::from_str(&message.get(0).as_string().unwrap_or_default()) else {
            // A job that cannot be read must have held an infinite number, which JSON cannot write.
            return replies::refuse(Refusal::new("scene", msg!("report.overflow")));
        };
        let file = message.get(1).dyn_ref::<Uint8Array>().map(Uint8Array::to_vec).unwrap_or_default();
        let drawn = if let Job::Picture { scene, .. } = &job { Some(scene.clone()) } else { None };
        let draws = drawn.is_some();
        let is_new_problem = (draws && drawn != last_drawn) || matches!(job, Job::MainFigures(_));
        if is_new_problem && last_drawn.is_some() && replies::memory_bytes() > LARGE {
            return replies::send(ReplyKind::NeedsRoom, &Value::Null);
        }
        last_drawn = drawn.or(last_drawn.take());

        let all = Allowance { bytes: MEMORY_BYTES, can_wait: false };
        let Allowance { bytes, can_wait } = serde_wasm_bindgen::from_value(message.get(2)).unwrap_or(all);
        let mut replies = Replies::to(&job);
        match with_memory_limit(bytes, || solver.borrow_mut().run(job, &file, &mut replies)) {
            (_, true) if can_wait => replies::send(ReplyKind::NeedsRoom, &Value::Null),
            (Ok(answer), _) => replies::answer(answer),
            (Err(refusal), _) => replies::refuse(refusal),
        }
        if draws {
            idle.restart();
        }
    });
    replies::scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    replies::send(ReplyKind::Ready, &Value::Null);
}
