//! A syntax tree as MathML Core, with only the brackets that it needs.
//! Names hold only letters, digits and underscores, and are escaped all the same.

use super::names::{function_name, greek_letter, stem_and_subscript};
use super::operation::{Relation, Unary};
use super::syntax::{Expr, Factor, Function, Symbol};

/// MathML Core puts no space around a function's name by itself.
pub(super) const THIN_SPACE: &str = r#"<mspace width="0.1667em"></mspace>"#;

/// The precedence of a typeset expression, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Atom,
}

pub fn row(expr: &Expr) -> String {
    let mut page = Page(String::new());
    page.row(expr);
    page.0
}

fn rank(expr: &Expr) -> Precedence {
    match expr {
        Expr::Or(_) => Precedence::Or,
        Expr::And(_) | Expr::Not(_) => Precedence::And,
        Expr::Comparison(..) => Precedence::Comparison,
        Expr::Sum(_) | Expr::Negative(_) | Expr::Call(Function::If, _) => Precedence::Sum,
        Expr::Product(_) | Expr::Power(_) | Expr::Call(Function::Pow | Function::Cbrt | Function::Root | SQRT, _) => {
            Precedence::Product
        }
        Expr::Number(value) if digits(*value).1.is_some() => Precedence::Product,
        _ => Precedence::Atom,
    }
}

const SQRT: Function = Function::Basic(Unary::Sqrt);

/// A number's digits, and its power of ten if it is very large or very small.
fn digits(value: f64) -> (String, Option<String>) {
    let scientific = format!("{value:e}");
    match scientific.split_once('e') {
        Some((mantissa, exponent)) if value != 0.0 && !(1e-4..1e7).contains(&value) => {
            (mantissa.to_owned(), Some(exponent.replace('-', "−")))
        }
        _ => (value.to_string().replace("inf", "∞"), None),
    }
}

/// The bars or brackets that stand for a function.
fn fences(function: Function) -> Option<[&'static str; 2]> {
    match function {
        Function::Basic(Unary::Abs) => Some(["|", "|"]),
        Function::Basic(Unary::Floor) => Some(["⌊", "⌋"]),
        Function::Basic(Unary::Ceil) => Some(["⌈", "⌉"]),
        _ => None,
    }
}

/// The factor that a product is seen to start with.
fn leading(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Power(parts) => &parts[0],
            Expr::Call(Function::Pow, parts) => &parts[0],
            Expr::Product(factors) if factors.iter().all(|factor| matches!(factor, Factor::Times(_))) => {
                factors[0].expr()
            }
            _ => return expr,
        };
    }
}

/// Whether the markup is tall enough to need stretched brackets. Around anything else, plain ones look better.
fn is_tall(markup: &str) -> bool {
    ["<mfrac", "<mtable", "<msqrt", "<mroot"].iter().any(|tag| markup.contains(tag))
}

struct Page(String);

