//! The web workers that run the solver, each with a queue of jobs. A client's new job replaces its earlier one, and a
//! job that nobody waits for any more is stopped.
//!
//! A busy worker cannot receive messages, and shared memory would need special headers from the server. So a job is
//! stopped by ending its worker; the next worker starts from the module that is already compiled.

mod memory;
mod unfinished;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use common::message::{Message, Refusal, msg};
use common::protocol::{Progress, ReplyKind};
use js_sys::{Array, Promise};
use serde_wasm_bindgen::{from_value, to_value};
use sycamore::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Event, MessageEvent, Worker};

use super::dom;
use memory::Turn;

pub use unfinished::start as remember_unfinished_jobs;

/// How long an outdated job may run, in ms. If it finishes in time, its answer still updates the picture and its worker
/// keeps its caches.
const OUTDATED_JOB_LIMIT: f64 = 600.0;
/// A job shows its progress after this long, in ms.
const NOTICEABLE: f64 = 250.0;

/// The page's four queues. Each has its own worker, started on first use, so that the picture never waits for the error
/// norms, nor the error norms for a study.
#[derive(Clone, Copy)]
pub struct Workers {
    pub picture: &'static WorkerQueue,
    pub errors: &'static WorkerQueue,
    pub study: &'static WorkerQueue,
    pub files: &'static WorkerQueue,
    /// Set to have every job that was cancelled or that crashed sent again.
    pub retry: Signal<()>,
    /// Whether the solver's module has been downloaded and compiled.
    pub has_solver: Signal<bool>,
    is_downloading: Signal<bool>,
}

thread_local!(static WORKERS: OnceCell<Workers> = const { OnceCell::new() });

/// The page's one set of [`Workers`], made on first use.
pub fn workers() -> Workers {
    WORKERS.with(|workers| *workers.get_or_init(|| dom::run(Workers::new)))
}

/// What a job's client receives: a message from the worker, or the reason why the job was stopped.
pub enum Reply {
    /// The kind of message, its value, and the typed arrays that came with it.
    Sent(ReplyKind, JsValue, Array),
    Interrupted(Message),
    LeftOut(Refusal),
}

impl Reply {
    /// Reads what a worker has posted.
    pub fn read(posted: &JsValue) -> Option<Self> {
        let parts: &Array = posted.dyn_ref()?;
        Some(Self::Sent(from_value(parts.get(0)).ok()?, parts.get(1), parts.get(2).unchecked_into()))
    }
}

/// A job as JSON, with the callback that receives its replies.
pub struct Request {
    /// Identifies the sender. Each client has at most one job waiting.
    pub client: u32,
    pub job: Rc<str>,

    /// A typed array that goes with the job, or undefined.
    pub attachment: JsValue,
    pub reply: Rc<dyn Fn(Reply)>,
}

/// One worker, and the jobs that wait for it.
pub struct WorkerQueue {
    /// Present while a job has been running for long enough to notice.
    pub progress: Signal<Option<Progress>>,
    worker: RefCell<Option<Started>>,
    ready: Cell<bool>,
    /// The size of the worker's memory when it last replied, in bytes.
    memory: Cell<f64>,
    waiting: RefCell<VecDeque<Waiting>>,
    running: RefCell<Option<Running>>,
    jobs_started: Cell<u32>,
}

struct Waiting {
    request: Request,
    needs_room: bool,
}

struct Running {
    request: Request,
    is_outdated: bool,
    since: f64,
    progress: Progress,
}

struct Started {
    worker: Worker,
    _handlers: [Closure<dyn Fn(Event)>; 2],
}

impl Drop for Started {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

impl Workers {
    fn new() -> Self {
        Self {
            picture: WorkerQueue::new(),
            errors: WorkerQueue::new(),
            study: WorkerQueue::new(),
            files: WorkerQueue::new(),
            retry: create_signal(()),
            has_solver: create_signal(false),
            is_downloading: create_signal(false),
        }
    }

    pub fn all(self) -> [&'static WorkerQueue; 4] {
        [self.picture, self.errors, self.study, self.files]
    }

    /// Starts downloading and compiling the solver. A failure is not reported until a job needs the solver.
    pub fn download_solver(self) {
        if self.has_solver.get_untracked() || self.is_downloading.replace_silent(true) {
            return;
        }
        show_busy();
        spawn_local(async move {
            let is_ready = JsFuture::from(compile_solver()).await.is_ok();
            dom::run(|| {
                self.is_downloading.set_silent(false);
                if is_ready {
                    self.has_solver.set(true);
                }
                show_busy();
            });
        });
    }

    pub fn try_again(self) {
        unfinished::release();
        self.retry.set(());
    }

