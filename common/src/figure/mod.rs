//! Charts and tables as data, so that the page and the exports show the same thing.

mod chart;
mod colour;
mod draw;
mod export;
mod frame;
mod label;
mod look;
mod path;
mod pen;
pub mod raster;
mod round_off;
mod sheet;
mod slope;
mod spans;
mod strokes;
mod svg;
mod table;
#[cfg(test)]
mod tests;
pub mod ticks;

pub use chart::*;
pub use colour::ColourScale;
pub use draw::draw;
pub use frame::Frame;
pub use look::{ChartStyle, FONT_FAMILY};
pub use round_off::{flatten, significant_or_zero};
pub use sheet::*;
pub use svg::svg_text;
pub use table::*;
