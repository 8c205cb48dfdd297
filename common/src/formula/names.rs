//! The names that formulas know, under all their spellings.

use super::bessel::Bessel;
use super::characters::{is_word_character, plain, subscript, superscript};
use super::fault::quoted;
use super::operation::Unary;
use super::syntax::{Function, Symbol};
use crate::message::{Message, msg};

pub const LONGEST_NAME: usize = 32;

/// What a word in a formula stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Name<'a> {
    Symbol(Symbol),
    Parameter(&'a str, f64),
    Function(Function),
    And,
    Or,
    Not,
    True,
    False,
    /// The keyword of `a if c else b` and of `if c then a else b`.
    If,
    Then,
    Else,
    Piecewise,
}

/// The first spelling is the one that is typeset.
const FUNCTIONS: &[(Function, &[&str])] = &[
    (Function::Basic(Unary::Sin), &["sin", "sen", "sine", "seno"]),
    (Function::Basic(Unary::Cos), &["cos", "cosine", "coseno"]),
    (Function::Basic(Unary::Tan), &["tan", "tg"]),
    (Function::Basic(Unary::Asin), &["arcsin", "asin", "arcsen", "asen"]),
    (Function::Basic(Unary::Acos), &["arccos", "acos", "arcos"]),
    (Function::Basic(Unary::Atan), &["arctan", "atan", "arctg", "atg"]),
    (Function::Basic(Unary::Sinh), &["sinh", "senh", "sh"]),
    (Function::Basic(Unary::Cosh), &["cosh", "ch"]),
    (Function::Basic(Unary::Tanh), &["tanh", "tgh"]),
    (Function::Basic(Unary::Asinh), &["arsinh", "asinh", "arcsinh", "arcsenh", "settsinh", "settsenh"]),
    (Function::Basic(Unary::Acosh), &["arcosh", "acosh", "arccosh", "settcosh"]),
    (Function::Basic(Unary::Atanh), &["artanh", "atanh", "arctanh", "arctgh", "setttanh", "setttgh"]),
    (Function::Basic(Unary::Exp), &["exp"]),
    (Function::Basic(Unary::Ln), &["ln", "log", "loge", "log_e"]),
    (Function::Basic(Unary::Log10), &["log10", "log_10"]),
    (Function::Basic(Unary::Sqrt), &["sqrt", "radq"]),
    (Function::Basic(Unary::Abs), &["abs", "fabs", "absolute"]),
    (Function::Basic(Unary::Sign), &["sign", "sgn", "signum", "segno"]),
    (Function::Basic(Unary::Floor), &["floor"]),
    (Function::Basic(Unary::Ceil), &["ceil", "ceiling"]),
    (Function::Reciprocal(Unary::Cos), &["sec"]),
    (Function::Reciprocal(Unary::Sin), &["csc", "cosec"]),
    (Function::Reciprocal(Unary::Tan), &["cot", "cotg", "ctg", "cotan"]),
    (Function::Reciprocal(Unary::Cosh), &["sech"]),
    (Function::Reciprocal(Unary::Sinh), &["csch", "cosech"]),
    (Function::Reciprocal(Unary::Tanh), &["coth", "cotgh"]),
    (Function::Acot, &["arccot", "acot", "arccotg"]),
    (Function::Log2, &["log2", "log_2"]),
    (Function::Cbrt, &["cbrt"]),
    (Function::Round, &["round"]),
    (Function::Heaviside, &["heaviside"]),
    (Function::Min, &["min", "minimum", "fmin"]),
    (Function::Max, &["max", "maximum", "fmax"]),
    (Function::Atan2, &["atan2", "arctan2"]),
    (Function::Pow, &["pow", "power"]),
    (Function::Hypot, &["hypot"]),
    (Function::Mod, &["mod"]),
    (Function::If, &["if", "where", "ifelse"]),
];

const OTHERS: &[(Name, &[&str])] = &[
    (Name::Symbol(Symbol::X), &["x"]),
    (Name::Symbol(Symbol::Y), &["y"]),
    (Name::Symbol(Symbol::R), &["r"]),
    (Name::Symbol(Symbol::Theta), &["theta", "θ"]),
    (Name::Symbol(Symbol::Pi), &["pi", "π", "m_pi"]),
    (Name::Symbol(Symbol::E), &["e"]),
    (Name::And, &["and"]),
    (Name::Or, &["or"]),
    (Name::Not, &["not"]),
];

