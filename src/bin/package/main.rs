//! The npm package. It is a program and not a cdylib, so that it gets link-time optimisation and shares the library's
//! build with the worker.

#[cfg(target_arch = "wasm32")]
mod solve;

fn main() {}
