//! The one place where bytes become text: byte-order marks, UTF-16, UTF-32 and line ends.

use std::borrow::Cow;

/// The decoded text of a file.
pub struct Text<'a> {
    /// Its lines end in `\n`.
    pub text: Cow<'a, str>,
    /// If the file was not Unicode and was taken for Latin-1, the first line where that made a difference.
    pub first_guessed_line: Option<usize>,
}

impl<'a> Text<'a> {
    pub fn decode(bytes: &'a [u8]) -> Self {
        // Without a mark, the zero half of a first character from ASCII gives the wide encodings away.
        let (text, guessed_from) = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [(1..), 0, 0, 0, ..] => (utf32(bytes, u32::from_le_bytes).into(), None),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, (1..), ..] => (utf32(bytes, u32::from_be_bytes).into(), None),
            [0xff, 0xfe, ..] | [(1..), 0, ..] => (utf16(bytes, u16::from_le_bytes).into(), None),
            [0xfe, 0xff, ..] | [0, (1..), ..] => (utf16(bytes, u16::from_be_bytes).into(), None),
            _ => match str::from_utf8(bytes) {
                Ok(text) => (Cow::Borrowed(text), None),
                Err(error) => (latin1(bytes).into(), Some(error.valid_up_to())),
            },
        };
        let line_at = |at: usize| 1 + tidy(latin1(&bytes[..at]).into()).matches('\n').count();
        Self { text: tidy(text), first_guessed_line: guessed_from.map(line_at) }
    }
}

/// Drops byte-order marks and the end-of-file mark of DOS, and gives every line the same end.
fn tidy(text: Cow<str>) -> Cow<str> {
    const MARKS: [char; 2] = ['\u{feff}', '\u{1a}'];
    if text.contains('\r') || text.contains(MARKS) {
        text.replace(MARKS, "").replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

pub fn latin1(bytes: &[u8]) -> String {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).iter().map(|&byte| char::from(byte)).collect()
}

/// As much of a piece of a file as a message should quote.
pub fn excerpt(text: &str) -> String {
    let mut shown = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = shown.by_ref().take(40).collect();
    if shown.next().is_some() { start + "…" } else { start }
}
