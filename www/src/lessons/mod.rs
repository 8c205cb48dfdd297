//! The lessons: an index behind a button of the header, and the open lesson in a panel beside the lab.

mod blocks;
mod clicker;
mod course;
mod index;
mod panel;
mod pointer;
mod prose;
mod task;

pub use clicker::step;
pub use course::Course;
pub use index::index;
pub use panel::panel;
