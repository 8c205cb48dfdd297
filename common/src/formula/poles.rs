//! Finds a formula's poles along a curve or at a point, as in `1/(x − 0.3)` and `1/r`.
//! They need a search, because sample points almost never land on one.

use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Unary};
use super::{Body, Formula};
use crate::message::Refusal;

type Point = [f64; 2];

/// Each divisor costs a pass over the segments.
const MOST_DIVISORS: usize = 16;

impl Formula {
    /// Refuses a formula that has no integral along one of the segments, because a divisor changes sign inside it.
    pub fn check_poles(&self, segments: impl Iterator<Item = [Point; 2]> + Clone) -> Result<(), Refusal> {
        for divisor in self.divisors() {
            for [from, to] in segments.clone() {
                let along = |t: f64| [0, 1].map(|i| from[i] + t * (to[i] - from[i]));
                let Some(root) = sign_change(|t| divisor.at(along(t))) else { continue };
                let size = |gap: f64| self.at(along(root - gap)).abs().max(self.at(along(root + gap)).abs());
                // Anything that grows as fast as 1/distance is not integrable; sin(x)/x does not grow at all.
                if size(1e-7) > 90.0 * size(1e-5) && size(1e-5) > 50.0 * size(1e-3) {
                    return Err(self.not_finite(f64::INFINITY, along(root)));
                }
            }
        }
        Ok(())
    }

    /// Refuses a formula that grows as fast as 1/distance towards a point that `is_inside` a domain `width` across.
    /// Each divisor is followed downhill from the sample at which it is least.
    pub fn check_point_poles(
        &self,
        samples: impl Iterator<Item = Point> + Clone,
        width: f64,
        is_inside: impl Fn(Point) -> bool,
    ) -> Result<(), Refusal> {
        for divisor in self.divisors() {
            let height = |p| divisor.at(p).abs();
            let lowest = samples.clone().map(|p| (height(p), p)).min_by(|a, b| a.0.total_cmp(&b.0));
            let Some([x, y]) = lowest.map(|(_, start)| descend(height, start, width / 64.0)) else { continue };
            let size = |gap: f64| self.at([x + 0.6 * gap * width, y + 0.8 * gap * width]).abs();
            if size(1e-9) > 90.0 * size(1e-7) && size(1e-7) > 90.0 * size(1e-5) && is_inside([x, y]) {
                let place = [x, y].map(|value| if value.abs() < 1e-12 * width { 0.0 } else { value });
                return Err(self.not_finite(f64::INFINITY, place));
            }
        }
        Ok(())
    }

    /// The factors of whatever the formula divides by.
    pub(super) fn divisors(&self) -> Vec<Self> {
        let nodes = &self.body.nodes;
        let mut graph = Graph::default();
        graph.import(nodes);
        let mut pending: Vec<Id> = Vec::new();
        for &node in nodes {
            pending.extend(match node {
                Node::Binary(Binary::Div, _, divisor) => Some(divisor),
                Node::Binary(Binary::Pow, base, power) if graph.value(power).is_some_and(|p| p < 0.0) => Some(base),
                Node::Unary(Unary::Tan, angle) => Some(graph.unary(Unary::Cos, angle)),
                _ => None,
            });
        }
        let (mut seen, mut factors) = (std::collections::HashSet::new(), Vec::new());
        while let Some(id) = pending.pop() {
            match graph.node(id) {
                _ if !seen.insert(id) => {}
                Node::Constant(_) => {}
                Node::Binary(Binary::Mul, a, b) => pending.extend([a, b]),
                Node::Binary(Binary::Pow, a, _) | Node::Unary(Unary::Abs | Unary::Sqrt, a) => pending.push(a),
                _ => factors.push(id),
            }
        }
        let formula = |&id: &Id| Self { body: Body::derived(graph.clone().finish(id)), ..self.clone() };
        factors.iter().take(MOST_DIVISORS).map(formula).collect()
    }
}

/// The t at which a function changes sign, by bisection.
/// The very ends of (0, 1) are left out, as they may be on the boundary.
fn sign_change(function: impl Fn(f64) -> f64) -> Option<f64> {
    let (mut low, mut high) = (2e-3, 1.0 - 2e-3);
    let start = function(low);
    (start * function(high) < 0.0).then(|| {
        for _ in 0..50 {
            let middle = 0.5 * (low + high);
            *(if start * function(middle) > 0.0 { &mut low } else { &mut high }) = middle;
        }
        high
    })
}

/// Compass search: takes the best of four steps, and halves them when none helps.
fn descend(height: impl Fn(Point) -> f64, start: Point, mut step: f64) -> Point {
    let mut lowest = (height(start), start);
    for _ in 0..200 {
        let [x, y] = lowest.1;
        let around = [[x + step, y], [x - step, y], [x, y + step], [x, y - step]].map(|p| (height(p), p));
        match around.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some(next) if next.0 < lowest.0 => lowest = next,
            _ => step /= 2.0,
        }
    }
    lowest.1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::{Scope, Variables};
    use crate::message::Place;

    fn pole(text: &str) -> Option<f64> {
        let scope = Scope { variables: Variables::Plane, parameters: &Default::default() };
        let refusal =
            Formula::parse(text, "f", &scope).unwrap().check_poles([[[0.0; 2], [1.0, 0.0]]].into_iter()).err()?;
        let Place::Plane { points, .. } = *refusal.place? else { return None };
        Some(points[0][0])
    }

    #[test]
    fn a_pole_between_samples_is_found() {
        for text in
            ["1/(x - 0.3)", "5 + y/2 + 1/(2(x - 0.3)^2)", "|x - 0.3|^-1.5", "tan(πx/0.6 + y) (x < 0.5) + 1/(r - 0.3)"]
        {
            assert!((pole(text).unwrap() - 0.3).abs() < 1e-12, "{text}");
        }
    }

    #[test]
    fn harmless_divisors_pass() {
        for text in
            ["sin(x - 0.3)/(x - 0.3)", "|x - 0.3|^-0.5", "if(x > 0.5, 1/(x - 0.3), 0)", "1/x", "1/sign(x - 0.3)"]
        {
            assert_eq!(pole(text), None, "{text}");
        }
    }
}
