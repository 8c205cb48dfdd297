//! The controls and displays that the labs are made of.
//!
//! A control is named by the key of its label in the message catalogue (`www/messages`). That key is also its
//! `data-control` attribute, by which lessons and tests find it.

mod buttons;
mod chart;
mod convergence;
mod copying;
mod downloads;
mod enlarge;
mod escape;
mod faults;
mod fields;
mod fitting;
mod formula;
mod icons;
mod lab_layout;
mod layout;
mod on_show;
mod panels;
mod parameters;
mod problem;
mod problem_line;
mod progress;
mod readout;
mod results;
mod sheet;
mod table;

pub use buttons::*;
pub use chart::*;
pub use convergence::*;
pub use copying::*;
pub use enlarge::*;
pub use escape::*;
pub use faults::*;
pub use fields::*;
pub use fitting::*;
pub use formula::*;
pub use icons::*;
pub use lab_layout::*;
pub use layout::*;
pub use on_show::*;
pub use panels::*;
pub use parameters::*;
pub use problem::*;
pub use problem_line::*;
pub use readout::*;
pub use results::*;
pub use sheet::*;
pub use table::*;
