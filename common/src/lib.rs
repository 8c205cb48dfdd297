//! What the solver and the page both need: scenes, reports, formulas, geometry, and figures as data.
//!
//! This crate is no public interface. Programs use `galerkin_lab`.

pub mod contour;
pub mod export;
pub mod figure;
pub mod formula;
pub mod geometry;
pub mod history;
pub mod inspection;
pub mod lecture;
pub mod lesson;
pub mod link;
pub mod message;
pub mod picture;
pub mod protocol;
pub mod report;
pub mod scene;
#[cfg(feature = "schema")]
pub mod schema;
