//! Homework: the lecturer's dialog that makes its link, and the student's identifier and answer file.

use common::lesson::homework::{AnswerFile, Assigned, Handed, LONGEST_IDENTIFIER, MOST, normalised, write_list};
use web_sys::KeyboardEvent;

use super::course::{Course, OpenStep};
use super::notes::{Chapter, with_course};
use super::prose::prose_in;
use crate::prelude::*;
use crate::save::save_text;
use crate::storage::address_with;
use crate::widgets::*;

pub fn setting(course: Course) -> View {
    let chosen = create_signal(Vec::<Assigned>::new());
    dialog("homework.set", course.sets_homework, move || {
        let link = keyed(
            move || write_list(&chosen.get_clone()),
            |list| match address_with(&[("homework", &list)]).filter(|_| !list.is_empty()) {
                Some(url) => link_box("homework.link", url.href().replace("%2C", ",")),
                None => note("homework.choose"),
            },
        );
        let lessons = with_course(move |chapters| {
            group("homework-list", chapters.iter().map(|chapter| exercises_of(chapter, chosen)).collect::<Vec<_>>())
        });
        (note("homework.about"), lessons, group("stack homework-link", (link, note("homework.marking")))).into()
    })
}

fn exercises_of(chapter: &Chapter, chosen: Signal<Vec<Assigned>>) -> View {
    let toggle = |step: &common::lesson::Step| {
        let exercise = create_signal(Assigned { lesson: chapter.listing.name.clone(), step: step.id.clone() });
        let is_chosen = move || chosen.get_clone().contains(&exercise.get_clone());
        let flip = move || {
            let (was_chosen, own) = (is_chosen(), exercise.get_clone());
            chosen.update(|all| if was_chosen { all.retain(|other| *other != own) } else { all.push(own) });
        };
        let toggle = bare_button("homework.exercise", flip)
            .class("switch")
            .attr("role", "switch")
            .attr("aria-checked", move || is_chosen().to_string());
        View::from(
            toggle.enabled(move || is_chosen() || chosen.with(Vec::len) < MOST).children(prose_in(&step.title, None)),
        )
    };
    let toggles: Vec<_> =
        chapter.lesson.steps.iter().filter(|step| step.setting.exercise.is_some()).map(toggle).collect();
    html::section().class("stack").children((html::h3().children(chapter.listing.title.clone()), toggles)).into()
}

/// Asks the student who they are.
pub fn identifier(course: Course) -> View {
    let (typed, (input, element)) = (create_signal(String::new()), text_box("homework.identifier"));
    let start = move || course.set_student(&typed.get_clone());
    let input = input.attr("maxlength", LONGEST_IDENTIFIER.to_string()).attr("aria-label", || t("homework.identifier"));
    let input = input.on(on::input, move |_| typed.set(element.value()));
    let input =
        input.on(on::keydown, move |event: KeyboardEvent| _ = (event.key() == "Enter").then(|| dom::soon(start)));
    let start = button("homework.start", move || dom::soon(start))
        .class("button primary")
        .enabled(move || typed.with(|typed| !typed.trim().is_empty()));
    group("stack", (html::p().children(say("homework.who")), input, start, note("homework.kept-here")))
}

/// How far the student is, and the way to hand in.
pub fn handing_in(here: &OpenStep) -> View {
    let (course, at, saved) = (here.course, here.clone(), here.clone());
    let state = say_live(move || {
        let done =
            course.progress.with(|progress| at.lesson.steps.iter().filter(|step| progress.has_solved(step)).count());
        Some(msg!("homework.state", student = course.student.get_clone(), done = done, count = at.lesson.steps.len()))
    });
    let other = button("homework.other-student", move || dom::soon(move || course.set_student(""))).class("link");
    let buttons = group("row spread wrap", (button("homework.download", move || download(&saved)), other));
    group("stack lesson-end", (html::p().attr("data-control", "homework.state").children(state), buttons))
}

pub fn download(here: &OpenStep) {
    // Another tab may have answers that this one has not seen.
    here.course.record(&here.lesson, &|_| ());
    let (course, student) = (here.course, here.course.student.get_clone());
    let mut file = AnswerFile::new(&course.assigned(), &student);
    for step in &here.lesson.steps {
        let answers =
            course.progress.with(|progress| Some(progress.attempts.get(&step.id)?.typed.clone())).unwrap_or_default();
        let data = step.setting.exercise.as_ref().map(|exercise| exercise.data.0.clone()).unwrap_or_default();
        file.exercises.insert(step.id.clone(), Handed { data, answers });
    }
    let name: String =
        normalised(&student).chars().map(|char| if char.is_alphanumeric() { char } else { '-' }).collect();
    save_text(&format!("answers-{name}.json"), &file.to_json());
}
