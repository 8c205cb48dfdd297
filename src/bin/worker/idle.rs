//! What the picture's worker does while the user pauses, to make the next edit quicker.

use std::cell::RefCell;
use std::rc::Rc;

use common::protocol::Job;
use common::scene::Scene;
use galerkin_lab::jobs::{Solver, Unobserved};
use wasm_bindgen::prelude::*;

use crate::replies::scope;

/// In ms. The frames of a drag and the keys of a word come closer together than this.
const PAUSE: i32 = 300;

/// Just large enough for multigrid, with both kinds of coarse level.
const WARM_UP: &str = r#"{"version": 1, "lab": "plane", "domain": {"outer": {"circle": {"center": [0, 0], "radius": 1}}},
    "equation": {"f": "sin(x)"}, "mesh": {"size": 0.055, "refine": 1}, "study": {"errors": false}}"#;

/// Work that runs once no job has arrived for a moment.
pub struct Idle {
    work: Closure<dyn FnMut()>,
    timer: Option<i32>,
}

impl Idle {
    pub fn new(solver: Rc<RefCell<Solver>>) -> Self {
        let mut warm_up = Some(WARM_UP);
        let work = Closure::new(move || {
            // Browsers optimise only code that has run, so a first large solve would be several times slower.
            if let Some(Ok(scene)) = warm_up.take().map(Scene::from_json) {
                _ = Solver::default().run(Job::Report(Rc::new(scene)), &[], &mut Unobserved);
            }
            solver.borrow_mut().prepare_for_new_data();
        });
        Self { work, timer: None }
    }

    /// Begins the wait for a pause again.
    pub fn restart(&mut self) {
        if let Some(timer) = self.timer {
            scope().clear_timeout_with_handle(timer);
        }
        let work = self.work.as_ref().unchecked_ref();
        self.timer = scope().set_timeout_with_callback_and_timeout_and_arguments_0(work, PAUSE).ok();
    }
}
