//! What the picture's worker does while the user pauses, to make the next edit quicker.

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::outbox::scope;
use crate::labs::Unobserved;
use crate::labs::plane::Session;
use crate::scene::Scene;

/// In ms. The frames of a drag and the keys of a word come closer together than this.
const PAUSE: i32 = 300;

/// Just large enough for multigrid, with both kinds of coarse level.
const REHEARSAL: &str = r#"{"version": 1, "lab": "plane", "domain": {"outer": {"circle": {"center": [0, 0], "radius": 1}}},
    "equation": {"f": "sin(x)"}, "mesh": {"size": 0.055, "refine": 1}, "study": {"errors": false}}"#;

pub struct Idle {
    work: Closure<dyn FnMut()>,
    timer: Option<i32>,
}

impl Idle {
    pub fn new(sessions: Rc<RefCell<[Session; 2]>>) -> Self {
        let mut rehearsal = Some(REHEARSAL);
        let work = Closure::new(move || {
            // Browsers optimise only code that has run, so a first large solve would be several times slower.
            if let Some(Ok(scene)) = rehearsal.take().map(serde_json::from_str::<Scene>) {
                _ = Session::default().solve(&scene, &mut Unobserved);
            }
            sessions.borrow_mut().iter_mut().for_each(Session::prepare_for_new_data);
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
