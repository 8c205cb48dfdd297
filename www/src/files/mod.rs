//! The dialog that opens and saves files. A worker parses and writes them.

mod export;
mod import;

use crate::prelude::*;
use crate::widgets::*;

const FOLDER: Icon = Icon("M3 5h5l2 2h7v9H3z");

/// The header's button for import and export, with its dialog. Also accepts files dropped on the page.
pub fn files() -> View {
    let open = create_signal(false);
    import::accept_drops(open);
    let content = move || {
        // A refusal of a file goes with the dialog that it was opened or saved from.
        on_cleanup(|| dom::soon(|| app().dismiss_failure()));
        group("files", (import::panel(open), export::panel()))
    };
    (header_button(FOLDER, "files.title", move || open.set(true)), dialog("files.title", open, content)).into()
}
