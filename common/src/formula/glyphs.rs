//! Pasted notation reduced to plain characters: Unicode variants, superscripts, LaTeX, and `f(x,y) =` in front.

use super::Variables;
use super::characters::{is_word_character, plain, subscript, superscript};
use super::fault::{Fault, Parsed, Span, quoted};
use super::names::{added, built_in, greek_letter};
use crate::message::msg;

/// The two sides of `\left| … \right|`, which unlike plain bars say which is which.
pub const LEFT_BAR: char = '⎸';
pub const RIGHT_BAR: char = '⎹';
/// LaTeX's `\frac`.
pub const FRACTION: char = '⅟';

const MODULES: &[&str] = &["np.", "numpy.", "math.", "Math.", "sp.", "sympy.", "scipy.special.", "ufl.", "std::"];

/// A plain character, and what was typed for it.
#[derive(Clone, Debug)]
pub struct Glyph {
    pub char: char,
    pub span: Span,
}

pub fn glyphs(text: &str, variables: Variables) -> Parsed<Vec<Glyph>> {
    let mut reader = Reader { text: text.chars().map(plain).collect(), at: 0, glyphs: Vec::new() };
    while reader.at < reader.text.len() {
        reader.step()?;
    }
    let mut glyphs = reader.glyphs;
    while glyphs.pop_if(|glyph| matches!(glyph.char, ' ' | ';' | ',' | '.')).is_some() {}
    // Twice, for MATLAB's `f = @(x,y)`.
    for _ in 0..2 {
        glyphs.drain(..heading(&spelling(&glyphs), variables));
    }
    check_no_equation(&glyphs)?;
    Ok(glyphs)
}

pub fn spelling(glyphs: &[Glyph]) -> String {
    glyphs.iter().map(|glyph| glyph.char).collect()
}

/// The range of the typed text that these glyphs came from.
pub fn span(glyphs: &[Glyph]) -> Span {
    glyphs.first().zip(glyphs.last()).map_or(0..0, |(first, last)| first.span.start..last.span.end)
}

/// The character at an index, or a space beyond the end.
pub fn char_at(glyphs: &[Glyph], index: usize) -> char {
    glyphs.get(index).map_or(' ', |glyph| glyph.char)
}

struct Reader {
    text: Vec<char>,
    at: usize,
    glyphs: Vec<Glyph>,
}

impl Reader {
    fn step(&mut self) -> Parsed<()> {
        let (start, char) = (self.at, self.text[self.at]);
        let plain = if superscript(char).is_some() {
            format!("^{{{}}}", self.run(superscript))
        } else if subscript(char).is_some() {
            format!("_{}", self.run(subscript))
        } else if self.eat("{,}") {
            ".".to_owned()
        } else if self.eat("\\") {
            self.command(start)?
        } else if self.eat("_") {
            self.braced_word().map_or_else(|| "_".to_owned(), |word| format!("_{word} "))
        } else if self.eat_module() {
            " ".to_owned()
        } else {
            self.at += 1;
            char.to_string()
        };
        self.glyphs.extend(plain.chars().map(|char| Glyph { char, span: start..self.at }));
        Ok(())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = text.chars().enumerate().all(|(index, char)| self.text.get(self.at + index) == Some(&char));
        self.at += if found { text.chars().count() } else { 0 };
        found
    }

    /// Skips a prefix such as `np.`, unless its point starts one of MATLAB's operators.
    fn eat_module(&mut self) -> bool {
        let start = self.at;
        let found =
            MODULES.iter().any(|module| self.eat(module)) && !matches!(self.text.get(self.at), Some('*' | '/' | '^'));
        self.at = if found { self.at } else { start };
        found
    }

    fn run(&mut self, accept: impl Fn(char) -> Option<char>) -> String {
        let run: String = self.text[self.at..].iter().map_while(|&char| accept(char)).collect();
        self.at += run.chars().count();
        run
    }

    /// The word in `{word}`.
    fn braced_word(&mut self) -> Option<String> {
        let start = self.at;
        if self.eat("{") {
            let word = self.run(|char| (char.is_alphanumeric() || char == ' ').then_some(char));
            if self.eat("}") {
                return Some(word.trim().to_owned());
            }
        }
        self.at = start;
        None
    }

