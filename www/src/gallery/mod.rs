//! The gallery of examples. Each has a thumbnail of its solution, computed when the gallery opens.

mod saved_work;
mod thumbnail;

use common::scene::Scene;
use common::scene::examples::Example;

use crate::prelude::*;
use crate::storage::Work;
use crate::widgets::*;
use saved_work::own_work;
use thumbnail::thumbnail;

/// The header's button for the gallery, with its dialog.
pub fn gallery() -> View {
    let open = create_signal(false);
    let content = move || awaited(saved_work::load(), move |work| sections(work, open));
    (header_button(Icon::GALLERY, "gallery.title", move || open.set(true)), dialog("gallery.title", open, content))
        .into()
}

fn sections(work: Vec<(Work, Scene)>, open: Signal<bool>) -> View {
    let examples: Vec<_> = Example::all().collect();
    let section = |examples: &[Example]| {
        let cards: Vec<_> = examples.chunk_by(|a, b| a.name() == b.name()).map(|sizes| card(sizes, open)).collect();
        let title = html::h3().children(say(msg!(format!("gallery.group.{}", examples[0].group))));
        View::from(html::section().class("shelf").children((title, group("cards", cards))))
    };
    (own_work(work, open), examples.chunk_by(|a, b| a.group == b.group).map(section).collect::<Vec<_>>()).into()
}

/// The card of one example, which can open it at each of its mesh sizes.
fn card(sizes: &[Example], gallery: Signal<bool>) -> View {
    let opener = |example: Example| {
        let open = move || {
            gallery.set(false);
            app().open_example(example.id);
        };
        bare_button("gallery.open", open).attr("data-example", example.id)
    };
    let name = sizes[0].name();
    let words = (
        sizes[0].scene().map(thumbnail),
        html::strong().children(say(msg!(format!("example.{name}")))),
        span().class("note").children(say(msg!(format!("example.{name}.about")))),
    );
    let size = |&example: &Example| {
        let count = example.triangles()?;
        let button =
            opener(example).class("chip").attr("aria-label", move || t(msg!("status.triangles", count = count)));
        Some(View::from(button.children(move || number::count(count as u64, app().language.get()))))
    };
    let chips: Vec<_> = sizes.iter().filter_map(size).collect();
    let chips = (!chips.is_empty()).then(|| group("row chips", (icon(Icon::MESH), chips)));
    group("card", (opener(sizes[0]).class("cover").children(words), chips))
}
