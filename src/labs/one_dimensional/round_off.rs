//! How much round-off a solution on an interval may hold. Anything smaller is no result.

use common::formula::Formula;
use common::report::Norm;

use super::IntervalProblem;
use crate::fem::line::{Curve, Grid, Piecewise, Problem};
use crate::linalg::vector::{max_norm, norm};

/// The error of one computed value, as a share of that value.
const LOCAL: f64 = 64.0 * f64::EPSILON;
/// The error that builds up over n cells is √n times this share of the greatest value.
const ACCUMULATED: f64 = 16.0 * f64::EPSILON;
/// k counts only up to this multiple of its harmonic mean. The round-off where k is huge must not hide the true flux
/// where it is not.
const MOST_CONTRAST: f64 = 1e4;
/// A reference solution is itself computed, on a finer grid and with a higher degree.
const REFERENCE_FACTOR: f64 = 16.0;
/// A coarser grid is split into at least this many cells, so that it samples the solution and the coefficients.
const LEAST_CELLS: usize = 32;

/// Estimates of the greatest round-off at any point, and in each norm. They follow the units of the problem.
#[derive(Clone, Copy, Debug, Default)]
pub struct RoundOff {
    /// In u.
    pub value: f64,
    /// In u′.
    pub slope: f64,
    /// In k u′.
    pub flux: f64,
    /// In the left side of the equation.
    pub residual: f64,
    slope_l2: f64,
    flux_l2: f64,
    energy: f64,
    length: f64,
    nodes: f64,
}

impl RoundOff {
    /// For `u_h` on `grid`, and for the exact or reference solution that it is compared with.
    pub fn new(problem: &IntervalProblem, grid: &Grid, u_h: &Curve) -> Self {
        Self::amplified(problem, grid, u_h, 1.0)
    }

    /// The same where an ill-conditioned basis makes the round-off in `u_h` greater by this factor.
    pub fn amplified(problem: &IntervalProblem, grid: &Grid, u_h: &Curve, factor: f64) -> Self {
        let solutions: Vec<&Curve> = [u_h].into_iter().chain(&problem.truth).collect();
        match &problem.truth {
            Some(Curve::Piecewise(reference)) => {
                let factor = factor.max(REFERENCE_FACTOR);
                Self::estimate(&problem.bvp, grid, &solutions, factor).with_narrow_cells(&problem.bvp, reference)
            }
            _ => Self::estimate(&problem.bvp, grid, &solutions, factor),
        }
    }

    /// For what is compared on `grid` with the reference solution of a problem other than the scene's.
    pub fn of_reference(bvp: &Problem, grid: &Grid, reference: &Piecewise) -> Self {
        Self::estimate(bvp, grid, &[&Curve::Piecewise(reference.clone())], REFERENCE_FACTOR)
            .with_narrow_cells(bvp, reference)
    }

    /// Adds to the norms of the slope the round-off from the very narrow cells that a reference has round a jump.
    fn with_narrow_cells(mut self, bvp: &Problem, reference: &Piecewise) -> Self {
        let grid = &reference.grid;
        let weighted = |power: f64| {
            let on_cell = |cell| {
                let weight = bvp.k.at([grid.point(cell, 0.5), 0.0]).abs().powf(power);
                LOCAL / 4.0 * max_norm(reference.on_cell(cell)) * weight / grid.width(cell).sqrt()
            };
            scaled_norm(&(0..grid.cells()).map(on_cell).filter(|term| term.is_finite()).collect::<Vec<_>>())
        };
        self.slope_l2 += weighted(0.0);
        self.energy += weighted(0.5);
        self.flux_l2 += weighted(1.0);
        self
    }

    fn estimate(bvp: &Problem, grid: &Grid, solutions: &[&Curve], factor: f64) -> Self {
        let nodes = grid.vertices.len() as f64;
        let grid = grid.split(LEAST_CELLS.div_ceil(grid.cells()));
        let x = grid.midpoints();
        // Rounding x moves u by |x u′| times the precision, which far from the origin outweighs the rounding of u.
        let mut sizes = vec![0.0_f64; x.len()];
        for u in solutions {
            let (Ok(values), Ok(slopes)) = (u.sample(0, &x), u.sample(1, &x)) else { continue };
            for (i, size) in sizes.iter_mut().enumerate() {
                *size = size.max(values[i].abs() + (x[i] * slopes[i]).abs() / 8.0);
            }
        }
        let value = (4.0 * factor * LOCAL + ACCUMULATED * nodes.sqrt()) * max_norm(&sizes);
        let sizes_of = |formula: &Formula| -> Vec<f64> {
            x.iter()
                .map(|&x| formula.at([x, 0.0]).abs())
                .map(|size| if size.is_finite() { size } else { 0.0 })
                .collect()
        };
        let [k, b, c] = [&bvp.k, &bvp.b, &bvp.c].map(sizes_of);
        let h: Vec<f64> = grid.widths().collect();
        let each = |term: &dyn Fn(usize) -> f64| (0..x.len()).map(term).collect::<Vec<_>>();

        // The error of neighbouring values is divided by h. The error that builds up over the cells varies slowly.
        let local = each(&|i| factor * LOCAL * sizes[i] / h[i]);
        let conductance = each(&|i| h[i] / k[i]).iter().sum::<f64>().recip();
        let k = each(&|i| k[i].min(MOST_CONTRAST * conductance * grid.length()));
        let slopes = each(&|i| local[i] + 4.0 * value / grid.length());
        let fluxes = each(&|i| k[i] * local[i] + 4.0 * value * conductance);
        let l2 = |values: &[f64]| scaled_norm(&each(&|i| values[i] * h[i].sqrt()));
        let robin: f64 = bvp.ends.iter().map(|end| end.natural().0.abs()).sum();
        Self {
            value,
            slope: max_norm(&slopes),
            flux: max_norm(&fluxes),
            residual: max_norm(&each(&|i| k[i] * local[i] / h[i] + b[i] * local[i] + c[i] * value)),
            slope_l2: l2(&slopes),
            flux_l2: l2(&fluxes),
            energy: l2(&each(&|i| k[i].sqrt() * local[i] + c[i].sqrt() * value))
                + value * (16.0 * conductance + robin).sqrt(),
            length: grid.length(),
            nodes,
        }
    }

    /// The greatest error in this norm that may be only round-off.
    pub fn in_norm(&self, norm: Norm) -> f64 {
        match norm {
            Norm::L2 => self.value * self.length.sqrt(),
            Norm::MaxNodal => self.value,
            Norm::H1Seminorm => self.slope_l2,
            Norm::Energy => self.energy,
            Norm::FluxL2 => self.flux_l2,
            Norm::ConsistencyMax => self.residual,
            Norm::Consistency2 => self.residual * self.nodes.sqrt(),
            Norm::Consistency1 => self.residual * self.nodes,
        }
    }
}

/// The Euclidean norm of values whose squares may underflow.
fn scaled_norm(values: &[f64]) -> f64 {
    let unit = max_norm(values).max(f64::MIN_POSITIVE);
    unit * norm(&values.iter().map(|value| value / unit).collect::<Vec<_>>())
}
