//! The site's Web Worker: it hands the page's jobs to the solver. `common::protocol` describes the messages.

#[cfg(target_arch = "wasm32")]
mod idle;
#[cfg(target_arch = "wasm32")]
mod listen;
#[cfg(target_arch = "wasm32")]
mod precomputed;
#[cfg(target_arch = "wasm32")]
mod replies;

fn main() {
    #[cfg(target_arch = "wasm32")]
    listen::start();
}
