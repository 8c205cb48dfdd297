//! Taking jobs from the page.

use std::cell::RefCell;
use std::rc::Rc;

use common::message::{Refusal, msg};
use common::protocol::{Job, ReplyKind};
use galerkin_lab::jobs::Solver;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

use crate::idle::Idle;
use crate::replies::{
    Replies, {self},
};

pub fn start() {
    console_error_panic_hook::set_once();
    let solver = Rc::new(RefCell::new(Solver::default()));
    let mut idle = Idle::new(solver.clone());
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        let Ok(job) = serde_json::from_str(&message.get(0).as_string().unwrap_or_default()) else {
            // A job that cannot be read must have held an infinite number, which JSON cannot write.
            return replies::refuse(Refusal::new("scene", msg!("report.overflow")));
        };
        let file = message.get(1).dyn_ref::<Uint8Array>().map(Uint8Array::to_vec).unwrap_or_default();
        let (draws, mut replies) = (matches!(job, Job::Picture { .. }), Replies::to(&job));
        match solver.borrow_mut().run(job, &file, &mut replies) {
            Ok(answer) => replies::answer(answer),
            Err(refusal) => replies::refuse(refusal),
        }
        if draws {
            idle.restart();
        }
    });
    replies::scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    replies::send(ReplyKind::Ready, &serde_json::Value::Null);
}
