//! Banded matrices, and Gaussian elimination with pivoting in linear time.
//!
//! The rows of a stiffness matrix nearly sum to zero, so rounding its diagonal costs a factor 1/h² in accuracy. A
//! matrix may therefore carry its exact row sums, from which elimination rebuilds each pivot, as in the
//! Grassmann–Taksar–Heyman algorithm. Round-off then grows like 1/h, and the matrix of a fine mesh is not mistaken for
//! a singular one.

use std::ops::Range;

use super::vector::max_norm;

/// A matrix whose condition number is above this counts as singular.
const WORST_CONDITION: f64 = 1e13;
/// The diagonal stays the pivot while it is at least this share of the best candidate.
const PIVOT_THRESHOLD: f64 = 0.1;

/// A square band matrix.
#[derive(Clone, Debug)]
pub struct Banded {
    /// The half-bandwidth: entries further than this from the diagonal are zero.
    reach: usize,
    entries: Vec<f64>,
    row_sums: Option<Vec<f64>>,
}

/// The factors of PA = LU. Row exchanges widen U to twice the half-bandwidth.
pub struct Factors<'a> {
    matrix: &'a Banded,
    entries: Vec<f64>,
    pivots: Vec<usize>,
}

impl Banded {
    pub fn zeros(size: usize, reach: usize) -> Self {
        Self { reach, entries: vec![0.0; size * (2 * reach + 1)], row_sums: None }
    }

    /// Declares what each row sums to in exact arithmetic.
    pub fn with_row_sums(self, sums: Vec<f64>) -> Self {
        Self { row_sums: Some(sums), ..self }
    }

    pub fn size(&self) -> usize {
        self.entries.len() / (2 * self.reach + 1)
    }

    /// The columns of a row that lie in the band.
    pub fn band(&self, row: usize) -> Range<usize> {
        row.saturating_sub(self.reach)..self.size().min(row + self.reach + 1)
    }

    fn slot(&self, row: usize, column: usize) -> usize {
        row * 2 * self.reach + self.reach + column
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        if row.abs_diff(column) <= self.reach { self.entries[self.slot(row, column)] } else { 0.0 }
    }

    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        debug_assert!(row.abs_diff(column) <= self.reach);
        let slot = self.slot(row, column);
        self.entries[slot] += value;
        if let Some(sums) = &mut self.row_sums {
            sums[row] += value;
        }
    }

    pub fn is_finite(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_finite())
    }

    /// Makes a row and its column those of the identity.
    pub fn isolate(&mut self, index: usize) {
        for other in self.band(index) {
            self.add(other, index, -self.get(other, index));
            self.add(index, other, -self.get(index, other));
        }
        self.add(index, index, 1.0);
        if let Some(sums) = &mut self.row_sums {
            sums[index] = 1.0;
        }
    }

    /// The terms of (Ax)ᵢ. With row sums they multiply differences of x, so they do not cancel.
    fn terms(&self, row: usize, x: &[f64]) -> impl Iterator<Item = f64> {
        let (sum, level) = self.row_sums.as_ref().map_or((0.0, 0.0), |sums| (sums[row], x[row]));
        self.band(row).map(move |column| self.get(row, column) * (x[column] - level)).chain([sum * level])
    }

    /// (Ax)ᵢ
    pub fn row_times(&self, row: usize, x: &[f64]) -> f64 {
        self.terms(row, x).sum()
    }

    /// What (Ax)ᵢ would be if none of its terms cancelled.
    fn row_magnitude(&self, row: usize, x: &[f64]) -> f64 {
        self.terms(row, x).map(f64::abs).sum()
    }

    /// Whether Ax = 0 up to round-off.
    pub fn annihilates(&self, x: &[f64]) -> bool {
        let largest = (0..self.size()).map(|row| self.row_magnitude(row, x)).fold(0.0, f64::max);
        (0..self.size()).all(|row| self.row_times(row, x).abs() <= largest / WORST_CONDITION)
    }

    /// The LU factorisation. `None` if the matrix is singular to the precision of its entries.
    pub fn factor(&self) -> Option<Factors<'_>> {
        let size = self.size();
        let mut factors = Factors { matrix: self, entries: vec![0.0; size * (3 * self.reach + 1)], pivots: Vec::new() };
        for row in 0..size {
            for column in self.band(row) {
                *factors.at(row, column) = self.get(row, column);
            }
        }
        let mut sums = self.row_sums.clone();
        for step in 0..size {
            factors.eliminate(step, sums.as_deref_mut())?;
        }
        (factors.condition() < WORST_CONDITION).then_some(factors)
    }

    /// ‖A⁻¹‖∞ over the given rows of an invertible tridiagonal matrix, exactly and in linear time.
    /// Away from the diagonal, each entry of a row of A⁻¹ is a fixed multiple of its neighbour.
    pub fn tridiagonal_inverse_norm(&self, rows: Range<usize>) -> f64 {
        let ones = vec![1.0; self.size()];
        // For each row: its sum after elimination from one side, and Σ|A⁻¹ᵢⱼ / A⁻¹ᵢᵢ| over the columns on that side.
        let sweep = |order: Vec<usize>| {
            let mut swept = vec![(0.0, 0.0); self.size()];
            swept[order[0]].0 = self.row_times(order[0], &ones);
            for pair in order.windows(2) {
                let (last, row) = (pair[0], pair[1]);
                let (sum, tail) = swept[last];
                let pivot = sum - self.get(last, row);
                let pivot = if pivot == 0.0 { f64::EPSILON * sum } else { pivot };
                let multiple = if self.get(row, last) == 0.0 { 0.0 } else { self.get(row, last) / pivot };
                swept[row] = (self.row_times(row, &ones) - multiple * sum, multiple.abs() * (1.0 + tail));
            }
            swept
        };
        let (down, up) = (sweep((0..self.size()).collect()), sweep((0..self.size()).rev().collect()));
        let row_norm = |i: usize| (1.0 + down[i].1 + up[i].1) / (down[i].0 + up[i].0 - self.row_times(i, &ones)).abs();
        rows.map(row_norm).fold(0.0, f64::max)
    }
}

