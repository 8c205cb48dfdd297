//! A search for a formula's narrow features, which the few samples of a wide panel would miss.

use common::formula::Formula;

use super::Grid;
use crate::linalg::vector::{dot, max_norm};

/// With six steps to a cell, a feature 10⁻⁴ as wide as the interval holds at least two samples.
const CELLS: usize = 3840;

/// Short stretches of the interval, each with seven equally spaced values of a formula.
/// They are equal cells that cover the interval, and ever narrower windows where the formula's text suggests a feature.
pub struct Scan {
    windows: Vec<Window>,
    length: f64,
}

struct Window {
    place: f64,
    width: f64,
    values: [f64; 7],
}

/// A formula at points of the line, finite or not.
pub fn raw_values(formula: &Formula, x: &[f64]) -> Vec<f64> {
    let mut out = vec![0.0; x.len()];
    formula.eval(x, &vec![0.0; x.len()], &mut out);
    out
}

/// How far seven equally spaced values are from lying on a quintic.
pub fn sixth_difference(values: &[f64]) -> f64 {
    dot(values, &[1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0]).abs()
}

/// Whether seven equally spaced values are finite and lie on a quintic, beside their own size and a usual one.
pub fn is_smooth(values: &[f64], usual_size: f64) -> bool {
    values.iter().all(|value| value.is_finite()) && sixth_difference(values) <= 1e-6 * (usual_size + max_norm(values))
}

impl Scan {
    pub fn new(formula: &Formula, interval: [f64; 2]) -> Self {
        let cells = Grid::uniform(interval, CELLS);
        let values = raw_values(formula, &cells.split(6).vertices);
        let window = |cell: usize| Window {
            place: cells.point(cell, 0.5),
            width: cells.width(cell),
            values: std::array::from_fn(|i| values[6 * cell + i]),
        };
        let mut windows: Vec<Window> = (0..CELLS).map(window).collect();
        let widths = std::iter::successors(Some(cells.width(0)), |width| Some(width / 4.0));
        let widths = widths.take_while(|&width| width > cells.finest_width());
        for place in formula.possible_features(&Grid::uniform(interval, CELLS / 8).vertices) {
            if formula.at([place, 0.0]).is_finite() {
                windows.extend(widths.clone().map(|width| {
                    let ends = [(place - width / 2.0).max(interval[0]), (place + width / 2.0).min(interval[1])];
                    let values = raw_values(formula, &Grid::uniform(ends, 6).vertices);
                    Window { place, width, values: std::array::from_fn(|i| values[i]) }
                }));
            }
        }
        Self { windows, length: cells.length() }
    }

    /// The mean of |g|, to within a small factor. A value counts for no more than its neighbour, since it may have been
    /// taken almost on a pole.
    pub fn mean(&self) -> f64 {
        let share = |window: &Window| {
            let sizes = window.values.windows(2).map(|pair| pair[0].abs().min(pair[1].abs()) / 6.0);
            sizes.filter(|size| size.is_finite()).sum::<f64>() * (window.width / self.length)
        };
        let (cells, narrow) = self.windows.split_at(CELLS);
        narrow.iter().map(share).fold(cells.iter().map(share).sum(), f64::max)
    }

    /// The place and the width of each window on which the formula is not smooth, in order of place.
    pub fn rough_windows(&self, usual_size: f64) -> Vec<(f64, f64)> {
        let rough = self.windows.iter().filter(|window| !is_smooth(&window.values, usual_size));
        let mut rough: Vec<_> = rough.map(|window| (window.place, window.width)).collect();
        rough.sort_by(|a, b| a.0.total_cmp(&b.0));
        rough
    }
}
