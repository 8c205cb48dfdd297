//! Runs of letters cut into known names: `2pixsinx` holds pi, x, sin and x.

use std::collections::HashMap;
use std::ops::Range;

use super::characters::is_word_character;
use super::fault::{Fault, quoted};
use super::glyphs::{Glyph, char_at, nesting, span, spelling};
use super::names::{
    LONGEST_NAME, Name, check_parameter_name, {self},
};
use super::syntax::Symbol;
use super::{Scope, Variables};
use crate::message::msg;

/// The names that a formula may use, by each of their spellings.
pub struct Dictionary<'a> {
    names: HashMap<String, Name<'a>>,
    added: HashMap<&'static str, Name<'a>>,
    variables: Variables,
    priority: Priority,
}

/// How to read a word such as `erf`, given a parameter f: it is both an added name and a product of other names.
#[derive(Clone, Copy, PartialEq)]
pub enum Priority {
    Parameters,
    AddedNames,
}

/// A name and the glyphs that spell it.
pub type Piece<'a> = (Name<'a>, Range<usize>);

/// The best way found to spell a word up to some glyph.
#[derive(Clone, Copy)]
struct Cut<'a> {
    cost: usize,
    last: Name<'a>,
    from: usize,
}

impl<'a> Dictionary<'a> {
    pub fn new(scope: &Scope<'a>, priority: Priority) -> Self {
        let parameters = || scope.parameters.iter().map(|(name, &value)| (name, Name::Parameter(name, value)));
        // Later entries win, so a parameter's own spelling beats another's variant.
        let mut names = HashMap::new();
        for (text, name) in parameters() {
            names.extend(names::spellings(text).into_iter().map(|variant| (variant, name)));
        }
        names.extend(parameters().map(|(text, name)| (text.clone(), name)));
        names.extend(names::built_ins().map(|(text, name)| (text.to_owned(), name)));
        if scope.variables == Variables::Curve {
            names.insert("t".to_owned(), Name::Symbol(Symbol::T));
        }
        Self { names, added: names::added().collect(), variables: scope.variables, priority }
    }

