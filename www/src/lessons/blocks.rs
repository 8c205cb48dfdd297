//! The blocks of a lesson's step: prose, statements, arguments, and a prediction that the student must make to read on.

use common::lesson::{Block, Kind};

use super::argument::unfolding;
use super::course::OpenStep;
use super::prose::{label, prose};
use super::{exercise, pointer, task};
use crate::prelude::*;
use crate::widgets::*;

/// Shows the blocks of a step. Those after a prediction stay hidden until the student has made it.
pub fn of_step(here: &OpenStep) -> View {
    let (asking, answering) = (here.clone(), here.clone());
    let is_asking = move || asking.course.progress.with(|progress| progress.awaits_prediction(asking.step()));
    let rest = keyed(is_asking, move |is_asking| {
        let step = answering.step();
        let (before, after) = step.around_prediction();
        if is_asking {
            dom::set_root_attribute("data-cover", &step.setting.cover.join(" "));
            on_cleanup(|| dom::set_root_attribute("data-cover", ""));
        }
        pointer::mark(if is_asking || after.is_empty() { before } else { after });
        if is_asking { View::new() } else { all(&answering, after) }
    });
    (all(here, here.step().around_prediction().0), rest).into()
}

fn all(here: &OpenStep, blocks: &[Block]) -> View {
    let show = |block: &Block| match block.kind {
        Kind::Prose => prose(&block.body),
        Kind::Theorem => group("lesson-box theorem", (label(block, "lesson.theorem"), prose(&block.body))),
        Kind::Definition => group("lesson-box definition", (label(block, "lesson.definition"), prose(&block.body))),
        Kind::Proof => unfolding(block, "lesson.proof", View::new()).into(),
        Kind::Example => unfolding(block, "lesson.example", View::new()).into(),
        Kind::Answer => unfolding(block, "lesson.answer", View::new()).into(),
        Kind::Exercise => exercise::exercise(here, block),
        Kind::Solution => exercise::solution(here, block),
        Kind::Predict => prediction(here, block),
        Kind::Task => task::task(here, block),
        Kind::Hint => unfolding(block, "lesson.hint", task::solution(here)).into(),
        Kind::Success => success(here.clone(), block.body.clone()),
    };
    blocks.iter().map(show).collect::<Vec<_>>().into()
}

fn prediction(here: &OpenStep, block: &Block) -> View {
    let (asked, right) = (here.clone(), block.right.first().copied());
    let chosen = create_selector(move || asked.course.progress.with(|progress| progress.prediction(asked.step())));
    let option = |(index, words): (usize, &String)| {
        let here = here.clone();
        let choose = move || {
            if chosen.get().is_none() {
                here.course.predict(&here.lesson, here.step(), index);
                pointer::read_on_from("lesson.outcome");
            }
        };
        let button = bare_button("lesson.option", choose)
            .class("guess")
            .pressed(move || chosen.get() == Some(index))
            .attr("aria-disabled", move || chosen.get().is_some().to_string())
            .attr("data-right", move || chosen.get().map(|_| (right == Some(index)).to_string()));
        View::from(button.children(prose(words)))
    };
    let options: Vec<_> = block.items.iter().enumerate().map(option).collect();
    let outcome = say_live(move || {
        Some(match (chosen.get(), right?) {
            (None, _) => msg!("lesson.choose"),
            (Some(chosen), right) if chosen == right => msg!("lesson.right"),
            (_, right) => msg!("lesson.wrong", letter = char::from(b'A' + (right % 26) as u8).to_string()),
        })
    });
    let outcome =
        html::p().class("note").attr("role", "status").attr("data-control", "lesson.outcome").children(outcome);
    group("lesson-box predict", (label(block, "lesson.predict"), prose(&block.body), options, outcome))
}

fn success(here: OpenStep, words: String) -> View {
    let is_solved =
        move || here.course.progress.with(|progress| progress.has_solved(here.step())) || here.course.shows_solution();
    when(is_solved, move || {
        div().class("lesson-box success").attr("data-control", "lesson.success").children(prose(&words)).into()
    })
}
