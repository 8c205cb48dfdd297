//! A value with its gradient. Arithmetic follows the rules of differentiation, so elements need only state their values.

use std::ops::{Add, Mul, Sub};

use common::geometry::{Point, add, scale, sub};

use super::Barycentric;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Jet {
    pub value: f64,
    pub gradient: Point,
}

impl Jet {
    /// On the reference triangle λ₀ = 1 − x̂ − ŷ, λ₁ = x̂ and λ₂ = ŷ.
    pub const COORDINATE_GRADIENTS: [Point; 3] = [[-1.0, -1.0], [1.0, 0.0], [0.0, 1.0]];

    #[inline]
    pub fn coordinates(lambda: Barycentric) -> [Self; 3] {
        let coordinate = |r: usize| Self { value: lambda[r], gradient: Self::COORDINATE_GRADIENTS[r] };
        [coordinate(0), coordinate(1), coordinate(2)]
    }
}

impl Add for Jet {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, gradient: add(self.gradient, other.gradient) }
    }
}

impl Sub for Jet {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { value: self.value - other.value, gradient: sub(self.gradient, other.gradient) }
    }
}

impl Sub<f64> for Jet {
    type Output = Self;

    #[inline]
    fn sub(self, constant: f64) -> Self {
        Self { value: self.value - constant, ..self }
    }
}

impl Mul for Jet {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let gradient = add(scale(self.gradient, other.value), scale(other.gradient, self.value));
        Self { value: self.value * other.value, gradient }
    }
}

impl Mul<Jet> for f64 {
    type Output = Jet;

    #[inline]
    fn mul(self, jet: Jet) -> Jet {
        Jet { value: self * jet.value, gradient: scale(jet.gradient, self) }
    }
}