impl Page {
    fn leaf(&mut self, tag: &str, text: &str) {
        self.element(tag, |page| page.0 += &text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"));
    }

    fn element(&mut self, tag: &str, content: impl FnOnce(&mut Self)) {
        self.0.extend(["<", tag, ">"]);
        content(self);
        self.0.extend(["</", tag, ">"]);
    }

    fn row(&mut self, expr: &Expr) {
        self.element("mrow", |page| page.expr(expr));
    }

    fn fenced(&mut self, [open, close]: [&str; 2], content: impl FnOnce(&mut Self)) {
        let mut inner = Self(String::new());
        content(&mut inner);
        let mo = if is_tall(&inner.0) { "<mo>" } else { r#"<mo stretchy="false">"# };
        self.0.extend(["<mrow>", mo, open, "</mo><mrow>", &inner.0, "</mrow>", mo, close, "</mo></mrow>"]);
    }

    fn ranked(&mut self, expr: &Expr, least: Precedence) {
        if rank(expr) >= least { self.expr(expr) } else { self.fenced(["(", ")"], |page| page.expr(expr)) }
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Number(value) => self.number(*value),
            Expr::Symbol(symbol) => self.symbol(*symbol),
            Expr::Parameter(name, _) => self.parameter(name),
            Expr::Negative(inner) => self.prefixed("−", inner, Precedence::Product),
            Expr::Not(inner) => self.prefixed("¬", inner, Precedence::Atom),
            Expr::Sum(terms) => self.sum(terms),
            Expr::Product(factors) => self.product(factors),
            Expr::Power(parts) => self.power(&parts[0], &parts[1]),
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::Comparison(first, links) => self.comparison(first, links),
            Expr::And(conditions) => self.list(conditions, "∧", Precedence::Comparison),
            Expr::Or(conditions) => self.list(conditions, "∨", Precedence::Comparison),
        }
    }

    fn number(&mut self, value: f64) {
        let (mantissa, Some(exponent)) = digits(value) else {
            return self.leaf("mn", &digits(value).0);
        };
        if mantissa != "1" {
            self.0.extend(["<mn>", &mantissa, "</mn><mo>×</mo>"]);
        }
        self.0.extend(["<msup><mn>10</mn><mn>", &exponent, "</mn></msup>"]);
    }

    fn symbol(&mut self, symbol: Symbol) {
        self.0 += match symbol {
            Symbol::X => "<mi>x</mi>",
            Symbol::Y => "<mi>y</mi>",
            Symbol::R => "<mi>r</mi>",
            Symbol::Theta => "<mi>θ</mi>",
            Symbol::T => "<mi>t</mi>",
            Symbol::Pi => "<mi>π</mi>",
            Symbol::E => r#"<mi mathvariant="normal">e</mi>"#,
        };
    }

    fn parameter(&mut self, name: &str) {
        let (stem, subscript) = stem_and_subscript(name);
        let stem = greek_letter(&stem).unwrap_or(&stem);
        if subscript.is_empty() {
            return self.leaf("mi", stem);
        }
        self.element("msub", |page| {
            page.leaf("mi", stem);
            page.leaf(if subscript.starts_with(char::is_numeric) { "mn" } else { "mi" }, &subscript);
        });
    }

    fn prefixed(&mut self, sign: &str, inner: &Expr, least: Precedence) {
        self.element("mrow", |page| {
            page.leaf("mo", sign);
            page.ranked(inner, least);
        });
    }

    fn list(&mut self, items: &[Expr], separator: &str, least: Precedence) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.leaf("mo", separator);
            }
            self.ranked(item, least);
        }
    }

    fn sum(&mut self, terms: &[Expr]) {
        for (index, term) in terms.iter().enumerate() {
            match term {
                Expr::Negative(_) if index == 0 => self.expr(term),
                Expr::Negative(inner) => {
                    self.leaf("mo", "−");
                    self.ranked(inner, Precedence::Product);
                }
                _ => {
                    self.0 += if index > 0 { "<mo>+</mo>" } else { "" };
                    self.ranked(term, Precedence::Product);
                }
            }
        }
    }

    fn comparison(&mut self, first: &Expr, links: &[(Relation, Expr)]) {
        self.ranked(first, Precedence::Sum);
        for (relation, side) in links {
            let sign = match relation {
                Relation::Less => "<",
                Relation::AtMost => "≤",
                Relation::Greater => ">",
                Relation::AtLeast => "≥",
                Relation::Equal => "=",
                Relation::Unequal => "≠",
            };
            self.leaf("mo", sign);
            self.ranked(side, Precedence::Sum);
        }
    }

    /// Each run of divisors goes under the factors just before it, so `1/2x` shows as ½ x.
    fn product(&mut self, factors: &[Factor]) {
        let is_above = |factor: &Factor| matches!(factor, Factor::Times(_));
        for (index, run) in factors.chunk_by(|left, right| is_above(left) || !is_above(right)).enumerate() {
            let (above, below) = run.split_at(run.partition_point(is_above));
            if below.is_empty() {
                self.factors(above, index > 0);
                continue;
            }
            self.0 += if index > 0 { "<mo>⋅</mo>" } else { "" };
            self.element("mfrac", |page| {
                for part in [above, below] {
                    match part {
                        [only] => page.row(only.expr()),
                        _ => page.element("mrow", |page| page.factors(part, false)),
                    }
                }
            });
        }
    }

    fn factors(&mut self, factors: &[Factor], mut follows: bool) {
        let mut after_word = false;
        for factor in factors.iter().map(Factor::expr) {
            let start = leading(factor);
            let is_word = matches!(start, Expr::Parameter(name, _) if {
                let stem = stem_and_subscript(name).0;
                greek_letter(&stem).unwrap_or(&stem).chars().count() > 1
            });
            self.0 += match start {
                _ if !follows => "",
                // Side by side, two numbers would read as one, and 2 ½ as a mixed number.
                Expr::Number(_) | Expr::Product(_) => "<mo>⋅</mo>",
                Expr::Call(..) => THIN_SPACE,
                _ if is_word || after_word => THIN_SPACE,
                _ => "<mo>\u{2062}</mo>",
            };
            self.ranked(factor, Precedence::Product);
            (follows, after_word) = (true, is_word || matches!(start, Expr::Call(..)));
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) {
        if let (Expr::Call(function, arguments), Expr::Number(_)) = (base, exponent)
            && function.inverse().is_some()
        {
            self.element("msup", |page| {
                page.leaf("mi", function_name(*function));
                page.row(exponent);
            });
            return self.arguments(arguments);
        }
        self.element("msup", |page| {
            page.element("mrow", |page| page.ranked(base, Precedence::Atom));
            page.exponent(exponent);
        });
    }

    /// A simple fraction is easier to read on one line, at this size.
    fn exponent(&mut self, exponent: &Expr) {
        if let Expr::Product(factors) = exponent
            && let [Factor::Times(Expr::Number(above)), Factor::Over(Expr::Number(below))] = factors[..]
            && [above, below].iter().all(|&value| digits(value).1.is_none())
        {
            self.0 += &format!(r#"<mrow><mn>{above}</mn><mo lspace="0" rspace="0">/</mo><mn>{below}</mn></mrow>"#);
        } else {
            self.row(exponent);
        }
    }

    fn call(&mut self, function: Function, arguments: &[Expr]) {
        if let Some(fences) = fences(function) {
            return self.fenced(fences, |page| page.expr(&arguments[0]));
        }
        match function {
            SQRT => self.element("msqrt", |page| page.expr(&arguments[0])),
            Function::Cbrt => self.element("mroot", |page| {
                page.row(&arguments[0]);
                page.leaf("mn", "3");
            }),
            Function::Root => self.element("mroot", |page| arguments.iter().for_each(|part| page.row(part))),
            Function::Log => self.subscripted("log", &arguments[1], &arguments[..1]),
            Function::Bessel(kind) => self.subscripted(kind.letter(), &arguments[0], &arguments[1..]),
            Function::Pow => self.power(&arguments[0], &arguments[1]),
            Function::If => self.cases(arguments),
            _ => {
                match function {
                    Function::Basic(Unary::Log10) => self.0 += "<msub><mi>log</mi><mn>10</mn></msub>",
                    Function::Log2 => self.0 += "<msub><mi>log</mi><mn>2</mn></msub>",
                    _ => self.leaf("mi", function_name(function)),
                }
                self.arguments(arguments);
            }
        }
    }

    fn subscripted(&mut self, name: &str, subscript: &Expr, arguments: &[Expr]) {
        self.element("msub", |page| {
            page.leaf("mi", name);
            page.exponent(subscript);
        });
        self.arguments(arguments);
    }

    fn arguments(&mut self, arguments: &[Expr]) {
        self.0 += "<mo>\u{2061}</mo>";
        self.fenced(["(", ")"], |page| page.list(arguments, ",", Precedence::Or));
    }

    /// A brace with a line for each case. The last has no condition, which needs no word in any language.
    fn cases(&mut self, mut arguments: &[Expr]) {
        self.0 += "<mrow><mo>{</mo><mtable>";
        loop {
            self.0 += "<mtr><mtd>";
            self.row(&arguments[1]);
            self.0 += "<mo>,</mo></mtd><mtd>";
            self.row(&arguments[0]);
            self.0 += "</mtd></mtr>";
            let Expr::Call(Function::If, next) = &arguments[2] else { break };
            arguments = next;
        }
        self.0 += "<mtr><mtd>";
        self.row(&arguments[2]);
        self.0 += "</mtd></mtr></mtable></mrow>";
    }
}
