//! Transfer between a coarse space and a fine one.

use super::Csr;
use super::csr::{accumulate, sparse_row};
use super::row_sum::RowSum;

/// The matrix P that writes a coarse function in the fine basis, stored by rows: one for each fine unknown.
#[derive(Clone, Debug)]
pub struct Prolongation {
    pub coarse_size: usize,
    pub starts: Vec<u32>,
    pub columns: Vec<u32>,
    pub weights: Vec<f64>,
}

impl Prolongation {
    pub(super) fn fine_size(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        sparse_row(&self.starts, &self.columns, &self.weights, row)
    }

    pub(super) fn transposed(&self) -> Prolongation {
        let mut starts = vec![0; self.coarse_size + 1];
        self.columns.iter().for_each(|&column| starts[column as usize + 1] += 1);
        accumulate(&mut starts);
        let mut next = starts.clone();
        let (mut columns, mut weights) = (vec![0; self.columns.len()], vec![0.0; self.columns.len()]);
        for i in 0..self.fine_size() {
            for (j, weight) in self.row(i) {
                let place = next[j] as usize;
                (columns[place], weights[place]) = (i as u32, weight);
                next[j] += 1;
            }
        }
        Prolongation { coarse_size: self.fine_size(), starts, columns, weights }
    }

    /// Pᵀ A P: the matrix of the same bilinear form on the coarse space.
    pub(super) fn galerkin(&self, matrix: &Csr) -> Csr {
        let restriction = self.transposed();
        let mut coarse = Csr::with_capacity(self.coarse_size, 9 * self.coarse_size);
        let (mut product, mut triple) = (RowSum::new(matrix.size()), RowSum::new(self.coarse_size));
        for row in 0..self.coarse_size {
            for (i, weight) in restriction.row(row) {
                product.add(weight, matrix.row(i));
            }
            product.drain(|j, value| triple.add(value, self.row(j)));
            triple.sort();
            triple.drain(|column, value| coarse.push(column, value));
            coarse.end_row();
        }
        coarse
    }
}
