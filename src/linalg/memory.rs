//! How much memory a factorisation may take. It is refused before allocating, because running out of memory aborts.

use std::cell::Cell;

use common::scene::limits;

use super::Failure;

thread_local! {
    static ALLOWED: Cell<f64> = const { Cell::new(limits::MEMORY_BYTES) };
    static WAS_REFUSED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` with at most this many bytes for each factorisation. Also says whether one needed more.
pub fn with_limit<T>(bytes: f64, work: impl FnOnce() -> T) -> (T, bool) {
    let before = ALLOWED.replace(bytes.min(limits::MEMORY_BYTES));
    WAS_REFUSED.set(false);
    let result = work();
    ALLOWED.set(before);
    (result, WAS_REFUSED.get())
}

/// Whether some of the memory is kept for other work.
pub fn is_shared() -> bool {
    ALLOWED.get() < limits::MEMORY_BYTES
}

/// Refuses factors of this many bytes for a matrix of this size, if they are too large.
pub(super) fn check(bytes: f64, size: usize) -> Result<(), Failure> {
    if bytes < ALLOWED.get() {
        return Ok(());
    }
    WAS_REFUSED.set(true);
    // Fill grows faster than the size, so a matrix that is smaller in this ratio fits. A tenth is left for chance.
    Err(Failure::TooLarge { fitting: Some((0.9 * size as f64 * ALLOWED.get() / bytes) as usize) })
}
