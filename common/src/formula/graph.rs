//! Formulas as graphs in which equal subexpressions are one node, so that derivatives stay small.
//! Nodes are simplified as they are made, and every pass is a loop over a list: nothing here recurses deeply.

use std::collections::HashMap;
use std::f64::consts::E;

use super::extended::Extended;
use super::input::Input;
use super::operation::{Binary, Unary};

/// The index of a node.
pub type Id = usize;

/// A constant, a variable, or an operation on earlier nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of an `f64`, which can be hashed.
    Constant(u64),
    X,
    Y,
    R,
    Theta,
    Input(Input),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    If(Id, Id, Id),
}

impl Node {
    pub fn constant(value: f64) -> Self {
        // Adding zero turns −0 into 0.
        Self::Constant((value + 0.0).to_bits())
    }

    pub fn value(self) -> Option<f64> {
        if let Self::Constant(bits) = self { Some(f64::from_bits(bits)) } else { None }
    }

    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (ids, count) = match self {
            Self::Unary(_, a) => ([a; 3], 1),
            Self::Binary(_, a, b) => ([a, b, b], 2),
            Self::If(condition, yes, no) => ([condition, yes, no], 3),
            _ => ([0; 3], 0),
        };
        ids.into_iter().take(count)
    }

    pub fn is_piecewise(self) -> bool {
        matches!(
            self,
            Self::If(..)
                | Self::Unary(Unary::Abs | Unary::Sign | Unary::Floor | Unary::Ceil, _)
                | Self::Binary(Binary::Min | Binary::Max | Binary::Compare(_), ..)
        )
    }

    /// The value of an operation, given those of its operands. `None` for a leaf.
    pub fn apply(self, operand: impl Fn(Id) -> Option<Extended>) -> Option<Extended> {
        match self {
            Self::Unary(function, a) => Some(operand(a)?.unary(function)),
            Self::Binary(operation, a, b) => Some(operand(a)?.binary(operation, operand(b)?)),
            Self::If(condition, yes, no) => Some(operand(condition)?.choose(operand(yes)?, operand(no)?)),
            _ => None,
        }
    }

    pub fn renumbered(self, new: &[Id]) -> Self {
        match self {
            Self::Unary(function, a) => Self::Unary(function, new[a]),
            Self::Binary(operation, a, b) => Self::Binary(operation, new[a], new[b]),
            Self::If(condition, yes, no) => Self::If(new[condition], new[yes], new[no]),
            leaf => leaf,
        }
    }
}

/// a + b, or 0 if they cancel but for round-off. Otherwise a derived f could be 0.1 + 0.2 − 0.3 = 5.6×10⁻¹⁷.
fn sum_of_constants(a: f64, b: f64) -> f64 {
    if (a + b).abs() < 2.0 * f64::EPSILON * a.abs() { 0.0 } else { a + b }
}

/// A list of nodes in which each distinct subexpression occurs once.
#[derive(Clone, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    ids: HashMap<Node, Id>,
    /// The operations on constants that stay unfolded, because their values do not fit an `f64`.
    out_of_range: HashMap<Id, Extended>,
}

impl Graph {
    /// Adds a finished formula, and returns its value's node. In an empty graph, its nodes keep their numbers.
    pub fn import(&mut self, nodes: &[Node]) -> Id {
        let mut new = Vec::with_capacity(nodes.len());
        for node in nodes {
            new.push(self.insert(node.renumbered(&new)));
        }
        new[nodes.len() - 1]
    }

