//! Reading and writing files. `docs/files.md` describes each format.

pub mod export;

mod read;

#[cfg(feature = "cli")]
pub use read::open_scene;
pub use read::{is_scene, open};
