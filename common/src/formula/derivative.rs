//! Symbolic derivatives. Each node is differentiated once, so a derivative is a few times its formula's size.

use std::f64::consts::{FRAC_2_SQRT_PI, LOG10_E};

use super::bessel::Bessel;
use super::graph::{Graph, Id, Node};
use super::input::{Input, Operand};
use super::operation::{Binary, Relation, Unary};

/// What a derivative is taken with respect to.
#[derive(Clone, Copy, PartialEq)]
pub enum Variable {
    Axis(u8),
    Operand(Operand),
}

pub fn derivative(nodes: &[Node], variable: Variable) -> Vec<Node> {
    let mut pass = Pass { graph: Graph::default(), variable, slopes: Vec::new(), piecewise: Vec::new() };
    let root = pass.graph.import(nodes);
    for (id, &node) in nodes.iter().enumerate() {
        pass.piecewise.push(node.is_piecewise() || node.operands().any(|operand| pass.piecewise[operand]));
        let slope = pass.slope(id, node);
        pass.slopes.push(slope);
    }
    pass.graph.finish(pass.slopes[root])
}

struct Pass {
    graph: Graph,
    variable: Variable,
    /// The derivative of each node so far.
    slopes: Vec<Id>,
    piecewise: Vec<bool>,
}

impl Pass {
    fn slope(&mut self, id: Id, node: Node) -> Id {
        let g = &mut self.graph;
        if node.operands().next().is_some() && node.operands().all(|a| g.value(self.slopes[a]) == Some(0.0)) {
            return g.constant(0.0);
        }
        match node {
            Node::Constant(_) => g.constant(0.0),
            Node::X => g.constant(f64::from(self.variable == Variable::Axis(0))),
            Node::Y => g.constant(f64::from(self.variable == Variable::Axis(1))),
            Node::Input(input) => self.input_slope(input),
            Node::R | Node::Theta if !matches!(self.variable, Variable::Axis(0 | 1)) => g.constant(0.0),
            Node::R => self.radial_slope(id, 1.0),
            // ∇θ = (−y, x)/r²
            Node::Theta => {
                let (x, y) = (g.insert(Node::X), g.insert(Node::Y));
                let turned = if self.variable == Variable::Axis(0) { g.scale(-1.0, y) } else { x };
                let square = g.sum_of_squares(x, y);
                g.div(turned, square)
            }
            Node::Unary(function, a) => {
                let outer = outer_derivative(g, function, a, id);
                self.chain(outer, a)
            }
            Node::Binary(operation, a, b) => self.binary_slope(operation, a, b, id),
            Node::If(condition, yes, no) => self.either(condition, yes, no),
        }
    }

    fn input_slope(&mut self, input: Input) -> Id {
        let is_itself = match (input, self.variable) {
            (Input::Operand(mut operand), Variable::Axis(axis)) => {
                operand.derivative[usize::from(axis)] = operand.derivative[usize::from(axis)].saturating_add(1);
                return self.graph.insert(Node::Input(Input::Operand(operand)));
            }
            (Input::Operand(operand), Variable::Operand(other)) => operand == other,
            (Input::Coordinate(axis) | Input::Inside(_, axis), Variable::Axis(other)) => axis == other,
            _ => false,
        };
        self.graph.constant(f64::from(is_itself))
    }

    fn binary_slope(&mut self, operation: Binary, a: Id, b: Id, value: Id) -> Id {
        let (g, da, db) = (&mut self.graph, self.slopes[a], self.slopes[b]);
        match operation {
            Binary::Add => g.add(da, db),
            Binary::Sub => g.sub(da, db),
            Binary::Mul => {
                let (left, right) = (g.mul(da, b), g.mul(a, db));
                g.add(left, right)
            }
            Binary::Chain => {
                let (left, right) = (guarded_product(g, da, b), guarded_product(g, a, db));
                g.add(left, right)
            }
            // (a/b)′ = (a′ − (a/b) b′)/b
            Binary::Div => {
                let correction = g.mul(value, db);
                let numerator = g.sub(da, correction);
                let inverse = g.reciprocal(b);
                if g.value(b).is_some() { g.mul(inverse, numerator) } else { g.div(numerator, b) }
            }
            Binary::Pow => self.power_slope(a, b, value),
            Binary::Min | Binary::Max => {
                let relation = if operation == Binary::Min { Relation::AtMost } else { Relation::AtLeast };
                let first = g.binary(Binary::Compare(relation), a, b);
                self.either(first, a, b)
            }
            // atan2(a, b)′ = (b a′ − a b′)/(a² + b²)
            Binary::Atan2 => {
                let (left, right, square) = (g.mul(b, da), g.mul(a, db), g.sum_of_squares(b, a));
                let numerator = g.sub(left, right);
                g.div(numerator, square)
            }
            Binary::Compare(_) => g.constant(0.0),
            Binary::Bessel(kind) => {
                let outer = bessel_derivative(g, kind, a, b);
                self.chain(outer, b)
            }
        }
    }

    /// (aᵇ)′ = b aᵇ⁻¹ a′ + aᵇ ln(a) b′
    fn power_slope(&mut self, a: Id, b: Id, value: Id) -> Id {
        let g = &mut self.graph;
        if let (Node::R, Some(power)) = (g.node(a), g.value(b)) {
            return self.radial_slope(a, power);
        }
        let minus_one = g.constant(-1.0);
        let lowered = g.add(b, minus_one);
        let (power, ln) = (g.pow(a, lowered), g.unary(Unary::Ln, a));
        let by_base = g.mul(b, power);
        let by_exponent =
            if g.value(a).is_some_and(|a| a > 0.0) { g.mul(ln, value) } else { guarded_product(g, ln, value) };
        let (left, right) = (self.chain(by_base, a), self.chain(by_exponent, b));
        self.graph.add(left, right)
    }

