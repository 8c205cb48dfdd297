//! The appearance of a chart: language, theme, sizes and colours.

use plotters::style::RGBColor;

use super::Ink;
use crate::message::Language;

pub const FONT_FAMILY: &str = "Inter, sans-serif";

/// The settings that a chart is drawn with. Sizes are in CSS pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChartStyle {
    pub language: Language,
    pub dark: bool,
    /// The back end's pixels in one CSS pixel. Plotters rounds to whole pixels, so curves need 2 or more to be smooth.
    pub scale: f64,
    pub font_size: f64,
    pub line_width: f64,
}

impl Default for ChartStyle {
    fn default() -> Self {
        Self { language: Language::English, dark: false, scale: 1.0, font_size: 12.0, line_width: 2.0 }
    }
}

/// Okabe and Ito's hues, with the pale ones darkened for white paper and the deep ones lightened for a dark page.
const ON_LIGHT: [u32; 7] = [0x0072b2, 0xd55e00, 0x009168, 0xb85c97, 0xbf8400, 0x3c9bd4, 0x7a7418];
const ON_DARK: [u32; 7] = [0x56b4e9, 0xff8a47, 0x2fc79b, 0xe69ac4, 0xf0c04a, 0x9d9cff, 0xc5d86d];

impl Ink {
    /// The colour as CSS writes it: `#rrggbb`.
    pub fn css(self, dark: bool) -> String {
        format!("#{:06x}", self.hex(dark))
    }

    pub(super) fn rgb(self, dark: bool) -> RGBColor {
        let [_, red, green, blue] = self.hex(dark).to_be_bytes();
        RGBColor(red, green, blue)
    }

    fn hex(self, dark: bool) -> u32 {
        let [on_light, on_dark] = match self {
            Self::Plain => [0x1c2330, 0xe6e9ef],
            Self::Muted => [0x687180, 0x98a1b0],
            Self::Colour(index) => [ON_LIGHT, ON_DARK].map(|palette| palette[index % palette.len()]),
        };
        if dark { on_dark } else { on_light }
    }
}
