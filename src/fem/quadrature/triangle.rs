//! Rules on a triangle: ∫_K f ≈ |K| Σ w_q f(x_q).

use common::geometry::{Point, triangle};

use super::gauss::gauss_legendre;
use super::subdivision::Piece;
use crate::fem::element::{BARYCENTRE, Barycentric, VERTICES, inwards, on_side};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rule {
    pub points: Vec<Barycentric>,
    pub weights: Vec<f64>,
    /// The degree to use on each piece of a triangle whose data are rough. `None` for a rule that is kept whatever the data.
    pub degree_on_pieces: Option<usize>,
}

impl Rule {
    /// Exact to degree 1.
    pub fn vertices() -> Self {
        Self::default().with_three(1.0 / 3.0, 0.0)
    }

    /// Exact to degree 1.
    pub fn barycentre() -> Self {
        Self::default().with(1.0, BARYCENTRE)
    }

    /// Exact to degree 2.
    pub fn midpoints() -> Self {
        Self::default().with_three(1.0 / 3.0, 0.5)
    }

    /// A rule that is exact to this degree, with positive weights. Its points are strictly inside, so that a
    /// coefficient which jumps across a side is never read on the jump. The symmetric rules are Dunavant's.
    pub fn of_degree(degree: usize) -> Self {
        let rule = Self { degree_on_pieces: Some(degree.max(4)), ..Self::default() };
        match degree {
            0 | 1 => rule.with(1.0, BARYCENTRE),
            2 => rule.with_three(1.0 / 3.0, 1.0 / 6.0),
            3 | 4 => rule
                .with_three(0.223_381_589_678_011_47, 0.445_948_490_915_964_9)
                .with_three(0.109_951_743_655_321_87, 0.091_576_213_509_770_74),
            5 | 6 => rule
                .with_three(0.116_786_275_726_379_37, 0.249_286_745_170_910_43)
                .with_three(0.050_844_906_370_206_82, 0.063_089_014_491_502_23)
                .with_six(0.082_851_075_618_373_57, 0.053_145_049_844_816_945, 0.310_352_451_033_784_4),
            7 | 8 => rule
                .with(0.144_315_607_677_787_17, BARYCENTRE)
                .with_three(0.095_091_634_267_284_62, 0.459_292_588_292_723_2)
                .with_three(0.103_217_370_534_718_24, 0.170_569_307_751_760_2)
                .with_three(0.032_458_497_623_198_08, 0.050_547_228_317_030_98)
                .with_six(0.027_230_314_174_434_993, 0.008_394_777_409_957_605, 0.263_112_829_634_638_1),
            _ => rule.with_fan(VERTICES, 1.0, degree, 1),
        }
    }

    /// A rule whose points crowd towards the vertices, for integrands that are singular at one of them.
    pub fn graded(degree: usize) -> Self {
        let middle = [0, 1, 2].map(|side| on_side(side, 0.5));
        let corner = |rule: Self, r: usize| {
            rule.with_fan([VERTICES[r], middle[(r + 1) % 3], middle[(r + 2) % 3]], 0.25, degree, 2)
        };
        let rule = Self { degree_on_pieces: Some(degree), ..Self::default() };
        (0..3).fold(rule.with_fan(middle, 0.25, degree, 1), corner)
    }

    /// `n` Gauss points along each side in turn, moved `inset` inwards. The weights of each side add up to 1.
    pub fn sides(n: usize, inset: f64) -> Self {
        let gauss = gauss_legendre(n);
        let points = (0..3).flat_map(|side| gauss.iter().map(move |&(t, w)| (w, inwards(on_side(side, t), inset))));
        let (weights, points) = points.unzip();
        Self { points, weights, degree_on_pieces: None }
    }

    /// This rule on each of the convex pieces of the triangle with these corners.
    pub fn on_pieces(&self, corners: [Point; 3], pieces: &[Piece]) -> Self {
        let (mut rule, whole) = (Self::default(), triangle::area(corners));
        for piece in pieces {
            for side in piece[1..].windows(2) {
                let part = [piece[0], side[0], side[1]];
                let (share, [a, b, c]) =
                    (triangle::area(part) / whole, part.map(|p| triangle::barycentric(corners, p)));
                for (&[l0, l1, l2], weight) in self.points.iter().zip(&self.weights).filter(|_| share > 0.0) {
                    rule = rule.with(share * weight, [0, 1, 2].map(|r| l0 * a[r] + l1 * b[r] + l2 * c[r]));
                }
            }
        }
        rule
    }

    fn with(mut self, weight: f64, point: Barycentric) -> Self {
        self.points.push(point);
        self.weights.push(weight);
        self
    }

    fn with_three(self, weight: f64, a: f64) -> Self {
        self.with_turns(weight, [1.0 - 2.0 * a, a, a])
    }

    fn with_six(self, weight: f64, a: f64, b: f64) -> Self {
        self.with_turns(weight, [a, b, 1.0 - a - b]).with_turns(weight, [b, a, 1.0 - a - b])
    }

    fn with_turns(self, weight: f64, [a, b, c]: Barycentric) -> Self {
        self.with(weight, [a, b, c]).with(weight, [c, a, b]).with(weight, [b, c, a])
    }

    /// Gauss points on rays from the first corner of a part of the triangle, at distances ρ = s^`power`.
    fn with_fan(mut self, [apex, from, to]: [Barycentric; 3], area: f64, degree: usize, power: usize) -> Self {
        let rays = gauss_legendre(degree / 2 + 1);
        for (s, radial) in gauss_legendre((power * (degree + 2)).div_ceil(2)) {
            let rho = s.powi(power as i32);
            for &(t, angular) in &rays {
                let point = [0, 1, 2].map(|r| (1.0 - rho) * apex[r] + rho * ((1.0 - t) * from[r] + t * to[r]));
                self = self.with(2.0 * area * rho * (power as f64 * rho / s) * radial * angular, point);
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mean(rule: &Rule, f: impl Fn(Barycentric) -> f64) -> f64 {
        rule.points.iter().zip(&rule.weights).map(|(&point, weight)| weight * f(point)).sum()
    }

    #[test]
    fn every_rule_is_exact_to_its_degree() {
        let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
        let named = [(1, Rule::vertices()), (1, Rule::barycentre()), (2, Rule::midpoints()), (8, Rule::graded(8))];
        for (degree, rule) in (0..=13).map(|degree| (degree, Rule::of_degree(degree as usize))).chain(named) {
            for (i, j) in (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))) {
                let exact = 2.0 * factorial(i) * factorial(j) / factorial(i + j + 2);
                let found = mean(&rule, |[_, x, y]| x.powi(i) * y.powi(j));
                assert!((found - exact).abs() < 2e-15, "degree {degree}: x^{i} y^{j} is off by {}", found - exact);
            }
        }
    }

    #[test]
    fn the_graded_rule_integrates_a_corner_singularity() {
        let found = mean(&Rule::graded(8), |[_, x, y]| (x + y).powf(-2.0 / 3.0));
        assert!((found - 1.5).abs() < 1e-5, "{found}");
    }
}
