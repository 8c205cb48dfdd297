//! An answer from a worker that follows the signals which its job reads.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::Array;
use serde::de::DeserializeOwned;
use sycamore::prelude::*;
use wasm_bindgen::JsValue;

use super::app::app;
use super::lane::{Lane, Order, Reply};
use crate::message::{Message, Refusal, msg};
use crate::web::protocol::{Job, Kind, Refused, Solver};

/// Why the last job gave no answer.
#[derive(Clone, PartialEq)]
pub enum Trouble {
    Refused(Refusal),
    /// Cancelled, or its worker died. Trying again may help.
    Interrupted(Message),
}

pub struct Query<T: 'static> {
    /// The last good answer, which stays through a refusal. A long job sends partial ones first.
    pub value: ReadSignal<Option<Rc<T>>>,
    /// The typed arrays that came with the value.
    pub arrays: ReadSignal<Array>,
    pub trouble: ReadSignal<Option<Trouble>>,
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
        self.value.with(|value| value.as_deref().map(read))
    }

    pub fn refusal(self) -> Option<Refusal> {
        match self.trouble.get_clone()? {
            Trouble::Refused(refusal) => Some(refusal),
            Trouble::Interrupted(_) => None,
        }
    }
}

/// Sends the job whenever it changes. `None` asks nothing, and leaves the last answer as stale.
pub fn query<T: DeserializeOwned>(lane: &'static Lane, job: impl Fn() -> Option<Job> + 'static) -> Query<T> {
    let value = create_signal(None);
    let accept = move |json: &str| serde_json::from_str(json).map(|answer| value.set(Some(Rc::new(answer)))).is_ok();
    let Query::<()> { arrays, trouble, busy, stale, .. } = follow(lane, Box::new(job), Rc::new(accept));
    Query { value: *value, arrays, trouble, busy, stale }
}

/// The part of a query that is the same for every type of answer, and so is compiled once.
fn follow(lane: &'static Lane, job: Box<dyn Fn() -> Option<Job>>, accept: Rc<dyn Fn(&str) -> bool>) -> Query<()> {
    let (arrays, trouble) = (create_signal(Array::new()), create_signal(None));
    let (answered, finished) = (create_signal(None), create_signal(None));
    let text = create_selector(move || {
        let job = job()?;
        Some((Rc::<str>::from(serde_json::to_string(&job).ok()?), job.needs().max(app().lanes.solver.get())))
    });
    let retries = Cell::new(0);
    let attempt = create_selector(move || {
        app().lanes.retry.track();
        let interrupted = trouble.with_untracked(|trouble| matches!(trouble, Some(Trouble::Interrupted(_))));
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
        let Some((job, needs)) = text.get_clone_untracked() else { return lane.withdraw(client) };
        let accept = accept.clone();
        let reply = move |reply| {
            if !matches!(reply, Reply::Sent(Kind::Partial, ..)) {
                finished.set(ticket);
            }
            trouble.set(match reply {
                Reply::Interrupted(why) => Some(Trouble::Interrupted(why)),
                Reply::Sent(Kind::Refused, json, _) => Some(Trouble::Refused(refusal(&json))),
                Reply::Sent(_, json, sent) if accept(&json) => {
                    arrays.set(sent);
                    answered.set(ticket);
                    None
                }
                // JSON has no infinity, so that is what an answer which cannot be read held.
                Reply::Sent(..) => Some(Trouble::Refused(refusal(""))),
            });
        };
        let reply = Rc::new(move |sent| _ = trouble.is_alive().then(|| batch(|| reply(sent))));
        lane.submit(Order { client, job, needs, attachment: JsValue::UNDEFINED, reply });
    });
    on_cleanup(move || lane.withdraw(client));

    Query {
        value: *create_signal(None),
        arrays: *arrays,
        trouble: create_selector(move || trouble.get_clone()),
        busy: create_selector(move || ticket.get().is_some_and(|ticket| finished.get() != Some(ticket))),
        stale: create_selector(move || ticket.get().is_none_or(|ticket| answered.get() != Some(ticket))),
    }
}

/// Sends a job about a file, once. `done` gets the answer's JSON and arrays; a failure is announced.
pub fn ask_once(job: &Job, attachment: JsValue, done: impl Fn(String, Array) + 'static) {
    let reply = Rc::new(move |reply| match reply {
        Reply::Sent(Kind::Done, json, arrays) => done(json, arrays),
        Reply::Sent(Kind::Refused, json, _) => app().announce(refusal(&json).message),
        Reply::Sent(..) => {}
        Reply::Interrupted(why) => app().announce(why),
    });
    let job = serde_json::to_string(job).unwrap_or_default().into();
    app().lanes.files.submit(Order { client: serial_number(), job, needs: Solver::Full, attachment, reply });
}

fn refusal(json: &str) -> Refusal {
    match serde_json::from_str::<Refused>(json) {
        Ok((field, message, place)) => Refusal { field, message, place },
        Err(_) => Refusal::new("equation", msg!("report.overflow")),
    }
}

fn serial_number() -> u32 {
    thread_local!(static NEXT: Cell<u32> = const { Cell::new(0) });
    NEXT.replace(NEXT.get() + 1)
}
