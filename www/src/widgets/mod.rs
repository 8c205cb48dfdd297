//! The controls and displays that the labs are made of.
//!
//! A control is named by the key of its label in the message catalogue (`www/messages`). That key is also its
//! `data-control` attribute, by which lessons and tests find it.

mod buttons;
mod chart;
mod convergence;
mod downloads;
mod faults;
mod fields;
mod formula;
mod icons;
mod lab_layout;
mod layout;
mod on_show;
mod panels;
mod parameters;
mod problem;
mod results;
mod table;

pub use buttons::*;
pub use chart::*;
pub use convergence::*;
pub use faults::*;
pub use fields::*;
pub use formula::*;
pub use icons::*;
pub use lab_layout::*;
pub use layout::*;
pub use on_show::*;
pub use panels::*;
pub use parameters::*;
pub use problem::*;
pub use results::*;
pub use table::*;
