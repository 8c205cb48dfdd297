//! A banded linear system, with its given values and any known null vectors.

use common::message::{Refusal, msg};
use nalgebra::{DMatrix, DVector};

use crate::linalg::banded::{Banded, Factors};
use crate::linalg::vector::{add_scaled, dot};

#[derive(Clone, Debug)]
pub struct System {
    pub matrix: Banded,
    pub load: Vec<f64>,
    /// The rows whose values are given.
    pub fixed: Vec<usize>,
    pub kernel: Vec<Mode>,
    /// Whether the solution gets a step of iterative refinement.
    pub refines: bool,
}

/// A null vector of the matrix.
#[derive(Clone, Debug)]
pub struct Mode {
    pub vector: Vec<f64>,
    /// A row at which to hold the solution while solving.
    pub pin: usize,
    /// The load that is subtracted, in whatever amount makes the system solvable.
    pub source: Vec<f64>,
    /// The solution is chosen orthogonal to this.
    pub gauge: Vec<f64>,
}

pub struct Solved {
    pub x: Vec<f64>,
    /// How much of each mode's source had to be subtracted: zero if the data are compatible.
    pub defects: Vec<f64>,
}

impl System {
    pub fn new(matrix: Banded, load: Vec<f64>) -> Result<Self, Refusal> {
        if !matrix.is_finite() || load.iter().any(|entry| !entry.is_finite()) {
            return Err(Refusal::new("equation", msg!("report.overflow")));
        }
        Ok(Self { matrix, load, fixed: Vec::new(), kernel: Vec::new(), refines: true })
    }

    /// Gives one unknown its value, and moves its column to the load.
    pub fn fix(&mut self, index: usize, value: f64) {
        for row in self.matrix.band(index) {
            self.load[row] -= self.matrix.get(row, index) * value;
        }
        self.matrix.isolate(index);
        self.load[index] = value;
        self.fixed.push(index);
    }

    /// The rows of the unknowns.
    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.load.len()).filter(|row| !self.fixed.contains(row))
    }

    pub fn unknowns(&self) -> usize {
        self.load.len() - self.fixed.len()
    }

    /// `None` if the matrix is singular beyond its known kernel.
    pub fn solve(&self) -> Option<Solved> {
        let solve_by = |factors: &Factors, load: &[f64]| {
            if self.refines { factors.solve(load) } else { factors.substitute(load.to_vec()) }
        };
        if self.kernel.is_empty() {
            return Some(Solved { x: solve_by(&self.matrix.factor()?, &self.load), defects: Vec::new() });
        }
        let modes = &self.kernel;
        let mut pinned = self.matrix.clone();
        modes.iter().for_each(|mode| pinned.isolate(mode.pin));
        let factors = pinned.factor()?;
        // Solving with the pins held leaves only their own equations unmet.
        let solve = |load: &[f64]| {
            let mut held = load.to_vec();
            modes.iter().for_each(|mode| held[mode.pin] = 0.0);
            let x = solve_by(&factors, &held);
            let unmet = modes.iter().map(|mode| load[mode.pin] - self.matrix.row_times(mode.pin, &x));
            let unmet = DVector::from_iterator(modes.len(), unmet);
            (x, unmet)
        };
        let (mut x, unmet) = solve(&self.load);
        let (responses, unmet_by_source): (Vec<_>, Vec<_>) = modes.iter().map(|mode| solve(&mode.source)).unzip();
        let defects = DMatrix::from_columns(&unmet_by_source).lu().solve(&unmet)?;
        for (response, &defect) in responses.iter().zip(&defects) {
            add_scaled(&mut x, -defect, response);
        }
        let overlaps = DMatrix::from_fn(modes.len(), modes.len(), |i, j| dot(&modes[i].gauge, &modes[j].vector));
        let amounts = overlaps.lu().solve(&DVector::from_fn(modes.len(), |i, _| dot(&modes[i].gauge, &x)))?;
        for (mode, &amount) in modes.iter().zip(&amounts) {
            add_scaled(&mut x, -amount, &mode.vector);
        }
        Some(Solved { x, defects: defects.as_slice().to_vec() })
    }
}
