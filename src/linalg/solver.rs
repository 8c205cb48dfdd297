//! The choice of a method for A x = b.

use super::direct::Direct;
use super::multigrid::Multigrid;
use super::vector::max_norm;
use super::weakly_held::WeaklyHeld;
use super::{Csr, Failure, Prolongation};

/// From this many unknowns on, multigrid is quicker than Cholesky.
const MULTIGRID_FROM: usize = 5_000;

/// Up to this many unknowns, a factorisation made in advance holds up the next job for a tenth of a second or so.
const FACTORISE_AHEAD_UP_TO: usize = 70_000;

/// What the caller knows about a matrix.
#[derive(Default)]
pub struct Hints {
    pub symmetric: bool,
    /// Theory makes the matrix definite or semidefinite, of either sign. Only then is multigrid tried.
    pub likely_definite: bool,
    /// The prolongations for multigrid, coarsest first; the last one maps to the matrix's unknowns. May be empty.
    pub prolongations: Vec<Prolongation>,
    /// The exact sum of each row, for a symmetric definite matrix whose entries have lost it to round-off.
    pub row_sums: Option<Vec<f64>>,
}

/// A matrix prepared for many right-hand sides.
pub struct Solver {
    matrix: Csr,
    method: Method,
    iterations: usize,
}

enum Method {
    Direct(Direct),
    Multigrid(Multigrid),
    WeaklyHeld(WeaklyHeld),
    /// The iteration gave up, and so did the direct solver after it.
    Failed(Failure),
}

impl Solver {
    pub fn new(matrix: Csr, hints: Hints) -> Result<Solver, Failure> {
        if let Some(row_sums) = hints.row_sums {
            return Ok(Solver {
                method: Method::WeaklyHeld(WeaklyHeld::new(&matrix, row_sums)?),
                matrix,
                iterations: 0,
            });
        }
        let iterate = hints.symmetric && hints.likely_definite && matrix.size() >= MULTIGRID_FROM;
        let method = match iterate.then(|| Multigrid::new(&matrix, hints.prolongations)).flatten() {
            Some(multigrid) => Method::Multigrid(multigrid),
            None => Method::Direct(Direct::new(&matrix, hints.symmetric)?),
        };
        Ok(Solver { matrix, method, iterations: 0 })
    }

    /// A⁻¹b. If the iteration does not converge, this solve and all later ones are direct.
    pub fn solve(&mut self, rhs: &[f64]) -> Result<Vec<f64>, Failure> {
        finite(rhs)?;
        let (solution, iterations) = match &mut self.method {
            Method::Direct(direct) => (direct.solve_refined(&self.matrix, rhs), 0),
            Method::WeaklyHeld(held) => (held.solve(&self.matrix, rhs)?, 0),
            Method::Multigrid(multigrid) => match multigrid.solve(rhs) {
                Some(converged) => converged,
                None => {
                    // Free the levels before taking memory for the factors.
                    self.method = Method::Failed(Failure::NO_MEMORY);
                    self.method = Direct::new(&self.matrix, true).map_or_else(Method::Failed, Method::Direct);
                    return self.solve(rhs);
                }
            },
            Method::Failed(failure) => return Err(*failure),
        };
        self.iterations = iterations;
        finite(&solution)?;
        Ok(solution)
    }

    /// Spends spare time on making later solves quicker: factors cost more than multigrid to make, and less to use.
    pub fn factorise_ahead(&mut self) {
        if matches!(self.method, Method::Multigrid(_))
            && self.matrix.size() <= FACTORISE_AHEAD_UP_TO
            && let Ok(direct) = Direct::new(&self.matrix, true)
        {
            self.method = Method::Direct(direct);
        }
    }

    /// The method in use. Its name for display is the message `solver.<method>`.
    pub fn method(&self) -> &'static str {
        match &self.method {
            Method::Multigrid(_) => "multigrid",
            Method::Direct(direct) if direct.is_definite() => "cholesky",
            Method::WeaklyHeld(_) => "cholesky",
            Method::Direct(_) | Method::Failed(_) => "lu",
        }
    }

    /// The number of iterations of the last solve; 0 if it was direct.
    pub fn iterations(&self) -> usize {
        self.iterations
    }
}

fn finite(x: &[f64]) -> Result<(), Failure> {
    if max_norm(x).is_finite() { Ok(()) } else { Err(Failure::Overflow) }
}
