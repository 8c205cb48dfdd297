//! Whether a report's errors are only estimates.

use super::{Against, Report};

impl Report {
    /// Whether the errors, here or on a level, are measured against a reference solution. `None` if there are none.
    pub fn errors_are_estimated(&self) -> Option<bool> {
        let errors = self.levels.iter().chain([self]).find_map(|level| level.errors.as_ref())?;
        Some(errors.against == Against::Reference)
    }
}
