//! Stepping through a lesson with the two keys of a clicker, so that the room sees all of it.

use common::lesson::Kind;

use super::course::Course;
use super::pointer;
use crate::prelude::*;

/// Shows the next screenful of the step's text, then the next step of an open proof, then while presenting the answer to its prediction, then the next step.
pub fn step(course: Course, forwards: bool) {
    let Some(Ok(lesson)) = course.lesson.get_clone() else { return };
    if turn_page(forwards) {
        return;
    }
    if let Some(onward) =
        dom::find(":is(details[open], .solution) [data-control='lesson.next-step']").filter(|_| forwards)
    {
        return onward.click();
    }
    let position = course.position(&lesson);
    let step = &lesson.steps[position];
    let is_asking = course.progress.with(|progress| progress.awaits_prediction(step));
    let answer = step.block(Kind::Predict).and_then(|block| block.right.first());
    match (forwards, answer.filter(|_| is_asking && app().presenting.get())) {
        (true, Some(&right)) => {
            course.predict(&lesson, step, right);
            pointer::read_on_from("lesson.outcome");
        }
        (true, None) => course.go(&lesson, position + 1),
        (false, _) => course.go(&lesson, position.wrapping_sub(1)),
    }
}

/// Returns whether there was more of the text to see.
fn turn_page(forwards: bool) -> bool {
    /// Less than this, in pixels, is only the text's margin.
    const MARGIN: i32 = 24;
    let Some(text) = dom::find(".lesson-text") else { return false };
    let unseen =
        if forwards { text.scroll_height() - text.client_height() - text.scroll_top() } else { text.scroll_top() };
    let page = 0.85 * f64::from(text.client_height());
    text.scroll_by_with_x_and_y(0.0, if forwards { page } else { -page });
    unseen > MARGIN
}
