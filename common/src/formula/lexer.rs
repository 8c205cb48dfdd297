//! Glyphs to tokens. This is where a comma is found to be a decimal mark or a separator.

use super::fault::{Fault, Parsed, Span, located, quoted};
use super::glyphs::{FRACTION, Glyph, LEFT_BAR, RIGHT_BAR, char_at, nesting, span, spelling};
use super::names::{Name, built_in};
use super::operation::{Relation, Unary};
use super::syntax::{Function, Symbol};
use super::words::{Dictionary, Priority};
use super::{Scope, Variables};
use crate::message::{Message, msg};

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

/// What a token is: a number, a name, an operator, a bracket and so on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind<'a> {
    Number(f64),
    /// ½ and its like.
    Ratio(u8, u8),
    Name(Name<'a>),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Degrees,
    Relation(Relation),
    /// With the character that closes it.
    Open(char),
    Close(char),
    Bar,
    Comma,
    Question,
    Colon,
    Fraction,
    End,
}

/// Longer spellings come first.
const OPERATORS: &[(&[&str], Kind)] = &[
    (&["**", ".^", "^"], Kind::Caret),
    (&[".*", "*"], Kind::Times),
    (&["./", "/"], Kind::Over),
    (&["+"], Kind::Plus),
    (&["-"], Kind::Minus),
    (&["°"], Kind::Degrees),
    (&["!=", "~=", "<>", "≠"], Kind::Relation(Relation::Unequal)),
    (&["<=", "≤"], Kind::Relation(Relation::AtMost)),
    (&[">=", "≥"], Kind::Relation(Relation::AtLeast)),
    (&["==", "="], Kind::Relation(Relation::Equal)),
    (&["<"], Kind::Relation(Relation::Less)),
    (&[">"], Kind::Relation(Relation::Greater)),
    (&["&&", "&", "∧"], Kind::Name(Name::And)),
    (&["∨"], Kind::Name(Name::Or)),
    (&["!", "~", "¬"], Kind::Name(Name::Not)),
    (&["√"], Kind::Name(Name::Function(Function::Basic(Unary::Sqrt)))),
    (&["∛"], Kind::Name(Name::Function(Function::Cbrt))),
    (&[",", ";"], Kind::Comma),
    (&["?"], Kind::Question),
    (&[":"], Kind::Colon),
    (&["½"], Kind::Ratio(1, 2)),
    (&["⅓"], Kind::Ratio(1, 3)),
    (&["⅔"], Kind::Ratio(2, 3)),
    (&["¼"], Kind::Ratio(1, 4)),
    (&["¾"], Kind::Ratio(3, 4)),
];

const BRACKETS: [(char, char); 6] = [('(', ')'), ('[', ']'), ('{', '}'), ('⌊', '⌋'), ('⌈', '⌉'), (LEFT_BAR, RIGHT_BAR)];

/// The tokens, the last of which is `End`.
pub fn tokens<'a>(
    glyphs: &[Glyph],
    scope: &Scope<'a>,
    priority: Priority,
    warnings: &mut Vec<Message>,
) -> Parsed<Vec<Token<'a>>> {
    let (dictionary, variables) = (Dictionary::new(scope, priority), scope.variables);
    let mut lexer = Lexer { rest: glyphs, dictionary, variables, tokens: Vec::new(), groups: Vec::new(), warnings };
    while let Some(glyph) = lexer.rest.first() {
        lexer.step(glyph.char)?;
    }
    let end = span(glyphs).end;
    lexer.tokens.push(Token { kind: Kind::End, span: end..end });
    Ok(lexer.tokens)
}

struct Lexer<'a, 'b> {
    rest: &'b [Glyph],
    dictionary: Dictionary<'a>,
    variables: Variables,
    tokens: Vec<Token<'a>>,
    groups: Vec<Group>,
    warnings: &'b mut Vec<Message>,
}

/// An open bracket.
struct Group {
    commas_separate: bool,
    /// Whether a second argument is allowed, as in `log`, although a comma between digits is decimal.
    has_optional_argument: bool,
    /// How many levels of brackets within this one are lists too, as in `Piecewise`.
    inner_lists: usize,
    in_bars: bool,
}

