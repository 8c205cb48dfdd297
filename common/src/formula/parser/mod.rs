//! Tokens to a syntax tree, by recursive descent. From the loosest binding to the tightest:
//! choices, or, and, not, comparisons, sums, products (written or implied), signs, powers, operands.

mod calls;
mod conditionals;
mod diagnostics;

use super::MAX_DEPTH;
use super::fault::{Fault, Parsed};
use super::glyphs::RIGHT_BAR;
use super::lexer::{Kind, Token};
use super::names::Name;
use super::operation::Unary;
use super::syntax::{Expr, Factor, Function, Symbol};
use crate::message::Message;

pub fn parse(text: &str, tokens: &[Token], warnings: &mut Vec<Message>) -> Parsed<Expr> {
    let text = text.chars().collect();
    let mut parser = Parser { text, tokens, at: 0, depth: 0, in_bars: false, has_compared: false, warnings };
    let expr = parser.expression()?;
    if parser.peek() == Kind::End { Ok(expr) } else { Err(parser.unexpected()) }
}

struct Parser<'a> {
    text: Vec<char>,
    tokens: &'a [Token<'a>],
    at: usize,
    depth: usize,
    /// Whether a bar after an operand closes an absolute value, rather than opening one.
    in_bars: bool,
    has_compared: bool,
    warnings: &'a mut Vec<Message>,
}

