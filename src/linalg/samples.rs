//! Matrices with known properties, for tests.

use super::vector::{max_norm, noise};
use super::{Csr, Hints, Prolongation};

/// The five-point matrix of −(a u_x)_x − (b u_y)_y on the interior of the unit square's n × n grid,
/// where `coefficients(x, y)` is [a, b]. With `dirichlet` off, nothing couples to the boundary.
pub fn diffusion(n: usize, dirichlet: bool, coefficients: impl Fn(f64, f64) -> [f64; 2]) -> Csr {
    let number =
        |i: usize, j: usize| ((1..n).contains(&i) && (1..n).contains(&j)).then(|| ((j - 1) * (n - 1) + i - 1) as u32);
    let mut entries = Vec::new();
    for (i, j) in (0..n).flat_map(|j| (0..n).map(move |i| (i, j))) {
        for (axis, (k, l)) in [(i + 1, j), (i, j + 1)].into_iter().enumerate() {
            let a = coefficients((i + k) as f64 / (2 * n) as f64, (j + l) as f64 / (2 * n) as f64)[axis];
            match (number(i, j), number(k, l)) {
                (Some(p), Some(q)) => entries.extend([(p, p, a), (q, q, a), (p, q, -a), (q, p, -a)]),
                (Some(p), None) | (None, Some(p)) if dirichlet => entries.push((p, p, a)),
                _ => {}
            }
        }
    }
    Csr::from_triplets((n - 1) * (n - 1), &entries)
}

pub fn laplacian(n: usize) -> Csr {
    diffusion(n, true, |_, _| [1.0, 1.0])
}

/// The eigenvalues of `diffusion` with constant coefficients, in increasing order.
pub fn spectrum(n: usize, [a, b]: [f64; 2]) -> Vec<f64> {
    let line = |k: usize| 4.0 * (k as f64 * std::f64::consts::FRAC_PI_2 / n as f64).sin().powi(2);
    let mut values: Vec<f64> = (1..n).flat_map(|k| (1..n).map(move |l| a * line(k) + b * line(l))).collect();
    values.sort_by(f64::total_cmp);
    values
}

/// The matrix with each entry replaced by `change(row, column, value)`.
pub fn changed(matrix: &Csr, change: impl Fn(usize, usize, f64) -> f64) -> Csr {
    Csr { values: matrix.entries().map(|(i, j, value)| change(i, j, value)).collect(), ..matrix.clone() }
}

pub fn shifted(matrix: &Csr, shift: f64) -> Csr {
    changed(matrix, |i, j, value| if i == j { value - shift } else { value })
}

/// P1 interpolation from the n/2 grid to the n grid.
pub fn refinement(n: usize) -> Prolongation {
    let m = n / 2;
    let mut rows = Csr::with_capacity(0, 0);
    for (i, j) in (1..n).flat_map(|j| (1..n).map(move |i| (i, j))) {
        let ends = [(i / 2, j / 2), (i.div_ceil(2), j.div_ceil(2))];
        let ends = if ends[0] == ends[1] { &ends[..1] } else { &ends[..] };
        for (k, l) in ends.iter().filter(|(k, l)| k % m != 0 && l % m != 0) {
            rows.push((l - 1) * (m - 1) + k - 1, 1.0 / ends.len() as f64);
        }
        rows.end_row();
    }
    Prolongation { coarse_size: (m - 1) * (m - 1), starts: rows.starts, columns: rows.columns, weights: rows.values }
}

/// A matrix with small whole entries and many zeros, so that it is often exactly singular.
pub fn random(size: usize, symmetric: bool, seed: u64) -> Csr {
    let mut numbers = noise(seed);
    let mut below = |bound: usize| (numbers.next().unwrap() * bound as f64) as u32;
    let mut entries = Vec::new();
    for _ in 0..size * (1 + seed as usize % 6) {
        let (i, j, value) = (below(size), below(size), f64::from(below(5)) - 2.0);
        entries.push((i, j, value));
        entries.extend(symmetric.then_some((j, i, value)));
    }
    Csr::from_triplets(size, &entries)
}

pub fn dense(matrix: &Csr) -> nalgebra::DMatrix<f64> {
    nalgebra::DMatrix::from_fn(matrix.size(), matrix.size(), |i, j| matrix.get(i, j))
}

pub fn hints(symmetric: bool, prolongations: Vec<Prolongation>) -> Hints {
    Hints { symmetric, likely_definite: true, prolongations, row_sums: None }
}

pub fn product(matrix: &Csr, x: &[f64]) -> Vec<f64> {
    let mut y = vec![0.0; x.len()];
    matrix.mul(x, &mut y);
    y
}

pub fn relative_error(x: &[f64], exact: &[f64]) -> f64 {
    max_norm(&x.iter().zip(exact).map(|(x, exact)| x - exact).collect::<Vec<_>>()) / max_norm(exact)
}
