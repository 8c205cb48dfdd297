//! One level of the hierarchy, and the loops in which a large solve spends its time.

use crate::linalg::{Csr, Prolongation};

/// A symmetric matrix L + D + Lᵀ and the prolongation into its space. Only L is stored: each of its rows is
/// used twice while it is at hand, once as a row and once as a column.
pub struct Level {
    lower: Rows,
    pub diagonal: Vec<f64>,
    inverse_diagonal: Vec<f64>,
    prolongation: Rows,
    pub coarse_size: usize,
}

/// Sparse rows laid out for reading in order, with one bounds check a row.
struct Rows {
    lengths: Vec<u32>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Entry {
    column: u32,
    value: f64,
}

impl Rows {
    fn with_capacity(rows: usize, entries: usize) -> Rows {
        Rows { lengths: Vec::with_capacity(rows), entries: Vec::with_capacity(entries) }
    }

    fn push(&mut self, row: impl Iterator<Item = (usize, f64)>) {
        let before = self.entries.len();
        row.for_each(|(column, value)| self.entries.push(Entry { column: column as u32, value }));
        self.lengths.push((self.entries.len() - before) as u32);
    }

    fn forwards(&self) -> impl Iterator<Item = &[Entry]> {
        let mut rest = &self.entries[..];
        self.lengths.iter().map(move |&length| {
            let row;
            (row, rest) = rest.split_at(length as usize);
            row
        })
    }

    fn backwards(&self) -> impl Iterator<Item = &[Entry]> {
        let mut rest = &self.entries[..];
        self.lengths.iter().rev().map(move |&length| {
            let row;
            (rest, row) = rest.split_at(rest.len() - length as usize);
            row
        })
    }
}

/// row · x.
#[inline(always)]
fn gather(row: &[Entry], x: &[f64]) -> f64 {
    let mut sum = 0.0;
    for entry in row {
        sum += entry.value * x[entry.column as usize];
    }
    sum
}

/// y += a row.
#[inline(always)]
fn scatter(row: &[Entry], a: f64, y: &mut [f64]) {
    for entry in row {
        y[entry.column as usize] += entry.value * a;
    }
}

impl Level {
    /// The level of `factor` × `matrix`, or `None` if its diagonal is not positive.
    pub fn new(matrix: &Csr, factor: f64, prolongation: &Prolongation) -> Option<Level> {
        let size = matrix.size();
        let mut lower = Rows::with_capacity(size, matrix.values.len().saturating_sub(size) / 2);
        let mut transfer = Rows::with_capacity(size, prolongation.weights.len());
        let mut diagonal = Vec::with_capacity(size);
        for i in 0..size {
            let row = matrix.row(i).take_while(|&(j, _)| j < i).filter(|&(_, value)| value != 0.0);
            lower.push(row.map(|(j, value)| (j, factor * value)));
            diagonal.push(factor * matrix.get(i, i));
            transfer.push(prolongation.row(i));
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
        for (i, (row, d)) in self.lower.forwards().zip(&self.diagonal).enumerate() {
            let own = x[i];
            let mut sum = d * own;
            for entry in row {
                sum += entry.value * x[entry.column as usize];
                y[entry.column as usize] += entry.value * own;
            }
            y[i] = sum;
        }
    }

    /// A forward Gauss–Seidel sweep from zero, (L + D) x = b, and its residual b − A x = −Lᵀx.
    pub fn presmooth(&self, b: &[f64], x: &mut [f64], residual: &mut [f64]) {
        let residual = &mut residual[..x.len()];
        for (i, ((row, inverse), b)) in self.lower.forwards().zip(&self.inverse_diagonal).zip(b).enumerate() {
            let new = (b - gather(row, x)) * inverse;
            (x[i], residual[i]) = (new, 0.0);
            scatter(row, -new, residual);
        }
    }

    /// A backward Gauss–Seidel sweep, the adjoint of the forward one, so that the cycle is symmetric.
    pub fn postsmooth(&self, b: &[f64], x: &mut [f64], work: &mut [f64]) {
        let work = &mut work[..x.len()];
        work.copy_from_slice(b);
        for ((i, inverse), row) in self.inverse_diagonal.iter().enumerate().rev().zip(self.lower.backwards()) {
            let new = (work[i] - gather(row, x)) * inverse;
            x[i] = new;
            scatter(row, -new, work);
        }
    }

    /// coarse = Pᵀ fine.
    pub fn restrict(&self, fine: &[f64], coarse: &mut [f64]) {
        coarse.fill(0.0);
        self.prolongation.forwards().zip(fine).for_each(|(row, &value)| scatter(row, value, coarse));
    }

    /// fine += P coarse.
    pub fn prolong(&self, coarse: &[f64], fine: &mut [f64]) {
        self.prolongation.forwards().zip(fine).for_each(|(row, value)| *value += gather(row, coarse));
    }
}
