//! One line of text with real subscripts and exponents.

use crate::message::{Language, Message, Run, tex_as_text};

/// The size of a subscript or an exponent, relative to the text.
pub const SCRIPT_SIZE: f64 = 0.75;

/// Whether a piece of a label is ordinary text, a subscript or an exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Base,
    Below,
    Above,
}

/// A line of text, as pieces of ordinary text, subscripts and exponents.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label(pub Vec<(Level, String)>);

impl Level {
    pub fn size(self) -> f64 {
        if self == Self::Base { 1.0 } else { SCRIPT_SIZE }
    }

    /// How far down the middle of the text moves, relative to its size.
    pub fn drop(self) -> f64 {
        match self {
            Self::Base => 0.0,
            Self::Below => 0.3,
            Self::Above => -0.33,
        }
    }
}

impl Label {
    pub fn of(message: &Message, language: Language) -> Self {
        let mut label = Self::default();
        for run in message.runs(language) {
            match run {
                Run::Words(words) => label.push_words(&words),
                Run::Tex(tex) => label.push_tex(tex),
            }
        }
        label
    }

    pub fn plain(text: &str) -> Self {
        let mut label = Self::default();
        label.push_words(text);
        label
    }

    /// The width in Inter, relative to the font size, to within a few per cent.
    pub fn width(&self) -> f64 {
        self.0.iter().map(|(level, text)| level.size() * width(text)).sum()
    }

    /// The label, cut short with an ellipsis if it is wider than `room`.
    pub fn within(mut self, room: f64) -> Self {
        let mut excess = self.width() - room;
        if excess <= 0.0 {
            return self;
        }
        excess += width("…");
        while let Some((level, text)) = self.0.last_mut().filter(|_| excess > 0.0) {
            match text.pop() {
                Some(last) => excess -= level.size() * advance(last),
                None => drop(self.0.pop()),
            }
        }
        self.push(Level::Base, '…');
        self
    }

    fn push(&mut self, level: Level, char: char) {
        // XML forbids control characters, and the SVG export marks scripts with private ones.
        let char = if char.is_control() || matches!(char, '\u{e000}'..='\u{f8ff}' | '\u{fffe}' | '\u{ffff}') {
            ' '
        } else {
            char
        };
        match self.0.last_mut() {
            Some((last, text)) if *last == level => text.push(char),
            _ => self.0.push((level, char.into())),
        }
    }

    /// In words, `u_h` has a subscript and `10⁻³` an exponent.
    fn push_words(&mut self, words: &str) {
        let mut chars = words.chars().peekable();
        while let Some(char) = chars.next() {
            let is_script = |char: &char| char.is_alphanumeric() || *char == '∞';
            if char == '_' && !self.0.is_empty() && chars.peek().is_some_and(is_script) {
                while let Some(char) = chars.next_if(is_script) {
                    self.push(Level::Below, char);
                }
            } else if let Some(digit) = lowered(char) {
                self.push(Level::Above, if digit == '-' { '−' } else { digit });
            } else {
                self.push(Level::Base, char);
            }
        }
    }

    fn push_tex(&mut self, mut tex: &str) {
        while !tex.is_empty() {
            let (base, rest) = tex.split_at(tex.find(['_', '^']).unwrap_or(tex.len()));
            tex_as_text(base).chars().for_each(|char| self.push(Level::Base, char));
            let level = if rest.starts_with('_') { Level::Below } else { Level::Above };
            let rest = rest.get(1..).unwrap_or_default();
            let (script, rest) = rest.split_at(argument_length(rest));
            tex_as_text(script).replace(['^', '_'], "").chars().for_each(|char| self.push(level, char));
            tex = rest;
        }
    }
}

/// The ordinary digit or sign for a superscript one: `2` for `²`.
pub fn lowered(raised: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find_map(|pair| (pair.0 == raised).then_some(pair.1))
}

/// The bytes of one TeX argument: a group, a command or a character.
fn argument_length(tex: &str) -> usize {
    let mut depth = 0;
    let closes = |char| {
        depth += i32::from(char == '{') - i32::from(char == '}');
        depth == 0
    };
    match tex.chars().next() {
        Some('{') => tex.find(closes).map_or(tex.len(), |end| end + 1),
        Some('\\') => 1 + tex[1..].chars().take_while(char::is_ascii_alphabetic).count(),
        first => first.map_or(0, char::len_utf8),
    }
}

pub fn width(text: &str) -> f64 {
    text.chars().map(advance).sum()
}

fn advance(char: char) -> f64 {
    match char {
        ' ' | '.' | ',' | ':' | ';' | 'i' | 'j' | 'l' | 'I' | '|' | '\'' | '’' | '′' => 0.28,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '/' | '²' | '¹' => 0.37,
        '1' | '‖' | '-' => 0.46,
        'm' | 'w' | 'M' | 'W' | '…' | '∞' | '%' => 0.88,
        'A'..='Z' | '−' | '×' | '+' | '=' => 0.67,
        '0'..='9' => 0.62,
        _ => 0.58,
    }
}