    /// Stops every running and waiting job.
    pub fn cancel(self) {
        self.all().into_iter().filter(|queue| queue.is_busy()).for_each(|queue| queue.abandon(&msg!("work.cancelled")));
    }
}

impl WorkerQueue {
    fn new() -> &'static Self {
        Box::leak(Box::new(Self {
            progress: create_signal(None),
            worker: RefCell::default(),
            ready: Cell::default(),
            memory: Cell::default(),
            waiting: RefCell::default(),
            running: RefCell::default(),
            jobs_started: Cell::default(),
        }))
    }

    /// Queues a job, in place of any earlier one from the same client.
    pub fn submit(&'static self, request: Request) {
        self.withdraw(request.client);
        if unfinished::holds_back(unfinished::fingerprint(&request.job)) {
            return dom::soon(move || (request.reply)(Reply::Interrupted(msg!("work.held"))));
        }
        self.waiting.borrow_mut().push_back(Waiting { request, needs_room: false });
        show_busy();
        // The error norms wait for the picture, which on a small machine needs a core to itself. The check is deferred
        // because the picture's job may be submitted later in this update.
        if self.is(workers().errors) {
            dom::soon(move || _ = (!workers().picture.is_busy()).then(|| self.advance()));
        } else {
            self.advance();
        }
    }

    /// Drops a client's waiting job, and stops its running one unless that finishes soon.
    pub fn withdraw(&'static self, client: u32) {
        self.waiting.borrow_mut().retain(|waiting| waiting.request.client != client);
        if let Some(running) = self.running.borrow_mut().as_mut().filter(|running| running.request.client == client) {
            running.is_outdated = true;
            self.if_still_running((running.since + OUTDATED_JOB_LIMIT - js_sys::Date::now()).max(100.0), move || {
                self.end_worker();
                self.advance();
            });
        }
        show_busy();
    }

    fn is_busy(&self) -> bool {
        self.running.borrow().is_some() || !self.waiting.borrow().is_empty()
    }

    fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    /// The fingerprints of the jobs that are running or waiting.
    fn jobs(&self) -> Vec<u64> {
        let (running, waiting) = (self.running.borrow(), self.waiting.borrow());
        let requests = running.iter().map(|job| &job.request).chain(waiting.iter().map(|job| &job.request));
        requests.map(|request| unfinished::fingerprint(&request.job)).collect()
    }

    /// Once a job has ended, starts those of other queues that waited for it. The error norms start when a picture's
    /// job ends, even if another picture is queued.
    fn release_others(&self) {
        let Workers { picture, errors, .. } = workers();
        let may_start = |queue: &&Self| {
            !queue.is(picture) && !queue.is(self) && (self.is(picture) || !queue.is(errors) || !picture.is_busy())
        };
        if self.running.borrow().is_none() {
            workers().all().into_iter().filter(may_start).for_each(Self::start_next);
        }
    }

    fn advance(&'static self) {
        self.end_if_large_and_idle();
        self.release_others();
        self.start_next();
    }

    fn start_next(&'static self) {
        show_busy();
        let next = self.waiting.borrow().front().map(|waiting| waiting.needs_room);
        let Some(needs_room) = next.filter(|_| self.running.borrow().is_none()) else { return };
        let allowance = match self.turn(needs_room) {
            Turn::Start(allowance) => allowance,
            Turn::Wait => return,
            Turn::LeaveOut => {
                let (left_out, refusal) = (self.waiting.take(), Refusal::new("mesh", msg!("work.no-room")));
                dom::soon(move || left_out.iter().for_each(|job| (job.request.reply)(Reply::LeftOut(refusal.clone()))));
                return show_busy();
            }
        };
        if self.worker.borrow().is_none() {
            return self.start_worker();
        }
        let next = self.ready.get().then(|| self.waiting.borrow_mut().pop_front()).flatten();
        let Some(Waiting { request, .. }) = next else { return };
        let message =
            Array::of3(&(*request.job).into(), &request.attachment, &to_value(&allowance).unwrap_or_default());
        _ = self.worker.borrow().as_ref().map(|started| started.worker.post_message(&message));
        self.running.replace(Some(Running {
            request,
            is_outdated: false,
            since: js_sys::Date::now(),
            progress: (msg!("work.working"), 0.0),
        }));
        self.jobs_started.set(self.jobs_started.get() + 1);
        self.if_still_running(NOTICEABLE, move || self.show_progress());
    }

    fn if_still_running(&'static self, delay: f64, action: impl FnOnce() + 'static) {
        let job = self.jobs_started.get();
        dom::after(delay, move || {
            if self.jobs_started.get() == job && self.running.borrow().is_some() {
                action();
            }
        });
    }

    fn show_progress(&self) {
        let progress = self.running.borrow().as_ref().map(|running| running.progress.clone());
        if self.progress.with_untracked(|shown| *shown != progress) {
            self.progress.set(progress);
        }
    }

