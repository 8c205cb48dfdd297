//! One budget of memory for all the workers of a tab. The picture may take all of it. Any other job that needs more
//! than a small share waits until it can run alone, and then has what the picture has left.

use common::protocol::Allowance;
use common::scene::limits::MEMORY_BYTES;

use super::{WorkerQueue, workers};

/// What a job may take while another worker is busy, and the least with which it is worth starting.
const SHARE: f64 = 0.15 * MEMORY_BYTES;
/// A worker's memory never shrinks, so one that is larger than this is ended when it has nothing to do.
const IDLE_LIMIT: f64 = 0.25 * MEMORY_BYTES;

/// What the next job of a queue is to do.
pub enum Turn {
    Start(Allowance),
    Wait,
    /// The picture leaves no room for it.
    LeaveOut,
}

impl WorkerQueue {
    /// `needs_room` says that the job has already found a share too small.
    pub(super) fn turn(&self, needs_room: bool) -> Turn {
        let (picture, files) = (workers().picture, workers().files);
        if self.is(picture) {
            return Turn::Start(Allowance { bytes: MEMORY_BYTES, can_wait: false });
        }
        let others = || workers().all().into_iter().filter(|queue| !queue.is(self));
        let is_alone = !picture.is_busy() && others().all(|queue| queue.running.borrow().is_none());
        let room = || MEMORY_BYTES - others().map(|queue| queue.memory.get()).sum::<f64>();
        if !needs_room && room() >= SHARE {
            return Turn::Start(Allowance { bytes: if is_alone { room() } else { SHARE }, can_wait: true });
        }
        if !is_alone {
            return Turn::Wait;
        }
        // A file is worth more than the solution that the picture's worker keeps: the picture itself stays.
        let can_end = |queue: &&WorkerQueue| !queue.is(picture) || self.is(files);
        others().filter(can_end).filter(|queue| queue.memory.get() > SHARE).for_each(|queue| _ = queue.end_worker());
        if room() < SHARE { Turn::LeaveOut } else { Turn::Start(Allowance { bytes: room(), can_wait: false }) }
    }

    pub(super) fn end_if_large_and_idle(&self) {
        if !self.is(workers().picture) && !self.is_busy() && self.memory.get() > IDLE_LIMIT {
            self.end_worker();
        }
    }
}
