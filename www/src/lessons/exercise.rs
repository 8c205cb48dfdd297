//! An exercise: boxes for its answers, what the solver says of them, and its worked solution.

use common::lesson::progress::Attempt;
use common::lesson::{Answer, Block, Key, Verdict};
use web_sys::KeyboardEvent;

use super::argument::stepwise;
use super::course::OpenStep;
use super::numbers::solved;
use super::pointer;
use super::prose::{label, prose};
use crate::prelude::*;
use crate::widgets::*;

/// What the last check said of each answer. It is dropped when the answer is changed.
type Verdicts = Signal<Vec<Option<Verdict>>>;

fn attempt(here: &OpenStep) -> Attempt {
    here.course.progress.with(|progress| progress.attempts.get(&here.step().id).cloned()).unwrap_or_default()
}

fn change(here: &OpenStep, change: &dyn Fn(&mut Attempt)) {
    let (id, seed) = (&here.step().id, here.course.seed(&here.step().id));
    let first = Attempt { seed, ..Attempt::default() };
    here.course
        .record(&here.lesson, &|progress| change(progress.attempts.entry(id.clone()).or_insert_with(|| first.clone())));
}

fn judge(keys: &[Key], attempt: &Attempt) -> Vec<Option<Verdict>> {
    keys.iter()
        .enumerate()
        .map(|(index, key)| Some(key.judge(attempt.typed.get(index).map_or(&[], Vec::as_slice))))
        .collect()
}

pub fn exercise(here: &OpenStep, block: &Block) -> View {
    let Some(exercise) = &here.step().setting.exercise else { return View::new() };
    let at = here.clone();
    let keys = solved(here.step().setting.requests_of_exercise(), move |solve| at.step().setting.keys(solve));
    let verdicts: Verdicts = create_signal(vec![None; exercise.answers.len()]);
    let is_right =
        create_selector(move || verdicts.with(|all| all.iter().all(|verdict| *verdict == Some(Verdict::Right))));

    // A check that is asked for before the solver has answered waits for it.
    let (is_asked, at) = (create_signal(false), here.clone());
    create_effect(move || {
        let (Some(Ok(keys)), is_wanted, at) = (keys.get_clone(), is_asked.get(), at.clone()) else { return };
        dom::soon(move || _ = verdicts.is_alive().then(|| check(&at, &keys, verdicts, is_wanted)));
    });
    let at = here.clone();
    let is_covered = create_selector(move || !is_right.get() && !attempt(&at).is_shown);
    let cover = here.step().setting.cover.join(" ");
    create_effect(move || dom::set_root_attribute("data-cover", if is_covered.get() { &cover } else { "" }));
    on_cleanup(|| dom::set_root_attribute("data-cover", ""));

    let part = |(index, answer): (usize, &Answer)| {
        answer_boxes(here, block, index, answer, verdicts, move || is_asked.set(true))
    };
    let parts: Vec<_> = exercise.answers.iter().enumerate().map(part).collect();
    let at = here.clone();
    let renew = (!here.course.is_homework())
        .then(|| View::from(button("exercise.new-data", move || at.course.renew(&at.lesson, at.step())).class("link")));
    let buttons =
        group("row spread wrap", (button("exercise.check", move || is_asked.set(true)).class("button primary"), renew));
    let at = here.clone();
    let state = badge("exercise.state", move || match (is_right.get(), attempt(&at).is_shown) {
        (true, true) if !at.course.progress.with(|progress| progress.has_solved(at.step())) => {
            Some((false, msg!("exercise.right-but-shown")))
        }
        (true, _) => Some((true, msg!("exercise.done"))),
        _ => None,
    });
    let fault = keyed(
        move || keys.get_clone()?.err(),
        |fault| fault.map(|fault| failure(msg!("exercise.not-posed", cause = fault), || workers().try_again())).into(),
    );
    let content = (
        label(block, "exercise.title"),
        prose(&block.body),
        parts,
        fault,
        buttons,
        div().attr("role", "status").children(state),
    );
    group("lesson-box task exercise", content)
}

/// Unless the check `is_wanted`, it only marks the answers that were right when the reader left.
fn check(here: &OpenStep, keys: &[Key], verdicts: Verdicts, is_wanted: bool) {
    let (attempt, is_right) = (attempt(here), |verdict: &Option<Verdict>| *verdict == Some(Verdict::Right));
    let found = judge(keys, &attempt);
    let (is_done, is_wrong) =
        (found.iter().all(is_right), found.iter().any(|own| matches!(own, Some(Verdict::Wrong(..)))));
    verdicts
        .set(found.into_iter().map(|verdict| if is_wanted || is_right(&verdict) { verdict } else { None }).collect());
    if is_done && !attempt.is_shown {
        here.course.record(&here.lesson, &|progress| progress.solve(here.step()));
    }
    if is_wanted {
        let hint = dom::control("lesson.hint").and_then(|summary| summary.parent_element()).filter(|_| is_wrong);
        hint.into_iter().for_each(|hint| _ = hint.set_attribute("open", ""));
        pointer::bring_back(if is_done { "[data-control='exercise.state']" } else { ".exercise .feedback" });
    }
}