    /// Cuts the word at the start of `glyphs` into the fewest names. It may stop at a number, as in `sin2x`.
    pub fn split(&self, glyphs: &[Glyph]) -> Option<Vec<Piece<'a>>> {
        let pieces = self.fewest(glyphs, true)?;
        let end = pieces.last()?.1.end;
        let is_called = glyphs[end..].iter().find(|glyph| glyph.char != ' ').is_some_and(|next| nesting(next.char) > 0);
        let outranks = |product: &Vec<Piece>| {
            product.last().is_some_and(|last| last.1.end == end)
                && self.priority == Priority::Parameters
                && (!is_called || product.iter().any(|piece| matches!(piece.0, Name::Parameter(..))))
        };
        self.fewest(glyphs, false).filter(outranks).or(Some(pieces))
    }

    /// Whether the word was cut into these pieces although an added name would have made fewer.
    pub fn hides_added_name(&self, glyphs: &[Glyph], pieces: &[Piece]) -> bool {
        self.fewest(glyphs, true).is_some_and(|fewest| fewest.len() < pieces.len())
    }

    fn fewest(&self, glyphs: &[Glyph], with_added: bool) -> Option<Vec<Piece<'a>>> {
        let cuts = self.cuts(glyphs, with_added);
        let is_end = |end: usize, cut: Cut| match char_at(glyphs, end) {
            '0'..='9' => !matches!(cut.last, Name::Symbol(_) | Name::Parameter(..)),
            next => !is_word_character(next),
        };
        let mut end = (0..cuts.len()).rfind(|&end| cuts[end].is_some_and(|cut| is_end(end, cut)))?;
        let mut pieces = Vec::new();
        while let Some(cut) = cuts[end] {
            pieces.push((cut.last, cut.from..end));
            end = cut.from;
        }
        pieces.reverse();
        Some(pieces)
    }

    fn cuts(&self, glyphs: &[Glyph], with_added: bool) -> Vec<Option<Cut<'a>>> {
        let mut cuts: Vec<Option<Cut>> = vec![None];
        let mut from = 0;
        while from < cuts.len() {
            let so_far = if from == 0 { Some(0) } else { cuts[from].map(|cut| cut.cost) };
            let mut text = String::new();
            let word = glyphs[from..].iter().take_while(|glyph| so_far.is_some() && is_word_character(glyph.char));
            for (end, glyph) in (from + 1..).zip(word.take(2 * LONGEST_NAME)) {
                text.push(glyph.char);
                let splits_number = glyph.char.is_ascii_digit() && char_at(glyphs, end).is_ascii_digit();
                let added = || self.look_up_added(&text).filter(|_| with_added);
                let Some((last, cost)) = self.look_up(&text).or_else(added).filter(|_| !splits_number) else {
                    continue;
                };
                let cost = cost + so_far.unwrap_or(0);
                cuts.resize(cuts.len().max(end + 1), None);
                if cuts[end].is_none_or(|best| cost <= best.cost) {
                    cuts[end] = Some(Cut { cost, last, from });
                }
            }
            from += 1;
        }
        cuts
    }

    /// The name with this spelling, and its cost in a split.
    /// A built-in name in another letter case costs more than two exact ones: given a parameter A, `Asin` is A sin.
    fn look_up(&self, text: &str) -> Option<(Name<'a>, usize)> {
        let exact = self.names.get(text).map(|&name| (name, 2));
        exact.or_else(|| match *self.names.get(&text.to_ascii_lowercase())? {
            Name::Parameter(..) => None,
            Name::Symbol(Symbol::R | Symbol::T) if self.variables != Variables::Plane => None,
            name => Some((name, 5)),
        })
    }

    /// An added name costs the same in any letter case, since other systems write it with capitals.
    fn look_up_added(&self, text: &str) -> Option<(Name<'a>, usize)> {
        self.added.get(text.to_ascii_lowercase().as_str()).map(|&name| (name, 2))
    }

    pub fn is_parameter(&self, text: &str) -> bool {
        matches!(self.names.get(text), Some(Name::Parameter(..)))
    }

    /// Why the word at the start of `glyphs` cannot be split, and what was probably meant.
    pub fn unknown(&self, glyphs: &[Glyph]) -> Box<Fault> {
        let word = &glyphs[..glyphs.iter().take_while(|glyph| is_word_character(glyph.char)).count()];
        let (text, shown) = (spelling(word), quoted(word.iter().map(|glyph| glyph.char)));
        let offer = |word: &[Glyph], problem| match check_parameter_name(&spelling(word)) {
            Ok(()) => Fault::offering(spelling(word), span(word), problem),
            Err(_) => Fault::new(span(word), problem),
        };
        if word.len() > LONGEST_NAME {
            return Fault::new(span(word), msg!("formula.unknown-word", name = shown));
        }
        if text.eq_ignore_ascii_case("auto") {
            return Fault::new(span(word), msg!("formula.auto"));
        }
        let letters = word.iter().take_while(|glyph| !glyph.char.is_ascii_digit()).count();
        let digits: String = word[letters..].iter().map(|glyph| glyph.char).take_while(char::is_ascii_digit).collect();
        // x0 and k1 are likely names; x2 is more likely a lost power.
        if !["", "0", "1"].contains(&digits.as_str()) && self.split(&word[..letters]).is_some() {
            let problem = msg!("formula.digits-after-name", name = spelling(&word[..letters]), digits = digits);
            return offer(word, problem);
        }
        let is_called =
            glyphs[word.len()..].iter().find(|glyph| glyph.char != ' ').is_some_and(|next| next.char == '(');
        match (self.new_name(word), self.nearest(&text, is_called)) {
            // `Bsin(x)` has a new factor in front, but `sinn(x)` is a slip.
            (Some(name), near) if near.is_none() || name[0].span == word[0].span || !is_called => {
                offer(name, msg!("formula.unknown-name", name = spelling(name)))
            }
            (_, Some(near)) if is_called => Fault::new(span(word), msg!("formula.misspelt", name = shown, near = near)),
            (_, Some(near)) => offer(word, msg!("formula.misspelt", name = shown, near = near)),
            _ if is_called => offer(word, msg!("formula.unknown-function", name = shown)),
            _ => offer(word, msg!("formula.unknown-name", name = shown)),
        }
    }

    /// The one letter, Latin or Greek, with any subscript, that is new in a word such as `kpix` or `xalpha_1`.
    fn new_name<'w>(&self, word: &'w [Glyph]) -> Option<&'w [Glyph]> {
        // Too many ordinary words start or end with e or r for those to count.
        let is_telling = |(name, _): &Piece| !matches!(name, Name::Symbol(Symbol::E | Symbol::R) | Name::Or);
        let is_known = |part: &[Glyph]| {
            let spells_all = |pieces: &[Piece]| pieces.last().is_some_and(|last| last.1.end == part.len());
            part.is_empty()
                || self.split(part).is_some_and(|pieces| spells_all(&pieces) && pieces.iter().all(is_telling))
        };
        let is_letter = |part: &[Glyph]| {
            let (stem, subscript) = names::stem_and_subscript(&spelling(part));
            let is_whole = match subscript.starts_with(char::is_alphabetic) {
                true => part.len() == word.len(),
                false => subscript.chars().all(|char| char.is_ascii_digit()),
            };
            is_whole && (stem.chars().count() == 1 || names::greek_letter(&stem).is_some())
        };
        let mut parts =
            (1..=word.len()).rev().flat_map(|length| (0..=word.len() - length).map(move |at| at..at + length));
        let part = parts.find(|at| {
            let part = &word[at.clone()];
            is_letter(part)
                && check_parameter_name(&spelling(part)).is_ok()
                && is_known(&word[..at.start])
                && is_known(&word[at.end..])
        })?;
        Some(&word[part])
    }

    fn nearest(&self, text: &str, is_called: bool) -> Option<&str> {
        let length = text.chars().count();
        let text = text.to_lowercase();
        let all = self.names.iter().map(|(known, name)| (known.as_str(), name));
        let candidates = all
            .chain(self.added.iter().map(|(known, name)| (*known, name)))
            .filter(|(_, name)| is_called || !matches!(name, Name::Function(_)) || length > 3);
        let scored = candidates.filter(|(known, _)| length > 2 && known.chars().count() > 2).map(|(known, name)| {
            let is_variant = matches!(name, Name::Function(function) if names::function_name(*function) != known);
            (strsim::osa_distance(&text, &known.to_lowercase()), is_variant, known)
        });
        scored.min().filter(|best| best.0 <= 1 + length / 6).map(|best| best.2)
    }
}
