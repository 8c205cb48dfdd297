//! Direct solution: equilibrate, factorise, and judge from the conditioning whether the matrix is singular.
//!
//! Round-off almost never leaves an exactly zero pivot, so a factorisation that succeeds proves nothing.

use super::cholesky::Cholesky;
use super::lu::Lu;
use super::scaling::{Part, Scaling, common_sign};
use super::vector::{add_scaled, dot, max_norm, noise, norm, scale};
use super::{Csr, Failure};

/// An equilibrated matrix this near to a singular one is singular, to the precision of its entries.
const SINGULAR: f64 = 2e-15;
/// The same for an indefinite matrix. Its kernel depends on the mesh's coordinates, and their differences have
/// lost digits, whereas constants stay in the kernel of a Neumann problem wherever the vertices are.
const SINGULAR_INDEFINITE: f64 = 1e-13;

/// A factorised matrix that is not singular.
pub struct Direct {
    scaling: Scaling,
    factors: Factors,
    /// An estimate from above of the equilibrated matrix's least singular value.
    pub distance_to_singular: f64,
}

enum Factors {
    Empty,
    Cholesky(Box<Cholesky>),
    Lu(Box<Lu>),
}

impl Direct {
    pub fn new(matrix: &Csr, symmetric: bool) -> Result<Direct, Failure> {
        if !max_norm(&matrix.values).is_finite() {
            return Err(Failure::Overflow);
        }
        let definite = if symmetric || matrix.size() == 0 { Direct::definite(matrix)? } else { None };
        let indefinite = definite.is_none() && (symmetric || common_sign(&matrix.diagonal()).is_none());
        let direct = definite.map_or_else(|| Direct::pivoting(matrix), Ok)?;
        let least = if indefinite { SINGULAR_INDEFINITE } else { SINGULAR };
        // A NaN, left by a zero pivot, fails the comparison too.
        if direct.distance_to_singular > least { Ok(direct) } else { Err(Failure::Singular) }
    }

    /// The Cholesky factorisation of A or −A, if either has one, however ill-conditioned.
    pub fn definite(matrix: &Csr) -> Result<Option<Direct>, Failure> {
        let diagonal = matrix.diagonal();
        let Some(sign) = common_sign(&diagonal) else { return Ok(None) };
        let scaling = Scaling::of_diagonal(&diagonal, sign);
        if diagonal.is_empty() {
            return Ok(Some(Direct { scaling, factors: Factors::Empty, distance_to_singular: 1.0 }));
        }
        let Some(cholesky) = Cholesky::new(&scaling.apply(matrix, Part::Lower))? else { return Ok(None) };
        // One step of inverse iteration finds a near-null vector if there is one. Then take its Rayleigh quotient.
        let probe = probe(matrix.size());
        let mut x = probe.clone();
        cholesky.solve(&mut x);
        let distance_to_singular = dot(&x, &probe) / dot(&x, &x);
        Ok(Some(Direct { scaling, factors: Factors::Cholesky(Box::new(cholesky)), distance_to_singular }))
    }

    fn pivoting(matrix: &Csr) -> Result<Direct, Failure> {
        let scaling = Scaling::equilibrating(matrix);
        let lu = Lu::new(&scaling.apply(matrix, Part::Whole))?;
        // One step of inverse iteration on AᵀA.
        let mut x = probe(matrix.size());
        lu.solve_transposed(&mut x);
        let length = norm(&x);
        scale(&mut x, 1.0 / length);
        lu.solve(&mut x);
        let distance_to_singular = if length.is_finite() { 1.0 / norm(&x) } else { 0.0 };
        Ok(Direct { scaling, factors: Factors::Lu(Box::new(lu)), distance_to_singular })
    }

    pub fn is_definite(&self) -> bool {
        !matches!(self.factors, Factors::Lu(_))
    }

    /// Replaces x by A⁻¹x.
    pub fn solve(&self, x: &mut [f64]) {
        multiply(x, &self.scaling.rows);
        match &self.factors {
            Factors::Empty => {}
            Factors::Cholesky(cholesky) => cholesky.solve(x),
            Factors::Lu(lu) => lu.solve(x),
        }
        multiply(x, &self.scaling.columns);
    }

    /// Replaces x by A⁻ᵀx.
    pub fn solve_transposed(&self, x: &mut [f64]) {
        let Factors::Lu(lu) = &self.factors else { return self.solve(x) };
        multiply(x, &self.scaling.columns);
        lu.solve_transposed(x);
        multiply(x, &self.scaling.rows);
    }

    /// A⁻¹b, with iterative refinement if entries may have grown during elimination. In Cholesky's method they cannot.
    pub fn solve_refined(&self, matrix: &Csr, rhs: &[f64]) -> Vec<f64> {
        const REFINEMENTS: usize = 3;
        let mut x = rhs.to_vec();
        self.solve(&mut x);
        if self.is_definite() {
            return x;
        }
        for _ in 0..REFINEMENTS {
            let (mut correction, backward_error) = residual(matrix, &x, rhs);
            if backward_error < 1e-14 {
                break;
            }
            self.solve(&mut correction);
            add_scaled(&mut x, 1.0, &correction);
        }
        x
    }
}

/// b − Ax, and the least relative change to the entries of A and b that would make x exact.
fn residual(matrix: &Csr, x: &[f64], rhs: &[f64]) -> (Vec<f64>, f64) {
    let mut residual = rhs.to_vec();
    let mut backward_error = 0.0;
    for (i, r) in residual.iter_mut().enumerate() {
        let mut magnitude = r.abs();
        for (j, value) in matrix.row(i) {
            *r -= value * x[j];
            magnitude += (value * x[j]).abs();
        }
        backward_error = f64::max(backward_error, r.abs() / magnitude);
    }
    (residual, backward_error)
}

/// A vector with a part along every eigenvector, and a large one along the smoothest.
fn probe(size: usize) -> Vec<f64> {
    noise(0).take(size).map(|x| x - 0.25).collect()
}

fn multiply(x: &mut [f64], factors: &[f64]) {
    x.iter_mut().zip(factors).for_each(|(x, factor)| *x *= factor);
}
