//! Comments, which JSON lacks but people write in a scene.

use std::borrow::Cow;

/// The text with blanks in place of its `//` and `/* */` comments, so that all else keeps its line and column.
pub fn without_comments(text: &str) -> Cow<'_, str> {
    let (bytes, mut plain, mut copied) = (text.as_bytes(), String::new(), 0);
    let (mut at, mut is_quoted) = (0, false);
    while at < bytes.len() {
        let length = match &bytes[at..] {
            [b'/', b'/', ..] if !is_quoted => Some(text[at..].find(['\n', '\r']).unwrap_or(text.len() - at)),
            [b'/', b'*', ..] if !is_quoted => match text[at + 2..].find("*/") {
                Some(inside) => Some(inside + 4),
                // It is left for the parser to point at.
                None => break,
            },
            _ => None,
        };
        if let Some(length) = length {
            plain.push_str(&text[copied..at]);
            plain.extend(text[at..at + length].chars().map(|c| if c == '\n' { c } else { ' ' }));
            copied = at + length;
        }
        is_quoted ^= bytes[at] == b'"';
        at += length.unwrap_or(if is_quoted && bytes[at] == b'\\' { 2 } else { 1 });
    }
    if copied == 0 { text.into() } else { (plain + &text[copied..]).into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_become_blanks_except_in_strings() {
        assert_eq!(without_comments("// π \"\n{/* a\nb */\"u\\\"//\": 1} //"), "      \n{    \n    \"u\\\"//\": 1}   ");
        assert_eq!(without_comments("{} /* open"), "{} /* open");
    }
}
