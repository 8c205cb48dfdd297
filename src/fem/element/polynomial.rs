//! Polynomials in the coordinates λ of a reference cell. Elements state only their values, and derivatives follow.

use std::ops::{Add, Mul, Sub};

use crate::mesh::ReferenceCell;

#[derive(Clone, Debug, Default)]
pub struct Polynomial {
    /// Each coefficient, with the r of each factor λᵣ in increasing order: 3λ₀²λ₂ is (3, [0, 0, 2]).
    terms: Vec<(f64, Vec<u8>)>,
}

/// λᵣ
pub fn l(r: usize) -> Polynomial {
    Polynomial { terms: vec![(1.0, vec![r as u8])] }
}

impl Polynomial {
    /// The derivative along an axis of the reference cell.
    pub fn derivative(&self, cell: ReferenceCell, axis: usize) -> Self {
        let mut derivative = Self::default();
        for (coefficient, factors) in &self.terms {
            for (place, &r) in factors.iter().enumerate() {
                let others = [&factors[..place], &factors[place + 1..]].concat();
                derivative.add_term(coefficient * cell.slope(r.into(), axis), others);
            }
        }
        derivative
    }

    pub fn is_constant(&self) -> bool {
        self.terms.iter().all(|(_, factors)| factors.is_empty())
    }

    /// The value at one point, or at a pack of them.
    #[inline(always)]
    pub fn at<T: Copy + From<f64> + Add<Output = T> + Mul<Output = T>>(&self, lambda: &[T; 4]) -> T {
        let mut sum = T::from(0.0);
        for (coefficient, factors) in &self.terms {
            let mut product = T::from(*coefficient);
            for &r in factors {
                product = product * lambda[usize::from(r)];
            }
            sum = sum + product;
        }
        sum
    }

    fn add_term(&mut self, coefficient: f64, factors: Vec<u8>) {
        match self.terms.iter_mut().find(|(_, other)| *other == factors) {
            Some((sum, _)) => *sum += coefficient,
            None => self.terms.push((coefficient, factors)),
        }
        self.terms.retain(|&(coefficient, _)| coefficient != 0.0);
    }
}

impl From<f64> for Polynomial {
    fn from(constant: f64) -> Self {
        Self { terms: vec![(constant, Vec::new())] }
    }
}

impl<Other: Into<Self>> Add<Other> for Polynomial {
    type Output = Self;

    fn add(mut self, other: Other) -> Self {
        other.into().terms.into_iter().for_each(|(coefficient, factors)| self.add_term(coefficient, factors));
        self
    }
}

impl<Other: Into<Self>> Sub<Other> for Polynomial {
    type Output = Self;

    fn sub(self, other: Other) -> Self {
        self + -1.0 * other.into()
    }
}

impl Mul for Polynomial {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let mut product = Self::default();
        for (a, first) in &self.terms {
            for (b, second) in &other.terms {
                let mut factors = [&first[..], second].concat();
                factors.sort_unstable();
                product.add_term(a * b, factors);
            }
        }
        product
    }
}

impl Mul<Polynomial> for f64 {
    type Output = Polynomial;

    fn mul(self, polynomial: Polynomial) -> Polynomial {
        Polynomial::from(self) * polynomial
    }
}
