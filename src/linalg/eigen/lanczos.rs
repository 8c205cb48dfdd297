//! Lanczos's method: the best approximations to an operator's extreme eigenpairs from its Krylov space.

use super::tridiagonal::{greatest, least};
use crate::linalg::Csr;
use crate::linalg::vector::{add_scaled, dot, noise, scale};

/// The most vectors held at once.
const STEPS: usize = 40;

/// An approximate eigenpair. Some eigenvalue lies within `residual` of `value`.
pub struct Ritz {
    pub value: f64,
    pub vector: Vec<f64>,
    pub residual: f64,
}

/// Which eigenvalue to look for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Greatest,
    GreatestModulus,
}

pub struct Lanczos<'a> {
    /// Applied in place. It is self-adjoint in the inner product of `mass`.
    pub operator: &'a dyn Fn(&mut [f64]),
    pub mass: &'a Csr,
    /// Orthonormal eigenvectors that are already known, and are kept out of the search.
    pub known: &'a [Vec<f64>],
    pub wanted: Wanted,
}

impl Lanczos<'_> {
    /// A new start for each eigenvector, so that a multiple eigenvalue is found each time.
    pub fn start(&self) -> Vec<f64> {
        noise(self.known.len() as u64 + 1).take(self.mass.size()).map(|x| x - 0.4).collect()
    }

    /// Restarts from the best vector so far until the residual is small, or clearly will not become so.
    pub fn converge(&self) -> Ritz {
        const RESTARTS: usize = 25;
        let accurate = |value: f64, residual: f64| residual <= 1e-9 * value.abs();
        let mut ritz = self.run(self.start(), &accurate);
        for _ in 0..RESTARTS {
            if accurate(ritz.value, ritz.residual) {
                break;
            }
            ritz = self.run(ritz.vector, &accurate);
        }
        ritz
    }

    /// One Krylov space, grown until `accurate(value, residual)` or until it is full.
    pub fn run(&self, mut next: Vec<f64>, accurate: &dyn Fn(f64, f64) -> bool) -> Ritz {
        let steps = STEPS.min(next.len() - self.known.len());
        let (mut basis, mut diagonal, mut beside) = (Vec::new(), Vec::new(), Vec::new());
        let (_, mut length) = self.orthogonalise(&mut next, &basis);
        loop {
            scale(&mut next, 1.0 / length);
            basis.push(next.clone());
            (self.operator)(&mut next);
            let along_last;
            (along_last, length) = self.orthogonalise(&mut next, &basis);
            diagonal.push(along_last);

            let (value, weights) = self.select(&diagonal, &beside);
            let residual = length * weights[weights.len() - 1].abs();
            let invariant = length <= f64::EPSILON * value.abs();
            if invariant || basis.len() == steps || accurate(value, residual) {
                let mut vector = vec![0.0; next.len()];
                basis.iter().zip(weights).for_each(|(v, weight)| add_scaled(&mut vector, weight, v));
                return Ritz { value, vector, residual };
            }
            beside.push(length);
        }
    }

    fn select(&self, diagonal: &[f64], beside: &[f64]) -> (f64, Vec<f64>) {
        let top = greatest(diagonal, beside);
        let bottom = (self.wanted == Wanted::GreatestModulus).then(|| least(diagonal, beside));
        bottom.filter(|bottom| -bottom.0 > top.0).unwrap_or(top)
    }

    /// Removes from x its parts along the basis and the known vectors. Returns the part along the last basis
    /// vector, and the length of what is left.
    fn orthogonalise(&self, x: &mut [f64], basis: &[Vec<f64>]) -> (f64, f64) {
        let mut weighted = vec![0.0; x.len()];
        let mut along_last = 0.0;
        // In exact arithmetic the last two vectors would do. The second pass removes what round-off has added.
        for basis in [&basis[basis.len().saturating_sub(2)..], basis] {
            self.mass.mul(x, &mut weighted);
            self.known.iter().chain(basis).for_each(|v| add_scaled(x, -dot(v, &weighted), v));
            along_last += basis.last().map_or(0.0, |v| dot(v, &weighted));
        }
        self.mass.mul(x, &mut weighted);
        (along_last, dot(x, &weighted).max(0.0).sqrt())
    }
}
