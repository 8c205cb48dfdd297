//! The linear system K u = F on the unknowns, kept so that new data cost only a solve.

use std::rc::Rc;

use common::message::Refusal;

use super::assembly::{assemble_load, assemble_matrix, matrix_rule};
use super::dirichlet::fixed_dofs;
use super::floating::Floating;
use super::function::range;
use super::matrix::{FIXED, GlobalMatrix, Numbering};
use super::natural::{add_boundary_load, add_robin_terms, for_each_natural_point, points_per_edge};
use super::problem::Problem;
use super::quadrature::Rule;
use super::space::Space;
use super::transfer::prolongations;
use crate::linalg::{Failure, Hints, Solver};
use crate::mesh::Mesh;

/// The matrix of a(u, v), Robin terms included.
pub fn stiffness(space: &Space, problem: &Problem, numbering: &Numbering) -> Result<GlobalMatrix, Refusal> {
    let mut matrix = assemble_matrix(space, &problem.operator, numbering)?;
    add_robin_terms(&mut matrix, space, problem, numbering)?;
    Ok(matrix)
}

/// The vector of ℓ(v), Neumann and Robin data included. `rule` is for the integral of f.
pub fn load(space: &Space, problem: &Problem, rule: &Rule) -> Result<Vec<f64>, Refusal> {
    let mut load = assemble_load(space, &problem.f, rule)?;
    add_boundary_load(&mut load, space, problem, points_per_edge(space))?;
    Ok(load)
}

/// The load on the unknowns, less the columns of the fixed values in `u`.
pub fn right_hand_side(numbering: &Numbering, border: &[(u32, u32, f64)], load: &[f64], u: &[f64]) -> Vec<f64> {
    let mut rhs = numbering.restrict(load);
    for &(row, column, value) in border {
        let unknown = numbering.unknown_of[row as usize];
        if unknown != FIXED {
            rhs[unknown as usize] -= value * u[column as usize];
        }
    }
    rhs
}

/// The sums of the matrix's rows, if round-off in its diagonal may hide what holds u in place: where A has a huge contrast,
/// or where there are no Dirichlet data and α and c are tiny. With Σ φⱼ = 1, the sum of a whole row is ∫ c φᵢ + ∮ α φᵢ.
fn row_sums_if_lost(
    space: &Space,
    problem: &Problem,
    numbering: &Numbering,
    matrix: &GlobalMatrix,
) -> Result<Option<Vec<f64>>, Refusal> {
    const HUGE_RATIO: f64 = 1e8;
    let (operator, is_unfixed) = (&problem.operator, matrix.border.is_empty());
    if !is_unfixed && operator.diffusion().iter().all(|entry| entry.as_constant().is_some()) {
        return Ok(None);
    }
    let diagonal: Vec<f64> = matrix.unknowns.diagonal().iter().map(|entry| entry.abs()).collect();
    let [least, greatest] = range(&diagonal);
    let (has_contrast, total) = (greatest > HUGE_RATIO * least, diagonal.iter().sum::<f64>());
    if !has_contrast && HUGE_RATIO * matrix.border.iter().map(|entry| entry.2.abs()).sum::<f64>() >= total {
        return Ok(None);
    }
    let mut sums = assemble_load(space, &operator.c, &matrix_rule(space, operator))?;
    for_each_natural_point(space, problem, points_per_edge(space), |point| {
        let alpha = point.alpha()? * point.ds;
        point.dofs.iter().zip(&point.phi).for_each(|(&dof, phi)| sums[dof as usize] += alpha * phi.value);
        Ok(())
    })?;
    let sums = right_hand_side(numbering, &matrix.border, &sums, &vec![1.0; space.size]);
    let is_weak = HUGE_RATIO * sums.iter().sum::<f64>().abs() < total;
    Ok((has_contrast || is_weak).then_some(sums))
}

/// A system that is assembled but not yet factorised.
pub struct Assembled {
    pub floating: Rc<Floating>,
    pub numbering: Numbering,
    pub matrix: GlobalMatrix,
    symmetric: bool,
    row_sums: Option<Vec<f64>>,
}

pub struct System {
    pub floating: Rc<Floating>,
    numbering: Numbering,
    border: Vec<(u32, u32, f64)>,
    /// Absent when there is nothing to solve for.
    pub solver: Option<Solver>,
}

