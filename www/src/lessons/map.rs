//! The map of the course: its lessons in order, each joined to those that it needs.

use common::lesson::index::Listing;

use crate::prelude::*;
use crate::storage::address_with;

pub fn map(listings: &[Listing]) -> View {
    let (mut rows, mut places) = (Vec::new(), Vec::new());
    let (pointed, number) = (create_signal(None), |name: &String| listings.iter().position(|own| own.name == *name));
    for (index, listing) in listings.iter().enumerate() {
        if index == 0 || listings[index - 1].part != listing.part {
            rows.push(View::from(html::h4().children(listing.part.clone())));
        }
        places.push(rows.len() as f64 + 0.5);
        let needs =
            listing.needs.iter().filter_map(number).map(|need| (need + 1).to_string()).collect::<Vec<_>>().join(", ");
        let after = (!needs.is_empty())
            .then(|| View::from(span().class("note").children(say(msg!("notes.after", lessons = needs)))));
        let address = address_with(&[("lesson", &listing.name)]).map(|url| url.href()).unwrap_or_default();
        let words = (span().class("ordinal").children(index + 1), span().children(listing.title.clone()), after);
        let row = html::a()
            .attr("href", address)
            .attr("data-lesson", listing.name.clone())
            .attr("data-control", "notes.lesson")
            .children(words);
        let row = row
            .on(on::pointerenter, move |_| pointed.set(Some(index)))
            .on(on::focus, move |_| pointed.set(Some(index)));
        rows.push(row.on(on::pointerleave, move |_| pointed.set(None)).into());
    }
    let arcs = listings
        .iter()
        .enumerate()
        .flat_map(|(to, listing)| listing.needs.iter().filter_map(number).map(move |from| (from, to)));
    let arc = |(from, to): (usize, usize)| {
        let (top, bottom) = (places[from], places[to]);
        let reach = 1.0 - 1.3 * ((bottom - top) / rows.len() as f64).sqrt();
        let path = html::path().attr("d", format!("M1 {top}C{reach} {top} {reach} {bottom} 1 {bottom}"));
        View::from(path.attr("data-pointed-at", move || [Some(from), Some(to)].contains(&pointed.get()).to_string()))
    };
    let picture = html::svg()
        .attr("viewBox", format!("0 0 1 {}", rows.len()))
        .attr("preserveAspectRatio", "none")
        .attr("aria-hidden", "true");
    let picture = picture.children(arcs.map(arc).collect::<Vec<_>>());
    div().class("course-map").children((div().children(picture), div().children(rows))).into()
}
