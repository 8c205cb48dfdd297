//! Eigenvalues of large sparse matrices: the extreme ones, those near a shift, and how many lie below one.

mod inertia;
mod lanczos;
mod pencil;
mod tridiagonal;

#[cfg(test)]
mod tests;

use super::direct::Direct;
use super::vector::{max_norm, normaliser, scale};
use super::{Csr, Failure, Prolongation};
use inertia::count_negative;
use lanczos::{Lanczos, Wanted};
use pencil::Pencil;

#[derive(Clone, Debug)]
pub struct Eigenpair {
    pub value: f64,
    /// Of unit length, in the mass matrix's norm if there is one.
    pub vector: Vec<f64>,
}

/// The least and greatest eigenvalue of a matrix, how many are negative, and its condition number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extremes {
    pub min: f64,
    pub max: f64,
    pub negative: usize,
    /// `None` if the matrix is singular.
    pub condition: Option<f64>,
}

/// The ends of the spectrum and the condition number σ_max / σ_min. If the matrix is not symmetric, `min`, `max`
/// and `negative` are those of its symmetric part. An empty matrix has zeros and no condition number.
pub fn extremes(matrix: &Csr, symmetric: bool) -> Result<Extremes, Failure> {
    if matrix.size() == 0 {
        return Ok(Extremes { min: 0.0, max: 0.0, negative: 0, condition: None });
    }
    let (matrix, factor) = normalised(matrix)?;
    let scaled = if symmetric { symmetric_extremes(&matrix)? } else { general_extremes(&matrix)? };
    Ok(Extremes { min: scaled.min / factor, max: scaled.max / factor, ..scaled })
}

/// The `count` eigenpairs of A x = λ M x nearest to `shift`, nearest first, or all if there are fewer.
/// A is symmetric and may be singular. M is positive definite, and the identity if it is not given.
pub fn nearest(matrix: &Csr, mass: Option<&Csr>, shift: f64, count: usize) -> Result<Vec<Eigenpair>, Failure> {
    if matrix.size() == 0 { Ok(Vec::new()) } else { Pencil::new(matrix, mass)?.nearest(shift, count) }
}

/// The greatest λ of A x = λ M x, with its sign; zero for an empty matrix.
pub fn largest(matrix: &Csr, mass: Option<&Csr>) -> Result<f64, Failure> {
    if matrix.size() == 0 { Ok(0.0) } else { Pencil::new(matrix, mass)?.largest() }
}

/// The least and the greatest eigenvalue of a mass matrix. Both lie in tight clusters, which inverse iteration would not
/// separate.
pub fn clustered_ends(mut matrix: Csr) -> Result<[f64; 2], Failure> {
    let greatest = largest(&matrix, None)?;
    super::vector::scale(&mut matrix.values, -1.0);
    Ok([-largest(&matrix, None)?, greatest])
}

/// How many eigenvalues of a symmetric matrix are below `shift`. One equal to it up to round-off is not.
pub fn count_below(matrix: &Csr, shift: f64) -> Result<usize, Failure> {
    count_negative(&normalised(&combination(1.0, matrix, -shift, &identity(matrix.size())))?.0)
}

fn symmetric_extremes(matrix: &Csr) -> Result<Extremes, Failure> {
    let size = matrix.size();
    let smallest = || Ok(-Pencil::new(matrix, None)?.negated().largest()?);
    let inverse = factorise(matrix, true)?
        .map(|factors| (dominant_eigenvalue(size, &|x| factors.solve(x)), factors.is_definite()));
    let (mut min, mut max, negative) = match inverse {
        Some((value, true)) if value > 0.0 => (1.0 / value, largest(matrix, None)?, 0),
        Some((value, true)) => (smallest()?, 1.0 / value, size),
        _ => (smallest()?, largest(matrix, None)?, count_negative(matrix)?),
    };
    if inverse.is_none() {
        // The zero eigenvalue of a semidefinite matrix is shown as zero, not as its round-off.
        min = if negative == 0 { 0.0 } else { min };
        max = if max < -1e-13 * min { 0.0 } else { max };
    }
    let condition = inverse.map(|(value, _)| value.abs() * min.abs().max(max.abs()));
    Ok(Extremes { min, max, negative, condition })
}

/// The singular values are the square roots of the eigenvalues of AᵀA.
fn general_extremes(matrix: &Csr) -> Result<Extremes, Failure> {
    let size = matrix.size();
    let Csr { starts, columns, values } = matrix.clone();
    let map = Prolongation { coarse_size: size, starts, columns, weights: values };
    let Prolongation { starts, columns, weights, .. } = map.transposed();
    let symmetric_part = combination(0.5, matrix, 0.5, &Csr { starts, columns, values: weights });
    let inverse_norm_squared = factorise(matrix, false)?.map(|factors| {
        dominant_eigenvalue(size, &|x| {
            factors.solve_transposed(x);
            factors.solve(x);
        })
    });
    let condition = match inverse_norm_squared {
        Some(value) => Some((value * largest(&map.galerkin(&identity(size)), None)?).sqrt()),
        None => None,
    };
    Ok(Extremes { condition, ..extremes(&symmetric_part, true)? })
}

/// `None` if the matrix is singular.
fn factorise(matrix: &Csr, symmetric: bool) -> Result<Option<Direct>, Failure> {
    match Direct::new(matrix, symmetric) {
        Err(Failure::Singular) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The eigenvalue of greatest modulus of a symmetric operator.
fn dominant_eigenvalue(size: usize, operator: &dyn Fn(&mut [f64])) -> f64 {
    Lanczos { operator, mass: &identity(size), known: &[], wanted: Wanted::GreatestModulus }.converge().value
}

/// The matrix scaled so that its largest entry is near 1 and squares cannot overflow, and the factor used.
fn normalised(matrix: &Csr) -> Result<(Csr, f64), Failure> {
    let largest = Some(max_norm(&matrix.values)).filter(|largest| largest.is_finite()).ok_or(Failure::Overflow)?;
    let factor = if largest > 0.0 { normaliser(largest) } else { 1.0 };
    let mut matrix = matrix.clone();
    scale(&mut matrix.values, factor);
    Ok((matrix, factor))
}

fn identity(size: usize) -> Csr {
    Csr { starts: (0..=size as u32).collect(), columns: (0..size as u32).collect(), values: vec![1.0; size] }
}

/// αA + βB, whatever their patterns.
fn combination(alpha: f64, a: &Csr, beta: f64, b: &Csr) -> Csr {
    let mut sum = Csr::with_capacity(a.size(), a.values.len().max(b.values.len()));
    for i in 0..a.size() {
        let mut others = b.row(i).peekable();
        for (j, value) in a.row(i) {
            while let Some((k, other)) = others.next_if(|&(k, _)| k < j) {
                sum.push(k, beta * other);
            }
            sum.push(j, alpha * value + others.next_if(|&(k, _)| k == j).map_or(0.0, |(_, other)| beta * other));
        }
        others.for_each(|(k, other)| sum.push(k, beta * other));
        sum.end_row();
    }
    sum
}
