//! Remembers the jobs under way. If the page freezes or the tab dies, the next page holds those jobs back until asked,
//! since it would otherwise restore the same scene and die in the same way.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use web_sys::Event;

use crate::dom;

const PREFERENCE: &str = "unfinished";
/// How long after the start a job counts as unasked, in ms.
const OPENING: f64 = 1500.0;

/// Jobs, by their [`fingerprint`].
#[derive(Default)]
struct Jobs {
    /// Those that the last page left unfinished.
    left: BTreeSet<u64>,
    held: BTreeSet<u64>,
    under_way: BTreeSet<u64>,
}

thread_local!(static JOBS: RefCell<Option<Jobs>> = const { RefCell::new(None) });

/// Until this is called, nothing is stored or held back.
pub fn start() {
    let left = dom::preference(PREFERENCE).unwrap_or_default().split(' ').filter_map(|job| job.parse().ok()).collect();
    JOBS.set(Some(Jobs { left, ..Jobs::default() }));
    dom::after(OPENING, || change(|jobs| jobs.left.clear()));
    dom::listen(&dom::window(), "pagehide", |_: Event| set_under_way(BTreeSet::new()));
}

/// From its length and its ends, because a job may list a million points.
pub fn fingerprint(job: &str) -> u64 {
    const END: usize = 4096;
    let (bytes, length) = (job.as_bytes(), job.len().min(END));
    BuildHasherDefault::<DefaultHasher>::default().hash_one((job.len(), &bytes[..length], &bytes[job.len() - length..]))
}

/// Notes a new job, and says whether it must be held back.
pub fn holds_back(job: u64) -> bool {
    let mut is_held = false;
    change(|jobs| {
        is_held = jobs.left.contains(&job) || jobs.held.contains(&job);
        if is_held { &mut jobs.held } else { &mut jobs.under_way }.insert(job);
    });
    is_held
}

pub fn set_under_way(under_way: BTreeSet<u64>) {
    change(|jobs| jobs.under_way = under_way);
}

pub fn release() {
    change(|jobs| (jobs.left, jobs.held) = Default::default());
}

fn change(change: impl FnOnce(&mut Jobs)) {
    let listed = |jobs: &Jobs| {
        let all: BTreeSet<_> = jobs.left.iter().chain(&jobs.held).chain(&jobs.under_way).collect();
        all.into_iter().map(u64::to_string).collect::<Vec<_>>().join(" ")
    };
    JOBS.with_borrow_mut(|jobs| {
        let Some(jobs) = jobs else { return };
        let before = listed(jobs);
        change(jobs);
        match listed(jobs) {
            after if after == before => {}
            after if after.is_empty() => dom::remove_preference(PREFERENCE),
            after => dom::set_preference(PREFERENCE, &after),
        }
    });
}
