//! Sparse matrices: linear systems, singularity, eigenvalues and orderings.

pub mod banded;
mod cholesky;
mod coarse_matrix;
mod conjugate_gradient;
mod csr;
mod direct;
pub mod eigen;
mod lu;
pub mod memory;
mod multigrid;
pub mod ordering;
mod prolongation;
mod row_sum;
mod scaling;
mod solver;
pub mod vector;
mod weakly_held;

#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;

pub use conjugate_gradient::conjugate_gradient_steps;
pub use csr::Csr;
pub use direct::Direct;
pub use prolongation::Prolongation;
pub use solver::{Hints, Solver};

/// Why a linear system or an eigenvalue problem could not be solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The matrix is singular to working precision, whatever the scaling of its rows and columns.
    Singular,
    /// The factors would not fit in memory. Those of a like matrix with `fitting` rows would.
    TooLarge { fitting: Option<usize> },
    /// The numbers do not fit in floating point.
    Overflow,
}

impl Failure {
    const NO_MEMORY: Self = Self::TooLarge { fitting: None };
}
