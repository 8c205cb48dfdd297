//! Queries: jobs for a worker that are sent again whenever a signal that they read changes. The answers are signals.

use std::cell::Cell;
use std::rc::Rc;

use common::message::{Message, Refusal, msg};
use common::protocol::{Job, Refused, ReplyKind};
use js_sys::Array;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::from_value;
use sycamore::prelude::*;
use wasm_bindgen::JsValue;

use super::app::app;
use super::subject::with_subject;
use super::worker_queue::{Reply, Request, WorkerQueue, workers};
use super::{dom, precomputed};

/// Why the last job gave no answer.
#[derive(Clone, PartialEq)]
pub enum Failure {
    Refused(Refusal),
    /// The job was cancelled, or its worker died. Trying again may help.
    Interrupted(Message),
}

/// A worker's answer to a job, and the job's status, as signals. Made by [`query`].
pub struct Query<T: 'static> {
    /// The last good answer, which is kept when a later job is refused. A long job sends partial answers first.
    pub value: ReadSignal<Option<Rc<T>>>,
    /// The typed arrays that came with the value.
    pub arrays: ReadSignal<Array>,
    pub failure: ReadSignal<Option<Failure>>,
    /// Whether the newest job is still to finish.
    pub busy: ReadSignal<bool>,
    /// Whether the value belongs to an earlier job than the newest.
    pub stale: ReadSignal<bool>,
}

impl<T> Clone for Query<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Query<T> {}

impl<T> Query<T> {
    pub fn read<U>(self, read: impl FnOnce(&T) -> U) -> Option<U> {
        self.value.get_clone().as_deref().map(read)
    }

    /// Why the solver rejected the last job's input, if it did.
    pub fn refusal(self) -> Option<Refusal> {
        match self.failure.get_clone()? {
            Failure::Refused(refusal) => Some(refusal),
            Failure::Interrupted(_) => None,
        }
    }
}

/// Sends `job` to the queue whenever it changes. `None` sends nothing, and leaves the last answer marked as stale.
pub fn query<T: DeserializeOwned>(queue: &'static WorkerQueue, job: impl Fn() -> Option<Job> + 'static) -> Query<T> {
    let value = create_signal(None);
    let accept = move |answer: JsValue| from_value(answer).map(|answer| value.set(Some(Rc::new(answer)))).is_ok();
    let Query::<()> { arrays, failure, busy, stale, .. } = follow(queue, Box::new(job), Rc::new(accept));
    Query { value: *value, arrays, failure, busy, stale }
}

/// The part of a query that is the same for every type of answer, and so is compiled once.
fn follow(
    queue: &'static WorkerQueue,
    job: Box<dyn Fn() -> Option<Job>>,
    accept: Rc<dyn Fn(JsValue) -> bool>,
) -> Query<()> {
    let (arrays, failure) = (create_signal(Array::new()), create_signal(None));
    let (answered, finished) = (create_signal(None), create_signal(None));
    let text = create_selector(move || {
        let text = Rc::<str>::from(job()?.to_json());
        // A precomputed job is sent again once the solver has loaded, because the worker needs the solution to give the
        // value under the pointer.
        let is_precomputed = !workers().has_solver.get() && precomputed::reply_to(&text).is_some();
        Some((text, is_precomputed))
    });
    let retries = Cell::new(0);
    let attempt = create_selector(move || {
        workers().retry.track();
        let interrupted = failure.with_untracked(|failure| matches!(failure, Some(Failure::Interrupted(_))));
        retries.update(|count| count + u32::from(interrupted));
        retries.get()
    });
    let ticket = create_memo(move || {
        attempt.track();
        text.with(|text| text.as_ref().map(|_| serial_number()))
    });

    let client = serial_number();
    create_effect(move || {
        let ticket = ticket.get();
        let Some((job, is_precomputed)) = text.get_clone_untracked() else { return queue.withdraw(client) };
        let accept = accept.clone();
        let reply = move |reply| {
            if !matches!(reply, Reply::Sent(ReplyKind::Partial, ..)) {
                finished.set(ticket);
            }
            failure.set(match reply {
                Reply::Interrupted(why) => Some(Failure::Interrupted(why)),
                Reply::LeftOut(refusal) => Some(Failure::Refused(refusal)),
                Reply::Sent(ReplyKind::Refused, value, _) => Some(Failure::Refused(refusal(value))),
                Reply::Sent(_, value, sent) if accept(value.clone()) => {
                    arrays.set(sent);
                    answered.set(ticket);
                    None
                }
                // A number that is not finite is sent as null, and cannot be read.
                Reply::Sent(..) => Some(Failure::Refused(overflow())),
            });
        };
        let reply = Rc::new(move |sent| _ = failure.is_alive().then(|| batch(|| reply(sent))));
        match is_precomputed.then(|| precomputed::reply_to(&job)).flatten() {
            Some(answer) => {
                queue.withdraw(client);
                dom::soon(move || reply(answer));
            }
            None => queue.submit(Request { client, job, attachment: JsValue::UNDEFINED, reply }),
        }
    });
    on_cleanup(move || queue.withdraw(client));

    Query {
        value: *create_signal(None),
        arrays: *arrays,
        failure: create_selector(move || failure.get_clone()),
        busy: create_selector(move || ticket.get().is_some_and(|ticket| finished.get() != Some(ticket))),
        stale: create_selector(move || ticket.get().is_none_or(|ticket| answered.get() != Some(ticket))),
    }
}

/// Sends a job about a file, once. `done` gets the answer's value and arrays; a failure is announced.
pub fn ask_once(job: &Job, attachment: JsValue, done: impl Fn(JsValue, Array) + 'static) {
    let is_import = matches!(job, Job::Import(_));
    let reply = Rc::new(move |reply| match reply {
        Reply::Sent(ReplyKind::Done, value, arrays) => done(value, arrays),
        Reply::Sent(ReplyKind::Refused, value, _) if is_import => app().announce(refusal(value).message),
        Reply::Sent(ReplyKind::Refused, value, _) => {
            app().announce(with_subject(&app().whole_scene(), &refusal(value)))
        }
        Reply::Sent(..) => {}
        Reply::Interrupted(why) | Reply::LeftOut(Refusal { message: why, .. }) => app().announce(why),
    });
    app().dismiss_failure();
    let job = job.to_json().into();
    workers().files.submit(Request { client: serial_number(), job, attachment, reply });
}

fn refusal(value: JsValue) -> Refusal {
    from_value::<Refused>(value)
        .map_or_else(|_| overflow(), |(field, message, place)| Refusal { field, message, place })
}

fn overflow() -> Refusal {
    Refusal::new("equation", msg!("report.overflow"))
}

fn serial_number() -> u32 {
    thread_local!(static NEXT: Cell<u32> = const { Cell::new(0) });
    NEXT.replace(NEXT.get() + 1)
}
