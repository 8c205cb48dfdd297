//! Unicode variants of the characters in a formula: other spellings of a sign, superscripts and subscripts.

/// The standard form of a character that has several Unicode variants.
pub fn plain(char: char) -> char {
    let nth = |alphabet: &str, index: u32| alphabet.chars().nth(index as usize).unwrap_or(char);
    match char {
        '−' | '‐'..='―' | '﹣' => '-',
        '·' | '⋅' | '×' | '∗' | '∙' | '•' | '✕' | '⨯' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '∣' | '│' => '|',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        'ϑ' | '𝜗' => 'θ',
        'ϵ' | '𝜖' => 'ε',
        'ϕ' | '𝜙' => 'φ',
        'µ' => 'μ',
        'ℯ' | 'ⅇ' => 'e',
        'ℎ' => 'h',
        '$' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}' => ' ',
        '！'..='～' => char::from_u32(char as u32 - 0xfee0).unwrap_or(char),
        // The italic and bold letters that equation editors and PDFs put on the clipboard.
        '𝐀'..='𝚣' => nth("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz", (char as u32 - '𝐀' as u32) % 52),
        '𝛼'..='𝜔' => nth("αβγδεζηθικλμνξοπρςστυφχψω", char as u32 - '𝛼' as u32),
        _ if char.is_whitespace() => ' ',
        _ => char,
    }
}

fn translate(char: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find_map(|(from, to)| (from == char).then_some(to))
}

pub fn superscript(char: char) -> Option<char> {
    translate(char, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣʸⁿᵏᵐᵖʳᵗᵃᵇᐟ", "0123456789+-()xynkmprtab/")
}

pub fn subscript(char: char) -> Option<char> {
    translate(char, "₀₁₂₃₄₅₆₇₈₉", "0123456789")
}

pub fn is_word_character(char: char) -> bool {
    char.is_alphabetic() || char.is_ascii_digit() || char == '_'
}