fn answer_boxes(
    here: &OpenStep,
    block: &Block,
    index: usize,
    answer: &Answer,
    verdicts: Verdicts,
    check: impl Fn() + Copy + 'static,
) -> View {
    let ([rows, columns], name) = (answer.size(), dom::fresh_id());
    let verdict = create_selector(move || verdicts.with(|all| all.get(index).cloned().flatten()));
    let typed = untrack(|| attempt(here)).typed.get(index).cloned().unwrap_or_default();
    let entry = |k: usize| {
        let ((input, element), here) = (text_box("exercise.answer"), here.clone());
        element.set_value(typed.get(k).map_or("", String::as_str));
        let keep = move |_| {
            verdicts.update(|all| all[index] = None);
            change(&here, &|attempt| {
                attempt.typed.resize(attempt.typed.len().max(index + 1), Vec::new());
                attempt.typed[index].resize(rows * columns, String::new());
                attempt.typed[index][k] = element.value();
            });
        };
        let is_faulty = move || match verdict.get_clone() {
            Some(Verdict::Wrong(entries, _)) => entries.get(k) == Some(&true),
            Some(Verdict::Unread(entry, _)) => entry == k,
            verdict => matches!(verdict, Some(Verdict::Slip(_))),
        };
        let place = msg!("exercise.entry", row = k / columns + 1, column = k % columns + 1);
        let input = input.attr("maxlength", "300").attr("aria-invalid", move || is_faulty().to_string());
        let input = input
            .attr("aria-label", move || t(if rows * columns > 1 { place.clone() } else { msg!("exercise.answer") }));
        View::from(
            input
                .on(on::input, keep)
                .on(on::keydown, move |event: KeyboardEvent| _ = (event.key() == "Enter").then(check)),
        )
    };
    let boxes = div()
        .class(if rows * columns > 1 { "boxes matrix" } else { "boxes" })
        .attr("style", format!("--columns: {columns}"));
    let boxes = boxes.children((0..rows * columns).map(entry).collect::<Vec<_>>());
    let variables = answer.variables.keys().cloned().collect::<Vec<_>>().join(", ");
    let kind = (!variables.is_empty()).then(|| note(msg!("exercise.formula-in", variables = variables)));
    let slips = block.slips.get(index).cloned().unwrap_or_default();
    let feedback = keyed(
        move || verdict.get_clone(),
        move |verdict| match verdict {
            Some(Verdict::Slip(slip)) => group("feedback", prose(slips.get(slip).map_or("", String::as_str))),
            Some(Verdict::Wrong(_, why) | Verdict::Unread(_, why)) => group("feedback", say(why)),
            _ => View::new(),
        },
    );
    let is_right = move || verdict.get_clone() == Some(Verdict::Right);
    let tick = span()
        .class("tick")
        .attr("role", "img")
        .attr("aria-label", move || t(if is_right() { "exercise.right" } else { "exercise.open" }));
    let asked = div()
        .id(name.clone())
        .class("row")
        .children((tick.children(icon(Icon::CHECK)), prose(block.items.get(index).map_or("", String::as_str))));
    let part =
        div().class("asked").attr("role", "group").attr("aria-labelledby", name).attr("data-control", "exercise.part");
    part.attr("data-met", move || is_right().to_string())
        .children((asked, boxes, kind, div().attr("role", "status").children(feedback)))
        .into()
}

/// The worked solution, on request.
pub fn solution(here: &OpenStep, block: &Block) -> View {
    let (at, asking, block) = (here.clone(), here.clone(), block.clone());
    keyed(
        move || attempt(&at).is_shown,
        move |is_shown| {
            let here = asking.clone();
            let show = move || {
                change(&here, &|attempt| attempt.is_shown = true);
                pointer::read_on_from("exercise.worked");
            };
            match is_shown {
                true => div()
                    .class("lesson-box solution")
                    .attr("data-control", "exercise.worked")
                    .children((label(&block, "exercise.solution"), stepwise(&block)))
                    .into(),
                false => (button("exercise.show-solution", show).class("link"), note("exercise.solution-costs")).into(),
            }
        },
    )
}
