//! Finite elements for teaching. A [`Scene`] is one problem as JSON, and [`solve`] turns it into a [`Report`].
//!
//! ```
//! let scene = galerkin_lab::Scene::from_json(
//!     r#"{"version": 1, "lab": "plane",
//!         "domain": {"outer": {"polygon": [[0, 0], [1, 0], [1, 1], [0, 1]]}},
//!         "equation": {"f": "auto"}, "exact": "sin(πx) sin(πy)",
//!         "mesh": {"grid": [16, 16]}}"#,
//! )?;
//! let report = galerkin_lab::solve(&scene)?;
//! assert!(report.number("errors.l2").is_some_and(|error| error < 0.01));
//! # Ok::<(), galerkin_lab::Refusal>(())
//! ```

// Each product uses a part of the core. Unused code shows in the wasm build with every feature on.
#![cfg_attr(
    not(all(target_arch = "wasm32", feature = "page", feature = "worker", feature = "cli")),
    allow(dead_code, unused_imports)
)]

mod message;

mod formula;

mod figure;

mod geometry;

mod mesh;

mod linalg;

mod fem;

mod scene;

mod formats;

mod labs;

mod lesson;

mod api;

#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use api::{Report, import, solve};
pub use message::Refusal;
pub use scene::Scene;

#[cfg(all(target_arch = "wasm32", feature = "page"))]
#[doc(hidden)]
pub use web::page::start as start_page;
#[cfg(all(target_arch = "wasm32", feature = "worker"))]
#[doc(hidden)]
pub use web::worker::start as start_worker;
