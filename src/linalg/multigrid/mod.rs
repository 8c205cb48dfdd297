//! Conjugate gradients preconditioned by multigrid, for large symmetric definite systems.
//!
//! At any sign of a singular matrix or of slow convergence it returns `None`, and the direct solver takes over.

mod aggregate;
mod hierarchy;
mod level;

use super::scaling::common_sign;
use super::vector::{add_scaled, dot, max_norm, normaliser, scale};
use super::{Csr, Prolongation};
use hierarchy::Hierarchy;

/// The error allowed in any unknown, relative to the largest.
const TOLERANCE: f64 = 5e-10;
/// Beyond this many iterations a factorisation is quicker.
const MAX_ITERATIONS: usize = 80;
/// A solution with xᵀAx / xᵀDx below this is nearly a null vector.
const NEARLY_NULL: f64 = 1e-11;

pub struct Multigrid {
    hierarchy: Hierarchy,
    /// The hierarchy holds the matrix times this, which is positive definite and cannot overflow.
    factor: f64,
    tolerance: f64,
}

impl Multigrid {
    pub fn new(matrix: &Csr, prolongations: Vec<Prolongation>) -> Option<Multigrid> {
        let largest = Some(max_norm(&matrix.values)).filter(|largest| largest.is_finite())?;
        let factor = common_sign(&[matrix.get(0, 0)])? * normaliser(largest);
        let hierarchy = Hierarchy::new(matrix, factor, prolongations)?;
        // Where coefficients jump, the cycle may correct a few modes only weakly, in proportion to the jump.
        // The tolerance must be tight enough for the error in those modes to show.
        let least = hierarchy.finest().diagonal.iter().copied().fold(f64::INFINITY, f64::min);
        Some(Multigrid { hierarchy, factor, tolerance: TOLERANCE * (100.0 * least).min(1.0) })
    }

    /// The solution and the number of iterations.
    pub fn solve(&mut self, rhs: &[f64]) -> Option<(Vec<f64>, usize)> {
        let rhs_factor = normaliser(max_norm(rhs));
        let (mut x, iterations) = self.conjugate_gradients(rhs.iter().map(|b| b * rhs_factor).collect())?;
        let (mut energy, mut weight) = (0.0, 0.0);
        for ((x, b), d) in x.iter().zip(rhs).zip(&self.hierarchy.finest().diagonal) {
            energy += x * (b * rhs_factor);
            weight += x * d * x;
        }
        scale(&mut x, self.factor / rhs_factor);
        (energy >= NEARLY_NULL * weight).then_some((x, iterations))
    }

    fn conjugate_gradients(&mut self, b: Vec<f64>) -> Option<(Vec<f64>, usize)> {
        let mut x = self.hierarchy.first_guess(&b);
        // z holds the preconditioned residual, and then A p.
        let (mut p, mut z) = (vec![0.0; b.len()], vec![0.0; b.len()]);
        let mut r = b;
        self.hierarchy.finest().mul(&x, &mut z);
        add_scaled(&mut r, -1.0, &z);

        let mut steps = Vec::new();
        let mut previous = f64::INFINITY;
        loop {
            self.hierarchy.precondition(&r, &mut z);
            let rz = dot(&r, &z);
            if rz == 0.0 {
                return (max_norm(&r) == 0.0).then_some((x, steps.len()));
            }
            let beta = rz / std::mem::replace(&mut previous, rz);
            p.iter_mut().zip(&z).for_each(|(p, z)| *p = z + beta * *p);
            self.hierarchy.finest().mul(&p, &mut z);
            let alpha = rz / dot(&p, &z);
            if !(rz > 0.0 && alpha > 0.0 && alpha.is_finite()) {
                return None;
            }
            add_scaled(&mut x, alpha, &p);
            add_scaled(&mut r, -alpha, &z);
            steps.push(alpha * max_norm(&p) / max_norm(&x));
            match progress(&steps, self.tolerance) {
                Progress::Converged => return Some((x, steps.len())),
                Progress::Stalled => return None,
                Progress::Converging => {}
            }
        }
    }
}

enum Progress {
    Converged,
    Converging,
    Stalled,
}

/// Decides whether to stop, from the relative sizes of the steps so far. If they go on shrinking at their recent rate,
/// the error is the sum of a geometric series. A small residual would say much less, as κ is of order h⁻².
fn progress(steps: &[f64], tolerance: f64) -> Progress {
    let last = steps.len() - 1;
    let rate_over = |count: usize| (steps[last] / steps[last - count]).powf(1.0 / count as f64);
    if last >= 2 {
        let rate = rate_over(1).max(rate_over(2));
        if rate < 1.0 && steps[last] * rate / (1.0 - rate) < tolerance {
            return Progress::Converged;
        }
    }
    // Conjugate gradients speed up as they go, so they get the benefit of the doubt.
    let hopeless = last >= 15 && steps[last] * rate_over(15).powi(2 * (MAX_ITERATIONS - last) as i32) > tolerance;
    if hopeless || steps.len() >= MAX_ITERATIONS { Progress::Stalled } else { Progress::Converging }
}