impl<'a> Lexer<'a, '_> {
    fn step(&mut self, char: char) -> Parsed<()> {
        if char == ' ' {
            self.rest = &self.rest[1..];
        } else if char.is_ascii_digit() || (char == '.' && self.char(1).is_ascii_digit()) {
            self.number()?;
        } else if char.is_alphabetic() {
            self.word()?;
        } else if char == FRACTION {
            self.fraction();
        } else if char == '|' {
            self.bar();
        } else if let Some(&(_, close)) = BRACKETS.iter().find(|pair| pair.0 == char) {
            self.open(close);
        } else if BRACKETS.iter().any(|pair| pair.1 == char) {
            self.groups.pop();
            self.push(Kind::Close(char), 1);
        } else {
            self.operator()?;
        }
        Ok(())
    }

    fn char(&self, ahead: usize) -> char {
        char_at(self.rest, ahead)
    }

    fn last(&self) -> Option<Kind<'a>> {
        self.tokens.last().map(|token| token.kind)
    }

    fn push(&mut self, kind: Kind<'a>, length: usize) {
        let (glyphs, rest) = self.rest.split_at(length);
        self.tokens.push(Token { kind, span: span(glyphs) });
        self.rest = rest;
    }

    fn warn(&mut self, warning: Message) {
        self.warnings.push(located(self.rest[0].span.start, warning));
    }

    fn operator(&mut self) -> Parsed<()> {
        let is_next = |text: &&&str| text.chars().enumerate().all(|(ahead, char)| self.char(ahead) == char);
        let found = OPERATORS.iter().find_map(|(spellings, kind)| Some((spellings.iter().find(is_next)?, *kind)));
        let Some((text, kind)) = found else {
            let problem = match self.char(0) {
                '\'' | '′' | '∂' | '∇' => msg!("formula.derivative-sign"),
                '%' => msg!("formula.per-cent"),
                char => msg!("formula.stray-character", character = char.escape_debug().to_string()),
            };
            return Err(Fault::new(span(&self.rest[..1]), problem));
        };
        self.push(kind, text.chars().count());
        Ok(())
    }

    fn number(&mut self) -> Parsed<()> {
        let digits_end = |from: usize| (from..).find(|&at| !self.char(at).is_ascii_digit()).unwrap_or(from);
        let whole = digits_end(0);
        let has_comma = self.char(whole) == ',' && self.char(whole + 1).is_ascii_digit();
        let commas_separate = self.groups.last().is_some_and(|group| group.commas_separate && !group.in_bars);
        let is_decimal_comma = has_comma && !commas_separate;
        let mut end = if self.char(whole) == '.' || is_decimal_comma { digits_end(whole + 1) } else { whole };
        let may_be_thousands = is_decimal_comma && end == whole + 4 && whole <= 3 && self.char(0) != '0';
        let exponent = end + 1 + usize::from(matches!(self.char(end + 1), '+' | '-'));
        if matches!(self.char(end), 'e' | 'E') && self.char(exponent).is_ascii_digit() {
            end = digits_end(exponent);
        }
        let typed = spelling(&self.rest[..end]);
        let text = typed.replace(',', ".");
        let Some(value) = text.parse().ok().filter(|value: &f64| value.is_finite()) else {
            return Err(Fault::new(
                span(&self.rest[..end]),
                msg!("formula.huge-number", number = quoted(typed.chars())),
            ));
        };
        let may_be_two = self.groups.last().is_some_and(|group| group.has_optional_argument) && self.char(0) != '0';
        if may_be_thousands {
            self.warn(msg!("formula.read-decimal-comma", typed = typed, read = text));
        } else if is_decimal_comma && may_be_two {
            self.warn(msg!("formula.read-one-argument", typed = typed, read = text));
        }
        self.push(Kind::Number(value), end);
        Ok(())
    }

    fn word(&mut self) -> Parsed<()> {
        let pieces = self.dictionary.split(self.rest).ok_or_else(|| self.dictionary.unknown(self.rest))?;
        if self.dictionary.hides_added_name(self.rest, &pieces) {
            let word = &self.rest[..pieces.last().map_or(0, |last| last.1.end)];
            self.warn(msg!("formula.read-product", word = quoted(spelling(word).chars())));
        }
        for (name, range) in pieces {
            let glyphs = &self.rest[..range.len()];
            let text = spelling(glyphs);
            match name {
                Name::Symbol(Symbol::Y | Symbol::R | Symbol::Theta) if self.variables == Variables::Line => {
                    return Err(Fault::new(span(glyphs), msg!("formula.only-x", name = text)));
                }
                Name::Symbol(Symbol::X | Symbol::Y | Symbol::R | Symbol::Theta)
                    if self.variables == Variables::Curve =>
                {
                    return Err(Fault::new(span(glyphs), msg!("formula.only-t", name = text)));
                }
                Name::Symbol(Symbol::X) if self.is_indexed() => return self.indexed_coordinate(),
                Name::Function(Function::If) if text.eq_ignore_ascii_case("if") && !is_call_of_if(&self.rest[2..]) => {
                    self.push(Kind::Name(Name::If), 2);
                    continue;
                }
                // These capitals are often meant as Young's modulus and a radius.
                Name::Symbol(_) if text == "E" || text == "R" => {
                    self.warn(msg!("formula.read-capital", read = text.to_lowercase(), name = text));
                }
                Name::Function(_) => self.check_for_hidden_parameter(&text),
                _ => {}
            }
            self.push(Kind::Name(name), range.len());
        }
        Ok(())
    }

    /// Whether the x that comes next is followed by one digit in brackets.
    fn is_indexed(&self) -> bool {
        let mut next = self.rest[1..].iter().map(|glyph| glyph.char).filter(|&char| char != ' ');
        matches!([(); 3].map(|()| next.next()), [Some('(' | '['), Some('0'..='9'), Some(')' | ']')])
    }

    /// Python counts the coordinates from 0, and MATLAB from 1. Any other index is a factor.
    fn indexed_coordinate(&mut self) -> Parsed<()> {
        let glyphs = &self.rest[..4];
        let typed = spelling(glyphs);
        let (symbol, read) = match typed.as_str() {
            "x[0]" | "x(1)" => (Symbol::X, "x"),
            "x[1]" | "x(2)" => (Symbol::Y, "y"),
            _ => {
                self.warn(msg!("formula.read-index-as-factor"));
                self.push(Kind::Name(Name::Symbol(Symbol::X)), 1);
                return Ok(());
            }
        };
        if symbol == Symbol::Y && self.variables == Variables::Line {
            return Err(Fault::new(span(glyphs), msg!("formula.only-x", name = typed)));
        }
        if typed.ends_with(')') {
            self.warn(msg!("formula.read-coordinate", typed = typed, read = read));
        }
        self.push(Kind::Name(Name::Symbol(symbol)), 4);
        Ok(())
    }

    /// Given a parameter a, `asin(x)` may have been meant as a·sin(x).
    fn check_for_hidden_parameter(&mut self, text: &str) {
        if let Some((first, rest)) = text.split_at_checked(1)
            && self.dictionary.is_parameter(first)
            && matches!(built_in(rest), Some(Name::Function(_)))
        {
            self.warn(msg!("formula.read-function", name = text, parameter = first, rest = rest));
        }
    }

    /// In `\frac12`, each digit is an argument.
    fn fraction(&mut self) {
        self.push(Kind::Fraction, 1);
        for _ in 0..2 {
            self.rest = after_spaces(self.rest);
            if let Some(digit) = self.char(0).to_digit(10) {
                self.push(Kind::Number(digit.into()), 1);
            }
        }
    }

    fn open(&mut self, close: char) {
        let lists = match self.last() {
            Some(Kind::Name(Name::Function(function))) => usize::from(!function.takes(1)),
            Some(Kind::Name(Name::Piecewise)) => 2 + usize::from(char_at(after_spaces(&self.rest[1..]), 0) == '{'),
            Some(Kind::Open(_) | Kind::Comma) => self.groups.last().map_or(0, |group| group.inner_lists),
            _ => 0,
        };
        let has_optional_argument =
            matches!(self.last(), Some(Kind::Name(Name::Function(Function::Basic(Unary::Ln | Unary::Atan)))))
                && separators(self.rest) == 1;
        // Spreadsheets that write decimal commas separate arguments with semicolons.
        let commas_separate = lists > 0 && !group_holds(self.rest, &[';']);
        let inner_lists = lists.saturating_sub(1);
        self.groups.push(Group { commas_separate, has_optional_argument, inner_lists, in_bars: false });
        self.push(Kind::Open(close), 1);
    }

    /// In `(x < 0) | (y < 0)`, the bar is NumPy's and MATLAB's "or".
    fn bar(&mut self) {
        let next = after_spaces(&self.rest[1..]);
        let is_condition = char_at(next, 0) == '(' && group_holds(next, &['<', '>', '=', '≤', '≥', '≠']);
        let earlier = self.tokens.iter().rev().map(|token| token.kind);
        let mut since_bar = earlier.take_while(|&kind| kind != Kind::Bar);
        if is_condition
            && self.last() == Some(Kind::Close(')'))
            && since_bar.any(|kind| matches!(kind, Kind::Relation(_)))
        {
            return self.push(Kind::Name(Name::Or), 1);
        }
        if let Some(group) = self.groups.last_mut() {
            group.in_bars = !group.in_bars;
        }
        self.push(Kind::Bar, 1);
    }
}

