//! One level of the hierarchy, and the loops in which a large solve spends its time.
//!
//! Each is a flat loop over entries. Rows hold only a few, so a loop over each row would end at a place that
//! the processor cannot predict on an unstructured mesh, and that costs more than the arithmetic.

use crate::linalg::{Csr, Prolongation};

/// A symmetric matrix L + D + Lᵀ, and the prolongation P into its space.
pub struct Level {
    /// L, row after row.
    lower: Vec<Entry>,
    pub diagonal: Vec<f64>,
    inverse_diagonal: Vec<f64>,
    prolongation: Vec<Entry>,
    pub coarse_size: usize,
}

/// Row, column and value.
type Entry = (u32, u32, f64);

#[inline(always)]
fn entries(list: &[Entry]) -> impl DoubleEndedIterator<Item = (usize, usize, f64)> {
    list.iter().map(|&(i, j, value)| (i as usize, j as usize, value))
}

impl Level {
    /// The level of `factor` × `matrix`, or `None` if its diagonal is not positive.
    pub fn new(matrix: &Csr, factor: f64, prolongation: &Prolongation) -> Option<Level> {
        let size = matrix.size();
        let mut lower = Vec::with_capacity(matrix.values.len().saturating_sub(size) / 2);
        let mut transfer = Vec::with_capacity(prolongation.weights.len());
        let mut diagonal = vec![0.0; size];
        for (i, d) in diagonal.iter_mut().enumerate() {
            for (j, value) in matrix.row(i).take_while(|&(j, _)| j <= i) {
                if j == i {
                    *d = factor * value;
                } else if value != 0.0 {
                    lower.push((i as u32, j as u32, factor * value));
                }
            }
            for (j, weight) in prolongation.row(i) {
                transfer.push((i as u32, j as u32, weight));
            }
        }
        diagonal.iter().all(|&d| d > 0.0).then(|| Level {
            lower,
            inverse_diagonal: diagonal.iter().map(|d| 1.0 / d).collect(),
            diagonal,
            prolongation: transfer,
            coarse_size: prolongation.coarse_size,
        })
    }

    /// y = A x.
    pub fn mul(&self, x: &[f64], y: &mut [f64]) {
        let y = &mut y[..x.len()];
        y.iter_mut().zip(x).zip(&self.diagonal).for_each(|((y, x), d)| *y = d * x);
        for (i, j, a) in entries(&self.lower) {
            y[i] += a * x[j];
            y[j] += a * x[i];
        }
    }

    /// A forward Gauss–Seidel sweep from zero, (L + D) x = b, and its residual b − A x = −Lᵀx.
    pub fn presmooth(&self, b: &[f64], x: &mut [f64], residual: &mut [f64]) {
        let (inverse, residual) = (&self.inverse_diagonal[..x.len()], &mut residual[..x.len()]);
        x.iter_mut().zip(b).zip(inverse).for_each(|((x, b), inverse)| *x = b * inverse);
        entries(&self.lower).for_each(|(i, j, a)| x[i] -= a * inverse[i] * x[j]);
        residual.fill(0.0);
        entries(&self.lower).rev().for_each(|(i, j, a)| residual[j] -= a * x[i]);
    }

    /// A backward sweep, (D + Lᵀ) x_new = b − L x. It is the adjoint of the forward one, so the cycle is symmetric.
    pub fn postsmooth(&self, b: &[f64], x: &mut [f64], work: &mut [f64]) {
        let (inverse, work) = (&self.inverse_diagonal[..x.len()], &mut work[..x.len()]);
        work.copy_from_slice(b);
        entries(&self.lower).for_each(|(i, j, a)| work[i] -= a * x[j]);
        x.iter_mut().zip(work).zip(inverse).for_each(|((x, work), inverse)| *x = *work * inverse);
        entries(&self.lower).rev().for_each(|(i, j, a)| x[j] -= a * inverse[j] * x[i]);
    }

    /// coarse = Pᵀ fine.
    pub fn restrict(&self, fine: &[f64], coarse: &mut [f64]) {
        coarse.fill(0.0);
        entries(&self.prolongation).for_each(|(i, j, weight)| coarse[j] += weight * fine[i]);
    }

    /// fine += P coarse.
    pub fn prolong(&self, coarse: &[f64], fine: &mut [f64]) {
        entries(&self.prolongation).for_each(|(i, j, weight)| fine[i] += weight * coarse[j]);
    }
}
