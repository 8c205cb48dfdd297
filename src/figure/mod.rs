//! Charts and tables as data, so that the page and the exports show the same thing.

mod chart;
mod table;

pub use chart::*;
pub use table::*;
