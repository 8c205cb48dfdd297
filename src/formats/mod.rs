//! Files and links, in and out. `docs/files.md` describes each format.

pub mod export;
pub mod link;
mod read;

pub use read::{open, open_scene};
