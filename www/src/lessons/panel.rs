//! The panel that shows the open lesson one step at a time, with buttons for the previous and the next step.

use common::lesson::Lesson;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, MouseEvent};

use super::course::{Course, OpenStep};
use super::prose::prose;
use super::{blocks, homework, library, numbers, pointer};
use crate::focus;
use crate::prelude::*;
use crate::text::is_tex;
use crate::widgets::*;

const GLOSSARY: Icon = Icon("M15 4H5l6 6-6 6h10");

pub fn panel(course: Course) -> View {
    keyed(move || course.name.get_clone(), move |name| if name.is_some() { reader(course) } else { View::new() })
}

fn reader(course: Course) -> View {
    course.follow_index();
    course.follow_lesson();
    let folded = create_signal(false);
    let content = View::from_dynamic(move || {
        let (lesson, is_nameless) =
            (course.lesson.get_clone(), course.is_homework() && course.student.with(String::is_empty));
        let instead = |text| View::from((head(course, None, folded), group("lesson-text", text)));
        untrack(|| match lesson {
            None => instead(note("lesson.loading")),
            Some(Err(fault)) => instead(failure(fault, move || course.retry.set(()))),
            Some(Ok(lesson)) if is_nameless => {
                (head(course, Some(&lesson), folded), group("lesson-text", homework::identifier(course))).into()
            }
            Some(Ok(lesson)) => View::from((head(course, Some(&lesson), folded), steps(course, lesson))),
        })
    });
    html::aside()
        .class("lesson")
        .attr("aria-label", || t("lesson.panel"))
        .attr("data-folded", move || folded.get().to_string())
        .on(on::click, move |event| follow_link(course, &event))
        .children(content)
        .into()
}

fn head(course: Course, lesson: Option<&Lesson>, folded: Signal<bool>) -> View {
    let title = html::h2().children(lesson.map_or_else(|| say("lesson.panel"), |lesson| lesson.title.clone().into()));
    let fold = icon_button(Icon::NEXT, "lesson.fold", move || folded.set(!folded.get())).pressed(move || folded.get());
    let glossary = icon_button(GLOSSARY, "notes.glossary", move || course.notes.set(Some("glossary".into())));
    group("lesson-head", (title, glossary, fold, icon_button(Icon::CLOSE, "lesson.close", move || course.open(None))))
}

fn steps(course: Course, lesson: Rc<Lesson>) -> View {
    let of_lesson = lesson.clone();
    let position = create_selector(move || course.position(&of_lesson));
    let at = |position| OpenStep { course, lesson: lesson.clone(), position };
    let marks: Vec<_> = (0..lesson.steps.len()).map(|index| mark(at(index), position)).collect();
    let track = html::nav().class("lesson-track").attr("aria-label", || t("lesson.steps")).children(marks);
    (track, keyed(move || position.get(), move |position| step(OpenStep { course, lesson: lesson.clone(), position })))
        .into()
}

fn mark(here: OpenStep, shown: ReadSignal<usize>) -> View {
    let (course, position, target) = (here.course, here.position, here.clone());
    let name = msg!("lesson.step", step = position + 1, steps = here.lesson.steps.len());
    bare_button("lesson.go", move || course.go(&target.lesson, position))
        .attr("aria-label", move || t(name.clone()))
        .attr("aria-current", move || (shown.get() == position).then_some("step"))
        .attr("data-done", move || course.progress.with(|progress| progress.is_done(here.step())).to_string())
        .into()
}

fn step(here: OpenStep) -> View {
    let title = div().class("lesson-title").attr("role", "heading").attr("aria-level", "3");
    let is_last = here.position + 1 == here.lesson.steps.len();
    let content = {
        let end =
            if here.course.is_homework() { Some(homework::handing_in(&here)) } else { is_last.then(|| ending(&here)) };
        (
            title.children(prose(&here.step().title)),
            here.course.needs_checking().then(|| slips(&here)),
            blocks::of_step(&here),
            end,
        )
    };
    let mut text = div().class("lesson-text").attr("tabindex", "0").attr("data-step", here.step().id.clone());
    // The button that was pressed no longer exists, so the keyboard focus moves to the new text.
    let element: HtmlElement = dom::element(&mut text);
    dom::soon(move || _ = focus::is_lost().then(|| focus::give_to(&element)));
    (text.attr("lang", here.lesson.language.code()).children(content), foot(here)).into()
}

