//! Reports as charts and tables.

pub mod accuracy;
mod adaptivity;
mod errors;
mod quantity;
pub mod spectra;
