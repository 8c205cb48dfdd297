//! Formulas in x and y: read as students write them, differentiated, typeset and evaluated in batches.
//!
//! Text becomes `glyphs`, then tokens (`lexer`), then a `syntax` tree that keeps what was typed, for `mathml`.
//! The tree is lowered to a `graph` of shared subexpressions, which is differentiated, printed as `code`,
//! and compiled to a `tape`. `docs/formulas.md` describes the language.

mod bessel;
mod characters;
mod code;
mod derivative;
mod differences;
mod expand;
mod extended;
mod fault;
mod features;
mod glyphs;
mod graph;
mod input;
mod integrand;
mod lexer;
mod lower;
mod mathml;
mod names;
#[cfg(test)]
mod notation_tests;
mod on_boundary;
mod operation;
mod parser;
mod poles;
mod syntax;
mod tape;
mod terms;
#[cfg(test)]
mod tests;
mod trigonometry;
mod words;

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::ops;
use std::sync::{Arc, OnceLock};

use crate::message::{Message, Refusal, msg};
use fault::{Fault, Parsed};
use graph::{Graph, Id, Node};
use operation::{Binary, Unary};
use syntax::Expr;
use words::Priority;

pub use code::Dialect;
pub use fault::quoted;
pub use features::{Cut, Features, Region};
pub use input::{Input, Operand, Role, Side};
pub use names::check_parameter_name;
pub use tape::Tape;
pub use terms::terms;

pub const MAX_LENGTH: usize = 10_000;
pub const MAX_DEPTH: usize = 200;

/// The variables that a formula may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variables {
    /// x only.
    Line,
    /// x, y, r and θ.
    Plane,
    /// t only, the parameter of a curve. It is evaluated as x is.
    Curve,
}

/// The names that a formula may use.
#[derive(Clone, Copy, Debug)]
pub struct Scope<'a> {
    pub variables: Variables,
    pub parameters: &'a BTreeMap<String, f64>,
}

/// A function of x and y and, in a weak form, of other [`Input`]s. It is cheap to clone, and holds its parameters'
/// values, so that it can key a cache.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    field: Arc<str>,
    variables: Variables,
    body: Arc<Body>,
}

#[derive(Debug)]
struct Body {
    /// Operands come before their users, and the last node is the value.
    nodes: Vec<Node>,
    /// What was typed; a derived formula has none.
    typed: Option<Expr>,
    warnings: Vec<Message>,
    tape: OnceLock<Tape>,
}

impl PartialEq for Body {
    fn eq(&self, other: &Self) -> bool {
        (&self.nodes, &self.typed, &self.warnings) == (&other.nodes, &other.typed, &other.warnings)
    }
}

impl Formula {
    /// Reads `text`. A refusal names `field`, and marks the characters at fault.
    pub fn parse(text: &str, field: &str, scope: &Scope) -> Result<Self, Refusal> {
        let (typed, warnings) = read(text, scope).map_err(|fault| fault.refusal(field))?;
        let mut graph = Graph::default();
        let root = graph.lower(&typed);
        let body = Body { nodes: graph.finish(root), typed: Some(typed), warnings, tape: OnceLock::new() };
        Ok(Self { field: field.into(), variables: scope.variables, body: Arc::new(body) })
    }

    /// Reads a formula that must be a number, such as `2pi`.
    pub fn parse_constant(text: &str, field: &str, parameters: &BTreeMap<String, f64>) -> Result<f64, Refusal> {
        let formula = Self::parse(text, field, &Scope { variables: Variables::Plane, parameters })?;
        let fault = if formula.inputs().is_empty() { msg!("scene.not-finite") } else { msg!("formula.not-constant") };
        formula.as_constant().ok_or_else(|| Refusal::new(field, fault))
    }

    pub fn constant(value: f64) -> Self {
        Self { field: "".into(), variables: Variables::Line, body: Body::derived(vec![Node::constant(value)]) }
    }

    /// Sets the field that this formula's refusals name.
    pub fn named(self, field: &str) -> Self {
        Self { field: field.into(), ..self }
    }

    /// Warnings about text that could have been read in another way, such as `1/2x`.
    pub fn warnings(&self) -> &[Message] {
        &self.body.warnings
    }

