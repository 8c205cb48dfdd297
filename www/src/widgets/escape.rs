//! The Esc key, which takes back one thing at a time: a tool, an enlarged figure, the whole screen.

use web_sys::{Event, EventInit};

use crate::prelude::*;

const ESCAPE: &str = "labescape";

/// Offers Esc to `action`, unless a view that was built earlier has used it. `action` returns whether it did.
pub fn on_escape(action: impl Fn() -> bool + 'static) {
    dom::listen(&dom::window(), ESCAPE, move |event: Event| {
        if !event.default_prevented() && action() {
            event.prevent_default();
        }
    });
}

/// Takes back the innermost thing. Returns whether there was any.
pub fn escape() -> bool {
    let options = EventInit::new();
    options.set_cancelable(true);
    Event::new_with_event_init_dict(ESCAPE, &options).and_then(|event| dom::window().dispatch_event(&event))
        == Ok(false)
}
