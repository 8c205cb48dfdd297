//! Integration that does not depend on the student's mesh.
//!
//! The interval is cut into panels on which the data look like polynomials; they crowd round a jump, a kink or a layer.
//! Gauss's rule is applied to each overlap of a cell and a panel, so even two cells get an exact load.

use common::formula::Formula;
use common::message::Refusal;

use super::Grid;
use super::scan::{Scan, is_smooth, raw_values};
use crate::fem::quadrature::gauss_legendre;
use crate::linalg::vector::dot;

const FIRST_PANELS: usize = 120;
const MOST_PANELS: usize = 4096;
/// The panels that a formula may still add when earlier ones have used up `MOST_PANELS`.
const SPARE_PANELS: usize = 512;
const BATCH: usize = 2048;
/// Exact to degree 9: the square of a cubic's error is well within it.
const GAUSS_POINTS: usize = 5;

#[derive(Clone, Debug)]
pub struct Panels {
    pub grid: Grid,
}

/// Quadrature points, in increasing order.
#[derive(Default)]
pub struct Batch {
    pub x: Vec<f64>,
    pub weight: Vec<f64>,
    /// The cell of each point, and its place from 0 to 1 along it.
    pub place: Vec<(usize, f64)>,
}

/// A formula at points of the line. A value that is not finite is refused.
pub fn values(formula: &Formula, x: &[f64]) -> Result<Vec<f64>, Refusal> {
    let mut out = vec![0.0; x.len()];
    formula.try_eval(x, &vec![0.0; x.len()], &mut out)?;
    Ok(out)
}

impl Panels {
    pub fn new(interval: [f64; 2]) -> Self {
        Self { grid: Grid::uniform(interval, FIRST_PANELS) }
    }

    /// Bisects panels until this formula, too, is smooth on each one or the panel can be cut no more.
    pub fn resolve(&mut self, formula: &Formula) {
        if formula.as_constant().is_some() {
            return;
        }
        let scan = Scan::new(formula, self.grid.interval());
        let size = self.typical(formula).max(1e-3 * scan.mean());
        let rough_windows = scan.rough_windows(size);
        let hides_feature = |[a, b]: [f64; 2]| {
            let onwards = &rough_windows[rough_windows.partition_point(|&(x, _)| x < a)..];
            onwards.iter().take_while(|&&(x, _)| x <= b).any(|&(_, width)| b - a > 1.5 * width)
        };
        let is_rough = |&cell: &[f64; 2]| {
            hides_feature(cell) || !is_smooth(&raw_values(formula, &Grid::uniform(cell, 6).vertices), size)
        };
        let (finest, most) = (self.grid.finest_width(), MOST_PANELS.max(self.grid.cells() + SPARE_PANELS));
        let mut open: Vec<[f64; 2]> = self.grid.vertices.windows(2).map(|ends| [ends[0], ends[1]]).collect();
        while !open.is_empty() && self.grid.cells() < most {
            open.retain(|cell| cell[1] - cell[0] > 8.0 * finest && is_rough(cell));
            let middle = |[a, b]: [f64; 2]| a + (b - a) / 2.0;
            self.grid.vertices.extend(open.iter().map(|&cell| middle(cell)));
            open = open.iter().flat_map(|&cell| [[cell[0], middle(cell)], [middle(cell), cell[1]]]).collect();
        }
        self.grid.vertices.sort_by(f64::total_cmp);
    }

    /// The mean of |g| over equally spaced points.
    pub fn typical(&self, formula: &Formula) -> f64 {
        let samples = raw_values(formula, &Grid::uniform(self.grid.interval(), FIRST_PANELS + 7).midpoints());
        samples.iter().filter(|value| value.is_finite()).map(|value| value.abs() / samples.len() as f64).sum()
    }

    /// As [`Self::typical`], but slower, and not 0 for a formula that is one narrow peak.
    pub fn mean_size(&self, formula: &Formula) -> f64 {
        self.typical(formula).max(Scan::new(formula, self.grid.interval()).mean())
    }

    /// Points that show every feature of the data, the ends included.
    pub fn samples(&self) -> Vec<f64> {
        self.grid.split(4).vertices
    }

    /// The panels that could be cut no more: the data are not smooth there.
    fn rough_cells(&self) -> impl Iterator<Item = usize> {
        (0..self.grid.cells()).filter(|&cell| self.is_rough(cell))
    }

    fn is_rough(&self, cell: usize) -> bool {
        self.grid.width(cell) <= 8.0 * self.grid.finest_width()
    }

    /// A point of every panel on which the data are smooth.
    pub fn smooth_midpoints(&self) -> impl Iterator<Item = f64> {
        (0..self.grid.cells()).filter(|&cell| !self.is_rough(cell)).map(|cell| self.grid.point(cell, 0.5))
    }

    pub fn are_smooth(&self) -> bool {
        self.rough_cells().next().is_none()
    }

    /// Rough panels away from the ends, as their two vertices.
    fn inner_rough_cells(&self) -> impl Iterator<Item = [f64; 2]> {
        let ([a, b], margin) = (self.grid.interval(), 1e3 * self.grid.finest_width());
        let ends = |cell: usize| [self.grid.vertices[cell], self.grid.vertices[cell + 1]];
        self.rough_cells().map(ends).filter(move |ends| ends[0] > a + margin && ends[1] < b - margin)
    }

