//! The dialog that opens and saves files. A worker parses and writes them.

mod export;
mod import;

use crate::prelude::*;
use crate::widgets::*;

const FOLDER: Icon = Icon("M3 5h5l2 2h7v9H3z");

/// The header's button for import and export, with its dialog. Also accepts files dropped on the page.
pub fn files() -> View {
    let open = create_signal(false);
    import::accept_drops();
    let content = || group("files", (import::panel(), export::panel()));
    (header_button(FOLDER, "files.title", move || open.set(true)), dialog("files.title", open, content)).into()
}
