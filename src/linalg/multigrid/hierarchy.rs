//! Nested spaces from the unknowns down to a few hundred, and the cycles that run through them.

use std::borrow::Cow;

use super::aggregate::coarsen;
use super::level::Level;
use crate::linalg::direct::Direct;
use crate::linalg::vector::{add_scaled, scale};
use crate::linalg::{Csr, Prolongation, coarse_matrix};

/// A level this small is factorised.
const COARSEST: usize = 400;
/// Round-off in the fine matrix adds up in the coarsest one, in proportion to the ratio of their sizes.
/// With less than this margin for each fine unknown, the matrix may be singular.
const MARGIN: f64 = 1e-13;

/// The levels of a multigrid cycle.
pub struct Hierarchy {
    /// Finest first.
    stages: Vec<Stage>,
    coarsest: Coarsest,
}

/// A level with the vectors that a cycle needs there.
struct Stage {
    level: Level,
    /// Whether the next level is visited twice, as in a W-cycle. It is wherever that costs little.
    twice: bool,
    work: Vec<f64>,
    coarse_rhs: Vec<f64>,
    coarse_solution: Vec<f64>,
}

struct Coarsest {
    direct: Direct,
    factor: f64,
}

impl Hierarchy {
    /// The levels of `factor` × `matrix`: the given ones, then algebraic ones.
    /// `None` if that is not clearly positive definite, or cannot be coarsened.
    pub fn new(matrix: &Csr, factor: f64, mut given: Vec<Prolongation>) -> Option<Hierarchy> {
        let mut stages = Vec::new();
        let mut visits = 1;
        let mut current = Cow::Borrowed(matrix);
        while current.size() > COARSEST {
            let size = current.size();
            let geometric = given.pop().filter(|p| p.fine_size() == size && p.coarse_size > 0);
            let prolongation = geometric.unwrap_or_else(|| {
                given.clear();
                coarsen(&current)
            });
            if prolongation.coarse_size > size - size / 10 {
                break;
            }
            let level = Level::new(&current, factor, &prolongation)?;
            let coarse = vec![0.0; level.coarse_size];
            let twice = level.coarse_size > COARSEST && 5 * visits * level.coarse_size <= matrix.size();
            visits *= if twice { 2 } else { 1 };
            stages.push(Stage {
                level,
                twice,
                work: vec![0.0; size],
                coarse_rhs: coarse.clone(),
                coarse_solution: coarse,
            });
            let coarse =
                coarse_matrix::galerkin(&prolongation, &current).unwrap_or_else(|| prolongation.galerkin(&current));
            current = Cow::Owned(coarse);
        }
        if stages.is_empty() || current.diagonal().iter().any(|d| d * factor <= 0.0) {
            return None;
        }
        let direct = Direct::definite(&current).ok()??;
        let ratio = matrix.size() as f64 / current.size().max(1) as f64;
        (direct.distance_to_singular > MARGIN * ratio)
            .then_some(Hierarchy { stages, coarsest: Coarsest { direct, factor } })
    }

    pub fn finest(&self) -> &Level {
        &self.stages[0].level
    }

    /// x ≈ A⁻¹b by one cycle: a symmetric positive definite preconditioner.
    pub fn precondition(&mut self, b: &[f64], x: &mut [f64]) {
        cycle(&mut self.stages, &self.coarsest, b, x);
    }

    /// A first guess at A⁻¹b, about as good as the solution on the next coarser level.
    pub fn first_guess(&mut self, b: &[f64]) -> Vec<f64> {
        from_coarser(&mut self.stages, &self.coarsest, b)
    }
}

/// Smooth, correct from the coarser levels, smooth again.
fn cycle(stages: &mut [Stage], coarsest: &Coarsest, b: &[f64], x: &mut [f64]) {
    let Some((Stage { level, twice, work, coarse_rhs, coarse_solution }, coarser)) = stages.split_first_mut() else {
        x.copy_from_slice(b);
        scale(x, 1.0 / coarsest.factor);
        return coarsest.direct.solve(x);
    };
    level.presmooth(b, x, work);
    level.restrict(work, coarse_rhs);
    cycle(coarser, coarsest, coarse_rhs, coarse_solution);
    if *twice {
        let first = coarse_solution.clone();
        improve(coarser, coarsest, coarse_rhs, &first, coarse_solution);
    }
    level.prolong(coarse_solution, x);
    level.postsmooth(b, x, work);
}

/// Full multigrid: each coarser level starts from the solution of the one below, and improves it by a cycle.
fn from_coarser(stages: &mut [Stage], coarsest: &Coarsest, b: &[f64]) -> Vec<f64> {
    let mut x = vec![0.0; b.len()];
    let Some((Stage { level, coarse_rhs, coarse_solution, .. }, coarser)) = stages.split_first_mut() else {
        return x;
    };
    level.restrict(b, coarse_rhs);
    let guess = from_coarser(coarser, coarsest, coarse_rhs);
    improve(coarser, coarsest, coarse_rhs, &guess, coarse_solution);
    level.prolong(coarse_solution, &mut x);
    x
}

/// x = guess + a cycle applied to its residual, which is left in b. The coarsest level needs no guess.
fn improve(stages: &mut [Stage], coarsest: &Coarsest, b: &mut [f64], guess: &[f64], x: &mut [f64]) {
    let Some(stage) = stages.first_mut() else { return cycle(stages, coarsest, b, x) };
    stage.level.mul(guess, &mut stage.work);
    add_scaled(b, -1.0, &stage.work);
    cycle(stages, coarsest, b, x);
    add_scaled(x, 1.0, guess);
}
