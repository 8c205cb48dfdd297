//! Brezzi's two conditions on a pair of spaces, by dense algebra.
//!
//! The norms are those of H¹ for the flux and of L² for u, with the interval scaled to length 1.

use nalgebra::DMatrix;

use super::mixed::Spaces;
use super::{Lagrange, Problem, System};
use crate::fem::quadrature::gauss_legendre;

pub const MOST_CELLS: usize = 128;

pub struct Constants {
    /// β_h = inf over v of sup over t of (t′, v) / (‖t‖ ‖v‖)
    pub inf_sup: f64,
    /// α_h = inf of a(t, t) / ‖t‖² over the kernel of B; `None` if that kernel holds only zero.
    pub kernel_coercivity: Option<f64>,
}

pub fn constants(problem: &Problem, spaces: &Spaces, system: &System) -> Option<Constants> {
    let is_free = |&(_, row): &(usize, usize)| !system.fixed.contains(&row);
    let (nodes, t_rows): (Vec<usize>, Vec<usize>) = spaces.flux_rows().enumerate().filter(is_free).unzip();
    let v_rows: Vec<usize> = spaces.scalar_rows().collect();
    if nodes.is_empty() {
        return Some(Constants { inf_sup: 0.0, kernel_coercivity: None });
    }
    let block = |columns: &[usize]| {
        DMatrix::from_fn(nodes.len(), columns.len(), |i, j| system.matrix.get(t_rows[i], columns[j]))
    };

    // In orthonormal bases of the two spaces, both constants are plain eigenvalues.
    let to_flux = orthonormaliser(gram(spaces, &spaces.flux, 1).select_rows(&nodes).select_columns(&nodes))?;
    let to_scalar = orthonormaliser(gram(spaces, &spaces.scalar, 0))?;
    let a = &to_flux * block(&t_rows) * to_flux.transpose() / problem.length();
    let b_transposed = &to_flux * block(&v_rows) * to_scalar.transpose();

    let eigen = (&b_transposed * b_transposed.transpose()).try_symmetric_eigen(f64::EPSILON, 100_000)?;
    let (null, seen): (Vec<usize>, Vec<usize>) = (0..nodes.len()).partition(|&i| eigen.eigenvalues[i] < 1e-10);
    let least_seen = seen.iter().map(|&i| eigen.eigenvalues[i]).fold(f64::INFINITY, f64::min);
    let inf_sup = if seen.len() < v_rows.len() { 0.0 } else { least_seen.sqrt() };
    if null.is_empty() {
        return Some(Constants { inf_sup, kernel_coercivity: None });
    }
    let kernel = eigen.eigenvectors.select_columns(&null);
    let values = (kernel.transpose() * a * kernel).try_symmetric_eigen(f64::EPSILON, 100_000)?.eigenvalues;
    // A negative k makes the form coercive with the other sign.
    Some(Constants { inf_sup, kernel_coercivity: Some(if values.max() < 0.0 { -values.max() } else { values.min() }) })
}

/// The inner products of a basis, with derivatives up to this order.
fn gram(spaces: &Spaces, basis: &Lagrange, order: usize) -> DMatrix<f64> {
    let size = basis.node_count(spaces.grid.cells());
    let rule = gauss_legendre(basis.degree() + 1);
    let mut gram = DMatrix::zeros(size, size);
    for (cell, width) in spaces.grid.widths().enumerate() {
        let h = width / spaces.grid.length();
        for &(t, weight) in &rule {
            for (i, (v, dv)) in basis.at(t, h).enumerate() {
                for (j, (u, du)) in basis.at(t, h).enumerate() {
                    gram[(basis.node(cell, i), basis.node(cell, j))] += (u * v + order as f64 * du * dv) * weight * h;
                }
            }
        }
    }
    gram
}

/// L⁻¹, where G = LLᵀ.
fn orthonormaliser(gram: DMatrix<f64>) -> Option<DMatrix<f64>> {
    let identity = DMatrix::identity(gram.nrows(), gram.nrows());
    gram.cholesky()?.l().solve_lower_triangular(&identity)
}
