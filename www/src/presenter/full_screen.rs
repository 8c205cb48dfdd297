//! The browser's full screen, which the Esc key would otherwise end whatever it was meant for.

use js_sys::{Array, Function, Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::prelude::*;

pub fn is_on() -> bool {
    dom::document().fullscreen_element().is_some()
}

/// Works only while a key press or a click is being handled.
pub fn set(on: bool) {
    let document = dom::document();
    match (on, is_on(), document.document_element()) {
        (true, false, Some(root)) if document.fullscreen_enabled() => {
            call(&root, "requestFullscreen", &Array::new());
            // Where the browser allows it, Esc now comes to the page, and leaves the full screen only if it is held.
            let keyboard = Reflect::get(&dom::window().navigator(), &"keyboard".into()).unwrap_or_default();
            call(&keyboard, "lock", &Array::of1(&Array::of1(&"Escape".into())));
        }
        (false, true, _) => document.exit_fullscreen(),
        _ => {}
    }
}

/// Calls a method that the browser may lack, and whose promise it may reject.
fn call(object: &JsValue, method: &str, arguments: &Array) {
    let method = Reflect::get(object, &method.into()).ok().and_then(|method| method.dyn_into::<Function>().ok());
    if let Some(outcome) = method.and_then(|method| method.apply(object, arguments).ok()) {
        spawn_local(async move { _ = JsFuture::from(Promise::resolve(&outcome)).await });
    }
}
