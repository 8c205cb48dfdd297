//! Subscripts and exponents in SVG text, which the plotting library cannot write itself.

use super::label::{Label, Level, SCRIPT_SIZE};

/// The SVG back end divides font sizes by this.
pub const FONT_CORRECTION: f64 = 1.24;

const LEVELS: [Level; 3] = [Level::Base, Level::Below, Level::Above];

/// A label as text, with private-use characters to mark its subscripts and exponents.
/// The SVG back end would escape real markup, so [`with_spans`] adds that afterwards.
pub fn marked(label: &Label) -> String {
    let mut text = String::from('\u{e000}');
    let mut last = Level::Base;
    for (level, run) in &label.0 {
        text.extend([mark(last, *level).to_string().as_str(), run, "\u{e001}"]);
        last = *level;
    }
    text
}

fn mark(from: Level, to: Level) -> char {
    char::from_u32(0xe010 + 3 * from as u32 + to as u32).unwrap_or(' ')
}

/// Turns the marks from [`marked`] into `<tspan>`s.
/// They shift with `dy`, which more viewers know than `baseline-shift`.
pub fn with_spans(drawing: &str) -> String {
    let mut drawing = drawing.replace("\u{e001}\n", "\u{e001}").replace('\u{e001}', "</tspan>").replace('\u{e000}', "");
    let baseline = |level: Level| level.drop() - 0.3 * (1.0 - level.size());
    for (from, to) in LEVELS.into_iter().flat_map(|from| LEVELS.map(|to| (from, to))) {
        let size = if to == Level::Base { String::new() } else { format!(" font-size=\"{}%\"", 100.0 * SCRIPT_SIZE) };
        let shift = (baseline(to) - baseline(from)) / to.size();
        let shift = if from == to { String::new() } else { format!(" dy=\"{shift:.2}em\"") };
        drawing = drawing.replace(mark(from, to), &format!("<tspan{size}{shift}>"));
    }
    drawing
}
