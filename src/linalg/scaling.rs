//! Equilibration: scaling rows and columns until their entries are of order one. What ill-conditioning is left
//! belongs to the problem, not to its units, its coefficients or the sizes of its elements.

use super::Csr;
use super::vector::normaliser;

/// The diagonal matrices R and C of R A C. Their entries are powers of two, up to sign, so they add no round-off.
pub struct Scaling {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

impl Scaling {
    /// Makes a diagonal of one sign positive and near 1, which is the best scaling for a definite matrix.
    pub fn of_diagonal(diagonal: &[f64], sign: f64) -> Scaling {
        let columns: Vec<f64> = diagonal.iter().map(|&d| root_normaliser(d)).collect();
        Scaling { rows: columns.iter().map(|c| sign * c).collect(), columns }
    }

    /// Ruiz's iteration, which brings the largest entry of each row and column near 1 and preserves symmetry.
    pub fn equilibrating(matrix: &Csr) -> Scaling {
        // Each sweep halves the exponents that are left, and they start below 2¹¹.
        const SWEEPS: usize = 12;
        let size = matrix.size();
        let mut scaling = Scaling { rows: vec![1.0; size], columns: vec![1.0; size] };
        for _ in 0..SWEEPS {
            let (mut in_row, mut in_column) = (vec![0.0; size], vec![0.0; size]);
            for (i, j, value) in matrix.entries() {
                let modulus = scaling.entry(i, j, value).abs();
                in_row[i] = modulus.max(in_row[i]);
                in_column[j] = modulus.max(in_column[j]);
            }
            let mut settled = true;
            let factors = scaling.rows.iter_mut().chain(&mut scaling.columns);
            for (factor, &largest) in factors.zip(in_row.iter().chain(&in_column)) {
                let change = if largest > 0.0 { root_normaliser(largest) } else { 1.0 };
                *factor *= change;
                settled &= change == 1.0;
            }
            if settled {
                break;
            }
        }
        scaling
    }

    #[inline]
    pub fn entry(&self, i: usize, j: usize, value: f64) -> f64 {
        self.rows[i] * value * self.columns[j]
    }

    /// R A C without its zeros, except on the diagonal: that is stored in full, so that there is always a pivot.
    pub fn apply(&self, matrix: &Csr, part: Part) -> Csr {
        let size = matrix.size();
        let entries = if part == Part::Lower { matrix.values.len() / 2 } else { matrix.values.len() };
        let mut scaled = Csr::with_capacity(size, entries + size);
        for i in 0..size {
            let row = matrix.row(i).filter(|&(_, value)| value != 0.0);
            row.clone().take_while(|&(j, _)| j < i).for_each(|(j, value)| scaled.push(j, self.entry(i, j, value)));
            scaled.push(i, self.entry(i, i, matrix.get(i, i)));
            if part == Part::Whole {
                row.filter(|&(j, _)| j > i).for_each(|(j, value)| scaled.push(j, self.entry(i, j, value)));
            }
            scaled.end_row();
        }
        scaled
    }
}

/// Which entries of a matrix to keep: its lower triangle, or all.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Lower,
    Whole,
}

/// 1 or −1 if the whole diagonal has that sign, as it must in a definite matrix.
pub fn common_sign(diagonal: &[f64]) -> Option<f64> {
    [1.0, -1.0].into_iter().find(|sign| diagonal.iter().all(|d| sign * d > 0.0))
}

/// The power of two s for which s²|x| lies in [½, 2).
fn root_normaliser(x: f64) -> f64 {
    normaliser(x.abs().sqrt() * std::f64::consts::SQRT_2)
}
