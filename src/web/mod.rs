//! The only code that knows about browsers.

#[cfg(feature = "js-api")]
mod api;
#[cfg(feature = "page")]
pub mod page;
#[cfg(any(feature = "page", feature = "worker"))]
mod protocol;
#[cfg(any(feature = "page", feature = "worker"))]
pub mod worker;

/// Without this a panic shows only as "unreachable".
#[cfg(any(feature = "page", feature = "worker"))]
fn log_panics() {
    use wasm_bindgen::prelude::wasm_bindgen;

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = console)]
        fn error(text: &str);
    }
    std::panic::set_hook(Box::new(|panic| error(&panic.to_string())));
}