    /// The value, if it is finite and the same everywhere.
    pub fn as_constant(&self) -> Option<f64> {
        self.body.nodes.last()?.value().filter(|value| value.is_finite())
    }

    /// Whether the formula may have a jump or a kink.
    pub fn is_piecewise(&self) -> bool {
        self.body.nodes.iter().any(|node| node.is_piecewise())
    }

    /// Whether two formulas are one function, however they are written: the same operations, or else smooth with the
    /// same values at `points`. Samples could miss where two piecewise formulas differ.
    pub fn agrees_with(&self, other: &Self, points: &[[f64; 2]]) -> bool {
        let are_close = |a: f64, b: f64| a == b || (a - b).abs() <= 1e-12 * a.abs() || (a.is_nan() && b.is_nan());
        let are_smooth = !self.is_piecewise() && !other.is_piecewise();
        (self.clone() - other.clone()).as_constant() == Some(0.0)
            || (are_smooth && points.iter().all(|&point| are_close(self.at(point), other.at(point))))
    }

    /// ∂/∂x for axis 0, ∂/∂y for 1 and ∂/∂z for 2, taken piece by piece: a jump adds no Dirac delta.
    pub fn derivative(&self, axis: usize) -> Self {
        let nodes = derivative::derivative(&self.body.nodes, derivative::Variable::Axis(axis as u8));
        Self { body: Body::derived(nodes), ..self.clone() }
    }

    pub fn abs(&self) -> Self {
        self.combine(&Self::constant(0.0), |graph, a, _| graph.unary(Unary::Abs, a))
    }

    pub fn max(&self, other: &Self) -> Self {
        self.combine(other, |graph, a, b| graph.binary(Binary::Max, a, b))
    }

    /// `yes` where this formula is not 0, and `no` where it is.
    pub fn choose(&self, yes: &Self, no: &Self) -> Self {
        let mut graph = Graph::default();
        let [condition, first, second] = [self, yes, no].map(|formula| graph.import(&formula.body.nodes));
        let root = graph.choose(condition, first, second);
        Self { body: Body::derived(graph.finish(root)), ..yes.clone() }
    }

    pub fn squared(&self) -> Self {
        self.combine(&Self::constant(2.0), Graph::pow)
    }

    /// The value at a point, which may be NaN. On the line, the point is `[x, 0]`.
    pub fn at(&self, [x, y]: [f64; 2]) -> f64 {
        self.tape().at([x, y, 0.0])
    }

    /// The values at `out.len()` points, which may be NaN. A formula without y never reads `y`.
    pub fn eval(&self, x: &[f64], y: &[f64], out: &mut [f64]) {
        let input = |input| match input {
            Input::Coordinate(0) => x,
            Input::Coordinate(1) => y,
            _ => &[],
        };
        self.tape().eval(&input, out, &mut Vec::new());
    }

    /// As [`Self::eval`], but refuses a value that is not finite, with its point.
    pub fn try_eval(&self, x: &[f64], y: &[f64], out: &mut [f64]) -> Result<(), Refusal> {
        self.eval(x, y, out);
        let Some(index) = out.iter().position(|value| !value.is_finite()) else { return Ok(()) };
        Err(self.not_finite(out[index], [x, y].map(|axis| axis.get(index).copied().unwrap_or(0.0))))
    }

    pub fn try_at(&self, [x, y]: [f64; 2]) -> Result<f64, Refusal> {
        self.try_in_space([x, y, 0.0])
    }

    pub fn try_in_space(&self, point @ [x, y, _]: [f64; 3]) -> Result<f64, Refusal> {
        let value = self.tape().at(point);
        if value.is_finite() { Ok(value) } else { Err(self.not_finite(value, [x, y])) }
    }

    /// One `<mrow>` that shows how the text was read. A derived formula that is too long to write out is `…`.
    pub fn mathml(&self) -> String {
        match &self.body.typed {
            Some(typed) => mathml::row(typed),
            None if self.check_printable().is_ok() => mathml::row(&expand::expand(&self.body.nodes)),
            None => "<mrow><mi>…</mi></mrow>".to_owned(),
        }
    }

    /// The formula as an expression in `x` and `y`, or `…` if it fails [`Self::check_printable`].
    pub fn code(&self, dialect: Dialect) -> String {
        self.check_printable().map_or_else(|_| "…".to_owned(), |()| code::code(&self.body.nodes, dialect))
    }

