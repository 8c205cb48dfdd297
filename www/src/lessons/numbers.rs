//! Asking the worker for the numbers that a lesson needs.

use common::lesson::{Numbers, Request, Solve};

use crate::prelude::*;
use crate::query::Failure;

/// The result of `compute`, once the solver has answered all of `requests`.
pub fn solved<T: PartialEq>(requests: Vec<Request>, compute: impl Fn(Solve) -> T + 'static) -> ReadSignal<Option<T>> {
    let asked = requests.clone();
    let answers = query::<Vec<Numbers>>(workers().study, move || Some(Job::Numbers(asked.clone())));
    create_selector(move || {
        let answers = match answers.failure.get_clone() {
            Some(Failure::Interrupted(why)) => Rc::new(vec![Err(why); requests.len()]),
            Some(Failure::Refused(refusal)) => Rc::new(vec![Err(refusal.message); requests.len()]),
            None => answers.value.get_clone()?,
        };
        let answer = |request: &Request| answers.get(requests.iter().position(|asked| asked == request)?).cloned();
        Some(compute(&|request| answer(request).unwrap_or(Err(msg!("lesson.loading")))))
    })
}
