//! One number for each cell of a block. The element loop is written for one cell, and with these it does the whole
//! block at once. That lets the processor use SIMD, and makes loops of unknown length cost little.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use wide::bytemuck::cast;
use wide::f64x8;

/// The number of cells in a block. A cell's place in its block is its lane.
pub const LANES: usize = 16;

pub type Lanes = [f64; LANES];

#[derive(Clone, Copy, Debug, Default)]
pub struct Pack(pub Lanes);

impl Pack {
    pub const ZERO: Self = Self([0.0; LANES]);
    pub const ONE: Self = Self([1.0; LANES]);

    /// Written out lane by lane, so that the result stays in registers.
    #[inline(always)]
    pub fn from_fn(f: impl Fn(usize) -> f64) -> Self {
        Self([f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10), f(11), f(12), f(13), f(14), f(15)])
    }

    /// A copy made through the SIMD registers. In WebAssembly, a plain copy of this size is a slow call to the browser.
    #[inline(always)]
    pub fn copied(self) -> Self {
        self * Self::ONE
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.zip(self, |a, _| a.abs())
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        self.zip(self, |a, _| a.sqrt())
    }

    /// Σ a b
    #[inline(always)]
    pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>) -> Self {
        let mut sum = Self::ZERO;
        for (a, b) in pairs {
            sum += *a * *b;
        }
        sum
    }

    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(f64x8, f64x8) -> f64x8) -> Self {
        let ([a, b], [c, d]): ([f64x8; 2], [f64x8; 2]) = (cast(self.0), cast(other.0));
        Self(cast([operation(a, c), operation(b, d)]))
    }
}

impl From<f64> for Pack {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self(cast([f64x8::splat(value), f64x8::splat(value)]))
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Pack {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, #[inline(always)] |a, b| a.$method(b))
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

impl AddAssign for Pack {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Pack {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::from(-1.0) * self
    }
}

impl Sum for Pack {
    #[inline(always)]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        let mut sum = Self::ZERO;
        for term in terms {
            sum += term;
        }
        sum
    }
}
