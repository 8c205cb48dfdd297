//! Functions and their arguments, with brackets or without.

use super::Parser;
use crate::formula::fault::Parsed;
use crate::formula::lexer::Kind;
use crate::formula::names::Name;
use crate::formula::operation::Unary;
use crate::formula::syntax::{Expr, Factor, Function, Symbol};
use crate::message::msg;

const SQRT: Function = Function::Basic(Unary::Sqrt);

impl Parser<'_> {
    pub(super) fn call(&mut self, mut function: Function) -> Parsed<Expr> {
        let name = self.at;
        self.at += 1;
        let mut power = None;
        if self.eat(Kind::Caret) {
            power = Some(self.nested(|parser| parser.signed(Self::operand))?);
        }
        if power.take_if(|power| *power == Expr::Number(1.0).negative()).is_some() {
            function = function.inverse().ok_or_else(|| self.no_inverse(name))?;
        }
        let arguments = self.arguments(function, name)?;
        let call = if function == SQRT && self.is_root_index(name) {
            self.root(arguments)?
        } else {
            Expr::Call(function, arguments)
        };
        Ok(match power {
            Some(power) => call.power(power),
            None => call,
        })
    }

    fn arguments(&mut self, function: Function, name: usize) -> Parsed<Vec<Expr>> {
        let arguments = match self.peek() {
            Kind::Open(')' | ']' | '}') => self.bracketed(true)?,
            Kind::Open(_) | Kind::Bar => vec![self.group()?],
            _ if self.starts_operand() || self.peek() == Kind::Minus => {
                vec![self.nested(|parser| parser.bare_argument(function, name))?]
            }
            _ => Vec::new(),
        };
        if function.takes(arguments.len()) { Ok(arguments) } else { Err(self.wrong_arguments(function, name)) }
    }

    /// Whether the bracket just read was the 3 of `\sqrt[3]{x}`.
    fn is_root_index(&self, name: usize) -> bool {
        self.kind(name + 1) == Kind::Open(']') && self.peek() == Kind::Open('}')
    }

    fn root(&mut self, mut index: Vec<Expr>) -> Parsed<Expr> {
        let radicand = self.group()?;
        Ok(match index.remove(0) {
            Expr::Number(3.0) => Expr::Call(Function::Cbrt, vec![radicand]),
            index => radicand.power(Expr::Number(1.0).over(index)),
        })
    }

    /// As on a blackboard, `sin 2πx cos y` is sin(2πx) cos(y). A root sign covers one factor only.
    fn bare_argument(&mut self, function: Function, name: usize) -> Parsed<Expr> {
        let is_root = matches!(function, SQRT | Function::Cbrt);
        let (mut factors, mut has_variable, mut is_doubtful) = (Vec::new(), false, false);
        loop {
            let start = self.at;
            factors.push(Factor::Times(self.signed(Self::power)?));
            has_variable |= (start..self.at).any(|token| self.is_variable(token));
            if is_root || !self.continues_argument(has_variable) {
                break;
            }
            self.check_implied_product(start, false)?;
            is_doubtful |= has_variable && !self.is_touching();
        }
        let is_function = |token| matches!(self.kind(token), Kind::Name(Name::Function(_)));
        is_doubtful |= match self.peek() {
            Kind::Over | Kind::Times => !is_root && !is_function(self.at + 1),
            _ if is_root => self.starts_operand() && self.is_touching() && !is_function(self.at),
            kind => matches!(kind, Kind::Open(_)),
        };
        if is_doubtful {
            let (function, argument) = (self.typed(name..name + 1), self.typed(name + 1..self.at));
            self.warn(name, msg!("formula.read-argument", function = function, argument = argument));
        }
        Ok(Expr::product(factors))
    }

    /// A constant goes on to take what it multiplies, as in `sin 2π(x − 1)`; `sin x (1 − x)` and `sin x e^y` stop at x.
    fn continues_argument(&self, has_variable: bool) -> bool {
        self.starts_operand()
            && match self.peek() {
                Kind::Name(Name::Function(function)) => function == SQRT && !has_variable,
                Kind::Name(Name::Symbol(Symbol::E)) | Kind::Open(_) | Kind::Bar | Kind::Fraction => !has_variable,
                _ => true,
            }
    }

    pub(super) fn is_variable(&self, token: usize) -> bool {
        matches!(self.kind(token), Kind::Name(Name::Symbol(symbol)) if symbol.is_variable())
    }
}
