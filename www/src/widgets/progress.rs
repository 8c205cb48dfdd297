//! How far the workers have come with a slow job, and the button that cancels it.

use super::buttons::button;
use super::layout::{group, when};
use crate::prelude::*;
use crate::worker_queue::WorkerQueue;

pub fn progress(queues: Vec<&'static WorkerQueue>) -> View {
    let shown = create_selector(move || queues.iter().find_map(|queue| queue.progress.get_clone()));
    when(
        move || shown.with(Option::is_some),
        move || {
            let done = move || shown.with(|shown| shown.as_ref().map_or(0.0, |(_, done)| *done)).to_string();
            let bar = html::progress().attr("max", "1").attr("value", done).attr("aria-label", || t("work.working"));
            let stage = span().children(say_live(move || Some(shown.get_clone()?.0)));
            group("progress", (stage, bar, button("work.cancel", || workers().cancel())))
        },
    )
}
