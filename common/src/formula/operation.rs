//! The operations that formulas are made of, and their values. An undefined operand always gives NaN.

use std::f64::consts::TAU;

use super::bessel::Bessel;
use super::trigonometry::Wave;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Exp,
    Ln,
    Log10,
    Sqrt,
    Abs,
    Sign,
    Floor,
    Ceil,
    Erf,
    Erfc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
    Atan2,
    Compare(Relation),
    /// Of a constant order and an argument.
    Bessel(Bessel),
    /// The chain rule's product f′(u)·u′, which is 0 wherever u′ is, even if f′(u) is infinite there.
    Chain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Unary {
    #[inline(always)]
    pub fn apply(self, a: f64) -> f64 {
        match self {
            Self::Sin => Wave::Sine.at(a),
            Self::Cos => Wave::Cosine.at(a),
            Self::Tan => a.tan(),
            Self::Asin => a.asin(),
            Self::Acos => a.acos(),
            Self::Atan => a.atan(),
            Self::Sinh => a.sinh(),
            Self::Cosh => a.cosh(),
            Self::Tanh => a.tanh(),
            Self::Asinh => a.asinh(),
            Self::Acosh => a.acosh(),
            Self::Atanh => a.atanh(),
            Self::Exp => a.exp(),
            Self::Ln => a.ln(),
            Self::Log10 => a.log10(),
            Self::Sqrt => a.sqrt(),
            Self::Abs => a.abs(),
            Self::Sign if a == 0.0 => 0.0,
            Self::Sign => a.signum(),
            Self::Floor => a.floor(),
            Self::Ceil => a.ceil(),
            Self::Erf => libm::erf(a),
            Self::Erfc => libm::erfc(a),
        }
    }
}

impl Binary {
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Chain if b == 0.0 => 0.0,
            Self::Mul | Self::Chain => a * b,
            Self::Div => a / b,
            // The standard library's min, max and powf can turn NaN into a number.
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Pow => a.powf(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            // Adding zero turns −0 into 0, so that the angle of (−1, 0) is π however the 0 arose.
            Self::Atan2 => (a + 0.0).atan2(b + 0.0),
            Self::Compare(relation) => f64::from(relation.holds(a, b)),
            Self::Bessel(kind) => kind.at(a, b),
        }
    }
}

impl Relation {
    fn holds(self, a: f64, b: f64) -> bool {
        match self {
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Greater => a > b,
            Self::AtLeast => a >= b,
            Self::Equal => a == b,
            Self::Unequal => a != b,
        }
    }
}

/// `if(condition, yes, no)`: the branch not taken plays no part.
#[inline(always)]
pub fn choose(condition: f64, yes: f64, no: f64) -> f64 {
    if condition == 0.0 {
        no
    } else if condition.is_nan() {
        condition
    } else {
        yes
    }
}

/// θ in [0, 2π). A point below the positive x axis by mere round-off gets 0.
pub fn polar_angle(x: f64, y: f64) -> f64 {
    let angle = Binary::Atan2.apply(y, x);
    if angle < 0.0 { (angle + TAU) % TAU } else { angle }
}