    /// A point inside the interval at which a formula jumps.
    pub fn jump(&self, formula: &Formula) -> Option<f64> {
        let least = self.inner_rough_cells().next().map(|_| 1e-3 * self.mean_size(formula))?;
        let rise = |a: f64, b: f64| (formula.at([a, 0.0]) - formula.at([b, 0.0])).abs();
        let margin = 500.0 * self.grid.finest_width();
        // A steep slope goes on rising beyond the panel.
        let jumps = |&[a, b]: &[f64; 2]| rise(a, b) > least.max(0.25 * (rise(a - margin, a) + rise(b, b + margin)));
        self.inner_rough_cells().find(jumps).map(|ends| ends[0])
    }

    /// A point inside the interval near which a formula grows too fast to have an integral.
    pub fn pole(&self, formula: &Formula) -> Option<f64> {
        let most = self.inner_rough_cells().next().map(|_| 1e-3 * self.typical(formula) * self.grid.length())?;
        let size = |x: f64| formula.at([x, 0.0]).abs();
        let distance = 500.0 * self.grid.finest_width();
        // Both sides count, since a step is higher than one of them.
        let grows = |x: f64| size(x) > 10.0 * size(x - distance).max(size(x + distance));
        let is_heavy = |&[a, b]: &[f64; 2]| formula.at([a, 0.0]).abs() * (b - a) > most && grows(a) && grows(b);
        self.inner_rough_cells().find(is_heavy).map(|ends| ends[0])
    }

    pub fn square_diverges(&self, formula: &Formula) -> bool {
        self.power_diverges(formula, 2)
    }

    /// Whether ∫|g|ᵖ is infinite, or so nearly that the panels cannot find it. Either the narrowest panels still hold a
    /// good share of it, or |g|ᵖ grows towards them as 1/distance does.
    pub fn power_diverges(&self, formula: &Formula, p: i32) -> bool {
        let density = |x: f64| formula.at([x, 0.0]).abs().powi(p);
        let share = |cell: usize| density(self.grid.point(cell, 0.5)) * self.grid.width(cell);
        let Some(cell) = self.rough_cells().max_by(|&a, &b| share(a).total_cmp(&share(b))) else { return false };
        let (x, width, [a, b]) = (self.grid.point(cell, 0.5), self.grid.width(cell), self.grid.interval());
        let around = |distance: f64, g: &dyn Fn(f64) -> f64| {
            [-distance, distance].into_iter().filter(|step| (a..b).contains(&(x + 10.0 * step))).map(g).sum::<f64>()
        };
        // Differences take away any bounded part of g.
        let rise = |step: f64| (formula.at([x + step, 0.0]) - formula.at([x + 10.0 * step, 0.0])).abs();
        let [near, middle, far] =
            [30.0, 300.0, 3000.0].map(|n| around(n * width, &|step| rise(step).powi(p) * step.abs()));
        let grows = density(x) > 4.0 * around(3000.0 * width, &|step| density(x + step));
        (grows && share(cell) > 0.02 * self.mean_size(formula).powi(p) * self.grid.length())
            || (far > 0.0 && near > 0.8 * middle && middle > 0.8 * far)
    }

    /// The least and the greatest value of a formula.
    pub fn range(&self, formula: &Formula) -> [f64; 2] {
        let lowest = |sign: f64| {
            let (mut x, mut least) = (self.samples(), f64::INFINITY);
            // Each pass looks more closely round the best point so far.
            for _ in 0..12 {
                let samples = raw_values(formula, &x).into_iter().map(|value| sign * value).enumerate();
                let Some((i, value)) = samples.filter(|(_, value)| !value.is_nan()).min_by(|a, b| a.1.total_cmp(&b.1))
                else {
                    break;
                };
                least = least.min(value);
                x = Grid::uniform([x[i.saturating_sub(1)], x[(i + 1).min(x.len() - 1)]], 16).vertices;
            }
            sign * least
        };
        formula.as_constant().map_or_else(|| [lowest(1.0), lowest(-1.0)], |value| [value; 2])
    }

    /// Visits the quadrature points of a grid, a batch at a time. The rule suits products of functions of this degree.
    pub fn visit(
        &self,
        grid: &Grid,
        degree: usize,
        mut visit: impl FnMut(&Batch) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let rule = gauss_legendre(GAUSS_POINTS.max(degree + 2));
        let gap = self.grid.finest_width();
        let mut cuts = self.grid.vertices.iter().copied().peekable();
        let mut batch = Batch::default();
        for cell in 0..grid.cells() {
            let (start, h) = (grid.vertices[cell], grid.width(cell));
            let inner = std::iter::from_fn(|| cuts.next_if(|&cut| cut < start + h - gap));
            let mut from = 0.0;
            for to in inner.filter(|&cut| cut > start + gap).map(|cut| (cut - start) / h).chain([1.0]) {
                for &(point, weight) in &rule {
                    let t = from + point * (to - from);
                    batch.x.push(start + t * h);
                    batch.weight.push(weight * (to - from) * h);
                    batch.place.push((cell, t));
                }
                from = to;
            }
            if batch.x.len() >= BATCH || cell + 1 == grid.cells() {
                visit(&std::mem::take(&mut batch))?;
            }
        }
        Ok(())
    }

    /// ∫g, for a g that is smooth on the cells of this grid wherever the data are.
    pub fn integral(&self, grid: &Grid, g: impl Fn(&[f64]) -> Result<Vec<f64>, Refusal>) -> Result<f64, Refusal> {
        let mut sum = 0.0;
        self.visit(grid, 0, |batch| g(&batch.x).map(|g| sum += dot(&g, &batch.weight)))?;
        Ok(sum)
    }
}
