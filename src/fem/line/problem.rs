//! The boundary value problem.

use common::formula::Formula;
use common::message::Refusal;

use super::{Curve, Grid, Panels, values};

/// The outward normal at the left end and at the right one.
pub const NORMALS: [f64; 2] = [-1.0, 1.0];

/// −(k u′)′ + b u′ + c u = f. An equation typed with the plus sign has b, c and f negated.
#[derive(Clone, Debug)]
pub struct Problem {
    pub k: Formula,
    pub b: Formula,
    pub c: Formula,
    pub f: Formula,
    pub ends: [End; 2],
    pub panels: Panels,
    /// Present for a radial equation.
    pub poles: Option<Poles>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    /// u = g
    Value(f64),
    /// k u′ n + αu = g; Neumann's condition has α = 0.
    Flux { alpha: f64, g: f64 },
}

/// The simple poles of b at the ends.
#[derive(Clone, Debug)]
pub struct Poles {
    /// β at each end that has a pole.
    pub residues: [Option<f64>; 2],
    /// The function by which finite elements multiply the equation. It is 0 at a pole, and 1 at any other end.
    pub weight: Formula,
}

impl End {
    pub fn is_value(self) -> bool {
        matches!(self, Self::Value(_))
    }

    /// α and g as they enter the weak form, where a given value adds nothing.
    pub fn natural(self) -> (f64, f64) {
        match self {
            Self::Value(_) => (0.0, 0.0),
            Self::Flux { alpha, g } => (alpha, g),
        }
    }
}

impl Problem {
    pub fn interval(&self) -> [f64; 2] {
        self.panels.grid.interval()
    }

    pub fn length(&self) -> f64 {
        self.panels.grid.length()
    }

    /// k, b, c and f at each point.
    pub fn coefficients(&self, x: &[f64]) -> Result<[Vec<f64>; 4], Refusal> {
        Ok([values(&self.k, x)?, values(&self.b, x)?, values(&self.c, x)?, values(&self.f, x)?])
    }

    /// k u′
    pub fn flux(&self, u: &Formula) -> Formula {
        self.k.clone() * u.derivative(0)
    }

    /// −(k u′)′ + b u′ + c u
    pub fn operator(&self, u: &Formula) -> Formula {
        -self.flux(u).derivative(0) + self.b.clone() * u.derivative(0) + self.c.clone() * u.clone()
    }

    /// (p, q, g) such that an end's condition reads p u + q u′ = g.
    pub fn condition(&self, side: usize) -> (f64, f64, f64) {
        match self.ends[side] {
            End::Value(g) => (1.0, 0.0, g),
            End::Flux { alpha, g } => (alpha, NORMALS[side] * self.k.at([self.interval()[side], 0.0]), g),
        }
    }

    /// Whether u meets an end's condition with the right-hand side g, to a share `tolerance` of its size.
    pub fn meets_condition(&self, u: &Formula, side: usize, g: f64, tolerance: f64) -> bool {
        let (p, q, _) = self.condition(side);
        let (end, slope) = ([self.interval()[side], 0.0], u.derivative(0));
        let at_end = |g: &Formula| g.try_at(end).or_else(|_| self.limit(g, side)).unwrap_or(f64::NAN);
        let found = p * at_end(u) + if q == 0.0 { 0.0 } else { q * at_end(&slope) };
        let size = p.abs() * self.panels.typical(u) + q.abs() * self.panels.typical(&slope) + g.abs();
        (found - g).abs() <= tolerance * size
    }

    pub fn vanishes(&self, coefficient: &Formula) -> bool {
        self.panels.range(coefficient) == [0.0; 2]
    }

    /// The least value of k, or of −k if k is negative throughout.
    pub fn ellipticity(&self) -> f64 {
        let [min, max] = self.panels.range(&self.k);
        let least = if max < 0.0 { -max } else { min };
        // The search only closes in on a zero of k.
        let touches_zero = least > 0.0 && least < 1e-20 * self.panels.typical(&self.k);
        if touches_zero { 0.0 } else { least }
    }

    /// Whether constants solve the homogeneous problem: Neumann data at both ends, and c = 0.
    pub fn floats(&self) -> bool {
        self.ends.iter().all(|end| !end.is_value() && end.natural().0 == 0.0) && self.vanishes(&self.c)
    }

    /// Whether the maximum principle shows that there is just one solution.
    pub fn is_plainly_unique(&self) -> bool {
        let sign = self.panels.range(&self.k)[0].signum();
        let mut zeroth_order = self.panels.range(&self.c).into_iter().chain(self.ends.map(|end| end.natural().0));
        self.ellipticity() > 0.0 && zeroth_order.all(|value| sign * value >= 0.0) && !self.floats()
    }

    /// The cell at which to pin a floating solution: the most upstream, since the others hardly influence it.
    pub fn anchor(&self, grid: &Grid) -> usize {
        let (mut drift, mut lowest) = (0.0, (0, 0.0));
        for (cell, x) in grid.midpoints().into_iter().enumerate() {
            drift += grid.width(cell) * self.b.at([x, 0.0]) / self.k.at([x, 0.0]);
            if drift < lowest.1 {
                lowest = (cell, drift);
            }
        }
        lowest.0
    }

    /// J(v) = a(v, v)/2 − ℓ(v), for a v that is smooth on the cells of the grid. The term in b is left out.
    pub fn energy(&self, v: &Curve, grid: &Grid) -> Result<f64, Refusal> {
        let mut energy = self.panels.integral(grid, |x| {
            let ([k, _, c, f], v, dv) = (self.coefficients(x)?, v.sample(0, x)?, v.sample(1, x)?);
            Ok((0..x.len()).map(|q| (k[q] * dv[q] * dv[q] + c[q] * v[q] * v[q]) / 2.0 - f[q] * v[q]).collect())
        })?;
        for (end, x) in self.ends.iter().zip(self.interval()).filter(|(end, _)| !end.is_value()) {
            let ((alpha, g), v) = (end.natural(), v.sample(0, &[x])?[0]);
            energy += alpha * v * v / 2.0 - g * v;
        }
        Ok(energy)
    }
}
