//! Rules on every reference cell: ∫_K f ≈ |K| Σ w_q f(x_q).

use super::gauss::gauss_legendre;
use super::triangle;
use crate::form::Quadrature;
use crate::mesh::{Coordinates, ReferenceCell};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rule {
    pub points: Vec<Coordinates>,
    /// They add up to 1.
    pub weights: Vec<f64>,
}

impl Rule {
    /// The rule on a cell, or with `None` on a point. `auto` is the degree that [`Quadrature::Auto`] stands for.
    pub fn new(cell: Option<ReferenceCell>, quadrature: &Quadrature, auto: usize) -> Self {
        let Some(cell) = cell else { return Self::at(vec![[1.0, 0.0, 0.0, 0.0]]) };
        match *quadrature {
            Quadrature::Auto => Self::of_degree(cell, auto),
            Quadrature::Graded(degree) if cell == ReferenceCell::Triangle => {
                triangle::graded(degree).into_iter().collect()
            }
            Quadrature::Degree(degree) | Quadrature::Graded(degree) => Self::of_degree(cell, degree),
            Quadrature::Points(ref points) => Self::at(points.clone()),
        }
    }

    /// A rule that is exact to this degree, with positive weights. Its points are strictly inside, so that a
    /// coefficient which jumps across a face is never read on the jump.
    pub fn of_degree(cell: ReferenceCell, degree: usize) -> Self {
        let gauss = |extra: usize| gauss_legendre((degree + extra) / 2 + 1).into_iter();
        let point = |weight: f64, x: [f64; 3]| (weight, cell.coordinates(x));
        match cell {
            ReferenceCell::Interval => gauss(0).map(|(x, w)| point(w, [x, 0.0, 0.0])).collect(),
            ReferenceCell::Triangle => triangle::of_degree(degree).into_iter().collect(),
            ReferenceCell::Quadrilateral => {
                gauss(0).flat_map(|(y, v)| gauss(0).map(move |(x, w)| point(v * w, [x, y, 0.0]))).collect()
            }
            ReferenceCell::Tetrahedron if degree <= 1 => Self::at(vec![cell.centre()]),
            // A triangle's rule on each of some sections, whose areas fall as (1 − z)².
            ReferenceCell::Tetrahedron => gauss(2)
                .flat_map(|(z, v)| {
                    let (size, section) = (1.0 - z, triangle::of_degree(degree).into_iter());
                    section.map(move |(w, [_, x, y, _])| point(3.0 * size * size * v * w, [size * x, size * y, z]))
                })
                .collect(),
        }
    }

    /// These points, with equal weights.
    pub fn at(points: Vec<Coordinates>) -> Self {
        Self { weights: vec![(points.len() as f64).recip(); points.len()], points }
    }
}

impl FromIterator<(f64, Coordinates)> for Rule {
    fn from_iter<I: IntoIterator<Item = (f64, Coordinates)>>(weighted: I) -> Self {
        let (weights, points) = weighted.into_iter().unzip();
        Self { points, weights }
    }
}

#[cfg(test)]
mod tests {
    use ReferenceCell::{Interval, Quadrilateral, Tetrahedron, Triangle};

    use super::*;

    fn mean(rule: &Rule, f: impl Fn(Coordinates) -> f64) -> f64 {
        rule.points.iter().zip(&rule.weights).map(|(&point, weight)| weight * f(point)).sum()
    }

    #[test]
    fn every_rule_is_exact_to_its_degree() {
        let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
        let usual = [Interval, Triangle, Quadrilateral, Tetrahedron]
            .map(|cell| (0..=13).map(move |d| (cell, d, Quadrature::Degree(d))));
        for (cell, degree, quadrature) in usual.into_iter().flatten().chain([(Triangle, 8, Quadrature::Graded(8))]) {
            let (rule, d) = (Rule::new(Some(cell), &quadrature, 0), cell.dimension());
            for index in 0..(degree + 1).pow(d as u32) {
                let powers: Vec<usize> =
                    (0..d).map(|axis| index / (degree + 1).pow(axis as u32) % (degree + 1)).collect();
                let exact = match powers.iter().sum::<usize>() {
                    _ if cell == Quadrilateral => powers.iter().map(|&p| 1.0 / (p + 1) as f64).product(),
                    total if total > degree => continue,
                    total => {
                        powers.iter().map(|&p| factorial(p)).product::<f64>() * factorial(d) / factorial(total + d)
                    }
                };
                let found = mean(&rule, |l| (0..d).map(|axis| l[axis + 1].powi(powers[axis] as i32)).product());
                assert!(
                    (found - exact).abs() < 4e-15,
                    "{cell:?}, degree {degree}: {powers:?} is off by {}",
                    found - exact
                );
            }
        }
    }

    #[test]
    fn the_graded_rule_integrates_a_corner_singularity() {
        let found =
            mean(&Rule::new(Some(Triangle), &Quadrature::Graded(8), 0), |[_, x, y, _]| (x + y).powf(-2.0 / 3.0));
        assert!((found - 1.5).abs() < 1e-5, "{found}");
    }
}
