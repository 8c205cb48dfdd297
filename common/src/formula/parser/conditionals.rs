//! The ways to write a choice, other than the function `if(c, a, b)`. Each becomes a call of that function.

use super::Parser;
use crate::formula::fault::Parsed;
use crate::formula::lexer::Kind;
use crate::formula::names::Name;
use crate::formula::syntax::{Expr, Function};
use crate::message::msg;

fn choice(condition: Expr, yes: Expr, no: Expr) -> Expr {
    Expr::Call(Function::If, vec![condition, yes, no])
}

impl Parser<'_> {
    /// The rest of `condition ? yes : no`.
    pub(super) fn after_question_mark(&mut self, condition: Expr) -> Parsed<Expr> {
        let question = self.at - 1;
        let yes = self.expression()?;
        if !self.eat(Kind::Colon) {
            return Err(self.fault(question, msg!("formula.question-mark")));
        }
        Ok(choice(condition, yes, self.expression()?))
    }

    /// The rest of `yes if condition else no`.
    pub(super) fn after_if(&mut self, yes: Expr) -> Parsed<Expr> {
        let condition = self.ended_by(Name::Else, self.at - 1)?;
        Ok(choice(condition, yes, self.expression()?))
    }

    /// `if condition then yes else no`
    pub(super) fn if_then_else(&mut self) -> Parsed<Expr> {
        let start = self.at;
        self.at += 1;
        Ok(choice(self.ended_by(Name::Then, start)?, self.ended_by(Name::Else, start)?, self.expression()?))
    }

    /// An expression and the keyword that follows it, in the choice whose `if` is token `start`.
    fn ended_by(&mut self, keyword: Name, start: usize) -> Parsed<Expr> {
        let expr = self.expression()?;
        if self.eat(Kind::Name(keyword)) { Ok(expr) } else { Err(self.fault(start, msg!("formula.incomplete-if"))) }
    }

    /// SymPy's `Piecewise((a, c), …)`, or Mathematica's `Piecewise[{{a, c}, …}, otherwise]`.
    /// Where no condition holds, the first has no value, and the second is 0 unless another value is given.
    pub(super) fn piecewise(&mut self) -> Parsed<Expr> {
        let (name, outside, depth) = (self.at, std::mem::take(&mut self.in_bars), self.depth);
        self.at += 1;
        let close = self.opening(name)?;
        let is_mathematica = self.eat(Kind::Open('}'));
        let mut pieces = Vec::new();
        while pieces.is_empty() || self.eat(Kind::Comma) {
            pieces.push(self.nested(|parser| parser.piece(name))?);
            // Each piece will lie within the choice before it.
            self.depth += 1;
        }
        self.depth = depth;
        let mut otherwise = Expr::Number(0.0);
        if is_mathematica {
            self.punctuation(Kind::Close('}'), name)?;
            if self.eat(Kind::Comma) {
                otherwise = self.nested_by(pieces.len(), Self::expression)?;
            }
        } else {
            otherwise = otherwise.over(Expr::Number(0.0));
        }
        self.punctuation(close, name)?;
        self.in_bars = outside;
        Ok(pieces.into_iter().rfold(otherwise, |rest, [value, condition]| match condition {
            Expr::Number(1.0) => value,
            _ => choice(condition, value, rest),
        }))
    }

    /// A value and its condition, in brackets.
    fn piece(&mut self, name: usize) -> Parsed<[Expr; 2]> {
        let close = self.opening(name)?;
        let value = self.expression()?;
        self.punctuation(Kind::Comma, name)?;
        let condition = self.expression()?;
        self.punctuation(close, name)?;
        Ok([value, condition])
    }

    /// Takes an opening bracket, and returns the one that will close it.
    fn opening(&mut self, name: usize) -> Parsed<Kind<'static>> {
        let close = if let Kind::Open(close @ (']' | '}')) = self.peek() { close } else { ')' };
        self.punctuation(Kind::Open(close), name).map(|()| Kind::Close(close))
    }

    fn punctuation(&mut self, kind: Kind, name: usize) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.fault(name, msg!("formula.piecewise"))) }
    }
}
