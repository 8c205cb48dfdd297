//! Sine and cosine with no branch, so that a batch of them vectorises. In WebAssembly the standard library's are
//! several times slower, and would take most of the time for a typical f.

use std::f64::consts::FRAC_2_PI;

/// Up to here the result is within two units in the last place.
const RANGE: f64 = 1e5;

/// π/2 in three parts. The first two have 33 bits, so their products with the number of quarter turns are exact.
const QUARTER_TURN: [f64; 3] = [1.570_796_326_734_125_6, 6.077_100_506_303_966e-11, 2.022_266_248_795_950_6e-21];

/// Adding this rounds a number to a whole one, which is left in the last bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The Taylor coefficients ±1/n! of sine (n odd) and cosine (n even).
const TAYLOR: [f64; 18] = {
    let (mut coefficients, mut factorial, mut n) = ([1.0; 18], 1.0, 1);
    while n < coefficients.len() {
        factorial *= n as f64;
        coefficients[n] = if n % 4 < 2 { 1.0 } else { -1.0 } / factorial;
        n += 1;
    }
    coefficients
};

type Constants = (f64, f64, [f64; 3], [f64; 18]);
const CONSTANTS: Constants = (FRAC_2_PI, ROUNDER, QUARTER_TURN, TAYLOR);

/// The choice between sine and cosine.
#[derive(Clone, Copy)]
pub enum Wave {
    Sine = 0,
    /// The sine a quarter turn later.
    Cosine = 1,
}

impl Wave {
    pub fn at(self, x: f64) -> f64 {
        match self {
            _ if x.abs() < RANGE => self.within_range(x, &CONSTANTS),
            Self::Sine => x.sin(),
            Self::Cosine => x.cos(),
        }
    }

    /// The same values as [`Self::at`].
    pub fn eval(self, x: &[f64], out: &mut [f64]) {
        if x.iter().fold(true, |within, x| within & (x.abs() < RANGE)) {
            // Browsers build a SIMD literal afresh at each use, but keep a variable in a register.
            let constants = std::hint::black_box(CONSTANTS);
            out.iter_mut().zip(x).for_each(|(out, &x)| *out = self.within_range(x, &constants));
        } else {
            out.iter_mut().zip(x).for_each(|(out, &x)| *out = self.at(x));
        }
    }

    /// With x = k π/2 + r and |r| ≤ π/4, the result is ± sin r or ± cos r.
    #[inline(always)]
    fn within_range(self, x: f64, &(turns, rounder, turn, ref taylor): &Constants) -> f64 {
        let rounded = x * turns + rounder;
        let (k, quarter) = (rounded - rounder, rounded.to_bits() + self as u64);
        let r = x - k * turn[0] - k * turn[1] - k * turn[2];
        let square = r * r;
        let (mut odd, mut even) = (taylor[17], taylor[16]);
        for n in [14, 12, 10, 8, 6, 4, 2] {
            (odd, even) = (odd * square + taylor[n + 1], even * square + taylor[n]);
        }
        let (sine, cosine) = (r + r * square * odd, 1.0 + square * even);
        let value = if quarter & 1 == 0 { sine } else { cosine };
        f64::from_bits(value.to_bits() ^ ((quarter & 2) << 62))
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn the_waves_are_those_of_the_standard_library_to_the_last_places() {
        let spread = (-20_000..20_000).map(|i| f64::from(i) * 0.001_234_5).flat_map(|x| [x, x * x * x * 7.0, x * 1e-9]);
        let zeros_and_peaks = (-60_000..60_000).step_by(7).map(|k| f64::from(k) * FRAC_PI_2);
        let x: Vec<f64> = spread.chain(zeros_and_peaks).chain([1e300, 0.0, FRAC_PI_2]).collect();
        for (wave, exact) in [(Wave::Sine, f64::sin as fn(f64) -> f64), (Wave::Cosine, f64::cos)] {
            let mut values = vec![0.0; x.len()];
            x.chunks(128).zip(values.chunks_mut(128)).for_each(|(x, values)| wave.eval(x, values));
            for (&x, value) in x.iter().zip(values) {
                assert!((value - exact(x)).abs() <= 2.0 * f64::EPSILON * exact(x).abs() && value.abs() <= 1.0, "{x}");
                assert_eq!(value, wave.at(x));
            }
            assert!(wave.at(f64::INFINITY).is_nan() && wave.at(f64::NAN).is_nan());
        }
        assert_eq!([Wave::Sine.at(FRAC_PI_2), Wave::Cosine.at(0.0), Wave::Sine.at(0.0)], [1.0, 1.0, 0.0]);
    }
}
