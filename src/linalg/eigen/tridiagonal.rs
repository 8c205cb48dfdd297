//! The extreme eigenpairs of the small symmetric tridiagonal matrix that Lanczos's method builds.

use crate::linalg::vector::{max_norm, norm, scale};

/// The greatest eigenvalue and a unit eigenvector. `beside[k]` couples k to k + 1.
pub fn greatest(diagonal: &[f64], beside: &[f64]) -> (f64, Vec<f64>) {
    let radius = (max_norm(diagonal) + 2.0 * max_norm(beside)).max(f64::MIN_POSITIVE);
    let [diagonal, beside] = [diagonal, beside].map(|x| x.iter().map(|x| x / radius).collect::<Vec<_>>());
    // σI − T has positive pivots exactly when σ is above the spectrum, which now lies in [−1, 1].
    let (mut below, mut above) = (-2.0, 2.0);
    for _ in 0..56 {
        let middle = (below + above) / 2.0;
        *(if pivots(&diagonal, &beside, middle).all(|pivot| pivot > 0.0) { &mut above } else { &mut below }) = middle;
    }
    // Inverse iteration from just above.
    let pivots: Vec<f64> = pivots(&diagonal, &beside, above + 4.0 * f64::EPSILON).collect();
    let mut x = vec![0.0; diagonal.len()];
    x[0] = 1.0;
    for _ in 0..3 {
        (1..x.len()).for_each(|k| x[k] += beside[k - 1] / pivots[k - 1] * x[k - 1]);
        for k in (0..x.len()).rev() {
            x[k] = (x[k] + beside.get(k).map_or(0.0, |b| b * x[k + 1])) / pivots[k];
        }
        let length = norm(&x);
        scale(&mut x, 1.0 / length);
    }
    (above * radius, x)
}

/// The least eigenvalue and a unit eigenvector.
pub fn least(diagonal: &[f64], beside: &[f64]) -> (f64, Vec<f64>) {
    let [diagonal, beside] = [diagonal, beside].map(|x| x.iter().map(|x| -x).collect::<Vec<_>>());
    let (value, vector) = greatest(&diagonal, &beside);
    (-value, vector)
}

/// The pivots of σI − T.
fn pivots(diagonal: &[f64], beside: &[f64], shift: f64) -> impl Iterator<Item = f64> {
    diagonal.iter().zip([0.0].iter().chain(beside)).scan(1.0, move |pivot, (d, b)| {
        *pivot = shift - d - b * b / *pivot;
        Some(*pivot)
    })
}
