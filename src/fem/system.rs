//! The linear system K u = F on the unknowns, kept so that new data cost only a solve.

use super::constraints::{Constraints, FIXED};
use super::matrix::GlobalMatrix;
use crate::linalg::{Failure, Hints, Solver};

pub struct System {
    constraints: Constraints,
    border: Vec<(u32, u32, f64)>,
    /// Absent when there is nothing to solve for.
    pub solver: Option<Solver>,
}

/// The load on the unknowns, less the columns of the fixed values in `u`.
pub fn right_hand_side(constraints: &Constraints, border: &[(u32, u32, f64)], load: &[f64], u: &[f64]) -> Vec<f64> {
    let mut rhs = constraints.restrict(load);
    for &(row, column, value) in border {
        let unknown = constraints.unknown_of[row as usize];
        if unknown != FIXED {
            rhs[unknown as usize] -= value * u[column as usize];
        }
    }
    rhs
}

impl System {
    /// Factorises the matrix, or prepares to iterate on it.
    pub fn new(matrix: GlobalMatrix, constraints: Constraints, hints: Hints) -> Result<Self, Failure> {
        let GlobalMatrix { unknowns: matrix, border } = matrix;
        if constraints.unknowns == 0 {
            return Ok(Self { constraints, border, solver: None });
        }
        Ok(Self { constraints, border, solver: Some(Solver::new(matrix, hints)?) })
    }

    /// Every degree of freedom of the solution, given the load and the lifting of the Dirichlet data. On each piece of
    /// the null space a constant is taken off f to make the data balance exactly, and the solution has mean 0.
    pub fn solve(&mut self, mut load: Vec<f64>, mut lifting: Vec<f64>) -> Result<Vec<f64>, Failure> {
        self.balance(&mut load)?;
        self.constraints.copy_values(&mut lifting);
        let mut u = self.solve_for_unknowns(&load, lifting)?;
        self.constraints.null_space.remove_means(&mut u);
        Ok(u)
    }

    /// Takes off f, on each piece of the null space, the constant that makes the data balance.
    pub fn balance(&mut self, load: &mut [f64]) -> Result<(), Failure> {
        let null_space = self.constraints.null_space.clone();
        if !null_space.is_empty() {
            let (excess, of_one) = (self.imbalance(load)?, self.imbalance(&null_space.masses)?);
            for (dof, (entry, mass)) in load.iter_mut().zip(&null_space.masses).enumerate() {
                *entry -= null_space.piece(dof as u32).map_or(0.0, |piece| mass * excess[piece] / of_one[piece]);
            }
        }
        Ok(())
    }

    /// ℓ(w) on each piece of the null space, where w solves the homogeneous adjoint problem. A solution needs it to be 0.
    pub fn imbalance(&mut self, load: &[f64]) -> Result<Vec<f64>, Failure> {
        let null_space = self.constraints.null_space.clone();
        if null_space.solves_adjoint {
            // Then w = 1, and this is ∫ f + ∮ g.
            return Ok(null_space.sums(load.iter().copied()));
        }
        // Otherwise it is what is left over in the pin's own equation when all the others hold.
        let u = self.solve_for_unknowns(load, vec![0.0; load.len()])?;
        // Nothing else is fixed on such a piece but the pin's copies, whose equations are part of its own.
        let is_pinned = |dof: usize| self.constraints.unknown_of[dof] == FIXED;
        let mut left_over =
            null_space.sums(load.iter().enumerate().map(|(dof, &entry)| if is_pinned(dof) { entry } else { 0.0 }));
        for &(row, column, value) in &self.border {
            if let Some(piece) = null_space.piece(row).filter(|_| is_pinned(row as usize)) {
                left_over[piece] -= value * u[column as usize];
            }
        }
        Ok(left_over)
    }

    /// Solves for the values of `u` that are not fixed.
    fn solve_for_unknowns(&mut self, load: &[f64], mut u: Vec<f64>) -> Result<Vec<f64>, Failure> {
        let Some(solver) = &mut self.solver else { return Ok(u) };
        let rhs = right_hand_side(&self.constraints, &self.border, load, &u);
        self.constraints.extend(&solver.solve(&rhs)?, &mut u);
        Ok(u)
    }
}
