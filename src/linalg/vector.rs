//! Operations on dense vectors.

/// The dot product. It keeps four running sums, so that the additions need not wait for one another.
#[inline]
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    let ((x, x_rest), (y, y_rest)) = (x.as_chunks::<4>(), y.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (x, y) in x.iter().zip(y) {
        sums = [sums[0] + x[0] * y[0], sums[1] + x[1] * y[1], sums[2] + x[2] * y[2], sums[3] + x[3] * y[3]];
    }
    sums.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum::<f64>()
}

pub fn norm(x: &[f64]) -> f64 {
    dot(x, x).sqrt()
}

/// The largest modulus, or NaN if any entry is not finite. Written in lanes, for SIMD.
pub fn max_norm(x: &[f64]) -> f64 {
    let (chunks, rest) = x.as_chunks::<4>();
    let mut last = [0.0; 4];
    last[..rest.len()].copy_from_slice(rest);
    let (mut largest, mut zeros) = (last.map(f64::abs), last.map(|x| 0.0 * x));
    for chunk in chunks {
        for lane in 0..4 {
            let modulus = chunk[lane].abs();
            largest[lane] = if largest[lane] < modulus { modulus } else { largest[lane] };
            zeros[lane] += 0.0 * modulus;
        }
    }
    largest.into_iter().fold(0.0, f64::max) + zeros.iter().sum::<f64>()
}

/// y += a x.
#[inline]
pub fn add_scaled(y: &mut [f64], a: f64, x: &[f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += a * x);
}

pub fn scale(x: &mut [f64], factor: f64) {
    x.iter_mut().for_each(|x| *x *= factor);
}

/// The power of two that brings a finite x into [1, 2), as far as there is one. Scaling by it is exact.
pub fn normaliser(x: f64) -> f64 {
    let biased_exponent = (x.abs().to_bits() >> 52).clamp(1, 2045);
    f64::from_bits((2046 - biased_exponent) << 52)
}

/// Numbers in [0, 1) with no pattern that a mesh could share, the same on every run (SplitMix64).
pub fn noise(seed: u64) -> impl Iterator<Item = f64> {
    ((seed << 32) + 1..).map(|k: u64| {
        let z = k.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (z >> 11) as f64 / (1u64 << 53) as f64
    })
}
