//! Keeps round-off out of figures, where an axis or a colour scale would magnify it until it looked like a result.

use super::Chart;

/// Values that differ by less than this share of their size are drawn as one constant.
const FLAT: f64 = 1e-9;

/// The value, or 0 if it is no larger than `round_off`.
pub fn significant_or_zero(value: f64, round_off: f64) -> f64 {
    if value.abs() <= round_off { 0.0 } else { value }
}

/// Replaces values that are one constant, each to within `round_off`, by that constant. Any others stay as they are.
pub fn flatten<'a>(values: impl IntoIterator<Item = &'a mut f64>, round_off: f64) {
    let values: Vec<&mut f64> = values.into_iter().filter(|value| value.is_finite()).collect();
    let [low, high] =
        values.iter().fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(**value), high.max(**value)]);
    if high - low <= 2.0 * round_off {
        let constant = significant_or_zero(low.midpoint(high), round_off);
        values.into_iter().for_each(|value| *value = constant);
    }
}

/// Whether data with this range should be drawn as a constant, even if nothing is known of their round-off.
pub(super) fn is_flat([low, high]: [f64; 2]) -> bool {
    high - low <= FLAT * low.abs().max(high.abs()) || high - low < 1e-300
}

impl Chart {
    /// Draws as a constant the whole chart, or else each series, that is one to within `round_off`.
    pub fn flattened(mut self, round_off: f64) -> Self {
        let points = self.series.iter_mut().flat_map(|series| series.pieces.iter_mut().flatten());
        flatten(points.map(|point| &mut point[1]), round_off);
        for series in &mut self.series {
            flatten(series.pieces.iter_mut().flatten().map(|point| &mut point[1]), round_off);
        }
        self
    }

    /// False if there is nothing to draw, as in a chart of errors that are all round-off.
    pub fn has_points(&self) -> bool {
        self.series.iter().flat_map(|series| &series.pieces).flatten().any(|point| !self.y.log || point[1] > 0.0)
    }
}
