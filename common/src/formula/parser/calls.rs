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
        let open = self.at;
        let arguments = self.arguments(function, name)?;
        let call = self.applied(function, arguments, name, open)?;
        Ok(match power {
            Some(power) => call.power(power),
            None => call,
        })
    }

    fn arguments(&mut self, function: Function, name: usize) -> Parsed<Vec<Expr>> {
        Ok(match self.peek() {
            Kind::Open(')' | ']' | '}') => self.bracketed(true)?,
            Kind::Open(_) | Kind::Bar => vec![self.group()?],
            _ if self.starts_operand() || self.peek() == Kind::Minus => {
                vec![self.nested(|parser| parser.bare_argument(function, name))?]
            }
            _ => Vec::new(),
        })
    }

    /// Checks the arguments just read, which start at token `open`.
    fn applied(&mut self, function: Function, arguments: Vec<Expr>, name: usize, open: usize) -> Parsed<Expr> {
        match function {
            Function::Basic(Unary::Ln | Unary::Atan) if arguments.len() == 2 => {
                Ok(self.with_second_argument(function, arguments, name, open))
            }
            _ if !function.takes(arguments.len()) => Err(self.wrong_arguments(function, name)),
            Function::Bessel(_) if arguments[0].has_variable() => Err(self.fault(name, msg!("formula.bessel-order"))),
            SQRT if self.is_root_index(name) => self.root(arguments),
            _ => Ok(Expr::Call(function, arguments)),
        }
    }

    /// `log(a, base)` and `arctan(y, x)`. Mathematica has the other order: `Log[base, a]` and `ArcTan[x, y]`.
    fn with_second_argument(&mut self, function: Function, mut arguments: Vec<Expr>, name: usize, open: usize) -> Expr {
        let typed = self.typed(name..name + 1);
        let is_square = self.kind(open) == Kind::Open(']');
        let is_reversed = is_square || typed == "ArcTan";
        if is_reversed {
            arguments.reverse();
        }
        let is_mathematica = is_square && typed.starts_with(char::is_uppercase);
        let is_log = function == Function::Basic(Unary::Ln);
        let is_usual_log = is_log && !is_square && !arguments[1].has_variable();
        if !is_mathematica && !is_usual_log {
            let position = 1 + usize::from(is_log != is_reversed);
            let warning = match is_log {
                true => msg!("formula.read-base", name = typed, position = position),
                false => msg!("formula.read-angle", name = typed, position = position),
            };
            self.warn(name, warning);
        }
        Expr::Call(if is_log { Function::Log } else { Function::Atan2 }, arguments)
    }

    /// Whether the bracket just read was the 3 of `\sqrt[3]{x}`.
    fn is_root_index(&self, name: usize) -> bool {
        self.kind(name + 1) == Kind::Open(']') && self.peek() == Kind::Open('}')
    }

    fn root(&mut self, mut index: Vec<Expr>) -> Parsed<Expr> {
        let radicand = self.group()?;
        Ok(match index.remove(0) {
            Expr::Number(3.0) => Expr::Call(Function::Cbrt, vec![radicand]),
            index => Expr::Call(Function::Root, vec![radicand, index]),
        })
    }

    /// As on a blackboard, `sin 2πx cos y` is sin(2πx) cos(y). A root sign covers one factor only.
    fn bare_argument(&mut self, function: Function, name: usize) -> Parsed<Expr> {
        let is_root = matches!(function, SQRT | Function::Cbrt);
        if !is_root {
            self.check_lost_power_of_function(name);
        }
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
