//! Charts and tables as data, so that the page and the exports show the same thing.

mod chart;
mod colour;
mod document;
mod draw;
mod export;
mod frame;
mod label;
mod look;
mod numbers;
mod panel;
mod path;
mod pen;
pub mod raster;
mod remark;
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
pub use document::{Svg, svg_text, text_width};
pub use draw::draw;
pub use export::CsvDialect;
pub use frame::Frame;
pub use look::{ChartStyle, FONT_FAMILY};
pub use remark::Remark;
pub use round_off::{flatten, significant_or_zero};
pub use sheet::*;
pub use table::*;
