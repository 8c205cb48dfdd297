//! A worker and its queue. The newest job wins, and a job that nobody waits for any more is stopped.
//!
//! A busy worker hears nothing, and shared memory would need special headers from the server. So a job is stopped by
//! ending its worker; the next one starts from the module that is already compiled.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use js_sys::{Array, Promise, Reflect};
use sycamore::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Event, MessageEvent, Worker, WorkerOptions};

use super::{app::app, dom};
use crate::message::{Message, msg};
use crate::web::protocol::{Kind, Progress, Solver};

/// An outdated job may run this long, in ms: its answer still moves the picture, and its worker's caches survive.
const PATIENCE: f64 = 600.0;
/// A job shows its progress after this long, in ms.
const NOTICEABLE: f64 = 250.0;

/// A worker each, started on first use, so that the picture never waits for the error norms, nor those for a study.
#[derive(Clone, Copy)]
pub struct Lanes {
    pub picture: &'static Lane,
    pub errors: &'static Lane,
    pub study: &'static Lane,
    pub files: &'static Lane,
    /// Set to have every job that was cancelled or that crashed sent again.
    pub retry: Signal<()>,
    /// The best solver that is ready. The jobs that the starter has answered are sent again when it changes.
    pub solver: Signal<Solver>,
    fetching: Signal<bool>,
}

pub enum Reply {
    Sent(Kind, String, Array),
    Interrupted(Message),
}

pub struct Order {
    /// A client has one job waiting at most.
    pub client: u32,
    pub job: Rc<str>,
    pub needs: Solver,
    /// A typed array that goes with the job, or undefined.
    pub attachment: JsValue,
    pub reply: Rc<dyn Fn(Reply)>,
}

pub struct Lane {
    /// Present while a job has been running for long enough to notice.
    pub progress: Signal<Option<Progress>>,
    worker: RefCell<Option<Hired>>,
    ready: Cell<bool>,
    waiting: RefCell<VecDeque<Order>>,
    running: RefCell<Option<Running>>,
    started: Cell<u32>,
}

struct Running {
    order: Order,
    since: f64,
    progress: Progress,
}

struct Hired {
    solver: Solver,
    worker: Worker,
    _handlers: [Closure<dyn Fn(Event)>; 2],
}

impl Drop for Hired {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

impl Lanes {
    pub fn new() -> Self {
        Self {
            picture: Lane::new(),
            errors: Lane::new(),
            study: Lane::new(),
            files: Lane::new(),
            retry: create_signal(()),
            solver: create_signal(Solver::Starter),
            fetching: create_signal(false),
        }
    }

    pub fn all(self) -> [&'static Lane; 4] {
        [self.picture, self.errors, self.study, self.files]
    }

    /// A failure goes unsaid until a job needs that solver.
    pub fn fetch_full_solver(self) {
        if self.solver.get_untracked() == Solver::Full || self.fetching.replace_silent(true) {
            return;
        }
        show_busy();
        spawn_local(async move {
            let is_ready = compiled(Solver::Full).await.is_ok();
            app().run(|| {
                self.fetching.set_silent(false);
                if is_ready {
                    self.solver.set(Solver::Full);
                }
                show_busy();
            });
        });
    }

    pub fn cancel(self) {
        self.all().into_iter().filter(|lane| lane.is_busy()).for_each(|lane| lane.abandon(&msg!("work.cancelled")));
    }
}

impl Lane {
    fn new() -> &'static Self {
        Box::leak(Box::new(Self {
            progress: create_signal(None),
            worker: RefCell::default(),
            ready: Cell::default(),
            waiting: RefCell::default(),
            running: RefCell::default(),
            started: Cell::default(),
        }))
    }

    pub fn submit(&'static self, order: Order) {
        self.withdraw(order.client);
        self.waiting.borrow_mut().push_back(order);
        show_busy();
        // The picture goes first, and on a small machine needs a core to itself. Its job may come later in this update.
        if std::ptr::eq(self, app().lanes.errors) {
            dom::soon(move || _ = (!app().lanes.picture.is_busy()).then(|| self.advance()));
        } else {
            self.advance();
        }
    }

    pub fn withdraw(&'static self, client: u32) {
        self.waiting.borrow_mut().retain(|order| order.client != client);
        if let Some(running) = self.running.borrow().as_ref().filter(|running| running.order.client == client) {
            self.if_still_running((running.since + PATIENCE - js_sys::Date::now()).max(100.0), move || {
                self.dismiss();
                self.advance();
            });
        }
        show_busy();
    }

    fn is_busy(&self) -> bool {
        self.running.borrow().is_some() || !self.waiting.borrow().is_empty()
    }

    /// The errors that waited for a picture start when it ends, even if a drag has already asked for the next.
    fn release_errors(&self) {
        let Lanes { picture, errors, .. } = app().lanes;
        if std::ptr::eq(self, picture) && self.running.borrow().is_none() {
            errors.advance();
        }
    }

