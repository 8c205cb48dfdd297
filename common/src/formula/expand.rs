//! From a graph back to a tree, so that a derived formula can be typeset.

use std::f64::consts::PI;

use super::graph::{Id, Node};
use super::operation::{Binary, Unary};
use super::syntax::{Expr, Factor, Function, Symbol};

/// Whether a graph is small and shallow enough to write out.
/// Writing repeats each shared node, and recurses as deep as the graph is.
pub fn is_printable(nodes: &[Node]) -> bool {
    const MAX_SIZE: f64 = 100_000.0;
    const MAX_DEPTH: usize = 1_000;
    let mut measures: Vec<(f64, usize)> = Vec::with_capacity(nodes.len());
    for &node in nodes {
        // In code, the guard of the chain rule repeats the second factor.
        let repeated = if let Node::Binary(Binary::Chain, _, b) = node { Some(b) } else { None };
        let operands = node.operands().chain(repeated).map(|operand| measures[operand]);
        measures.push(operands.fold((1.0, 1), |(size, depth), next| (size + next.0, depth.max(next.1 + 1))));
    }
    let has_inputs = nodes.iter().any(|node| matches!(node, Node::Input(_)));
    !has_inputs && measures.last().is_some_and(|&(size, depth)| size <= MAX_SIZE && depth <= MAX_DEPTH)
}

/// A positive constant as `numerator`·π^`power`/`denominator`.
pub struct Multiple {
    pub numerator: f64,
    pub power: i32,
    pub denominator: f64,
}

impl Multiple {
    /// Finds 2π² in 19.739…, to within round-off. Any other number is its own numerator.
    pub fn of(value: f64) -> Self {
        let is_short = is_short(value);
        let forms = (0..=4).flat_map(|power| (1..=64).map(move |denominator| (power, f64::from(denominator))));
        let mut candidates = forms
            .take_while(|_| !is_short)
            .map(|(power, denominator)| (value * denominator / PI.powi(power), power, denominator));
        let is_whole = |n: f64| (0.5..1e4).contains(&n) && (n - n.round()).abs() <= 2.0 * f64::EPSILON * n;
        match candidates.find(|candidate| is_whole(candidate.0)) {
            Some((numerator, power, denominator)) => Self { numerator: numerator.round(), power, denominator },
            None => Self { numerator: value, power: 0, denominator: 1.0 },
        }
    }
}

/// Whether a number has so few digits that they may all have been typed.
fn is_short(value: f64) -> bool {
    format!("{value:e}").find('e').is_some_and(|digits| digits <= 10)
}

/// A constant for reading: one with many digits is rounded to six, but keeps its whole part.
fn shortened(value: f64) -> f64 {
    match value {
        _ if is_short(value) => value,
        1e5..1e7 => value.round(),
        _ => format!("{value:.5e}").parse().unwrap_or(value),
    }
}

pub fn expand(nodes: &[Node]) -> Expr {
    Tree(nodes).expr(nodes.len() - 1)
}

struct Tree<'a>(&'a [Node]);

/// A product, gathered into one fraction with its constant in front.
struct Fraction {
    constant: f64,
    above: Vec<Expr>,
    below: Vec<Expr>,
}