    fn start_worker(&'static self) {
        workers().download_solver();
        self.ready.set(false);

        let failed = move || self.abandon(&msg!("work.unavailable"));
        // The address is relative to the page, so that the site works under any path.
        let Ok(worker) = Worker::new("solver.js") else { return dom::after(0.0, failed) };
        let handlers = [
            Closure::new(move |event: Event| dom::run(|| self.receive(&event.unchecked_into()))),
            Closure::new(move |event: Event| {
                event.prevent_default();
                dom::run(|| if self.ready.get() { self.interrupt(msg!("work.crashed")) } else { failed() });
            }),
        ];
        worker.set_onmessage(Some(handlers[0].as_ref().unchecked_ref()));
        worker.set_onerror(Some(handlers[1].as_ref().unchecked_ref()));
        self.worker.replace(Some(Started { worker: worker.clone(), _handlers: handlers }));
        dom::after(OUTDATED_JOB_LIMIT, move || self.follow_download());
        spawn_local(async move {
            if JsFuture::from(compile_solver()).await.and_then(|module| worker.post_message(&module)).is_err() {
                dom::run(failed);
            }
        });
    }

    /// Shows how much of the solver has arrived, for as long as a job waits for it.
    fn follow_download(&'static self) {
        if workers().is_downloading.get() && !self.ready.get() && self.is_busy() {
            self.progress.set(Some((msg!("page.loading"), downloaded_share())));
            dom::after(NOTICEABLE, move || self.follow_download());
        }
    }

    fn receive(&'static self, event: &MessageEvent) {
        let Some(Reply::Sent(kind, value, arrays)) = Reply::read(&event.data()) else { return };
        let client = self.running.borrow().as_ref().map(|running| running.request.reply.clone());
        self.memory.set(event.data().unchecked_into::<Array>().get(3).as_f64().unwrap_or(0.0));
        match kind {
            ReplyKind::NeedsRoom => return self.send_again(),
            ReplyKind::Ready => self.ready.set(true),
            ReplyKind::Done | ReplyKind::Refused => drop(self.running.take()),
            ReplyKind::Partial => {}
            ReplyKind::Progress => {
                if let (Some(running), Ok(progress)) = (&mut *self.running.borrow_mut(), from_value(value.clone())) {
                    running.progress = progress;
                }
            }
        }
        if self.progress.with_untracked(Option::is_some) {
            self.show_progress();
        }
        // The worker starts on the next job while the page shows this one.
        self.advance();
        if let Some(client) = client.filter(|_| kind != ReplyKind::Progress) {
            client(Reply::Sent(kind, value, arrays));
        }
    }

    fn send_again(&'static self) {
        let is_wanted = self.running.borrow().as_ref().is_some_and(|running| !running.is_outdated);
        if let Some(request) = self.end_worker().filter(|_| is_wanted) {
            self.waiting.borrow_mut().push_front(Waiting { request, needs_room: true });
        }
        self.advance();
    }

    fn end_worker(&self) -> Option<Request> {
        self.worker.take();
        self.memory.set(0.0);
        self.ready.set(false);
        let running = self.running.take();
        self.show_progress();
        running.map(|running| running.request)
    }

    /// Ends the running job, and goes on to the next.
    fn interrupt(&'static self, why: Message) {
        if let Some(request) = self.end_worker() {
            (request.reply)(Reply::Interrupted(why));
        }
        self.advance();
    }

    /// Ends the running job and all that wait.
    fn abandon(&'static self, why: &Message) {
        let waiting = self.waiting.take();
        self.end_worker()
            .into_iter()
            .chain(waiting.into_iter().map(|waiting| waiting.request))
            .for_each(|request| (request.reply)(Reply::Interrupted(why.clone())));
        self.release_others();
        show_busy();
    }
}

#[wasm_bindgen]
extern "C" {
    /// Defined in `boot.js`, which compiles the module once for all the workers.
    #[wasm_bindgen(js_name = compileSolver)]
    fn compile_solver() -> Promise;

    #[wasm_bindgen(js_name = downloadedShareOfSolver)]
    fn downloaded_share() -> f64;
}

/// Sets `data-busy` on the root element, from which tests and style sheets read whether any work is under way.
fn show_busy() {
    let is_busy = workers().is_downloading.get_untracked() || workers().all().into_iter().any(WorkerQueue::is_busy);
    dom::set_root_attribute("data-busy", if is_busy { "true" } else { "false" });
    // A job is under way until the page has also survived drawing its answer.
    let under_way = || workers().all().into_iter().flat_map(WorkerQueue::jobs).collect();
    dom::after(0.0, move || unfinished::set_under_way(under_way()));
}
