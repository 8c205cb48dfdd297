//! The solver's first replies for the example that the page opens on. They are computed when the site is built, so
//! that the first picture need not wait for the solver to download.

use std::cell::RefCell;

use js_sys::{Promise, Reflect};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use super::dom;
use super::worker_queue::Reply;

thread_local!(static REPLIES: RefCell<JsValue> = const { RefCell::new(JsValue::UNDEFINED) });

/// Waits for the replies, which `boot.js` began to fetch beside the page's own module.
pub async fn load() {
    let fetched = Reflect::get(&dom::window(), &"precomputedReplies".into()).unwrap_or_default();
    REPLIES.set(JsFuture::from(Promise::resolve(&fetched)).await.unwrap_or_default());
}

/// The stored reply to the job with this text, if there is one.
pub fn reply_to(job: &str) -> Option<Reply> {
    Reply::read(&REPLIES.with_borrow(|replies| Reflect::get(replies, &job.into())).ok()?)
}
