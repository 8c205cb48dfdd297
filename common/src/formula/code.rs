//! Formulas as source code, with their parameters' values in place.

use super::Formula;
use super::bessel::Bessel;
use super::expand::Multiple;
use super::graph::{Graph, Id, Node};
use super::names::function_name;
use super::operation::{Binary, Relation, Unary};
use super::syntax::Function;
use crate::message::{Message, msg};

/// The language in which a formula is written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// This crate's own language.
    Plain,
    /// Every number is a real, since FreeFEM's 1/2 is 0. FreeFEM also stops at a division by 0, even in the branch
    /// of a conditional that is not taken, so the script must define `divide(a, b)` for denominators that may vanish.
    FreeFem,
    /// With `import numpy as np` and `from scipy import special`;
    /// `x` and `y` may be arrays. A constant formula stays a scalar.
    NumPy,
}

/// The precedence of a piece of code, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Sum,
    Product,
    Power,
    Atom,
}

pub fn code(nodes: &[Node], dialect: Dialect) -> String {
    Printer { nodes, dialect, variables: ["x", "y"], slack: 0.0 }.text()
}

impl Formula {
    /// As [`Self::code`], for a printable formula, with other names for x and y. Not for [`Dialect::Plain`].
    pub fn code_in(&self, dialect: Dialect, variables: [&str; 2]) -> String {
        Printer { nodes: &self.body.nodes, dialect, variables, slack: 0.0 }.text()
    }

    /// The text of a printable formula, changed so that sides of a comparison within `slack` of each other are equal.
    pub fn text_with_slack(&self, slack: f64) -> String {
        Printer { nodes: &self.body.nodes, dialect: Dialect::Plain, variables: ["x", "y"], slack }.text()
    }
}

/// Why a language could not evaluate the formula's code.
pub fn obstacle(nodes: &[Node], dialect: Dialect) -> Option<Message> {
    let mut graph = Graph::default();
    graph.import(nodes);
    let is_not_in_freefem = |node: &Node| match *node {
        Node::Binary(Binary::Bessel(kind), order, _) => {
            kind == Bessel::I || nodes[order].value().is_none_or(|order| order.fract() != 0.0)
        }
        _ => false,
    };
    match dialect {
        Dialect::Plain => None,
        _ if graph.overflows() => Some(msg!("formula.overflows-in-script")),
        Dialect::FreeFem if nodes.iter().any(is_not_in_freefem) => Some(msg!("formula.not-in-freefem")),
        _ => None,
    }
}

struct Printer<'a> {
    nodes: &'a [Node],
    dialect: Dialect,
    variables: [&'a str; 2],
    slack: f64,
}