impl Factors<'_> {
    fn slot(&self, row: usize, column: usize) -> usize {
        row * 3 * self.matrix.reach + self.matrix.reach + column
    }

    fn at(&mut self, row: usize, column: usize) -> &mut f64 {
        let slot = self.slot(row, column);
        &mut self.entries[slot]
    }

    /// A row's entries from the column of this step onwards.
    fn tail(&self, row: usize, step: usize) -> &[f64] {
        let end = self.matrix.size().min(step + 2 * self.matrix.reach + 1);
        &self.entries[self.slot(row, step)..self.slot(row, end)]
    }

    /// Scaled partial pivoting, with a preference for the diagonal.
    fn choose_pivot(&self, step: usize) -> usize {
        let merit = |row: usize| {
            let tail = self.tail(row, step);
            tail[0].abs() / max_norm(tail).max(f64::MIN_POSITIVE)
        };
        if merit(step) >= PIVOT_THRESHOLD {
            return step;
        }
        (step..self.matrix.band(step).end).max_by(|&a, &b| merit(a).total_cmp(&merit(b))).unwrap_or(step)
    }

    fn eliminate(&mut self, step: usize, mut sums: Option<&mut [f64]>) -> Option<()> {
        if let Some(sums) = &sums {
            *self.at(step, step) = sums[step] - self.tail(step, step)[1..].iter().sum::<f64>();
        }
        let chosen = self.choose_pivot(step);
        self.pivots.push(chosen);
        let columns = step..step + self.tail(step, step).len();
        for column in columns.clone() {
            let (a, b) = (self.slot(step, column), self.slot(chosen, column));
            self.entries.swap(a, b);
        }
        if let Some(sums) = &mut sums {
            sums.swap(step, chosen);
        }
        let pivot = Some(*self.at(step, step)).filter(|pivot| *pivot != 0.0)?;
        for row in step + 1..self.matrix.band(step).end {
            let multiple = *self.at(row, step) / pivot;
            *self.at(row, step) = multiple;
            for column in columns.clone().skip(1) {
                *self.at(row, column) -= multiple * *self.at(step, column);
            }
            if let Some(sums) = &mut sums {
                sums[row] -= multiple * sums[step];
            }
        }
        Some(())
    }

    /// Solves Ax = b in place of b, with no refinement.
    pub fn substitute(&self, mut x: Vec<f64>) -> Vec<f64> {
        for (step, &chosen) in self.pivots.iter().enumerate() {
            x.swap(step, chosen);
            for row in step + 1..self.matrix.band(step).end {
                x[row] -= self.entries[self.slot(row, step)] * x[step];
            }
        }
        for row in (0..x.len()).rev() {
            let tail = self.tail(row, row);
            let known: f64 = tail[1..].iter().zip(&x[row + 1..]).map(|(entry, x)| entry * x).sum();
            x[row] = (x[row] - known) / tail[0];
        }
        x
    }

    /// Solves Ax = b, with a step of iterative refinement that makes the result independent of the unknowns' units.
    pub fn solve(&self, rhs: &[f64]) -> Vec<f64> {
        let x = self.substitute(rhs.to_vec());
        let residual = rhs.iter().enumerate().map(|(row, b)| b - self.matrix.row_times(row, &x));
        self.substitute(residual.collect()).iter().zip(&x).map(|(correction, x)| x + correction).collect()
    }

    /// An estimate of Skeel's componentwise condition number. Inverse iteration finds the most nearly null vector,
    /// and its growth says how much a relative change of the data is amplified.
    fn condition(&self) -> f64 {
        let irregular = |i: usize| (i as f64 * 0.618_033_988_749_895).fract() + 0.25;
        let mut x: Vec<f64> = (0..self.matrix.size()).map(irregular).collect();
        let mut growth = 0.0;
        for _ in 0..3 {
            let change = |row: usize| self.matrix.row_magnitude(row, &x).copysign(x[row]) * irregular(row + 1);
            x = self.substitute((0..x.len()).map(change).collect());
            growth = max_norm(&x);
            x.iter_mut().for_each(|x| *x /= growth.max(f64::MIN_POSITIVE));
        }
        if x.iter().all(|x| x.is_finite()) { growth } else { f64::INFINITY }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;

    /// tridiag(−1, 2 + shift, −1)
    fn second_differences(size: usize, shift: f64) -> Banded {
        let mut matrix = Banded::zeros(size, 1);
        for row in 0..size {
            matrix.band(row).for_each(|column| matrix.add(row, column, if row == column { 2.0 + shift } else { -1.0 }));
        }
        let sums = (0..size).map(|row| shift + (3 - matrix.band(row).len()) as f64).collect();
        matrix.with_row_sums(sums)
    }

    #[test]
    fn a_zero_diagonal_is_pivoted_past() {
        let mut matrix = Banded::zeros(40, 3);
        for row in 0..40 {
            for column in matrix.band(row).filter(|&column| column != row) {
                matrix.add(row, column, ((row * 7 + column * column) as f64).sin());
            }
        }
        let x: Vec<f64> = (0..40).map(|i| f64::from(i).cos()).collect();
        let rhs: Vec<f64> = (0..40).map(|row| matrix.row_times(row, &x)).collect();
        let found = matrix.factor().unwrap().solve(&rhs);
        assert!(found.iter().zip(&x).all(|(a, b)| (a - b).abs() < 1e-10));
    }

    #[test]
    fn a_fine_mesh_keeps_its_digits() {
        let cells = 200_000;
        let u = second_differences(cells - 1, 0.0).factor().unwrap().solve(&vec![(cells as f64).powi(-2); cells - 1]);
        assert!((u[cells / 2 - 1] - 0.125).abs() < 1e-13);
    }

    #[test]
    fn every_eigenvalue_is_singular_and_its_neighbourhood_is_not() {
        for mode in 1..16 {
            let eigenvalue = 4.0 * (f64::from(mode) * std::f64::consts::PI / 32.0).sin().powi(2);
            assert!(second_differences(15, -eigenvalue).factor().is_none(), "mode {mode}");
            assert!(second_differences(15, -eigenvalue * (1.0 + 1e-8)).factor().is_some(), "mode {mode}");
        }
    }

    #[test]
    fn the_inverse_norm_is_that_of_the_dense_inverse() {
        for shift in [0.0, 0.7, -0.3, -2.0, -3.1] {
            let mut matrix = second_differences(12, shift);
            (0..11).for_each(|row| matrix.add(row, row + 1, 0.3 * row as f64));
            let inverse = DMatrix::from_fn(12, 12, |row, column| matrix.get(row, column)).try_inverse().unwrap();
            let norm = inverse.abs().column_sum().max();
            assert!((matrix.tridiagonal_inverse_norm(0..12) / norm - 1.0).abs() < 1e-10, "shift {shift}");
        }
    }
}
