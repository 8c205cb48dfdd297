//! Reading and writing files. `docs/files.md` describes each format.

pub mod export;

mod read;

pub use read::open;
#[cfg(feature = "cli")]
pub use read::open_scene;
