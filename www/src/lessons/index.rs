//! The list of lessons, with how far the reader has come in each.

use common::lesson::index::Listing;

use super::course::{Course, kept_progress};
use super::library;
use super::prose::prose;
use crate::prelude::*;
use crate::widgets::*;

const BOOK: Icon = Icon("M10 5C8 3.5 5 3.5 2.5 4v11.5C5 15 8 15 10 16.5c2-1.5 5-1.5 7.5-1V4C15 3.5 12 3.5 10 5v11.5");

/// The header's button and its dialog, which also leads to the dialog of `slides`.
pub fn index(course: Course, slides: Signal<bool>) -> View {
    let open = course.index_open;
    let to_slides = move || {
        open.set(false);
        slides.set(true);
    };
    let content = move || {
        let leave_for = move |show: fn(Course)| {
            move || {
                open.set(false);
                show(course);
            }
        };
        let notes = button("notes.title", leave_for(|course| course.notes.set(Some("map".into()))));
        let homework = button("homework.set", leave_for(|course| course.sets_homework.set(true)));
        let buttons = group("row wrap", (notes, homework, button("slides.for-lecturers", to_slides)));
        (group("row spread wrap", (note("lesson.about"), buttons)), listing(course), others(course)).into()
    };
    (header_button(BOOK, "lesson.index", move || open.set(true)), dialog("lesson.index", open, content)).into()
}

fn listing(course: Course) -> View {
    course.follow_index();
    keyed(
        move || course.listings.get_clone(),
        move |listings| match listings {
            None => note("lesson.loading"),
            Some(Err(fault)) => failure(fault, move || course.retry.set(())),
            Some(Ok(listings)) => parts(course, &listings).into(),
        },
    )
}

/// The lessons that are not the course's, and how to bring one.
fn others(course: Course) -> View {
    let others = create_signal(library::others());
    let row = move |(name, title): (String, String)| {
        let opened = name.clone();
        let open =
            bare_button("lesson.open-other", move || course.open(Some(opened.clone()))).class("link").children(title);
        let forget = icon_button(Icon::DELETE, "lesson.forget", move || {
            library::note_other(&name, None);
            others.set(library::others());
        });
        group("row", (open, forget))
    };
    let rows = keyed(move || others.get_clone(), move |others| others.into_iter().map(row).collect::<Vec<_>>().into());
    html::section()
        .class("shelf")
        .children((html::h3().children(say("lesson.others")), rows, note("lesson.others-about")))
        .into()
}

fn parts(course: Course, listings: &[Listing]) -> Vec<View> {
    let mut numbers = 1..;
    let part = |listings: &[Listing]| {
        let cards: Vec<_> = listings.iter().zip(&mut numbers).map(|(listing, n)| card(course, listing, n)).collect();
        let title = html::h3().children(listings[0].part.clone());
        View::from(html::section().class("shelf").children((title, group("lesson-cards", cards))))
    };
    listings.chunk_by(|a, b| a.part == b.part).map(part).collect()
}

fn card(course: Course, listing: &Listing, number: usize) -> View {
    let percent = (100.0 * kept_progress(&listing.name).share).clamp(0.0, 100.0).round() as usize;
    let mark = if percent == 100 { icon(Icon::CHECK) } else { number.to_string().into() };
    let ring = span().class("ring").attr("style", format!("--done: {percent}%")).children(mark);
    let state = (percent > 0).then(|| {
        let words = if percent == 100 { msg!("lesson.finished") } else { msg!("lesson.begun", percent = percent) };
        View::from(span().class("state").children(say(words)))
    });
    let words = div().children((html::strong().children(listing.title.clone()), prose(&listing.about), state));
    let name = listing.name.clone();
    bare_button("lesson.open", move || course.open(Some(name.clone())))
        .class("lesson-card")
        .attr("data-lesson", listing.name.clone())
        .children((ring, words))
        .into()
}
