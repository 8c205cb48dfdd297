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
//!
//! To write a weak form and take the steps of the method one by one, see [`engine`].

mod api;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod fem;
mod form;
mod formats;
#[doc(hidden)]
pub mod jobs;

mod labs;
mod linalg;
mod mesh;

pub use api::{Refusal, Report, Scene, engine, import, import_files, solve};
