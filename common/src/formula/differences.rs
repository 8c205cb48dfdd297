//! Where along the line a formula may have a feature too narrow for any samples to find.
//!
//! Such a feature is written by a difference that changes sign there, as x − a does in e^(−(x − a)²/ε) and in x > a.

use super::graph::{Graph, Node};
use super::operation::Binary;
use super::{Body, Formula};

/// Each difference costs a pass over the points.
const MOST_DIFFERENCES: usize = 64;
const MOST_PLACES: usize = 256;

impl Formula {
    /// The first and last of the increasing points `x`, and the places between them where a difference changes sign.
    /// The zeros of divisors are left out: near them the formula has a pole, or else its values are round-off.
    pub fn possible_features(&self, x: &[f64]) -> Vec<f64> {
        let [first, second, .., last] = *x else { return Vec::new() };
        let mut places = vec![first, last];
        let mut signs = vec![0.0; x.len()];
        for difference in self.differences() {
            difference.eval(x, &[], &mut signs);
            let changes = |&i: &usize| (signs[i - 1] < 0.0) != (signs[i] < 0.0);
            let zeros = (1..x.len()).filter(changes).map(|i| difference.zero_between(x[i - 1], x[i]));
            places.extend(zeros.take(MOST_PLACES.saturating_sub(places.len())));
        }
        for divisor in self.divisors() {
            let size = |x: f64| divisor.at([x, 0.0]).abs();
            places.retain(|&x| size(x) > 1e-6 * size(x - (second - first)).min(size(x + (second - first))));
        }
        places
    }

    /// x itself, the sums, and the difference of the two sides of each comparison, minimum and maximum.
    fn differences(&self) -> Vec<Self> {
        let mut graph = Graph::default();
        graph.import(&self.body.nodes);
        let difference = |(id, &node): (usize, &Node)| match node {
            Node::X | Node::Binary(Binary::Add | Binary::Sub, ..) => Some(id),
            Node::Binary(Binary::Compare(_) | Binary::Min | Binary::Max, a, b) => Some(graph.sub(a, b)),
            _ => None,
        };
        let ids: Vec<_> = self.body.nodes.iter().enumerate().filter_map(difference).take(MOST_DIFFERENCES).collect();
        ids.into_iter().map(|id| Self { body: Body::derived(graph.clone().finish(id)), ..self.clone() }).collect()
    }

    fn zero_between(&self, mut low: f64, mut high: f64) -> f64 {
        let starts_negative = self.at([low, 0.0]) < 0.0;
        for _ in 0..50 {
            let middle = low.midpoint(high);
            *(if (self.at([middle, 0.0]) < 0.0) == starts_negative { &mut low } else { &mut high }) = middle;
        }
        high
    }
}
