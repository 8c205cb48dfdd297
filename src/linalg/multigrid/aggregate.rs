//! Smoothed aggregation (Vaněk, Mandel and Brezina): a coarse space from the matrix alone.
//!
//! The error that Gauss–Seidel leaves varies slowly along strong couplings. So strongly coupled unknowns are
//! grouped, and each group's indicator function, smoothed by a step of Jacobi's method, is a coarse basis function.

use crate::linalg::row_sum::RowSum;
use crate::linalg::{Csr, Prolongation};

/// a_ij is a strong coupling if it has the opposite sign to the diagonal and is above this fraction of √(a_ii a_jj).
const STRONG: f64 = 0.08;
/// The damping of the Jacobi step.
const DAMPING: f64 = 0.75;
const UNGROUPED: u32 = u32::MAX;

pub fn coarsen(matrix: &Csr) -> Prolongation {
    let jacobi = jacobi_step(matrix);
    let (groups, coarse_size) = group(&jacobi);
    let mut rows = Csr::with_capacity(matrix.size(), 3 * matrix.size());
    let mut sum = RowSum::new(coarse_size);
    for i in 0..matrix.size() {
        sum.add(1.0, jacobi.row(i).filter(|&(j, _)| groups[j] != UNGROUPED).map(|(j, w)| (groups[j] as usize, w)));
        sum.drain(|group, weight| rows.push(group, weight));
        rows.end_row();
    }
    Prolongation { coarse_size, starts: rows.starts, columns: rows.columns, weights: rows.values }
}

/// I − ω D⁻¹A, with the weak couplings moved onto the diagonal, which keeps constants as they were.
/// The diagonal comes last in each row.
fn jacobi_step(matrix: &Csr) -> Csr {
    let diagonal = matrix.diagonal();
    let roots: Vec<f64> = diagonal.iter().map(|d| d.abs().sqrt()).collect();
    let mut step = Csr::with_capacity(matrix.size(), matrix.values.len());
    for (i, d) in diagonal.iter().enumerate() {
        let (factor, bound) = (-DAMPING / d, STRONG * roots[i]);
        let mut own = 1.0;
        for (j, a) in matrix.row(i) {
            if -d.signum() * a > bound * roots[j] {
                step.push(j, factor * a);
            } else {
                own += factor * a;
            }
        }
        step.push(i, own);
        step.end_row();
    }
    step
}

/// The group of each unknown, and the number of groups. An unknown with no strong coupling needs none.
fn group(strong: &Csr) -> (Vec<u32>, usize) {
    let mut cores = vec![UNGROUPED; strong.size()];
    let mut count = 0;
    for i in 0..strong.size() {
        if cores[i] == UNGROUPED && strong.row(i).count() > 1 && strong.row(i).all(|(j, _)| cores[j] == UNGROUPED) {
            strong.row(i).for_each(|(j, _)| cores[j] = count);
            count += 1;
        }
    }
    let nearest = |i: usize| {
        let grouped = strong.row(i).filter(|&(j, _)| cores[j] != UNGROUPED);
        grouped.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(UNGROUPED, |(j, _)| cores[j])
    };
    ((0..strong.size()).map(|i| if cores[i] == UNGROUPED { nearest(i) } else { cores[i] }).collect(), count as usize)
}
