//! The text of every message in each language: lines of `key = text`, which the build script gathers.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Language {
    #[default]
    #[serde(rename = "en")]
    English,
    #[serde(rename = "it")]
    Italian,
}

impl Language {
    pub const ALL: [Self; 2] = [Self::English, Self::Italian];

    pub fn code(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Italian => "it",
        }
    }

    /// Reads tags such as `it`, `it-CH` and `it_IT.UTF-8`.
    pub fn from_tag(tag: &str) -> Option<Self> {
        let code = tag.split(['-', '_']).next()?;
        Self::ALL.into_iter().find(|language| code.eq_ignore_ascii_case(language.code()))
    }
}

/// For each language, the text of each key.
type Catalogue = [HashMap<&'static str, &'static str>; 2];

static SOLVER: LazyLock<Catalogue> = LazyLock::new(|| {
    index([include_str!(concat!(env!("OUT_DIR"), "/en.txt")), include_str!(concat!(env!("OUT_DIR"), "/it.txt"))])
});
static PAGE: OnceLock<Catalogue> = OnceLock::new();

/// Adds the page's messages, in English and Italian.
/// They are kept apart from the solver's, so that changing one does not rebuild the solver.
pub fn add_catalogue(texts: [&'static str; 2]) {
    PAGE.get_or_init(|| index(texts));
}

fn index(texts: [&'static str; 2]) -> Catalogue {
    texts.map(|text| text.lines().filter_map(|line| line.split_once(" = ")).collect())
}

pub fn look_up(key: &str, language: Language) -> Option<&'static str> {
    PAGE.get().into_iter().chain([&*SOLVER]).find_map(|catalogue| catalogue[language as usize].get(key).copied())
}

/// A readable stand-in for a short piece of TeX, where nothing can be typeset: a terminal, a label, an export.
pub fn tex_as_text(tex: &str) -> String {
    const SYMBOLS: &str = "alpha α beta β gamma γ delta δ Delta Δ varepsilon ε epsilon ε eta η theta θ kappa κ \
        lambda λ mu μ nu ν xi ξ pi π Pi Π rho ρ sigma σ tau τ varphi φ phi φ psi ψ omega ω Omega Ω nabla ∇ partial ∂ \
        infty ∞ int ∫ sum Σ sqrt √ cdot · times × le ≤ ge ≥ ne ≠ approx ≈ sim ~ to → in ∈ pm ± ell ℓ top ᵀ | ‖ \
        min min max max ln ln log log sin sin cos cos dots …";
    let mut text = String::new();
    let mut rest = tex;
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let letters = after.chars().take_while(char::is_ascii_alphabetic).count();
        let length = if letters > 0 { letters } else { after.chars().next().map_or(0, char::len_utf8) };
        let (command, tail) = after.split_at(length);
        text += SYMBOLS.split(' ').skip_while(|&word| word != command).nth(1).unwrap_or_default();
        rest = tail;
    }
    text += rest;
    for (from, to) in [("'", "′"), ("^{-1}", "⁻¹"), ("^{-2}", "⁻²"), ("^1", "¹"), ("^2", "²"), ("^3", "³"), ("-", "−")]
    {
        text = text.replace(from, to);
    }
    text.replace("^{", "^(").chars().fold((String::new(), false), close_exponent).0
}

/// Drops braces, except that the one which ends a bracketed exponent becomes its closing bracket.
fn close_exponent((mut text, open): (String, bool), next: char) -> (String, bool) {
    match next {
        '}' if open => text.push(')'),
        '{' | '}' => {}
        _ => text.push(next),
    }
    let open = (open && next != '}') || text.ends_with("^(");
    (text, open)
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {

    use super::*;
    use crate::message::msg;

    #[test]
    fn a_users_text_is_never_read_as_a_placeholder_or_as_tex() {
        let text = msg!("scene.unknown-key", key = "$x$ {key}").text(Language::English);
        assert!(text.contains("$x$ {key}"), "{text}");
    }

    #[test]
    fn tex_has_a_plain_form() {
        assert_eq!(tex_as_text(r"\|u-u_h\|_{L^2}"), "‖u−u_h‖_L²");
        assert_eq!(tex_as_text(r"N^{-1/2}\,\lambda_{\min}"), "N^(−1/2)λ_min");
    }
}
