//! A weak form as data: a sum of integrals. Nothing here knows of meshes or elements.
//!
//! An integrand is a formula in the trial function, the test function and any known functions, so that
//! `dot(&grad(&u, 2), &grad(&v, 2)) * Measure::cells()` is ∫ ∇u·∇v dx.

mod measure;
mod operators;
mod terms;

use std::iter::Sum;
use std::ops::{Add, Mul};

use common::formula::Formula;

pub use measure::{Domain, Measure, Quadrature};
pub use operators::*;
pub use terms::{Arity, Term};

/// A matrix if it has a trial and a test function, a vector if it has only a test function, and otherwise a number.
#[derive(Clone, Default)]
pub struct Form {
    pub integrals: Vec<Integral>,
}

#[derive(Clone)]
pub struct Integral {
    pub integrand: Formula,
    pub measure: Measure,
}

impl Form {
    /// The part that some cells and their faces add. `cells` are in increasing order.
    pub fn within(self, cells: &[usize]) -> Self {
        let restricted =
            |Integral { integrand, measure }| Integral { integrand, measure: measure.within(cells.to_vec()) };
        Self { integrals: self.integrals.into_iter().map(restricted).collect() }
    }
}

impl Mul<Measure> for Formula {
    type Output = Form;

    fn mul(self, measure: Measure) -> Form {
        Form { integrals: vec![Integral { integrand: self, measure }] }
    }
}

impl Add for Form {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.integrals.extend(other.integrals);
        self
    }
}

impl Sum for Form {
    fn sum<I: Iterator<Item = Self>>(forms: I) -> Self {
        forms.fold(Self::default(), Add::add)
    }
}