fn after_spaces(glyphs: &[Glyph]) -> &[Glyph] {
    &glyphs[glyphs.iter().take_while(|glyph| glyph.char == ' ').count()..]
}

/// Whether what follows `if` makes it the function of three arguments, rather than a keyword.
fn is_call_of_if(glyphs: &[Glyph]) -> bool {
    let next = after_spaces(glyphs);
    let inside: Vec<char> = group_characters(next).collect();
    // A single comma before a digit may be decimal, as in `y if (x < 0,5) else 0`.
    let has_two_arguments = inside.windows(2).any(|pair| pair[0] == ',' && !pair[1].is_ascii_digit());
    separators(next) >= 2 || has_two_arguments || char_at(next, 0) == '^'
}

fn separators(glyphs: &[Glyph]) -> usize {
    group_characters(glyphs).filter(|char| matches!(char, ',' | ';')).count()
}

fn group_holds(glyphs: &[Glyph], wanted: &[char]) -> bool {
    group_characters(glyphs).any(|char| wanted.contains(&char))
}

/// The characters of the bracket that `glyphs` starts with, outside any inner bracket.
fn group_characters(glyphs: &[Glyph]) -> impl Iterator<Item = char> {
    let depths = glyphs.iter().scan(0, |depth, glyph| {
        *depth += nesting(glyph.char);
        (*depth > 0).then_some((*depth, glyph.char))
    });
    depths.filter_map(|(depth, char)| (depth == 1).then_some(char))
}