    /// Refuses a formula that would take megabytes to write out, as the derivatives of a very long product do.
    pub fn check_printable(&self) -> Result<(), Refusal> {
        let printable = expand::is_printable(&self.body.nodes);
        if printable { Ok(()) } else { Err(Refusal::new(&*self.field, msg!("formula.too-long-to-print"))) }
    }

    /// As [`Self::check_printable`], but also refuses a formula that another language cannot evaluate.
    pub fn check_code(&self, dialect: Dialect) -> Result<(), Refusal> {
        self.check_printable()?;
        code::obstacle(&self.body.nodes, dialect).map_or(Ok(()), |message| Err(Refusal::new(&*self.field, message)))
    }

    fn tape(&self) -> &Tape {
        self.body.tape.get_or_init(|| Tape::compile([&self.body.nodes[..]]))
    }

    fn not_finite(&self, value: f64, point: [f64; 2]) -> Refusal {
        let place = match self.variables {
            Variables::Line => msg!("formula.point-of-line", x = point[0]),
            Variables::Plane => msg!("formula.point-of-plane", point = point),
            Variables::Curve => msg!("formula.point-of-curve", t = point[0]),
        };
        let message = if value.is_nan() {
            msg!("formula.undefined", point = place)
        } else {
            msg!("formula.infinite", point = place)
        };
        let refusal = Refusal::new(&*self.field, message);
        if self.variables == Variables::Curve { refusal } else { refusal.at_point(point) }
    }

    fn combine(&self, other: &Self, operation: fn(&mut Graph, Id, Id) -> Id) -> Self {
        let mut graph = Graph::default();
        let (left, right) = (graph.import(&self.body.nodes), graph.import(&other.body.nodes));
        let root = operation(&mut graph, left, right);
        Self {
            field: if self.field.is_empty() { &other.field } else { &self.field }.clone(),
            variables: if self.variables == Variables::Line { other.variables } else { self.variables },
            body: Body::derived(graph.finish(root)),
        }
    }
}

impl Tape {
    /// One tape with an output for each formula.
    pub fn of(formulas: &[Formula]) -> Self {
        Self::compile(formulas.iter().map(|formula| &formula.body.nodes[..]))
    }
}

impl Body {
    fn derived(nodes: Vec<Node>) -> Arc<Self> {
        Arc::new(Self { nodes, typed: None, warnings: Vec::new(), tape: OnceLock::new() })
    }
}

fn read(text: &str, scope: &Scope) -> Parsed<(Expr, Vec<Message>)> {
    if text.chars().nth(MAX_LENGTH).is_some() {
        return Err(Fault::new(MAX_LENGTH..MAX_LENGTH + 1, msg!("formula.too-long", limit = MAX_LENGTH)));
    }
    let glyphs = glyphs::glyphs(text, scope.variables)?;
    let read_with = |priority| -> Parsed<_> {
        let mut warnings = Vec::new();
        let tokens = lexer::tokens(&glyphs, scope, priority, &mut warnings)?;
        let typed = parser::parse(text, &tokens, &mut warnings)?;
        // A long sum may raise the same warning in every term.
        warnings.truncate(3);
        Ok((typed, warnings))
    };
    read_with(Priority::Parameters).or_else(|_| read_with(Priority::AddedNames))
}

/// Each operator takes formulas by value or by reference, and a number on its left.
macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl<Other: Borrow<Formula>> ops::$operator<Other> for &Formula {
            type Output = Formula;

            fn $method(self, other: Other) -> Formula {
                self.combine(other.borrow(), Graph::$method)
            }
        }

        impl<Other: Borrow<Formula>> ops::$operator<Other> for Formula {
            type Output = Formula;

            fn $method(self, other: Other) -> Formula {
                self.combine(other.borrow(), Graph::$method)
            }
        }

        impl ops::$operator<Formula> for f64 {
            type Output = Formula;

            fn $method(self, other: Formula) -> Formula {
                Formula::constant(self).combine(&other, Graph::$method)
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl ops::Neg for Formula {
    type Output = Self;

    fn neg(self) -> Self {
        0.0 - self
    }
}

impl std::iter::Sum for Formula {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(|sum, term| sum + term).unwrap_or_else(|| Self::constant(0.0))
    }
}