impl<'a> Parser<'a> {
    fn kind(&self, index: usize) -> Kind<'a> {
        self.tokens.get(index).map_or(Kind::End, |token| token.kind)
    }

    fn peek(&self) -> Kind<'a> {
        self.kind(self.at)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        self.at += usize::from(found);
        found
    }

    /// Whether the next token follows the last with no space between.
    fn is_touching(&self) -> bool {
        self.tokens[self.at - 1].span.end >= self.tokens[self.at].span.start
    }

    /// Every recursion passes through here, which bounds the stack.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nested_by(1, inner)
    }

    fn nested_by<T>(&mut self, levels: usize, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth + levels > MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.depth += levels;
        let result = inner(self);
        self.depth -= levels;
        result
    }

    fn expression(&mut self) -> Parsed<Expr> {
        let mut alternatives = Vec::new();
        loop {
            let mut conditions = vec![self.comparison()?];
            while self.eat(Kind::Name(Name::And)) {
                conditions.push(self.comparison()?);
            }
            alternatives.push(Expr::list(conditions, Expr::And));
            if self.is_double_bar() {
                self.at += 2;
            } else if !self.eat(Kind::Name(Name::Or)) {
                break;
            }
        }
        let expr = Expr::list(alternatives, Expr::Or);
        let rest = match self.peek() {
            Kind::Question => Self::after_question_mark,
            Kind::Name(Name::If) => Self::after_if,
            _ => return Ok(expr),
        };
        self.at += 1;
        self.nested(|parser| rest(parser, expr))
    }

    /// `||` is "or" after a comparison, and otherwise opens two absolute values.
    fn is_double_bar(&self) -> bool {
        self.has_compared && !self.in_bars && self.peek() == Kind::Bar && self.kind(self.at + 1) == Kind::Bar
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        if self.eat(Kind::Name(Name::Not)) {
            return Ok(Expr::Not(Box::new(self.nested(Self::comparison)?)));
        }
        let first = self.sum()?;
        let mut links = Vec::new();
        while let Kind::Relation(relation) = self.peek() {
            self.at += 1;
            self.has_compared = true;
            links.push((relation, self.sum()?));
        }
        Ok(if links.is_empty() { first } else { Expr::Comparison(Box::new(first), links) })
    }

    fn sum(&mut self) -> Parsed<Expr> {
        let mut terms = Vec::new();
        while terms.is_empty() || matches!(self.peek(), Kind::Plus | Kind::Minus) {
            terms.push(self.signed(Self::product)?);
        }
        Ok(Expr::list(terms, Expr::Sum))
    }

    fn signed(&mut self, inner: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        let mut negative = false;
        while let sign @ (Kind::Plus | Kind::Minus) = self.peek() {
            negative ^= sign == Kind::Minus;
            self.at += 1;
        }
        inner(self).map(|expr| if negative { expr.negative() } else { expr })
    }

    fn product(&mut self) -> Parsed<Expr> {
        let mut factors = Vec::new();
        let mut divides = false;
        loop {
            let start = self.at;
            let factor = self.signed(Self::power)?;
            factors.push(if divides { Factor::Over(factor) } else { Factor::Times(factor) });
            let is_implied = self.starts_operand();
            if is_implied {
                self.check_implied_product(start, divides)?;
            }
            divides = self.eat(Kind::Over);
            if !(is_implied || divides || self.eat(Kind::Times)) {
                return Ok(Expr::product(factors));
            }
        }
    }

    /// Whether an operand comes next, straight after another.
    fn starts_operand(&self) -> bool {
        match self.peek() {
            Kind::Bar => !self.in_bars && !self.is_double_bar(),
            Kind::Name(name) => !matches!(name, Name::And | Name::Or | Name::Not | Name::If | Name::Then | Name::Else),
            kind => matches!(kind, Kind::Number(_) | Kind::Ratio(..) | Kind::Open(_) | Kind::Fraction),
        }
    }

    fn power(&mut self) -> Parsed<Expr> {
        let start = self.at;
        let base = self.operand()?;
        if self.eat(Kind::Degrees) {
            let radians = [Factor::Times(Expr::Symbol(Symbol::Pi)), Factor::Over(Expr::Number(180.0))];
            return Ok(Expr::Product([Factor::Times(base)].into_iter().chain(radians).collect()));
        }
        if !self.eat(Kind::Caret) {
            return Ok(base);
        }
        let caret = self.at - 1;
        let exponent = self.exponent()?;
        self.check_exponent(start, caret);
        Ok(base.power(exponent))
    }

    fn exponent(&mut self) -> Parsed<Expr> {
        if !matches!(self.peek(), Kind::Open(_)) {
            return self.nested(|parser| parser.signed(Self::power));
        }
        // The bracket counts as the level of nesting.
        let exponent = self.operand()?;
        if self.eat(Kind::Caret) { Ok(exponent.power(self.nested(Self::exponent)?)) } else { Ok(exponent) }
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let expr = match self.peek() {
            Kind::Number(value) => Expr::Number(value),
            Kind::Ratio(above, below) => Expr::Number(above.into()).over(Expr::Number(below.into())),
            Kind::Name(Name::Symbol(symbol)) => Expr::Symbol(symbol),
            Kind::Name(Name::Parameter(name, value)) => Expr::Parameter(name.into(), value),
            Kind::Name(Name::Function(function)) => return self.call(function),
            Kind::Name(Name::True) => Expr::Number(1.0),
            Kind::Name(Name::False) => Expr::Number(0.0),
            Kind::Name(Name::If) => return self.nested(Self::if_then_else),
            Kind::Name(Name::Piecewise) => return self.piecewise(),
            Kind::Open(_) | Kind::Bar => return self.group(),
            Kind::Fraction => return self.fraction(),
            _ => return Err(self.missing_operand()),
        };
        self.at += 1;
        Ok(expr)
    }

    fn fraction(&mut self) -> Parsed<Expr> {
        self.at += 1;
        let mut part = || if matches!(self.peek(), Kind::Open(_)) { self.group() } else { self.nested(Self::operand) };
        Ok(part()?.over(part()?))
    }

    fn group(&mut self) -> Parsed<Expr> {
        let function = match self.peek() {
            Kind::Bar | Kind::Open(RIGHT_BAR) => Some(Unary::Abs),
            Kind::Open('⌋') => Some(Unary::Floor),
            Kind::Open('⌉') => Some(Unary::Ceil),
            _ => None,
        };
        let mut inner = self.bracketed(false)?;
        Ok(match function {
            Some(function) => Expr::Call(Function::Basic(function), inner),
            None => inner.remove(0),
        })
    }

    /// What stands between the next token, which is a bracket or a bar, and its partner.
    fn bracketed(&mut self, is_list: bool) -> Parsed<Vec<Expr>> {
        let open = self.at;
        let close = if let Kind::Open(close) = self.peek() { Kind::Close(close) } else { Kind::Bar };
        let outside = std::mem::replace(&mut self.in_bars, close == Kind::Bar);
        let items = self.nested(|parser| {
            parser.at += 1;
            let mut items = Vec::new();
            while items.is_empty() || (is_list && parser.eat(Kind::Comma)) {
                items.push(parser.expression()?);
            }
            Ok(items)
        })?;
        self.in_bars = outside;
        if self.eat(close) { Ok(items) } else { Err(self.unclosed(open)) }
    }

    fn fault(&self, token: usize, problem: Message) -> Box<Fault> {
        Fault::new(self.tokens[token].span.clone(), problem)
    }
}