    fn advance(&'static self) {
        self.release_errors();
        show_busy();
        let needs = self.waiting.borrow().front().map(|order| order.needs);
        let Some(needs) = needs.filter(|_| self.running.borrow().is_none()) else { return };
        if self.worker.borrow().as_ref().is_none_or(|hired| hired.solver < needs) {
            return self.hire(needs);
        }
        let Some(order) = self.ready.get().then(|| self.waiting.borrow_mut().pop_front()).flatten() else { return };
        let message = Array::of2(&(*order.job).into(), &order.attachment);
        _ = self.worker.borrow().as_ref().map(|hired| hired.worker.post_message(&message));
        self.running.replace(Some(Running {
            order,
            since: js_sys::Date::now(),
            progress: (msg!("work.working"), 0.0),
        }));
        self.started.set(self.started.get() + 1);
        self.if_still_running(NOTICEABLE, move || self.show_progress());
    }

    fn if_still_running(&'static self, delay: f64, action: impl FnOnce() + 'static) {
        let job = self.started.get();
        dom::after(delay, move || {
            if self.started.get() == job && self.running.borrow().is_some() {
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

    fn hire(&'static self, solver: Solver) {
        if solver == Solver::Full {
            app().lanes.fetch_full_solver();
        }
        self.ready.set(false);
        let options = WorkerOptions::new();
        options.set_name(solver.name());
        let failed = move || self.abandon(&msg!("work.unavailable"));
        // The address is relative to the page, so that the site works under any path.
        let Ok(worker) = Worker::new_with_options("solver.js", &options) else { return dom::after(0.0, failed) };
        let handlers = [
            Closure::new(move |event: Event| app().run(|| self.receive(&event.unchecked_into()))),
            Closure::new(move |event: Event| {
                event.prevent_default();
                app().run(|| if self.ready.get() { self.interrupt(msg!("work.crashed")) } else { failed() });
            }),
        ];
        worker.set_onmessage(Some(handlers[0].as_ref().unchecked_ref()));
        worker.set_onerror(Some(handlers[1].as_ref().unchecked_ref()));
        self.worker.replace(Some(Hired { solver, worker: worker.clone(), _handlers: handlers }));
        dom::after(PATIENCE, move || {
            if app().lanes.fetching.get() && !self.ready.get() && self.is_busy() {
                self.progress.set(Some((msg!("page.loading"), 0.0)));
            }
        });
        spawn_local(async move {
            if compiled(solver).await.and_then(|module| worker.post_message(&module)).is_err() {
                app().run(failed);
            }
        });
    }

    fn receive(&'static self, event: &MessageEvent) {
        let reply: Array = event.data().unchecked_into();
        let Some(kind) = reply.get(0).as_f64().and_then(Kind::from_code) else { return };
        let json = reply.get(1).as_string().unwrap_or_default();
        let client = self.running.borrow().as_ref().map(|running| running.order.reply.clone());
        match kind {
            Kind::Ready => self.ready.set(true),
            Kind::Done | Kind::Refused => drop(self.running.take()),
            Kind::Partial => {}
            Kind::Progress => {
                if let (Some(running), Ok(progress)) = (&mut *self.running.borrow_mut(), serde_json::from_str(&json)) {
                    running.progress = progress;
                }
            }
        }
        if self.progress.with_untracked(Option::is_some) {
            self.show_progress();
        }
        // The worker starts on the next job while the page shows this one.
        self.advance();
        if let Some(client) = client.filter(|_| kind != Kind::Progress) {
            client(Reply::Sent(kind, json, reply.get(2).unchecked_into()));
        }
    }

    fn dismiss(&self) -> Option<Order> {
        self.worker.take();
        self.ready.set(false);
        let running = self.running.take();
        self.show_progress();
        running.map(|running| running.order)
    }

    /// Ends the running job, and goes on to the next.
    fn interrupt(&'static self, why: Message) {
        if let Some(order) = self.dismiss() {
            (order.reply)(Reply::Interrupted(why));
        }
        self.advance();
    }

    /// Ends the running job and all that wait.
    fn abandon(&'static self, why: &Message) {
        let waiting = self.waiting.take();
        self.dismiss().into_iter().chain(waiting).for_each(|order| (order.reply)(Reply::Interrupted(why.clone())));
        self.release_errors();
        show_busy();
    }
}

/// `boot.js` compiles each module once.
async fn compiled(solver: Solver) -> Result<JsValue, JsValue> {
    let compile: js_sys::Function = Reflect::get(&dom::window(), &"compileModule".into())?.dyn_into()?;
    JsFuture::from(Promise::from(compile.call1(&JsValue::NULL, &solver.name().into())?)).await
}

pub fn show_busy() {
    let lanes = app().lanes;
    let is_fetching = lanes.fetching.get_untracked() || app().later.is_fetching();
    let is_busy = is_fetching || lanes.all().into_iter().any(Lane::is_busy);
    dom::set_root_attribute("data-busy", if is_busy { "true" } else { "false" });
}