    /// The nodes that `root` depends on, ending with `root`.
    pub fn finish(self, root: Id) -> Vec<Node> {
        if let Some(value) = self.out_of_range.get(&root) {
            return vec![Node::constant(value.rounded())];
        }
        let mut needed = vec![false; root + 1];
        needed[root] = true;
        for id in (0..=root).rev() {
            if needed[id] {
                self.nodes[id].operands().for_each(|operand| needed[operand] = true);
            }
        }
        let (mut kept, mut new) = (Vec::new(), vec![0; root + 1]);
        for id in (0..=root).filter(|&id| needed[id]) {
            new[id] = kept.len();
            kept.push(self.nodes[id].renumbered(&new));
        }
        kept
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    /// The node as it is, unsimplified.
    pub fn insert(&mut self, node: Node) -> Id {
        if let Node::Binary(operation @ (Binary::Add | Binary::Mul), a, b) = node
            && let Some(&commuted) = self.ids.get(&Node::Binary(operation, b, a))
        {
            return commuted;
        }
        let id = *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        });
        if let Some(value) = self.evaluate(node).filter(|value| !value.fits()) {
            self.out_of_range.insert(id, value);
        }
        id
    }

    /// The value of an operation whose operands are all constant.
    fn evaluate(&self, node: Node) -> Option<Extended> {
        node.apply(|id| self.value(id).map(Extended::from).or_else(|| self.out_of_range.get(&id).copied()))
    }

    fn insert_folded(&mut self, node: Node) -> Id {
        match self.evaluate(node) {
            Some(value) if value.fits() => self.constant(value.rounded()),
            _ => self.insert(node),
        }
    }

    /// Whether some constant is too large for an `f64`.
    pub fn overflows(&self) -> bool {
        self.out_of_range.values().any(|value| value.rounded().is_infinite())
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.insert(Node::constant(value))
    }

    pub fn node(&self, id: Id) -> Node {
        self.nodes[id]
    }

    pub fn value(&self, id: Id) -> Option<f64> {
        self.nodes[id].value()
    }

    pub fn unary(&mut self, function: Unary, a: Id) -> Id {
        self.insert_folded(Node::Unary(function, a))
    }

    /// Folds constants, and does no more.
    pub fn binary(&mut self, operation: Binary, a: Id, b: Id) -> Id {
        self.insert_folded(Node::Binary(operation, a, b))
    }

    pub fn choose(&mut self, condition: Id, yes: Id, no: Id) -> Id {
        match self.value(condition) {
            Some(0.0) => no,
            Some(value) if value.is_nan() => condition,
            Some(_) => yes,
            None => self.insert(Node::If(condition, yes, no)),
        }
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        let ((p, u), (q, v)) = (self.split(a), self.split(b));
        match (self.value(a), self.value(b)) {
            (Some(a), Some(b)) if (a + b).is_finite() => self.constant(sum_of_constants(a, b)),
            (Some(_), Some(_)) => self.binary(Binary::Add, a, b),
            (Some(0.0), _) => b,
            (_, Some(0.0)) => a,
            _ if u == v => self.scale(sum_of_constants(p, q), u),
            _ if q < 0.0 => {
                let opposite = self.scale(-q, v);
                self.binary(Binary::Sub, a, opposite)
            }
            _ => self.binary(Binary::Add, a, b),
        }
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        let opposite = self.scale(-1.0, b);
        self.add(a, opposite)
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        match (self.value(a), self.value(b)) {
            (Some(factor), _) => self.scale(factor, b),
            (_, Some(factor)) => self.scale(factor, a),
            _ => {
                let ((p, u), (q, v)) = (self.split(a), self.split(b));
                if !(p * q).is_normal() {
                    return self.binary(Binary::Mul, a, b);
                }
                let product = if u == v { self.powf(u, 2.0) } else { self.binary(Binary::Mul, u, v) };
                self.scale(p * q, product)
            }
        }
    }

    pub fn div(&mut self, a: Id, b: Id) -> Id {
        const MANTISSA: u64 = (1 << 52) - 1;
        match self.value(b) {
            // Only a power of two has an exact reciprocal, and x/10 ≤ 0.3 must hold at x = 3.
            Some(divisor) if divisor.is_normal() && divisor.to_bits() & MANTISSA == 0 => self.scale(1.0 / divisor, a),
            None if self.value(a) == Some(0.0) => a,
            _ => self.binary(Binary::Div, a, b),
        }
    }

    /// A constant times a node. Constant factors gather on the left.
    pub fn scale(&mut self, factor: f64, a: Id) -> Id {
        if self.value(a).is_some() {
            let factor = self.constant(factor);
            return self.binary(Binary::Mul, factor, a);
        }
        let (inner, rest) = self.split(a);
        let (factor, a) = if (factor * inner).is_normal() { (factor * inner, rest) } else { (factor, a) };
        let left = self.constant(factor);
        match factor {
            0.0 => left,
            1.0 => a,
            _ => self.binary(Binary::Mul, left, a),
        }
    }

    pub fn pow(&mut self, base: Id, exponent: Id) -> Id {
        match (self.nodes[base], self.value(exponent)) {
            (node, _) if node == Node::constant(E) => self.unary(Unary::Exp, exponent),
            (Node::Constant(_), _) => self.binary(Binary::Pow, base, exponent),
            (_, Some(0.0)) => self.constant(1.0),
            (_, Some(1.0)) => base,
            // An even power of r is smooth at the origin, though r is not.
            (Node::R, Some(power)) if power % 2.0 == 0.0 => {
                let (x, y) = (self.insert(Node::X), self.insert(Node::Y));
                let square = self.sum_of_squares(x, y);
                self.powf(square, power / 2.0)
            }
            _ => self.binary(Binary::Pow, base, exponent),
        }
    }

    pub fn powf(&mut self, base: Id, exponent: f64) -> Id {
        let exponent = self.constant(exponent);
        self.pow(base, exponent)
    }

    pub fn sum_of_squares(&mut self, a: Id, b: Id) -> Id {
        let (a, b) = (self.powf(a, 2.0), self.powf(b, 2.0));
        self.add(a, b)
    }

    /// c + a
    pub fn shift(&mut self, constant: f64, a: Id) -> Id {
        let constant = self.constant(constant);
        self.add(constant, a)
    }

    pub fn reciprocal(&mut self, a: Id) -> Id {
        let one = self.constant(1.0);
        self.div(one, a)
    }

    /// A node as a constant factor and the rest.
    fn split(&mut self, id: Id) -> (f64, Id) {
        match self.nodes[id] {
            Node::Constant(bits) => (f64::from_bits(bits), self.constant(1.0)),
            Node::Binary(Binary::Mul, a, rest) => self.value(a).map_or((1.0, id), |factor| (factor, rest)),
            _ => (1.0, id),
        }
    }
}