    /// What the LaTeX command after a backslash stands for.
    fn command(&mut self, start: usize) -> Parsed<String> {
        let mut name = self.run(|char| char.is_ascii_alphabetic().then_some(char));
        if name.is_empty() {
            name.extend(self.text.get(self.at));
            self.at += name.chars().count();
        }
        let plain = match name.as_str() {
            "left" | "bigl" | "Bigl" if self.eat("|") || self.eat("\\vert") => return Ok(LEFT_BAR.into()),
            "right" | "bigr" | "Bigr" if self.eat("|") || self.eat("\\vert") => return Ok(RIGHT_BAR.into()),
            "lvert" => return Ok(LEFT_BAR.into()),
            "rvert" => return Ok(RIGHT_BAR.into()),
            "frac" | "dfrac" | "tfrac" | "cfrac" => return Ok(FRACTION.into()),
            "operatorname" | "mathrm" | "mathit" | "text" | "textrm" | "mbox" => {
                return Ok(self.braced_word().map_or_else(|| " ".to_owned(), |word| self.apart(&word)));
            }
            "left" | "right" | "displaystyle" | "textstyle" | "quad" | "qquad" | "rm" => " ",
            "," | ";" | ":" | "!" | " " | "(" | ")" | "[" | "]" | "\\" => " ",
            size if ["big", "bigg"].contains(&size.to_lowercase().trim_end_matches(['l', 'r'])) => " ",
            "{" => "{",
            "}" => "}",
            "cdot" | "times" | "ast" => "*",
            "div" => "/",
            "vert" | "mid" => "|",
            "lt" => "<",
            "gt" => ">",
            "le" | "leq" | "leqslant" => "≤",
            "ge" | "geq" | "geqslant" => "≥",
            "ne" | "neq" => "≠",
            "land" | "wedge" => "∧",
            "lor" | "vee" => "∨",
            "neg" | "lnot" => "¬",
            "lfloor" => "⌊",
            "rfloor" => "⌋",
            "lceil" => "⌈",
            "rceil" => "⌉",
            word => {
                let word = word.strip_prefix("var").unwrap_or(word);
                if built_in(word).is_some() || greek_letter(word).is_some() || added().any(|name| name.0 == word) {
                    return Ok(self.apart(word));
                }
                let command = quoted(self.text[start..self.at].iter().copied());
                return Err(Fault::new(start..self.at, msg!("formula.unknown-command", command = command)));
            }
        };
        Ok(plain.to_owned())
    }

    /// A word kept from running into its neighbours, unless a subscript follows.
    fn apart(&self, word: &str) -> String {
        if self.text.get(self.at) == Some(&'_') { format!(" {word}") } else { format!(" {word} ") }
    }
}

/// The length of a leading `f(x,y) =`, `func f =`, `@(x,y)` or `lambda x, y:`.
fn heading(text: &str, variables: Variables) -> usize {
    let is_name = |text: &str| text.starts_with(char::is_alphabetic) && text.chars().all(is_word_character);
    let are_names = |list: &str| list.split([',', ';']).all(|name| is_name(name.trim()));
    let is_defined = |head: &str| {
        let head = head.trim_end_matches(':').trim();
        let head = ["func ", "real "].iter().find_map(|keyword| head.strip_prefix(keyword)).unwrap_or(head);
        let (name, arguments) = head.split_once(['(', '[']).unwrap_or((head, "x)"));
        let name = name.trim();
        let is_free = built_in(name).is_none()
            || matches!((name, variables), ("y", Variables::Line) | ("x" | "y", Variables::Curve));
        is_name(name) && is_free && arguments.strip_suffix([')', ']']).is_some_and(are_names)
    };
    let is_function = |head: &str, opening: &str| head.trim().strip_prefix(opening).is_some_and(are_names);
    let end = |mark: char, is_heading: &dyn Fn(&str) -> bool| {
        let (head, rest) = text.split_once(mark)?;
        (is_heading(head) && !rest.starts_with('=')).then(|| head.chars().count() + 1)
    };
    end('=', &is_defined)
        .or_else(|| end(')', &|head| is_function(head, "@(")))
        .or_else(|| end(':', &|head| is_function(head, "lambda ")))
        .unwrap_or(0)
}

/// Outside brackets, a single `=` is more likely a pasted equation than a comparison.
fn check_no_equation(glyphs: &[Glyph]) -> Parsed<()> {
    let mut depth = 0;
    for (index, glyph) in glyphs.iter().enumerate() {
        depth += nesting(glyph.char);
        let joined = "<>!~=".contains(char_at(glyphs, index.wrapping_sub(1))) || char_at(glyphs, index + 1) == '=';
        if glyph.char == '=' && depth == 0 && !joined {
            return Err(Fault::new(glyph.span.clone(), msg!("formula.equation")));
        }
    }
    Ok(())
}

/// 1 for an opening bracket, −1 for a closing one.
pub fn nesting(char: char) -> i32 {
    i32::from("([{".contains(char)) - i32::from(")]}".contains(char))
}
