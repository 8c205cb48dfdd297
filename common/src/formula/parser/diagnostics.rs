//! The parser's errors, and its warnings about text that could be read in two ways.

use std::ops::Range;

use super::Parser;
use crate::formula::MAX_DEPTH;
use crate::formula::fault::{Fault, Parsed, located, quoted};
use crate::formula::glyphs::RIGHT_BAR;
use crate::formula::lexer::Kind;
use crate::formula::names::Name;
use crate::formula::syntax::{Function, Symbol};
use crate::message::{Message, msg};

impl Parser<'_> {
    /// What was typed for some tokens.
    pub(super) fn typed(&self, tokens: Range<usize>) -> String {
        let (start, end) = (self.tokens[tokens.start].span.start, self.tokens[tokens.end - 1].span.end);
        quoted(self.text[start..end].iter().copied())
    }

    fn token(&self, index: usize) -> String {
        self.typed(index..index + 1)
    }

    pub(super) fn warn(&mut self, token: usize, warning: Message) {
        self.warnings.push(located(self.tokens[token].span.start, warning));
    }

    /// Checks a product with no multiplication sign, whose first factor starts at token `start`.
    pub(super) fn check_implied_product(&mut self, start: usize, is_divisor: bool) -> Parsed<()> {
        if matches!(self.peek(), Kind::Number(_) | Kind::Ratio(..)) {
            let (left, right) = (self.token(self.at - 1), self.token(self.at));
            let problem = match self.kind(self.at - 1) {
                Kind::Number(_) | Kind::Ratio(..) => Some(msg!("formula.two-numbers", left = left, right = right)),
                Kind::Name(_) if self.is_variable(self.at - 1) => {
                    Some(msg!("formula.digits-after-name", name = left, digits = right))
                }
                _ => None,
            };
            if let Some(problem) = problem {
                return Err(Fault::new(self.tokens[self.at - 1].span.start..self.tokens[self.at].span.end, problem));
            }
        }
        if matches!((self.kind(self.at - 1), self.peek()), (Kind::Close(_) | Kind::Bar, Kind::Number(_))) {
            self.warn(self.at, msg!("formula.read-factor", number = self.token(self.at)));
        }
        if self.is_mixed_number(start) {
            self.warn(start, msg!("formula.read-mixed-number", number = self.token(self.at - 1)));
        }
        if is_divisor {
            self.warn(start - 1, msg!("formula.read-divisor", divisor = self.typed(start..self.at)));
        }
        Ok(())
    }

    /// Whether the factor from token `start` is a whole number, and a fraction of whole numbers comes next.
    fn is_mixed_number(&self, start: usize) -> bool {
        let after_part = |at: usize| match (self.kind(at), self.kind(at + 2)) {
            (Kind::Open(_), Kind::Close(_)) => self.is_whole(at + 1).then_some(at + 3),
            _ => self.is_whole(at).then_some(at + 1),
        };
        self.peek() == Kind::Fraction
            && self.is_whole(self.at - 1)
            && (start..self.at - 1).all(|sign| matches!(self.kind(sign), Kind::Plus | Kind::Minus))
            && after_part(self.at + 1).and_then(after_part).is_some()
    }

    fn is_whole(&self, token: usize) -> bool {
        matches!(self.kind(token), Kind::Number(value) if value.fract() == 0.0)
    }

    /// Warns of `cos2(x)`, `cos2 x` and `sin-1 x`, where the argument without brackets comes next. `cos2x` is usual.
    pub(super) fn check_lost_power_of_function(&mut self, name: usize) {
        let number = self.at + usize::from(self.peek() == Kind::Minus);
        if self.at != name + 1 || !self.is_whole(number) {
            return;
        }
        let is_apart = self.tokens[number].span.end < self.tokens[number + 1].span.start;
        let is_inverse = number > self.at && self.kind(number) == Kind::Number(1.0);
        let is_doubtful = match self.kind(number + 1) {
            Kind::Open(_) => true,
            Kind::Name(Name::Symbol(_) | Name::Parameter(..)) if is_inverse => true,
            _ => self.is_variable(number + 1) && self.is_touching() && is_apart,
        };
        if is_doubtful {
            let (function, number) = (self.token(name), self.typed(self.at..number + 1));
            self.warn(name, msg!("formula.read-inner-factor", function = function, number = number));
        }
    }

    /// Warns of `e^2x` and `x^1/2`, which are seldom meant as they are read. `x^2y` and `x^2/2` get no warning.
    pub(super) fn check_exponent(&mut self, start: usize, caret: usize) {
        let is_bare = !matches!(self.kind(self.at - 1), Kind::Close(_));
        let is_exponential = self.kind(start) == Kind::Name(Name::Symbol(Symbol::E));
        let is_followed =
            matches!(self.peek(), Kind::Name(Name::Symbol(_) | Name::Parameter(..))) && self.is_touching();
        let is_root = self.kind(self.at - 1) == Kind::Number(1.0) && self.peek() == Kind::Over;
        if is_bare && (is_root || (is_exponential && is_followed)) {
            self.warn(caret, msg!("formula.read-exponent", exponent = self.typed(caret + 1..self.at)));
        }
    }

    pub(super) fn too_deep(&self) -> Box<Fault> {
        self.fault(self.at, msg!("formula.too-deep", limit = MAX_DEPTH))
    }

    pub(super) fn missing_operand(&self) -> Box<Fault> {
        match (self.at.checked_sub(1), self.peek()) {
            (None, Kind::End) => self.fault(0, msg!("formula.empty")),
            (None, _) => self.fault(0, msg!("formula.missing-before", token = self.token(0))),
            (Some(last), Kind::End) => self.fault(last, msg!("formula.missing-after", token = self.token(last))),
            (Some(last), _) => {
                let (left, right) = (self.token(last), self.token(self.at));
                self.fault(self.at, msg!("formula.missing-between", left = left, right = right))
            }
        }
    }

    pub(super) fn unclosed(&self, open: usize) -> Box<Fault> {
        let close = match self.kind(open) {
            Kind::Open(close) if close != RIGHT_BAR => close.to_string(),
            _ => "|".to_owned(),
        };
        match self.peek() {
            Kind::End => self.fault(open, msg!("formula.unclosed", open = self.token(open), close = close)),
            Kind::Close(_) => {
                self.fault(self.at, msg!("formula.mismatched", found = self.token(self.at), close = close))
            }
            _ => self.unexpected(),
        }
    }

    /// The error for a token that follows a whole expression and cannot continue it.
    pub(super) fn unexpected(&self) -> Box<Fault> {
        let token = self.token(self.at);
        let problem = match self.peek() {
            Kind::Close(_) => msg!("formula.unopened", close = token),
            Kind::Comma => msg!("formula.stray-comma", token = token),
            Kind::Colon => msg!("formula.colon"),
            _ => msg!("formula.unexpected", token = token),
        };
        self.fault(self.at, problem)
    }

    pub(super) fn no_inverse(&self, name: usize) -> Box<Fault> {
        self.fault(name, msg!("formula.no-inverse", name = self.token(name)))
    }

    pub(super) fn wrong_arguments(&self, function: Function, token: usize) -> Box<Fault> {
        let name = self.token(token);
        let problem = match function {
            Function::If => msg!("formula.arguments-of-if", name = name),
            _ if function.takes(1) => msg!("formula.one-argument", name = name),
            _ if function.takes(3) => msg!("formula.several-arguments", name = name),
            _ => msg!("formula.two-arguments", name = name),
        };
        self.fault(token, problem)
    }
}