impl Printer<'_> {
    fn text(&self) -> String {
        self.print(self.nodes.len() - 1).0
    }

    /// A lower bound that the form of an expression shows, as 1 is of 1 + x².
    fn least(&self, id: Id) -> f64 {
        match self.nodes[id] {
            Node::Constant(bits) => f64::from_bits(bits),
            Node::R | Node::Unary(Unary::Abs | Unary::Sqrt | Unary::Exp, _) => 0.0,
            Node::Unary(Unary::Sin | Unary::Cos, _) => -1.0,
            Node::Binary(Binary::Add, a, b) => self.least(a) + self.least(b),
            Node::Binary(Binary::Pow, _, b) if self.nodes[b].value() == Some(2.0) => 0.0,
            _ => f64::NEG_INFINITY,
        }
    }

    fn may_vanish(&self, id: Id) -> bool {
        self.nodes[id].value().map_or_else(|| self.least(id) <= 0.0, |value| value == 0.0)
    }

    fn spelt(&self, plain: &'static str, freefem: &'static str, numpy: &'static str) -> &'static str {
        match self.dialect {
            Dialect::Plain => plain,
            Dialect::FreeFem => freefem,
            Dialect::NumPy => numpy,
        }
    }

    fn ranked(&self, id: Id, least: Precedence) -> String {
        let (text, rank) = self.print(id);
        if rank >= least { text } else { format!("({text})") }
    }

    fn print(&self, id: Id) -> (String, Precedence) {
        let [x, y] = self.variables;
        let atom = match self.nodes[id] {
            Node::Constant(bits) => return self.constant(f64::from_bits(bits)),
            Node::Binary(operation, a, b) => return self.binary(operation, a, b, id),
            Node::X => x.to_owned(),
            Node::Y => y.to_owned(),
            Node::Input(_) => unreachable!("a formula with inputs is not printable"),
            Node::R => match self.dialect {
                Dialect::Plain => "r".to_owned(),
                Dialect::FreeFem => format!("sqrt({x}*{x} + {y}*{y})"),
                Dialect::NumPy => format!("np.hypot({x}, {y})"),
            },
            Node::Theta => match self.dialect {
                Dialect::Plain => "theta".to_owned(),
                Dialect::FreeFem => format!("fmod(atan2({y}, {x}) + 2.0*pi, 2.0*pi)"),
                Dialect::NumPy => format!("np.fmod(np.arctan2({y}, {x}) + 2.0*np.pi, 2.0*np.pi)"),
            },
            Node::Unary(function, a) => self.call(function, &self.print(a).0),
            Node::If(condition, yes, no) => {
                self.choice(&self.condition(condition), &self.print(yes).0, &self.print(no).0)
            }
        };
        (atom, Precedence::Atom)
    }

    fn binary(&self, operation: Binary, a: Id, b: Id, id: Id) -> (String, Precedence) {
        let infix =
            |left, sign: &str, right, rank| ([&self.ranked(a, left), sign, &self.after(b, right)].concat(), rank);
        let call = |name: &str| (format!("{name}({}, {})", self.print(a).0, self.print(b).0), Precedence::Atom);
        match operation {
            Binary::Add => infix(Precedence::Sum, " + ", Precedence::Sum, Precedence::Sum),
            Binary::Sub => infix(Precedence::Sum, " - ", Precedence::Product, Precedence::Sum),
            Binary::Mul if self.nodes[a].value() == Some(-1.0) => (self.negated(b), Precedence::Product),
            Binary::Mul => infix(Precedence::Product, "*", Precedence::Product, Precedence::Product),
            Binary::Div if self.dialect == Dialect::FreeFem && self.may_vanish(b) => call("divide"),
            Binary::Div => infix(Precedence::Product, "/", Precedence::Power, Precedence::Product),
            Binary::Pow => infix(Precedence::Atom, self.spelt("^", "^", "**"), Precedence::Atom, Precedence::Power),
            Binary::Min => call(self.spelt("min", "min", "np.minimum")),
            Binary::Max => call(self.spelt("max", "max", "np.maximum")),
            Binary::Atan2 => call(self.spelt("atan2", "atan2", "np.arctan2")),
            Binary::Bessel(kind) => {
                let name = match kind {
                    Bessel::J => self.spelt("besselj", "jn", "special.jv"),
                    Bessel::Y => self.spelt("bessely", "yn", "special.yv"),
                    Bessel::I => self.spelt("besseli", "besseli", "special.iv"),
                };
                match self.nodes[a].value().filter(|_| self.dialect == Dialect::FreeFem) {
                    // FreeFEM takes the order as an integer.
                    Some(order) => (format!("{name}({order}, {})", self.print(b).0), Precedence::Atom),
                    None => call(name),
                }
            }
            Binary::Compare(_) if self.dialect == Dialect::Plain => {
                (format!("({})", self.condition(id)), Precedence::Atom)
            }
            // Arithmetic on truth values is not arithmetic on reals in the other languages.
            Binary::Compare(_) => (self.choice(&self.condition(id), "1.0", "0.0"), Precedence::Atom),
            Binary::Chain => {
                let product = infix(Precedence::Product, "*", Precedence::Product, Precedence::Product).0;
                (self.choice(&self.condition(b), &product, &self.number(0.0)), Precedence::Atom)
            }
        }
    }

    /// An operand that follows an operator, where a leading minus needs brackets.
    fn after(&self, id: Id, least: Precedence) -> String {
        let text = self.ranked(id, least);
        if text.starts_with('-') { format!("({text})") } else { text }
    }

    /// Languages differ on −x², so anything but an atom is bracketed.
    fn negated(&self, id: Id) -> String {
        format!(
            "-{}",
            self.after(id, if self.dialect == Dialect::FreeFem { Precedence::Atom } else { Precedence::Product })
        )
    }

    fn condition(&self, id: Id) -> String {
        let Node::Binary(Binary::Compare(relation), a, b) = self.nodes[id] else {
            return format!("{} != {}", self.print(id).0, self.number(0.0));
        };
        let sign = match relation {
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Greater => ">",
            Relation::AtLeast => ">=",
            Relation::Equal => "==",
            Relation::Unequal => "!=",
        };
        let (left, right, slack) = (self.print(a).0, self.print(b).0, self.slack);
        match relation {
            _ if slack == 0.0 => format!("{left} {sign} {right}"),
            Relation::Less | Relation::AtLeast => format!("{left} {sign} {right} - {slack:e}"),
            Relation::Greater | Relation::AtMost => format!("{left} {sign} {right} + {slack:e}"),
            Relation::Equal => format!("abs({left} - ({right})) <= {slack:e}"),
            Relation::Unequal => format!("abs({left} - ({right})) > {slack:e}"),
        }
    }

    fn choice(&self, condition: &str, yes: &str, no: &str) -> String {
        match self.dialect {
            Dialect::Plain => format!("if({condition}, {yes}, {no})"),
            Dialect::FreeFem => format!("({condition} ? {yes} : {no})"),
            Dialect::NumPy => format!("np.where({condition}, {yes}, {no})"),
        }
    }

    fn call(&self, function: Unary, argument: &str) -> String {
        let name = match function {
            Unary::Asin => self.spelt("asin", "asin", "arcsin"),
            Unary::Acos => self.spelt("acos", "acos", "arccos"),
            Unary::Atan => self.spelt("atan", "atan", "arctan"),
            Unary::Asinh => self.spelt("asinh", "asinh", "arcsinh"),
            Unary::Acosh => self.spelt("acosh", "acosh", "arccosh"),
            Unary::Atanh => self.spelt("atanh", "atanh", "arctanh"),
            Unary::Ln => self.spelt("ln", "log", "log"),
            _ => function_name(Function::Basic(function)),
        };
        let module = if matches!(function, Unary::Erf | Unary::Erfc) { "special." } else { "np." };
        format!("{}{name}({argument})", self.spelt("", "", module))
    }

    fn constant(&self, value: f64) -> (String, Precedence) {
        let (mut text, mut rank) = if value.is_finite() {
            self.multiple(&Multiple::of(value.abs()))
        } else {
            let (function, argument) = if value.is_nan() { (Unary::Sqrt, "-1.0") } else { (Unary::Exp, "1000.0") };
            (self.call(function, argument), Precedence::Atom)
        };
        if value < 0.0 {
            text = if rank == Precedence::Power { format!("-({text})") } else { format!("-{text}") };
            rank = Precedence::Product;
        }
        (text, rank)
    }

    fn multiple(&self, &Multiple { numerator, power, denominator }: &Multiple) -> (String, Precedence) {
        let pi = self.spelt("pi", "pi", "np.pi");
        let (mut text, mut rank) = match power {
            0 => (self.number(numerator), Precedence::Atom),
            1 => (pi.to_owned(), Precedence::Atom),
            _ => (format!("{pi}{}{power}", self.spelt("^", "^", "**")), Precedence::Power),
        };
        if power > 0 && numerator != 1.0 {
            (text, rank) = (format!("{}*{text}", self.number(numerator)), Precedence::Product);
        }
        if denominator == 1.0 {
            (text, rank)
        } else {
            (format!("{text}/{}", self.number(denominator)), Precedence::Product)
        }
    }

    fn number(&self, value: f64) -> String {
        let text = format!("{value:?}");
        text.strip_suffix(".0").filter(|_| self.dialect == Dialect::Plain).unwrap_or(&text).to_owned()
    }
}
