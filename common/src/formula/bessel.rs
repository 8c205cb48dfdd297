//! Bessel functions of real order and real argument. A value that would be complex is NaN.

use complex_bessel::{Error, besseli_scaled, besselj, bessely};
use num_complex::Complex;

/// libm's recurrences take one step for each order, so higher orders go to Amos's algorithm.
const HIGHEST_RECURRENCE: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bessel {
    J,
    Y,
    I,
}

impl Bessel {
    pub fn letter(self) -> &'static str {
        match self {
            Self::J => "J",
            Self::Y => "Y",
            Self::I => "I",
        }
    }

    pub fn at(self, order: f64, x: f64) -> f64 {
        let is_whole = order.fract() == 0.0 && order.abs() <= HIGHEST_RECURRENCE;
        match self {
            Self::J if is_whole => libm::jn(order as i32, x),
            Self::Y if is_whole => libm::yn(order as i32, x),
            Self::J => with_parity(order, x, besselj),
            Self::Y if x < 0.0 => f64::NAN,
            Self::Y => with_parity(order, x, bessely),
            Self::I => scaled_i(order, x) * x.abs().exp(),
        }
    }
}

/// I(x)/e^|x|, which does not overflow.
pub fn scaled_i(order: f64, x: f64) -> f64 {
    with_parity(order, x, besseli_scaled)
}

/// For a whole order n, the value at −x is (−1)ⁿ times that at x.
fn with_parity(order: f64, x: f64, function: fn(f64, Complex<f64>) -> Result<Complex<f64>, Error>) -> f64 {
    let sign = if x < 0.0 { (-1.0_f64).powf(order) } else { 1.0 };
    function(order, Complex::from(x.abs())).map_or(f64::NAN, |value| sign * value.re)
}
