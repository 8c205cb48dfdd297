//! The element loop: what one cell adds to a matrix, a vector or a number.
//!
//! An integrand is a sum of terms, c · Du · Dv: a coefficient, a derivative of the trial function and a derivative of
//! the test function. The code is that for one cell, but each [`Pack`] holds a number for every cell of a block.

use super::pack::Pack;
use super::values::{Argument, CellValues};
use crate::form::Term;

/// The terms that share one Dv, and whose Du are of one field: (Σ c · Du) · Dv, as in (A∇u)₁ ∂₁v.
pub struct BilinearTerm {
    /// The number of each coefficient c, with its Du.
    trials: Vec<(usize, Argument)>,
    v: Argument,
}

/// c · Dv
pub struct LinearTerm {
    c: usize,
    v: Argument,
}

/// Kᵢⱼ = Σ ∫ (Σ c · Dφⱼ) · Dφᵢ dx, by rows. `c_u` has room for the inner sum, for each j.
pub fn element_matrix(terms: &[BilinearTerm], values: &CellValues, k: &mut [Pack], c_u: &mut [Pack]) {
    let n = c_u.len();
    for term in terms {
        let (v, rows, columns) = (values.basis(term.v), term.v.dofs(), term.trials[0].1.dofs());
        let is_constant = v.is_constant && term.trials.iter().all(|&(_, u)| values.basis(u).is_constant);
        for q in points(values, is_constant) {
            sum_trials(term, values, q, is_constant, &mut c_u[columns.clone()]);
            for (i, v) in rows.clone().zip(v.at(q)) {
                for (k_ij, c_u) in k[n * i..][columns.clone()].iter_mut().zip(&c_u[columns.clone()]) {
                    *k_ij += *c_u * Pack(*v);
                }
            }
        }
    }
}

/// Fᵢ = Σ ∫ c · Dφᵢ dx
pub fn element_vector(terms: &[LinearTerm], values: &CellValues, f: &mut [Pack]) {
    for term in terms {
        let v = values.basis(term.v);
        for q in points(values, v.is_constant) {
            let c_dx = weight(values, term.c, q, v.is_constant);
            for (f_i, v) in f[term.v.dofs()].iter_mut().zip(v.at(q)) {
                *f_i += c_dx * Pack(*v);
            }
        }
    }
}

/// ∫ c dx
#[inline(always)]
pub fn element_integral(values: &CellValues, c: usize) -> Pack {
    let mut sum = Pack::ZERO;
    for (q, dx) in values.dx.iter().enumerate() {
        sum += values.coefficient(c, q) * *dx;
    }
    sum
}

/// Σ c · Dφⱼ dx at point `q`, for each j. (`copied` changes no value: it only keeps the pack in registers.)
#[inline(always)]
fn sum_trials(term: &BilinearTerm, values: &CellValues, q: usize, is_constant: bool, c_u: &mut [Pack]) {
    for (index, &(c, u)) in term.trials.iter().enumerate() {
        let c_dx = weight(values, c, q, is_constant);
        for (c_u, u) in c_u.iter_mut().zip(values.basis(u).at(q)) {
            *c_u = if index == 0 { c_dx * Pack(*u) } else { *c_u + c_dx * Pack(*u) }.copied();
        }
    }
}

/// The quadrature points. If a term's Du and Dv are constant on the cell, as the gradients of linear functions are, one
/// point stands for them all.
#[inline(always)]
fn points(values: &CellValues, is_constant: bool) -> std::ops::Range<usize> {
    0..if is_constant { 1 } else { values.dx.len() }
}

/// c dx at one of those points.
#[inline(always)]
fn weight(values: &CellValues, c: usize, q: usize, is_constant: bool) -> Pack {
    if is_constant { element_integral(values, c).copied() } else { values.coefficient(c, q) * values.dx[q] }
}

impl BilinearTerm {
    /// `values` has the coefficients of `terms`, in the same order.
    pub fn gather(terms: &[Term], values: &CellValues) -> Vec<Self> {
        let mut gathered: Vec<Self> = Vec::new();
        for (c, term) in terms.iter().enumerate() {
            let (Some(u), Some(v)) = (term.trial, term.test) else { continue };
            let (u, v) = (values.argument(u), values.argument(v));
            match gathered.iter_mut().find(|other| other.v == v && other.trials[0].1.dofs() == u.dofs()) {
                Some(other) => other.trials.push((c, u)),
                None => gathered.push(Self { trials: vec![(c, u)], v }),
            }
        }
        gathered
    }
}

impl LinearTerm {
    /// `values` has the coefficients of `terms`, in the same order.
    pub fn gather(terms: &[Term], values: &CellValues) -> Vec<Self> {
        terms.iter().enumerate().filter_map(|(c, term)| Some(Self { c, v: values.argument(term.test?) })).collect()
    }
}