impl Assembled {
    pub fn new(space: &Space, problem: &Problem) -> Result<Self, Refusal> {
        let floating = Rc::new(Floating::find(space, problem)?);
        let fixed = fixed_dofs(space, problem).into_iter().chain(floating.pins.iter().copied());
        let numbering = Numbering::new(space.size, fixed);
        let matrix = stiffness(space, problem, &numbering)?;
        let symmetric = problem.operator.is_symmetric();
        let row_sums = if symmetric { row_sums_if_lost(space, problem, &numbering, &matrix)? } else { None };
        Ok(Self { floating, numbering, matrix, symmetric, row_sums })
    }

    /// `coarser` lists the meshes that the space's own was refined from, for multigrid; `None` asks for a direct solve.
    pub fn factorise(self, space: &Space, coercive: bool, coarser: Option<&[Rc<Mesh>]>) -> Result<System, Failure> {
        let Self { floating, numbering, matrix: GlobalMatrix { unknowns: matrix, border }, symmetric, row_sums } = self;
        let mut solver = None;
        if numbering.unknowns > 0 {
            // The solver cannot tell a small matrix from one whose entries have all cancelled. The border can.
            let largest = |most: f64, entry: f64| most.max(entry.abs());
            let cancelled = || {
                let terms = border.iter().map(|entry| entry.2).fold(0.0, largest);
                matrix.values.iter().copied().fold(0.0, largest) <= 1e-13 * terms
            };
            if !coercive && cancelled() {
                return Err(Failure::Singular);
            }
            let coarser = coarser.filter(|_| symmetric && coercive);
            let prolongations = coarser.map(|meshes| prolongations(space, meshes, &numbering)).unwrap_or_default();
            let row_sums = row_sums.filter(|_| coercive);
            let hints = Hints { symmetric, likely_definite: coarser.is_some(), prolongations, row_sums };
            solver = Some(Solver::new(matrix, hints)?);
        }
        Ok(System { floating, numbering, border, solver })
    }
}

impl System {
    /// The solution at every node, given the load and the lifting of the Dirichlet data. On a floating piece
    /// a constant is taken off f to make the data balance exactly, and the solution has mean 0.
    pub fn solve(&mut self, mut load: Vec<f64>, lifting: Vec<f64>) -> Result<Vec<f64>, Failure> {
        self.balance(&mut load)?;
        let mut u = self.solve_for_unknowns(&load, lifting)?;
        self.floating.remove_means(&mut u);
        Ok(u)
    }

    /// Takes off f, on each floating piece, the constant that makes the data balance.
    pub fn balance(&mut self, load: &mut [f64]) -> Result<(), Failure> {
        let floating = self.floating.clone();
        if !floating.is_empty() {
            let (excess, of_one) = (self.imbalance(load)?, self.imbalance(&floating.masses)?);
            for (dof, (entry, mass)) in load.iter_mut().zip(&floating.masses).enumerate() {
                *entry -= floating.piece(dof as u32).map_or(0.0, |piece| mass * excess[piece] / of_one[piece]);
            }
        }
        Ok(())
    }

    /// ℓ(w) on each floating piece, where w solves the homogeneous adjoint problem. A solution needs it to be 0.
    pub fn imbalance(&mut self, load: &[f64]) -> Result<Vec<f64>, Failure> {
        if self.floating.speed == 0.0 {
            // Without convection w = 1, and this is ∫ f + ∮ g.
            return Ok(self.floating.sums(load.iter().copied()));
        }
        // Otherwise it is what is left over in the pin's own equation when all the others hold.
        let u = self.solve_for_unknowns(load, vec![0.0; load.len()])?;
        let mut left_over: Vec<f64> = self.floating.pins.iter().map(|&pin| load[pin as usize]).collect();
        for &(row, column, value) in &self.border {
            if let Some(piece) = self.floating.piece(row).filter(|&piece| self.floating.pins[piece] == row) {
                left_over[piece] -= value * u[column as usize];
            }
        }
        Ok(left_over)
    }

    /// Solves for the values of `u` that are not fixed.
    fn solve_for_unknowns(&mut self, load: &[f64], mut u: Vec<f64>) -> Result<Vec<f64>, Failure> {
        let Some(solver) = &mut self.solver else { return Ok(u) };
        let rhs = right_hand_side(&self.numbering, &self.border, load, &u);
        self.numbering.extend(&solver.solve(&rhs)?, &mut u);
        Ok(u)
    }
}
