//! A formula as it was written. Sums and products are lists, so a tree is only as deep as its brackets.

use super::bessel::Bessel;
use super::operation::{Relation, Unary};

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Number(f64),
    Symbol(Symbol),
    Parameter(Box<str>, f64),
    Negative(Box<Expr>),
    Sum(Vec<Expr>),
    Product(Vec<Factor>),
    Power(Box<[Expr; 2]>),
    /// The parser has checked the number of arguments.
    Call(Function, Vec<Expr>),
    /// A chain such as 0 < x ≤ 1.
    Comparison(Box<Expr>, Vec<(Relation, Expr)>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Not(Box<Expr>),
}

/// A factor of a product, which either multiplies or divides.
#[derive(Clone, Debug, PartialEq)]
pub enum Factor {
    Times(Expr),
    Over(Expr),
}

/// A built-in variable or constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    X,
    Y,
    R,
    Theta,
    /// The parameter of a curve.
    T,
    Pi,
    E,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// One that the evaluator knows; the others are written in terms of these.
    Basic(Unary),
    /// 1/f, as sec is of cos.
    Reciprocal(Unary),
    Acot,
    Log2,
    /// Of a number and a base.
    Log,
    Cbrt,
    /// Of a number and an index.
    Root,
    /// Of an order and an argument.
    Bessel(Bessel),
    Round,
    Heaviside,
    UnitStep,
    Boole,
    Min,
    Max,
    Atan2,
    Pow,
    Hypot,
    Mod,
    If,
}

impl Expr {
    pub fn negative(self) -> Self {
        Self::Negative(Box::new(self))
    }

    pub fn power(self, exponent: Self) -> Self {
        Self::Power(Box::new([self, exponent]))
    }

    pub fn over(self, denominator: Self) -> Self {
        Self::Product(vec![Factor::Times(self), Factor::Over(denominator)])
    }

    pub fn has_variable(&self) -> bool {
        match self {
            Self::Number(_) | Self::Parameter(..) => false,
            Self::Symbol(symbol) => symbol.is_variable(),
            Self::Negative(inner) | Self::Not(inner) => inner.has_variable(),
            Self::Sum(parts) | Self::Call(_, parts) | Self::And(parts) | Self::Or(parts) => {
                parts.iter().any(Self::has_variable)
            }
            Self::Product(factors) => factors.iter().any(|factor| factor.expr().has_variable()),
            Self::Power(parts) => parts.iter().any(Self::has_variable),
            Self::Comparison(first, links) => first.has_variable() || links.iter().any(|link| link.1.has_variable()),
        }
    }

    /// A product, or its only factor.
    pub fn product(mut factors: Vec<Factor>) -> Self {
        match factors.pop() {
            Some(Factor::Times(only)) if factors.is_empty() => only,
            last => {
                factors.extend(last);
                Self::Product(factors)
            }
        }
    }

    /// `join(items)`, or the only item.
    pub fn list(mut items: Vec<Self>, join: fn(Vec<Self>) -> Self) -> Self {
        if items.len() == 1 { items.remove(0) } else { join(items) }
    }
}

impl Symbol {
    pub fn is_variable(self) -> bool {
        !matches!(self, Self::Pi | Self::E)
    }
}

impl Function {
    pub fn takes(self, arguments: usize) -> bool {
        match self {
            Self::Min | Self::Max => arguments >= 2,
            Self::Atan2 | Self::Pow | Self::Hypot | Self::Mod | Self::Log | Self::Root | Self::Bessel(_) => {
                arguments == 2
            }
            Self::If => arguments == 3,
            _ => arguments == 1,
        }
    }

    /// What sin⁻¹ and its like mean.
    pub fn inverse(self) -> Option<Self> {
        Some(match self {
            Self::Basic(Unary::Sin) => Self::Basic(Unary::Asin),
            Self::Basic(Unary::Cos) => Self::Basic(Unary::Acos),
            Self::Basic(Unary::Tan) => Self::Basic(Unary::Atan),
            Self::Basic(Unary::Sinh) => Self::Basic(Unary::Asinh),
            Self::Basic(Unary::Cosh) => Self::Basic(Unary::Acosh),
            Self::Basic(Unary::Tanh) => Self::Basic(Unary::Atanh),
            Self::Reciprocal(Unary::Tan) => Self::Acot,
            _ => return None,
        })
    }
}

impl Factor {
    pub fn expr(&self) -> &Expr {
        let (Self::Times(expr) | Self::Over(expr)) = self;
        expr
    }
}
