//! A lesson's task, whose goals are checked against the solver's report as the student works.

use common::lesson::{Block, GoalState, Numbers};
use common::scene::Scene;

use super::course::OpenStep;
use super::pointer;
use super::prose::{label, prose};
use crate::prelude::*;
use crate::subject::subject;
use crate::widgets::*;

pub fn task(here: &OpenStep, block: &Block) -> View {
    let at = here.clone();
    let forbidden_change = create_selector(move || {
        let setting = &at.step().setting;
        scene(|attempt| setting.task.as_ref()?.forbidden_change(&setting.scene, attempt))
    });
    let goal_states = goal_states(here.clone(), forbidden_change);
    let is_met = create_selector(move || goal_states.with(|all| !all.is_empty() && all.iter().all(|goal| goal.met)));
    let at = here.clone();
    create_effect(move || {
        if is_met.get() && !at.course.shows_solution() {
            let at = at.clone();
            dom::soon(move || _ = is_met.is_alive().then(|| record_success(&at)));
        }
    });
    let goal = |(index, words): (usize, &String)| {
        goal(words, create_selector(move || goal_states.with(|all| all.get(index).copied().unwrap_or_default())))
    };
    let goals: Vec<_> = block.items.iter().enumerate().map(goal).collect();
    let at = here.clone();
    let verdict = badge("lesson.task-state", move || match forbidden_change.get_clone() {
        Some(path) => Some((false, msg!("lesson.trespass", subject = subject(&app().scene.get_clone(), &path)))),
        None if at.course.shows_solution() => Some((false, msg!("lesson.solution-shown"))),
        None => at.course.progress.with(|progress| progress.has_solved(at.step())).then(|| (true, msg!("lesson.met"))),
    });
    let verdict = div().attr("role", "status").children(verdict);
    group("lesson-box task", (label(block, "lesson.task"), prose(&block.body), html::ul().children(goals), verdict))
}

/// The state of each of the task's goals. Empty unless the report is complete and is for the current scene.
fn goal_states(here: OpenStep, forbidden_change: ReadSignal<Option<String>>) -> ReadSignal<Vec<GoalState>> {
    let at = here.clone();
    let report = query::<[Numbers; 1]>(workers().study, move || {
        let task = at.step().setting.task.as_ref().filter(|_| forbidden_change.with(Option::is_none))?;
        let attempt = if task.reads_inspector() { app().whole_scene() } else { scene(Scene::clone) };
        Some(Job::Numbers(vec![task.request(&attempt).ok()?]))
    });
    create_selector(move || {
        let is_fresh = !report.busy.get() && !report.stale.get() && report.failure.with(Option::is_none);
        let task = here.step().setting.task.as_ref().filter(|_| is_fresh);
        task.and_then(|task| {
            report.read(|[report]| scene(|attempt| Some(task.goal_states(attempt, report.as_ref().ok()?))))?
        })
        .unwrap_or_default()
    })
}

fn record_success(here: &OpenStep) {
    if !here.course.progress.with(|progress| progress.has_solved(here.step())) {
        here.course.record(&here.lesson, &|progress| progress.solve(here.step()));
        pointer::read_on_from("lesson.success");
    }
}

fn goal(words: &str, goal_state: ReadSignal<GoalState>) -> View {
    let value = move || match goal_state.get().value {
        Some(count) if (0.0..1e9).contains(&count) && count.fract() == 0.0 => {
            number::count(count as u64, app().language.get())
        }
        value => value.map(|value| number::significant(value, 3)).unwrap_or_default(),
    };
    let tick = span()
        .class("tick")
        .attr("role", "img")
        .attr("aria-label", move || t(if goal_state.get().met { "lesson.goal-met" } else { "lesson.goal-open" }));
    html::li()
        .attr("data-control", "lesson.goal")
        .attr("data-met", move || goal_state.get().met.to_string())
        .children((tick.children(icon(Icon::CHECK)), prose(words), span().class("value").children(value)))
        .into()
}

/// A button that loads the stored solution, if the step has a task.
pub fn solution(here: &OpenStep) -> View {
    let setting = &here.step().setting;
    let Some(Ok(solved)) = setting.task.as_ref().map(|task| task.solution(&setting.scene)) else { return View::new() };
    let here = here.clone();
    button("lesson.solution", move || here.course.open_solution(here.step(), &solved)).class("link").into()
}