impl Tree<'_> {
    fn expr(&self, id: Id) -> Expr {
        match self.0[id] {
            Node::X => Expr::Symbol(Symbol::X),
            Node::Y => Expr::Symbol(Symbol::Y),
            Node::Input(_) => unreachable!("a formula with inputs is not printable"),
            Node::R => Expr::Symbol(Symbol::R),
            Node::Theta => Expr::Symbol(Symbol::Theta),
            Node::Unary(function, _) => self.call(Function::Basic(function), id),
            // What `and` and `or` were lowered to.
            Node::If(a, b, no) if self.is_test(b) && self.0[no].value() == Some(0.0) => {
                Expr::And(vec![self.expr(a), self.expr(b)])
            }
            Node::If(a, yes, b) if self.is_test(b) && self.0[yes].value() == Some(1.0) => {
                Expr::Or(vec![self.expr(a), self.expr(b)])
            }
            Node::If(..) => self.call(Function::If, id),
            Node::Binary(Binary::Min, ..) => self.call(Function::Min, id),
            Node::Binary(Binary::Max, ..) => self.call(Function::Max, id),
            Node::Binary(Binary::Atan2, ..) => self.call(Function::Atan2, id),
            Node::Binary(Binary::Bessel(kind), ..) => self.call(Function::Bessel(kind), id),
            Node::Binary(Binary::Compare(relation), a, b) => {
                Expr::Comparison(Box::new(self.expr(a)), vec![(relation, self.expr(b))])
            }
            Node::Binary(Binary::Add | Binary::Sub, ..) => {
                let mut terms = Vec::new();
                self.terms(id, false, &mut terms);
                Expr::Sum(terms)
            }
            Node::Constant(_) | Node::Binary(Binary::Mul | Binary::Chain | Binary::Div | Binary::Pow, ..) => {
                let mut fraction = Fraction { constant: 1.0, above: Vec::new(), below: Vec::new() };
                self.factors(id, false, &mut fraction);
                fraction.expr()
            }
        }
    }

    fn is_test(&self, id: Id) -> bool {
        matches!(self.0[id], Node::Binary(Binary::Compare(_), ..))
    }

    fn call(&self, function: Function, id: Id) -> Expr {
        let mut arguments = Vec::new();
        for operand in self.0[id].operands() {
            arguments.push(self.expr(operand));
        }
        Expr::Call(function, arguments)
    }

    fn terms(&self, id: Id, negated: bool, terms: &mut Vec<Expr>) {
        if let Node::Binary(operation @ (Binary::Add | Binary::Sub), a, b) = self.0[id] {
            self.terms(a, negated, terms);
            return self.terms(b, negated != (operation == Binary::Sub), terms);
        }
        terms.push(match self.expr(id) {
            Expr::Negative(term) if negated => *term,
            term if negated => term.negative(),
            term => term,
        });
    }

    fn factors(&self, id: Id, inverted: bool, fraction: &mut Fraction) {
        let (factor, inverted) = match self.0[id] {
            Node::Constant(bits) => {
                let value = f64::from_bits(bits);
                fraction.constant = if inverted { fraction.constant / value } else { fraction.constant * value };
                return;
            }
            Node::Binary(operation @ (Binary::Mul | Binary::Chain | Binary::Div), a, b) => {
                self.factors(a, inverted, fraction);
                return self.factors(b, inverted != (operation == Binary::Div), fraction);
            }
            Node::Binary(Binary::Pow, base, exponent) => match self.0[exponent].value() {
                Some(power) => (raised(self.expr(base), power.abs()), inverted != (power < 0.0)),
                None => (self.expr(base).power(self.expr(exponent)), inverted),
            },
            _ => (self.expr(id), inverted),
        };
        if inverted { fraction.below.push(factor) } else { fraction.above.push(factor) }
    }
}

fn raised(base: Expr, power: f64) -> Expr {
    match power {
        0.5 => Expr::Call(Function::Basic(Unary::Sqrt), vec![base]),
        1.0 => base,
        _ => base.power(Fraction { constant: power, above: Vec::new(), below: Vec::new() }.expr()),
    }
}

impl Fraction {
    fn expr(self) -> Expr {
        let Multiple { numerator, power, denominator } = Multiple::of(self.constant.abs());
        let numerator = shortened(numerator);
        let is_alone = power == 0 && self.above.is_empty();
        let mut factors = Vec::new();
        factors.extend((numerator != 1.0 || is_alone).then_some(Factor::Times(Expr::Number(numerator))));
        factors.extend((power > 0).then(|| Factor::Times(raised(Expr::Symbol(Symbol::Pi), power.into()))));
        factors.extend(self.above.into_iter().map(Factor::Times));
        factors.extend((denominator != 1.0).then_some(Factor::Over(Expr::Number(denominator))));
        factors.extend(self.below.into_iter().map(Factor::Over));
        let product = Expr::product(factors);
        if self.constant < 0.0 { product.negative() } else { product }
    }
}
