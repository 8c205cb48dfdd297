//! Functions of x: typed ones, and piecewise polynomials on a grid.

use common::formula::Formula;
use common::message::Refusal;

use super::{Grid, Lagrange, Panels, values};

/// Σ uᵢ φᵢ
#[derive(Clone, Debug)]
pub struct Piecewise {
    pub grid: Grid,
    pub basis: Lagrange,
    pub values: Vec<f64>,
}

#[derive(Clone, Debug)]
pub enum Curve {
    Typed { value: Formula, slope: Formula },
    Piecewise(Piecewise),
}

impl Piecewise {
    pub fn new(grid: &Grid, degree: usize, values: Vec<f64>) -> Self {
        Self { grid: grid.clone(), basis: Lagrange::new(degree), values }
    }

    pub fn nodes(&self) -> Vec<f64> {
        match self.basis.degree() {
            0 => self.grid.midpoints(),
            degree => self.grid.split(degree).vertices,
        }
    }

    /// ∫φᵢ for each node.
    pub fn masses(&self) -> Vec<f64> {
        let rule = crate::fem::quadrature::gauss_legendre(self.basis.degree() + 1);
        let mut masses = vec![0.0; self.basis.node_count(self.grid.cells())];
        for i in 0..=self.basis.degree() {
            let share: f64 = rule.iter().map(|&(t, weight)| weight * self.basis.derivative(i, 0, t)).sum();
            self.grid.widths().enumerate().for_each(|(cell, h)| masses[self.basis.node(cell, i)] += share * h);
        }
        masses
    }

    pub fn on_cell(&self, cell: usize) -> &[f64] {
        &self.values[self.basis.node(cell, 0)..=self.basis.node(cell, self.basis.degree())]
    }

    /// The derivative of this order at t along a cell.
    pub fn derivative(&self, cell: usize, order: usize, t: f64) -> f64 {
        let local = self.on_cell(cell);
        if order == 0 && (t == 0.0 || t == 1.0) {
            return local[t as usize * (local.len() - 1)];
        }
        // Differences from the first value keep the digits that a narrow cell would lose.
        let rise: f64 = (1..local.len()).map(|i| (local[i] - local[0]) * self.basis.derivative(i, order, t)).sum();
        if order == 0 { local[0] + rise } else { rise / self.grid.width(cell).powi(order as i32) }
    }

    pub fn sample(&self, order: usize, x: &[f64]) -> Vec<f64> {
        let mut cell = 0;
        let at = |&x: &f64| {
            cell = self.grid.locate(x, cell);
            self.derivative(cell, order, (x - self.grid.vertices[cell]) / self.grid.width(cell))
        };
        x.iter().map(at).collect()
    }
}

impl Curve {
    pub fn typed(value: Formula) -> Self {
        Self::Typed { slope: value.derivative(0), value }
    }

    /// The derivative of this order at each point.
    pub fn sample(&self, order: usize, x: &[f64]) -> Result<Vec<f64>, Refusal> {
        match self {
            Self::Typed { value, .. } if order == 0 => values(value, x),
            Self::Typed { slope, .. } => values(&(1..order).fold(slope.clone(), |u, _| u.derivative(0)), x),
            Self::Piecewise(u) => Ok(u.sample(order, x)),
        }
    }

    /// Whether the slope is square integrable.
    pub fn has_finite_energy(&self, panels: &Panels) -> bool {
        !matches!(self, Self::Typed { slope, .. } if panels.square_diverges(slope))
    }

    /// The same curve, moved up or down so that its mean is zero.
    pub fn less_its_mean(self, panels: &Panels) -> Result<Self, Refusal> {
        let mean = panels.integral(&panels.grid, |x| self.sample(0, x))? / panels.grid.length();
        Ok(match self {
            Self::Typed { value, slope } => {
                Self::Typed { value: (value - Formula::constant(mean)).named("exact"), slope }
            }
            Self::Piecewise(mut u) => {
                u.values.iter_mut().for_each(|value| *value -= mean);
                Self::Piecewise(u)
            }
        })
    }
}