/// What is wrong with the step of a lesson that nobody has checked.
fn slips(here: &OpenStep) -> View {
    let at = here.clone();
    let in_text = here.step().slips_in_text(&is_tex, &|_| true);
    let in_numbers = numbers::solved(here.step().requests(), move |solve| at.step().slips_in_numbers(solve));
    let line = here.step().line;
    keyed(
        move || [in_text.clone(), in_numbers.get_clone().unwrap_or_default()].concat(),
        move |slips| {
            let slip = |slip| {
                View::from(html::p().class("caution").attr("data-control", "lesson.slip").children(say(msg!(
                    "lesson.slip-in-step",
                    line = line,
                    slip = slip
                ))))
            };
            slips.into_iter().map(slip).collect::<Vec<_>>().into()
        },
    )
}

fn foot(here: OpenStep) -> View {
    let (course, position) = (here.course, here.position);
    let [back, again, forward] = [here.clone(), here.clone(), here.clone()];
    let back = button("lesson.back", move || course.go(&back.lesson, position.saturating_sub(1)));
    let again = button("lesson.reset", move || course.open_scene(again.step(), true)).class("link");
    let next = match position + 1 < here.lesson.steps.len() {
        true => button("lesson.next", move || course.go(&forward.lesson, position + 1)),
        false if course.is_homework() => button("homework.download-short", move || homework::download(&forward)),
        false => button("lesson.all", move || course.index_open.set(true)),
    };
    let next =
        next.attr("data-ready", move || course.progress.with(|progress| progress.is_done(here.step())).to_string());
    group("lesson-foot", (back.enabled(move || position > 0), again, next))
}

/// The end of a lesson: says whether anything was skipped, and offers the next lesson.
fn ending(here: &OpenStep) -> View {
    let (course, lesson) = (here.course, here.lesson.clone());
    let verdict = badge("lesson.verdict", move || {
        let is_finished = course.progress.with(|progress| progress.share == 1.0);
        Some((is_finished, msg!(if is_finished { "lesson.finished" } else { "lesson.unfinished" })))
    });
    let following = move || {
        let (listings, name) = (course.listings.get_clone()?.ok()?, course.name.get_clone()?);
        listings.into_iter().skip_while(|listing| listing.name != name).nth(1)
    };
    let onward = keyed(following, move |listing| {
        let Some(listing) = listing else { return View::new() };
        let words = say(msg!("lesson.following", title = listing.title));
        let open = move || course.open(Some(listing.name.clone()));
        bare_button("lesson.following", open).class("button primary").children(words).into()
    });
    let restart = button("lesson.restart", move || course.restart(&lesson)).class("link");
    group("stack lesson-end", (group("row spread wrap", (verdict, restart)), onward))
}

/// The links in the text are plain HTML, so their clicks are caught here, unless they ask for a new tab.
fn follow_link(course: Course, event: &MouseEvent) {
    if event.ctrl_key() || event.meta_key() || event.shift_key() {
        return;
    }
    let clicked = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let Some(link) = clicked.and_then(|element| element.closest("a").ok()?) else { return };
    match (link.get_attribute("data-point"), link.get_attribute("data-lesson")) {
        (Some(path), _) => pointer::show(path),
        (_, Some(name)) if name == "glossary" => course.notes.set(Some(name)),
        (_, Some(name)) => {
            let name = library::linked(&course.name.get_clone().unwrap_or_default(), name);
            dom::soon(move || course.open(Some(name)));
        }
        _ => return,
    }
    event.prevent_default();
}