    /// ∇rᵖ = p rᵖ⁻² (x, y), taken as 0 at the origin.
    fn radial_slope(&mut self, r: Id, power: f64) -> Id {
        let g = &mut self.graph;
        let coordinate = if self.variable == Variable::Axis(0) { Node::X } else { Node::Y };
        let (lowered, coordinate) = (g.powf(r, power - 2.0), g.insert(coordinate));
        let product = guarded_product(g, lowered, coordinate);
        g.scale(power, product)
    }

    /// f′(u)·u′. A piecewise u may be constant on a whole region where f′(u) is infinite, as in √max(x, 0).
    fn chain(&mut self, outer: Id, u: Id) -> Id {
        let inner = self.slopes[u];
        if self.piecewise[u] || self.graph.value(inner) == Some(0.0) {
            guarded_product(&mut self.graph, outer, inner)
        } else {
            self.graph.mul(inner, outer)
        }
    }

    fn either(&mut self, condition: Id, yes: Id, no: Id) -> Id {
        let (yes, no) = (self.slopes[yes], self.slopes[no]);
        if yes == no { yes } else { self.graph.choose(condition, yes, no) }
    }
}

/// a·b, and 0 wherever b is.
fn guarded_product(g: &mut Graph, a: Id, b: Id) -> Id {
    match (g.value(a), g.value(b)) {
        (_, Some(0.0)) => b,
        (_, Some(_)) => g.mul(a, b),
        (Some(factor), _) if factor.is_finite() => g.mul(a, b),
        _ => g.binary(Binary::Chain, a, b),
    }
}

/// 2 Jₙ′ = Jₙ₋₁ − Jₙ₊₁, and so for Y; 2 Iₙ′ = Iₙ₋₁ + Iₙ₊₁. For n = 0 the two terms are equal.
fn bessel_derivative(g: &mut Graph, kind: Bessel, order: Id, a: Id) -> Id {
    let [below, above] = [-1.0, 1.0].map(|step| {
        let order = g.shift(step, order);
        g.binary(Binary::Bessel(kind), order, a)
    });
    let above = g.scale(if kind == Bessel::I { 1.0 } else { -1.0 }, above);
    if g.value(order) == Some(0.0) {
        return above;
    }
    let sum = g.add(below, above);
    g.scale(0.5, sum)
}

/// f′(a), where `value` is f(a).
fn outer_derivative(g: &mut Graph, function: Unary, a: Id, value: Id) -> Id {
    // (c + s a²)ᵖ
    let quadratic = |g: &mut Graph, c: f64, s: f64, p: f64| {
        let square = g.powf(a, 2.0);
        let scaled = g.scale(s, square);
        let sum = g.shift(c, scaled);
        g.powf(sum, p)
    };
    let power_of = |g: &mut Graph, function: Unary, p: f64| {
        let base = g.unary(function, a);
        g.powf(base, p)
    };
    let (factor, rest) = match function {
        Unary::Sin => (1.0, g.unary(Unary::Cos, a)),
        Unary::Cos => (-1.0, g.unary(Unary::Sin, a)),
        Unary::Tan => (1.0, power_of(g, Unary::Cos, -2.0)),
        Unary::Asin => (1.0, quadratic(g, 1.0, -1.0, -0.5)),
        Unary::Acos => (-1.0, quadratic(g, 1.0, -1.0, -0.5)),
        Unary::Atan => (1.0, quadratic(g, 1.0, 1.0, -1.0)),
        Unary::Sinh => (1.0, g.unary(Unary::Cosh, a)),
        Unary::Cosh => (1.0, g.unary(Unary::Sinh, a)),
        // 1 − tanh², since cosh overflows far from a steep front.
        Unary::Tanh => {
            let square = g.powf(value, 2.0);
            let opposite = g.scale(-1.0, square);
            (1.0, g.shift(1.0, opposite))
        }
        Unary::Asinh => (1.0, quadratic(g, 1.0, 1.0, -0.5)),
        Unary::Acosh => (1.0, quadratic(g, -1.0, 1.0, -0.5)),
        Unary::Atanh => (1.0, quadratic(g, 1.0, -1.0, -1.0)),
        Unary::Exp => (1.0, value),
        Unary::Ln => (1.0, g.powf(a, -1.0)),
        Unary::Log10 => (LOG10_E, g.powf(a, -1.0)),
        Unary::Sqrt => (0.5, g.powf(a, -0.5)),
        // One-sided at 0: with sign(0) = 0, the second derivative of |x|² would vanish there.
        Unary::Abs => {
            let [zero, down, up] = [0.0, -1.0, 1.0].map(|value| g.constant(value));
            let negative = g.binary(Binary::Compare(Relation::Less), a, zero);
            (1.0, g.choose(negative, down, up))
        }
        Unary::Erf | Unary::Erfc => {
            let square = g.powf(a, 2.0);
            let opposite = g.scale(-1.0, square);
            (if function == Unary::Erf { FRAC_2_SQRT_PI } else { -FRAC_2_SQRT_PI }, g.unary(Unary::Exp, opposite))
        }
        Unary::Sign | Unary::Floor | Unary::Ceil => (0.0, a),
    };
    g.scale(factor, rest)
}