/// The names added since the first release. A stored scene may have parameters so named, which outrank them.
const ADDED: &[(Name, &[&str])] = &[
    (Name::Function(Function::Basic(Unary::Erf)), &["erf"]),
    (Name::Function(Function::Basic(Unary::Erfc)), &["erfc"]),
    (Name::Function(Function::Bessel(Bessel::J)), &["besselj", "bessel_j"]),
    (Name::Function(Function::Bessel(Bessel::Y)), &["bessely", "bessel_y"]),
    (Name::Function(Function::Bessel(Bessel::I)), &["besseli", "bessel_i"]),
    (Name::Function(Function::Heaviside), &["heavisidetheta"]),
    (Name::Function(Function::UnitStep), &["unitstep"]),
    (Name::Function(Function::Boole), &["boole"]),
    (Name::Function(Function::If), &["conditional"]),
    (Name::Piecewise, &["piecewise"]),
    (Name::True, &["true"]),
    (Name::False, &["false"]),
    (Name::Then, &["then"]),
    (Name::Else, &["else"]),
];

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε eps ε zeta ζ eta η iota ι kappa κ lambda λ mu μ nu ν \
    xi ξ rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Lambda Λ Sigma Σ Phi Φ Psi Ψ Omega Ω";

/// Every spelling that no parameter may have, in lower case.
pub fn built_ins() -> impl Iterator<Item = (&'static str, Name<'static>)> {
    let functions = FUNCTIONS.iter().map(|&(function, spellings)| (Name::Function(function), spellings));
    functions
        .chain(OTHERS.iter().copied())
        .flat_map(|(name, spellings)| spellings.iter().map(move |&text| (text, name)))
}

/// Every other built-in spelling, in lower case.
pub fn added() -> impl Iterator<Item = (&'static str, Name<'static>)> {
    ADDED.iter().flat_map(|&(name, spellings)| spellings.iter().map(move |&text| (text, name)))
}

pub fn built_in(word: &str) -> Option<Name<'static>> {
    built_ins().find_map(|(text, name)| (text == word).then_some(name))
}

pub fn function_name(function: Function) -> &'static str {
    built_ins()
        .chain(added())
        .find_map(|(text, name)| (name == Name::Function(function)).then_some(text))
        .unwrap_or_default()
}

/// Pairs such as ("alpha", "α").
pub fn greek() -> impl Iterator<Item = (&'static str, &'static str)> {
    let words = GREEK.split_whitespace();
    words.clone().step_by(2).zip(words.skip(1).step_by(2))
}

pub fn greek_letter(word: &str) -> Option<&'static str> {
    greek().find_map(|(name, letter)| (name == word).then_some(letter))
}

/// A parameter's name as its stem and its subscript: `k_1`, `k1` and `k₁` are all ("k", "1").
pub fn stem_and_subscript(name: &str) -> (String, String) {
    let name: String = name.chars().map(|char| subscript(char).unwrap_or(plain(char))).collect();
    let stem = name.trim_end_matches(|char: char| char.is_ascii_digit());
    let (stem, subscript) = name.split_once('_').unwrap_or((stem, &name[stem.len()..]));
    (stem.to_owned(), subscript.to_owned())
}

/// The ways to type a parameter: with its Greek letter or that letter's name, and with or without `_` before digits.
pub fn spellings(name: &str) -> Vec<String> {
    let (stem, subscript) = stem_and_subscript(name);
    let letter = greek_letter(&stem).unwrap_or(&stem);
    let stems = greek().filter(|pair| pair.1 == letter).map(|pair| pair.0).chain([letter]);
    let joins: &[&str] = match subscript.chars().next() {
        None => &[""],
        Some('0'..='9') => &["", "_"],
        Some(_) => &["_"],
    };
    stems.flat_map(|stem| joins.iter().map(|join| format!("{stem}{join}{subscript}")).collect::<Vec<_>>()).collect()
}

/// Checks that a parameter's name starts with a letter, and does not hide a variable, a constant or a function.
pub fn check_parameter_name(name: &str) -> Result<(), Message> {
    let shown = quoted(name.chars());
    let word: String = name.chars().take(LONGEST_NAME + 1).map(|char| subscript(char).unwrap_or(plain(char))).collect();
    let length = word.chars().count();
    // Raised letters such as ˣ count as alphabetic, but are read as exponents.
    let is_letter_or_digit = |char| is_word_character(char) && superscript(char).is_none();
    if length > LONGEST_NAME {
        Err(msg!("formula.name-too-long", name = shown, limit = LONGEST_NAME))
    } else if !word.starts_with(char::is_alphabetic) || word.ends_with('_') || !word.chars().all(is_letter_or_digit) {
        Err(msg!("formula.name-malformed", name = shown))
    } else if built_in(&word).is_some() || (length > 1 && built_in(&word.to_ascii_lowercase()).is_some()) {
        Err(msg!("formula.name-taken", name = shown))
    } else {
        Ok(())
    }
}
