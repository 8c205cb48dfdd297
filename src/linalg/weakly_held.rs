//! A definite matrix whose rows sum to almost 0 over some part of the domain, so that a constant there is held only
//! weakly: by a small Robin term, say, or through a far poorer conductor.
//!
//! What holds it is lost in the round-off of the diagonal. So the rows' sums are given apart, and the product is
//! formed from differences: (A x)ᵢ = sᵢ xᵢ + Σ Aᵢⱼ (xⱼ − xᵢ). The factors then only precondition conjugate gradients.

use super::direct::Direct;
use super::vector::{add_scaled, dot, max_norm, normaliser, scale};
use super::{Csr, Failure};

const MOST_STEPS: usize = 200;

pub struct WeaklyHeld {
    row_sums: Vec<f64>,
    factors: Direct,
}

impl WeaklyHeld {
    pub fn new(matrix: &Csr, row_sums: Vec<f64>) -> Result<Self, Failure> {
        // A slightly larger diagonal stays definite in spite of round-off.
        let mut shifted = matrix.clone();
        for (i, entry) in (0..).zip(matrix.diagonal()) {
            shifted.add(i, i, 1e-14 * entry);
        }
        Ok(Self { row_sums, factors: Direct::definite(&shifted)?.ok_or(Failure::Singular)? })
    }

    pub fn solve(&self, matrix: &Csr, rhs: &[f64]) -> Result<Vec<f64>, Failure> {
        let (unit, mut residual) = (normaliser(max_norm(rhs)), rhs.to_vec());
        scale(&mut residual, unit);
        let (mut x, mut direction) = (vec![0.0; rhs.len()], vec![0.0; rhs.len()]);
        let (mut previous, mut small_steps) = (f64::INFINITY, 0);
        for _ in 0..MOST_STEPS {
            let mut correction = residual.clone();
            self.factors.solve(&mut correction);
            let product = dot(&residual, &correction);
            if product == 0.0 || small_steps == 2 {
                scale(&mut x, unit.recip());
                return Ok(x);
            }
            direction.iter_mut().zip(&correction).for_each(|(p, z)| *p = z + product / previous * *p);
            let image = self.product(matrix, &direction);
            let step = product / dot(&direction, &image);
            add_scaled(&mut x, step, &direction);
            add_scaled(&mut residual, -step, &image);
            previous = product;
            small_steps = if step.abs() * max_norm(&direction) <= 1e-11 * max_norm(&x) { small_steps + 1 } else { 0 };
        }
        Err(Failure::Singular)
    }

    fn product(&self, matrix: &Csr, x: &[f64]) -> Vec<f64> {
        let row =
            |i: usize| self.row_sums[i] * x[i] + matrix.row(i).map(|(j, entry)| entry * (x[j] - x[i])).sum::<f64>();
        (0..x.len()).map(row).collect()
    }
}
