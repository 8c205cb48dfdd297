//! The problem A x = λ M x, solved by Lanczos's method on (A − σM)⁻¹M. That operator has eigenvalues 1 / (λ − σ),
//! so those λ near the shift σ stand far apart from the rest.

use super::lanczos::{Lanczos, Wanted};
use super::{Eigenpair, combination, identity, normalised};
use crate::linalg::direct::Direct;
use crate::linalg::vector::{max_norm, scale};
use crate::linalg::{Csr, Failure};

/// A symmetric A and a positive definite M, neither empty, both scaled to entries of order one.
pub struct Pencil {
    matrix: Csr,
    mass: Csr,
    /// Turns an eigenvalue of the scaled problem into one of the original.
    unit: f64,
    /// The same for an eigenvector of unit length.
    vector_unit: f64,
}

impl Pencil {
    pub fn new(matrix: &Csr, mass: Option<&Csr>) -> Result<Pencil, Failure> {
        let (matrix, factor) = normalised(matrix)?;
        let (mass, mass_factor) = mass.map_or_else(|| Ok((identity(matrix.size()), 1.0)), normalised)?;
        if mass.diagonal().iter().any(|&m| m <= 0.0) {
            return Err(Failure::Singular);
        }
        Ok(Pencil { matrix, mass, unit: mass_factor / factor, vector_unit: mass_factor.sqrt() })
    }

    /// The same problem for −A.
    pub fn negated(mut self) -> Pencil {
        scale(&mut self.matrix.values, -1.0);
        self
    }

    pub fn nearest(&self, shift: f64, count: usize) -> Result<Vec<Eigenpair>, Failure> {
        let (used, factors) = self.factorise_near(shift / self.unit)?;
        let operator = |x: &mut [f64]| solve_product(&factors, &self.mass, x);
        let (mut values, mut vectors) = (Vec::new(), Vec::new());
        for _ in 0..count.min(self.mass.size()) {
            let wanted = Wanted::GreatestModulus;
            let ritz = Lanczos { operator: &operator, mass: &self.mass, known: &vectors, wanted }.converge();
            values.push((used + 1.0 / ritz.value) * self.unit);
            vectors.push(ritz.vector);
        }
        let mut pairs: Vec<_> = values.into_iter().zip(vectors).map(|(value, x)| self.pair(value, x)).collect();
        pairs.sort_by(|a, b| (a.value - shift).abs().total_cmp(&(b.value - shift).abs()));
        Ok(pairs)
    }

    /// Makes the largest entry positive, so that a mode does not flip from one solve to the next.
    fn pair(&self, value: f64, mut vector: Vec<f64>) -> Eigenpair {
        let sign = if vector.contains(&max_norm(&vector)) { 1.0 } else { -1.0 };
        scale(&mut vector, sign * self.vector_unit);
        Eigenpair { value, vector }
    }

    /// Factorises A − σM. If the shift is itself an eigenvalue, σ is moved slightly away from it.
    fn factorise_near(&self, shift: f64) -> Result<(f64, Direct), Failure> {
        let size = self.typical_value().max(shift.abs());
        for step in [0.0, 1e-9, 1e-6, 1e-3] {
            let shift = shift - step * size;
            match Direct::new(&combination(1.0, &self.matrix, -shift, &self.mass), true) {
                Err(Failure::Singular) => {}
                outcome => return Ok((shift, outcome?)),
            }
        }
        Err(Failure::Singular)
    }

    /// The greatest eigenvalue. The top of a stiffness matrix's spectrum is a tight cluster, which only a shift very
    /// near it separates. Ritz values bound it from below, and σ bounds it from above when σM − A has a Cholesky
    /// factor.
    pub fn largest(&self) -> Result<f64, Failure> {
        const ROUNDS: usize = 100;
        let floor = 1e-14 * self.typical_value();
        let accurate = |value: f64, error: f64| error <= 1e-7 * value.abs() + floor;
        let (mut lower, mut gap) = self.estimate_largest()?;
        for _ in 0..ROUNDS {
            gap = gap.max(1e-9 * lower.abs() + floor);
            let shift = lower + gap;
            let shifted = combination(-1.0, &self.matrix, shift, &self.mass);
            let Some(factors) = Direct::definite(&shifted)?.filter(|_| shifted.get(0, 0) > 0.0) else {
                (lower, gap) = (shift, 4.0 * gap);
                continue;
            };
            let operator = |x: &mut [f64]| solve_product(&factors, &self.mass, x);
            let lanczos = Lanczos { operator: &operator, mass: &self.mass, known: &[], wanted: Wanted::Greatest };
            let error = |value: f64, residual: f64| (residual / value + 8.0 * f64::EPSILON) / value;
            let done = |value, residual| accurate(shift - 1.0 / value, error(value, residual));
            let ritz = lanczos.run(lanczos.start(), &done);
            (lower, gap) = (shift - 1.0 / ritz.value, error(ritz.value, ritz.residual));
            if accurate(lower, gap) {
                break;
            }
        }
        Ok(lower * self.unit)
    }

    /// A lower bound from Lanczos's method on M⁻¹A, and a guess at how far it falls short.
    fn estimate_largest(&self) -> Result<(f64, f64), Failure> {
        let mass = Direct::definite(&self.mass)?.ok_or(Failure::Singular)?;
        let operator = |x: &mut [f64]| solve_product(&mass, &self.matrix, x);
        let lanczos = Lanczos { operator: &operator, mass: &self.mass, known: &[], wanted: Wanted::Greatest };
        let ritz = lanczos.run(lanczos.start(), &|value, residual| residual <= 1e-6 * value.abs());
        Ok((ritz.value, ritz.residual / 2.0))
    }

    /// The scale of the eigenvalues where the matrix is smallest, which sets what counts as near zero.
    fn typical_value(&self) -> f64 {
        let of_row = |i| self.matrix.row(i).map(|(_, a)| a.abs()).sum::<f64>() / self.mass.get(i, i);
        (0..self.mass.size()).map(of_row).filter(|&value| value > 0.0).reduce(f64::min).unwrap_or(1.0)
    }
}

/// Replaces x by B⁻¹C x.
fn solve_product(b: &Direct, c: &Csr, x: &mut [f64]) {
    let original = x.to_vec();
    c.mul(&original, x);
    b.solve(x);
}
