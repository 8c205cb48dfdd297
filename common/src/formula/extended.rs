//! Numbers with an extended exponent, for formulas such as e^(1000x)/e^1000 whose parts do not fit an `f64`.

use std::f64::consts::{LN_2, LOG2_E, LOG10_2, PI};

use super::bessel::{Bessel, scaled_i};
use super::operation::{Binary, Unary, choose};

/// `mantissa` × 2^`exponent`. The exponent is whole, and is 0 for every number that an `f64` holds in full.
#[derive(Clone, Copy, Debug)]
pub struct Extended {
    mantissa: f64,
    exponent: f64,
}

impl From<f64> for Extended {
    fn from(mantissa: f64) -> Self {
        Self { mantissa, exponent: 0.0 }
    }
}

impl Extended {
    /// `if(self, yes, no)`
    pub fn choose(self, yes: Self, no: Self) -> Self {
        Self::new(choose(self.mantissa, yes.mantissa, no.mantissa), choose(self.mantissa, yes.exponent, no.exponent))
    }

    /// The nearest `f64`, which may be infinite or 0.
    pub fn rounded(self) -> f64 {
        libm::scalbn(self.mantissa, self.exponent.clamp(-4096.0, 4096.0) as i32)
    }

    pub fn fits(self) -> bool {
        self.exponent == 0.0
    }

    fn new(mantissa: f64, exponent: f64) -> Self {
        let number = Self { mantissa, exponent };
        if !number.is_regular() {
            mantissa.into()
        } else if number.rounded().is_normal() || !exponent.is_finite() {
            number.rounded().into()
        } else {
            number.normalised()
        }
    }

    /// Neither 0, nor infinite, nor NaN.
    fn is_regular(self) -> bool {
        self.mantissa.is_finite() && self.mantissa != 0.0
    }

    /// With a mantissa from ½ to 1 in size.
    fn normalised(self) -> Self {
        let (mantissa, shift) = libm::frexp(self.mantissa);
        Self { mantissa, exponent: self.exponent + f64::from(shift) }
    }

    fn exp2(power: f64) -> Self {
        if power.is_finite() { Self::new((power - power.floor()).exp2(), power.floor()) } else { power.exp2().into() }
    }

    /// factor × e^power
    fn scaled_exp(factor: f64, power: f64) -> Self {
        Self::exp2(power * LOG2_E).binary(Binary::Mul, factor.into())
    }

    fn abs(self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self }
    }

    pub fn unary(self, function: Unary) -> Self {
        let (Self { mantissa, exponent }, a) = (self, self.rounded());
        let plain = function.apply(a);
        if !self.is_regular() || (self.fits() && plain.is_normal()) {
            return plain.into();
        }
        match function {
            Unary::Sin | Unary::Tan | Unary::Asin | Unary::Atan if exponent < 0.0 => self,
            Unary::Sinh | Unary::Tanh | Unary::Asinh | Unary::Atanh if exponent < 0.0 => self,
            Unary::Exp if !plain.is_normal() => Self::scaled_exp(1.0, a),
            Unary::Cosh if plain.is_infinite() => Self::scaled_exp(0.5, a.abs()),
            Unary::Sinh if plain.is_infinite() => Self::scaled_exp(0.5_f64.copysign(a), a.abs()),
            // The asymptotic series, whose eighth term is below round-off where erfc underflows.
            Unary::Erfc if !plain.is_normal() => {
                let series = (1..8).rev().fold(1.0, |sum, n| 1.0 - sum * f64::from(2 * n - 1) / (2.0 * a * a));
                Self::scaled_exp(series / (a * PI.sqrt()), -a * a)
            }
            Unary::Ln => (mantissa.ln() + exponent * LN_2).into(),
            Unary::Log10 => (mantissa.log10() + exponent * LOG10_2).into(),
            Unary::Asinh | Unary::Acosh if exponent > 0.0 && plain.is_infinite() => {
                (mantissa.abs().ln() + (exponent + 1.0) * LN_2).copysign(a).into()
            }
            Unary::Sqrt => self.binary(Binary::Pow, 0.5.into()),
            Unary::Abs => self.abs(),
            Unary::Floor | Unary::Ceil if exponent > 0.0 => self,
            Unary::Sign | Unary::Floor | Unary::Ceil => function.apply(mantissa).into(),
            _ => plain.into(),
        }
    }

    pub fn binary(self, operation: Binary, other: Self) -> Self {
        let plain = operation.apply(self.rounded(), other.rounded());
        if self.fits() && other.fits() && plain.is_normal() {
            return plain.into();
        }
        let (a, b) = (self.normalised(), other.normalised());
        match operation {
            Binary::Mul | Binary::Chain => Self::new(operation.apply(a.mantissa, b.mantissa), a.exponent + b.exponent),
            Binary::Div => Self::new(a.mantissa / b.mantissa, a.exponent - b.exponent),
            Binary::Pow if a.is_regular() && other.rounded().is_finite() => {
                let power = other.rounded();
                let size = Self::exp2(power * (a.mantissa.abs().log2() + a.exponent));
                Self::new(size.mantissa * a.mantissa.signum().powf(power), size.exponent)
            }
            Binary::Bessel(Bessel::I) => {
                Self::scaled_exp(scaled_i(self.rounded(), other.rounded()), other.rounded().abs())
            }
            Binary::Pow | Binary::Bessel(_) => plain.into(),
            Binary::Min | Binary::Max if plain.is_nan() => plain.into(),
            Binary::Add | Binary::Sub | Binary::Min | Binary::Max | Binary::Atan2 | Binary::Compare(_) => {
                let regular = [a, b].into_iter().filter(|number| number.is_regular());
                let common = regular.map(|number| number.exponent).reduce(f64::max).unwrap_or(0.0);
                // Beside the greater operand the other is negligible, but it must keep its sign.
                let aligned = |n: Self| Self { exponent: (n.exponent - common).max(-1000.0), ..n }.rounded();
                let value = operation.apply(aligned(a), aligned(b));
                match operation {
                    Binary::Add | Binary::Sub => Self::new(value, common),
                    Binary::Min | Binary::Max if value == aligned(a) => self,
                    Binary::Min | Binary::Max => other,
                    _ => value.into(),
                }
            }
        }
    }
}
