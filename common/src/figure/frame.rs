//! Where data lands on the page: the range of each axis, and the map to pixels.

use super::round_off::is_flat;
use super::ticks::is_point;
use super::{Axis, Chart, Series, Stroke};
use crate::geometry::Point;

/// The plotting rectangle of a drawn chart. Pixels are CSS pixels from the top left of the drawing area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub(super) x: Scale,
    pub(super) y: Scale,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale {
    log: bool,
    /// The least and greatest value, or their logarithms.
    ends: [f64; 2],
    /// The pixels of the two ends.
    pub pixels: [f64; 2],
}

impl Frame {
    /// NaN for a coordinate that has no place, such as 0 on a logarithmic axis.
    pub fn to_pixel(self, [x, y]: Point) -> Point {
        [self.x.to_pixel(x), self.y.to_pixel(y)]
    }

    pub fn to_data(self, [x, y]: Point) -> Point {
        [self.x.to_data(x), self.y.to_data(y)]
    }

    /// The top left and bottom right pixels.
    pub fn corners(self) -> [Point; 2] {
        [[self.x.pixels[0], self.y.pixels[1]], [self.x.pixels[1], self.y.pixels[0]]]
    }

    /// Whether a pixel is in the plotting rectangle or on its edge.
    pub fn contains(self, pixel: Point) -> bool {
        let [min, max] = self.corners();
        (0..2).all(|axis| (min[axis] - 0.01..=max[axis] + 0.01).contains(&pixel[axis]))
    }

    /// The ranges that show all the data, not yet given their pixels.
    pub(super) fn fitting(chart: &Chart) -> Self {
        let has = |strokes: &[Stroke]| chart.series.iter().any(|series| strokes.contains(&series.stroke));
        let (mut x, mut y) = (Extent::new(&chart.x), Extent::new(&chart.y));
        for series in &chart.series {
            let reach = if series.stroke == Stroke::Bars { bar_width(series) / 2.0 } else { 0.0 };
            for &[px, py] in series.pieces.iter().flatten() {
                if position(px, x.log).is_finite() && position(py, y.log).is_finite() {
                    x.include(px - reach);
                    x.include(px + reach);
                    // What lies beyond a fixed range of x is not seen, and must not squash what is.
                    if x.fixed.is_none_or(|[low, high]| (low..=high).contains(&position(px, x.log))) {
                        y.include(py);
                    }
                }
            }
        }
        let stands_on_zero = has(&[Stroke::Area, Stroke::Bars, Stroke::Stems]) && !y.log;
        if stands_on_zero {
            y.include(0.0);
        }
        let is_curve = has(&[Stroke::Line, Stroke::Thin, Stroke::Dashed, Stroke::Area]) && !x.log;
        let below = if !chart.slopes.is_empty() { 0.12 } else { 0.06 };
        let y_margins = [(y.seen[0], below), (y.seen[1], 0.06)];
        Self {
            x: x.scale([if is_curve { 0.0 } else { 0.05 }; 2]),
            y: y.scale(y_margins.map(|(end, margin)| if stands_on_zero && end == 0.0 { 0.0 } else { margin })),
        }
    }
}

/// The spacing of a histogram's points.
pub(super) fn bar_width(series: &Series) -> f64 {
    let gaps = series.pieces.iter().flat_map(|piece| piece.windows(2)).map(|pair| (pair[1][0] - pair[0][0]).abs());
    gaps.filter(|gap| gap.is_normal()).reduce(f64::min).unwrap_or(1.0)
}

impl Scale {
    pub fn range(self) -> [f64; 2] {
        self.ends.map(|end| if self.log { 10f64.powf(end) } else { end })
    }

    pub fn is_log(self) -> bool {
        self.log
    }

    pub fn length(self) -> f64 {
        (self.pixels[1] - self.pixels[0]).abs()
    }

    /// Pixels, with their sign, for one unit or one decade.
    pub fn unit(self) -> f64 {
        (self.pixels[1] - self.pixels[0]) / (self.ends[1] - self.ends[0])
    }

    pub fn to_pixel(self, value: f64) -> f64 {
        let share = (position(value, self.log) - self.ends[0]) / (self.ends[1] - self.ends[0]);
        // Far enough out to keep a line's direction, and near enough for clipping to keep its digits.
        self.pixels[0] + share.clamp(-1e9, 1e9) * (self.pixels[1] - self.pixels[0])
    }

    fn to_data(self, pixel: f64) -> f64 {
        let position = self.ends[0] + (pixel - self.pixels[0]) / self.unit();
        if self.log { 10f64.powf(position) } else { position }
    }
}

/// A value or its logarithm, kept well clear of overflow; NaN if it cannot be shown.
fn position(value: f64, log: bool) -> f64 {
    match value {
        _ if !value.is_finite() || (log && value <= 0.0) => f64::NAN,
        _ if log => value.log10().clamp(-300.0, 300.0),
        _ => value.clamp(-1e300, 1e300),
    }
}

/// The range of the data seen so far along one axis.
struct Extent {
    log: bool,
    fixed: Option<[f64; 2]>,
    seen: [f64; 2],
}

impl Extent {
    fn new(axis: &Axis) -> Self {
        let ends = axis.range.map(|range| range.map(|end| position(end, axis.log)));
        let fixed = ends.map(|[a, b]| [a.min(b), a.max(b)]).filter(|&ends| ends[0] < ends[1] && !is_point(ends));
        Self { log: axis.log, fixed, seen: [f64::INFINITY, f64::NEG_INFINITY] }
    }

    fn include(&mut self, value: f64) {
        let position = position(value, self.log);
        self.seen = [self.seen[0].min(position), self.seen[1].max(position)];
    }

    /// The margins are shares of the data's own span.
    fn scale(&self, margins: [f64; 2]) -> Scale {
        let [low, high] = self.seen;
        let ends = match self.fixed {
            Some(ends) => ends,
            None if low > high => [0.0, 1.0],
            // Stretched over the whole axis, a quantity that has settled would look as if it had not.
            None if self.log && high - low < 0.25 => [low - 0.5, high + 0.5],
            None if is_flat(self.seen) => {
                let reach = if low.abs() < 1e-290 { 1.0 } else { low.abs() / 2.0 };
                [low - reach, high + reach]
            }
            None => [low - margins[0] * (high - low), high + margins[1] * (high - low)],
        };
        let ends = if self.log { ends.map(|end| end.clamp(-305.0, 305.0)) } else { ends };
        Scale { log: self.log, ends, pixels: [0.0, 1.0] }
    }
}
