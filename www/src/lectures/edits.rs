//! Changes to the open lecture. Each is stored at once.

use common::lecture::{Lecture, MOST_SLIDES, Slide, Words};

use crate::app::OpenLecture;
use crate::prelude::*;
use crate::storage::lectures;

/// Changes the open lecture. One that is the site's becomes a copy of the user's own.
pub fn edit<T>(change: impl FnOnce(&mut Lecture) -> T) -> Option<T> {
    let open = app().lecture.get_clone_untracked()?;
    let mut lecture = lectures::own(&open.name).unwrap_or_else(|| Lecture::clone(&open.lecture));
    if !lectures::is_own(&open.name) {
        let language = app().language.get_untracked();
        lecture.title = Words::Plain(msg!("slides.copy", title = lecture.title.get(language)).text(language));
    }
    let outcome = change(&mut lecture);
    let name = if lectures::is_own(&open.name) { open.name.clone() } else { lectures::new_name() };
    lectures::keep(&name, &lecture);
    let (shown, position) = (open.slide().map(|slide| slide.id), open.position());
    let kept = shown.filter(|&id| lecture.position(id).is_some());
    let slide = kept.or(lecture.slides.get(position).or(lecture.slides.last()).map(|slide| slide.id));
    let was_on_show = untrack(|| app().shows_slide());
    let open = OpenLecture { name, lecture: Rc::new(lecture), slide };
    batch(|| {
        if was_on_show {
            app().tie_to_slide(kept.and(open.tag()));
        }
        app().lecture.set(Some(open));
    });
    if let (true, None, Some(next)) = (was_on_show, kept, slide) {
        app().show_slide(next, false);
    }
    Some(outcome)
}

/// Adds the scene on screen after the present slide, or as the first of a new lecture.
pub fn add_slide() {
    if app().lecture.with_untracked(Option::is_none) {
        app().lecture.set(Some(OpenLecture { name: lectures::new_name(), lecture: Rc::default(), slide: None }));
    }
    if super::read(|open| Some(open.lecture.slides.len())) >= Some(MOST_SLIDES) {
        return app().announce(msg!("lecture.too-many", count = MOST_SLIDES));
    }
    let after = super::read(|open| Some(open.slide()?.id));
    edit(|lecture| lecture.insert(after, app().whole_scene())).into_iter().for_each(tie_screen_to);
}

/// A slide as it was before it was deleted or had its scene replaced.
struct Lost {
    lecture: String,
    position: usize,
    slide: Slide,
    is_removed: bool,
}

thread_local!(static LOST: Signal<Vec<Lost>> = dom::run(|| create_signal(Vec::new())));

/// Puts the scene on screen in place of a slide's.
pub fn replace_scene(id: u32) {
    lose(id, false, |lecture, position| lecture.slides[position].scene = app().whole_scene());
    tie_screen_to(id);
}

pub fn remove(id: u32) {
    lose(id, true, |lecture, position| _ = lecture.slides.remove(position));
}

fn lose(id: u32, is_removed: bool, change: impl FnOnce(&mut Lecture, usize)) {
    let lost = edit(|lecture| {
        let position = lecture.position(id)?;
        let slide = lecture.slides[position].clone();
        change(lecture, position);
        Some((position, slide))
    });
    if let Some(((position, slide), lecture)) = lost.flatten().zip(super::read(|open| Some(open.name.clone()))) {
        LOST.with(|all| all.update(|all| all.push(Lost { lecture, position, slide, is_removed })));
    }
}

/// The index in [`LOST`] of the open lecture's latest loss.
fn last_loss() -> Option<usize> {
    let name = super::read(|open| Some(open.name.clone()))?;
    LOST.with(|all| all.with(|all| all.iter().rposition(|lost| lost.lecture == name)))
}

pub fn can_undo() -> bool {
    last_loss().is_some()
}

/// Brings back the last slide or scene that was lost, and leaves later changes alone.
pub fn undo() {
    let Some(index) = last_loss() else { return };
    let Lost { position, slide, is_removed, .. } = LOST.with(|all| all.update(|all| all.remove(index)));
    edit(|lecture| match lecture.slide_mut(slide.id).filter(|_| !is_removed) {
        Some(present) => present.scene = slide.scene,
        None => lecture.restore(position, slide),
    });
}

pub fn set_caption(id: u32, text: String) {
    edit(|lecture| lecture.slide_mut(id).map(|slide| slide.caption.set(app().language.get(), text)));
}

fn tie_screen_to(id: u32) {
    batch(|| {
        app().lecture.update(|open| open.iter_mut().for_each(|open| open.slide = Some(id)));
        app().tie_to_slide(super::read(OpenLecture::tag));
    });
}

pub fn caption_of(id: u32) -> String {
    let caption = |open: &OpenLecture| {
        Some(open.lecture.slides[open.lecture.position(id)?].caption.get(app().language.get()).to_owned())
    };
    super::read(caption).unwrap_or_default()
}
