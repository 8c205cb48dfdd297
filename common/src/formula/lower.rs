//! Turns the syntax tree of a formula into the graph that is differentiated and evaluated.

use std::f64::consts::{E, LN_2, PI};

use super::graph::{Graph, Id, Node};
use super::operation::{Binary, Relation, Unary};
use super::syntax::{Expr, Factor, Function, Symbol};

/// The longest list that is joined one item after another.
const SHORT: usize = 16;

impl Graph {
    pub fn lower(&mut self, expr: &Expr) -> Id {
        match expr {
            Expr::Number(value) | Expr::Parameter(_, value) => self.constant(*value),
            Expr::Symbol(symbol) => self.insert(leaf(*symbol)),
            Expr::Negative(inner) => {
                let inner = self.lower(inner);
                self.scale(-1.0, inner)
            }
            Expr::Sum(terms) => self.join(terms, Self::add),
            Expr::Product(factors) => self.product(factors),
            Expr::Power(parts) => self.join(&parts[..], Self::pow),
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::Comparison(first, links) => self.comparison(first, links),
            Expr::And(conditions) => self.join(conditions, Self::and),
            Expr::Or(conditions) => self.join(conditions, Self::or),
            Expr::Not(condition) => {
                let (condition, zero) = (self.lower(condition), self.constant(0.0));
                self.binary(Binary::Compare(Relation::Equal), condition, zero)
            }
        }
    }

    fn join(&mut self, items: &[Expr], operation: fn(&mut Self, Id, Id) -> Id) -> Id {
        let mut ids = Vec::with_capacity(items.len());
        for item in items {
            ids.push(self.lower(item));
        }
        self.fold(&ids, operation)
    }

    /// A short list is joined from the left, as written. A long one is halved, which keeps the graph shallow.
    fn fold(&mut self, ids: &[Id], operation: fn(&mut Self, Id, Id) -> Id) -> Id {
        if ids.len() <= SHORT {
            return ids[1..].iter().fold(ids[0], |left, &right| operation(self, left, right));
        }
        let (left, right) = ids.split_at(ids.len() / 2);
        let (left, right) = (self.fold(left, operation), self.fold(right, operation));
        operation(self, left, right)
    }

    fn product(&mut self, factors: &[Factor]) -> Id {
        let mut runs = Vec::new();
        for run in factors.chunks(SHORT) {
            let mut product = self.constant(1.0);
            for factor in run {
                let id = self.lower(factor.expr());
                product =
                    if matches!(factor, Factor::Times(_)) { self.mul(product, id) } else { self.div(product, id) };
            }
            runs.push(product);
        }
        self.fold(&runs, Self::mul)
    }

    fn comparison(&mut self, first: &Expr, links: &[(Relation, Expr)]) -> Id {
        let mut left = self.lower(first);
        let mut tests = Vec::new();
        for (relation, right) in links {
            let right = self.lower(right);
            tests.push(self.binary(Binary::Compare(*relation), left, right));
            left = right;
        }
        self.fold(&tests, Self::and)
    }

    /// The second condition counts only where the first holds, so `x > 0 and ln(x) < 1` is defined everywhere.
    fn and(&mut self, a: Id, b: Id) -> Id {
        let (b, zero) = (self.truth(b), self.constant(0.0));
        self.choose(a, b, zero)
    }

    fn or(&mut self, a: Id, b: Id) -> Id {
        let (b, one) = (self.truth(b), self.constant(1.0));
        self.choose(a, one, b)
    }

    fn truth(&mut self, a: Id) -> Id {
        if matches!(self.node(a), Node::Binary(Binary::Compare(_), ..)) {
            return a;
        }
        let zero = self.constant(0.0);
        self.binary(Binary::Compare(Relation::Unequal), a, zero)
    }

    /// An odd root has the sign of its radicand.
    fn root(&mut self, radicand: Id, index: Id) -> Id {
        let exponent = self.reciprocal(index);
        if self.value(index).is_none_or(|index| index.abs() % 2.0 != 1.0) {
            return self.pow(radicand, exponent);
        }
        let (sign, size) = (self.unary(Unary::Sign, radicand), self.unary(Unary::Abs, radicand));
        let root = self.pow(size, exponent);
        self.mul(sign, root)
    }

    fn call(&mut self, function: Function, arguments: &[Expr]) -> Id {
        let mut ids = Vec::with_capacity(arguments.len());
        for argument in arguments {
            ids.push(self.lower(argument));
        }
        self.apply(function, &ids)
    }

    fn apply(&mut self, function: Function, ids: &[Id]) -> Id {
        let a = ids[0];
        match function {
            Function::Basic(function) => self.unary(function, a),
            Function::Reciprocal(function) => {
                let value = self.unary(function, a);
                self.reciprocal(value)
            }
            Function::Acot => {
                let one = self.constant(1.0);
                self.binary(Binary::Atan2, one, a)
            }
            Function::Log2 => {
                let (ln, ln_2) = (self.unary(Unary::Ln, a), self.constant(LN_2));
                self.div(ln, ln_2)
            }
            Function::Log => {
                let (ln, ln_base) = (self.unary(Unary::Ln, a), self.unary(Unary::Ln, ids[1]));
                self.div(ln, ln_base)
            }
            Function::Cbrt => {
                let three = self.constant(3.0);
                self.root(a, three)
            }
            Function::Root => self.root(a, ids[1]),
            Function::Bessel(kind) => self.binary(Binary::Bessel(kind), a, ids[1]),
            Function::UnitStep => {
                let zero = self.constant(0.0);
                self.binary(Binary::Compare(Relation::AtLeast), a, zero)
            }
            Function::Boole => self.truth(a),
            Function::Round => {
                let shifted = self.shift(0.5, a);
                self.unary(Unary::Floor, shifted)
            }
            Function::Heaviside => {
                let sign = self.unary(Unary::Sign, a);
                let doubled = self.shift(1.0, sign);
                self.scale(0.5, doubled)
            }
            Function::Min => self.fold(ids, |graph, a, b| graph.binary(Binary::Min, a, b)),
            Function::Max => self.fold(ids, |graph, a, b| graph.binary(Binary::Max, a, b)),
            Function::Atan2 => self.binary(Binary::Atan2, a, ids[1]),
            Function::Pow => self.pow(a, ids[1]),
            Function::Hypot => {
                let square = self.sum_of_squares(a, ids[1]);
                self.unary(Unary::Sqrt, square)
            }
            Function::Mod => {
                let ratio = self.div(a, ids[1]);
                let periods = self.unary(Unary::Floor, ratio);
                let whole = self.mul(ids[1], periods);
                self.sub(a, whole)
            }
            Function::If => self.choose(a, ids[1], ids[2]),
        }
    }
}

fn leaf(symbol: Symbol) -> Node {
    match symbol {
        Symbol::X | Symbol::T => Node::X,
        Symbol::Y => Node::Y,
        Symbol::R => Node::R,
        Symbol::Theta => Node::Theta,
        Symbol::Pi => Node::constant(PI),
        Symbol::E => Node::constant(E),
    }
}
