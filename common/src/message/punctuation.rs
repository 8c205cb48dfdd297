//! The characters that must stay on the line of a formula that they touch.

/// A text that comes before a formula, split before the brackets and quotes at its end.
pub fn split_opening(text: &str) -> [&str; 2] {
    text.split_at(text.trim_end_matches(['(', '[', '“', '«', '’']).len()).into()
}

/// A text that follows a formula, split after the punctuation at its start, or after what a no-break space joins on.
pub fn split_closing(text: &str) -> [&str; 2] {
    if text.starts_with('\u{a0}') {
        return text.split_at(text.find(' ').unwrap_or(text.len())).into();
    }
    let rest = text.trim_start_matches([',', '.', ';', ':', '?', '!', ')', ']', '”', '»', '’', '-']);
    text.split_at(text.len() - rest.len()).into()
}
