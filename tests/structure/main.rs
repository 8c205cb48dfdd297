//! Checks on the source itself: its layers, and its messages.

#![cfg(not(target_arch = "wasm32"))]

mod imports;
mod layers;
mod messages;

use std::path::{Path, PathBuf};

/// Every file under a folder, in order.
fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut entries: Vec<_> = folder.as_ref().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries.into_iter().flat_map(|path| if path.is_dir() { files_in(path) } else { vec![path] }).collect()
}
