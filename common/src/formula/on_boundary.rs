//! A formula's value on the boundary of a domain, where round-off must not decide which side of a jump is meant.

use std::f64::consts::TAU;

use super::graph::Node;
use super::operation::{Binary, Unary, choose, polar_angle};
use super::{Body, Formula};
use crate::geometry::Point;

/// A value at the point, and at two points just inside the domain. Their differences are the size of its round-off.
type Values = [f64; 3];

impl Formula {
    /// Whether it has a comparison, a kink or an angle, and so may take two values on a curve.
    pub fn may_jump(&self) -> bool {
        let is_angle = |node: &Node| matches!(node, Node::Theta | Node::Binary(Binary::Atan2, ..));
        self.is_piecewise() || self.body.nodes.iter().any(is_angle)
    }

    /// Whether it is text that the user typed, and not the result of algebra or of [`Self::derived`].
    pub fn is_typed(&self) -> bool {
        self.body.typed.is_some()
    }

    /// The same function, as data derived from this formula.
    pub fn derived(&self) -> Self {
        Self { body: Body::derived(self.body.nodes.clone()), ..self.clone() }
    }

    /// The value at the first of `points`, which is on the boundary. The other two are inside the domain, a few
    /// round-offs away in different directions. Sides of a comparison that agree to round-off are equal, and an angle on
    /// its cut is the limit from inside.
    pub fn on_boundary(&self, points: [Point; 3]) -> f64 {
        self.beside(points, snapped)
    }

    /// As [`Self::on_boundary`], but every jump along the boundary is read from inside, as it is on the lip of a slit.
    pub fn limit_from_inside(&self, points: [Point; 3]) -> f64 {
        self.beside(points, |values @ [_, first, second], target| match snapped(values, target) {
            value if value == target && (first - target).signum() == (second - target).signum() && second != target => {
                first
            }
            value => value,
        })
    }

    /// `decide` gives the value by which a jump at some target is judged.
    fn beside(&self, points: [Point; 3], decide: fn(Values, f64) -> f64) -> f64 {
        let mut values: Vec<Values> = Vec::with_capacity(self.body.nodes.len());
        for &node in &self.body.nodes {
            let pair =
                |operation: Binary, a: usize, b: usize| [0, 1, 2].map(|i| operation.apply(values[a][i], values[b][i]));
            let value = match node {
                Node::Constant(bits) => [f64::from_bits(bits); 3],
                Node::X => points.map(|[x, _]| x),
                Node::Y => points.map(|[_, y]| y),
                Node::Input(_) => [0.0; 3],
                Node::R => points.map(|[x, y]| x.hypot(y)),
                Node::Theta => from_inside(points.map(|[x, y]| polar_angle(x, y))),
                Node::Binary(Binary::Atan2, a, b) => from_inside(pair(Binary::Atan2, a, b)),
                Node::Unary(Unary::Sign, a) => [Unary::Sign.apply(decide(values[a], 0.0)); 3],
                Node::Unary(step @ (Unary::Floor | Unary::Ceil), a) => {
                    [step.apply(decide(values[a], values[a][0].round())); 3]
                }
                Node::Unary(function, a) => values[a].map(|value| function.apply(value)),
                Node::Binary(comparison @ Binary::Compare(_), a, b) => {
                    [comparison.apply(decide(pair(Binary::Sub, a, b), 0.0), 0.0); 3]
                }
                Node::Binary(sum @ (Binary::Add | Binary::Sub), a, b) => {
                    let sum @ [_, first, second] = pair(sum, a, b);
                    [snapped(sum, 0.0), first, second]
                }
                Node::Binary(operation, a, b) => pair(operation, a, b),
                Node::If(c, yes, no) => [0, 1, 2].map(|i| choose(values[c][0], values[yes][i], values[no][i])),
            };
            // A later step could turn an overflow into a wrong finite number.
            values.push(if value[0].is_finite() { value } else { [f64::NAN; 3] });
        }
        values.last().map(|last| last[0]).filter(|value| value.is_finite()).unwrap_or_else(|| self.at(points[0]))
    }
}

/// `target` if the value differs from it only by round-off, and otherwise the value.
fn snapped([value, first, second]: Values, target: f64) -> f64 {
    let round_off = (first - value).abs() + (second - value).abs();
    if round_off.is_finite() && (value - target).abs() <= round_off { target } else { value }
}

/// An angle, moved by a whole turn if that brings it next to the angles inside.
fn from_inside([angle, first, second]: Values) -> Values {
    let moved = angle + TAU * ((first - angle) / TAU).round();
    [if (moved - first).abs() < 1e-3 { moved } else { angle }, first, second]
}
