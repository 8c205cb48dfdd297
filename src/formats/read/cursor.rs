//! Reads the numbers of a mesh file one by one, as words or as binary, and says where one is wrong.
//!
//! Every read uses up input or fails, so a false count in a header ends at the end of the file.

use common::message::{Refusal, msg};

use super::outcome::refuse;
use super::text::excerpt;

/// A reader that moves through a mesh file, one word or number at a time.
pub struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    /// Where the latest word or number began.
    start: usize,
    format: &'static str,
    pub binary: Option<Binary>,
}

/// How a binary file stores its numbers.
#[derive(Clone, Copy)]
pub struct Binary {
    pub big_endian: bool,
    /// The width of a count.
    pub size_bytes: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8], format: &'static str) -> Self {
        Self { bytes, at: 0, start: 0, format, binary: None }
    }

    /// The next word, past any blanks and `#` comments. It is empty at the end of the file.
    pub fn word(&mut self) -> &'a [u8] {
        loop {
            self.take_while(|byte| byte.is_ascii_whitespace());
            if self.bytes.get(self.at) != Some(&b'#') {
                self.start = self.at;
                return self.take_while(|byte| !byte.is_ascii_whitespace() && byte != b'#');
            }
            self.rest_of_line();
        }
    }

    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let line = self.take_while(|byte| byte != b'\n');
        self.at = self.bytes.len().min(self.at + 1);
        line
    }

    /// The numbers that the rest of the line starts with.
    pub fn further_numbers(&mut self) -> Vec<f64> {
        let line = self.rest_of_line().split(|&byte| byte == b'#').next().unwrap_or_default();
        let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        words.map_while(|word| str::from_utf8(word).ok()?.parse().ok()).collect()
    }

    /// Whether only blanks and comments are left.
    pub fn is_at_end(&self) -> bool {
        Self { ..*self }.word().is_empty()
    }

    /// Reads the number, from 1, of one of `nodes` nodes, and returns its place from 0.
    pub fn place(&mut self, nodes: usize) -> Result<u32, Refusal> {
        match self.count()? {
            number if (1..=nodes as u64).contains(&number) => Ok(number as u32 - 1),
            _ => Err(self.unexpected()),
        }
    }

    /// Reads a whole number that is written as text even in a binary file.
    pub fn written_count(&mut self) -> Result<u64, Refusal> {
        self.parsed()
    }

    /// Reads an integer, which in a binary file takes four bytes.
    pub fn integer(&mut self) -> Result<i64, Refusal> {
        self.binary.map(|binary| Ok(i64::from(self.bits(4, binary)? as i32))).unwrap_or_else(|| self.parsed())
    }

    pub fn count(&mut self) -> Result<u64, Refusal> {
        self.binary.map(|binary| self.bits(binary.size_bytes, binary)).unwrap_or_else(|| self.parsed())
    }

    pub fn real(&mut self) -> Result<f64, Refusal> {
        Some(self.any_real()?).filter(|value| value.is_finite()).ok_or_else(|| self.unexpected())
    }

    /// Reads a real number, finite or not.
    pub fn any_real(&mut self) -> Result<f64, Refusal> {
        self.binary.map(|binary| self.bits(8, binary).map(f64::from_bits)).unwrap_or_else(|| self.parsed())
    }

    /// Reads `count` things.
    pub fn repeat<T>(
        &mut self,
        count: u64,
        mut read: impl FnMut(&mut Self) -> Result<T, Refusal>,
    ) -> Result<Vec<T>, Refusal> {
        (0..count).map(|_| read(self)).collect()
    }

    /// Passes over `count` things.
    pub fn skip<T>(&mut self, count: u64, read: fn(&mut Self) -> Result<T, Refusal>) -> Result<(), Refusal> {
        (0..count).try_for_each(|_| read(self).map(drop))
    }

    /// Moves to just after `marker`.
    pub fn skip_past(&mut self, marker: &[u8]) -> Result<(), Refusal> {
        let found = self.bytes[self.at..].windows(marker.len()).position(|window| window == marker);
        self.at += found.ok_or_else(|| self.cut_short())? + marker.len();
        Ok(())
    }

    pub fn expect(&mut self, word: &[u8]) -> Result<(), Refusal> {
        if self.word() == word { Ok(()) } else { Err(self.unexpected()) }
    }

    /// The refusal for the latest word or number.
    pub fn unexpected(&self) -> Refusal {
        if self.start == self.bytes.len() {
            return self.cut_short();
        }
        if self.binary.is_some() {
            return refuse(msg!("import.bad-byte", format = self.format, byte = self.start));
        }
        let line = 1 + self.bytes[..self.start].iter().filter(|&&byte| byte == b'\n').count();
        let found = excerpt(&String::from_utf8_lossy(&self.bytes[self.start..self.at]));
        refuse(msg!("import.bad-word", format = self.format, line = line, found = found))
    }

    fn cut_short(&self) -> Refusal {
        refuse(msg!("import.cut-short", format = self.format))
    }

    fn parsed<T: std::str::FromStr>(&mut self) -> Result<T, Refusal> {
        str::from_utf8(self.word()).ok().and_then(|word| word.parse().ok()).ok_or_else(|| self.unexpected())
    }

    fn bits(&mut self, width: usize, binary: Binary) -> Result<u64, Refusal> {
        let bytes = self.bytes.get(self.at..self.at + width).ok_or_else(|| self.cut_short())?;
        (self.start, self.at) = (self.at, self.at + width);
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        Ok(if binary.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) })
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.bytes[self.at..];
        let length = rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }
}

/// The first few words of each line that has any, comments aside, for telling formats apart.
pub fn first_words(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let words = |line| str::split(line, '#').take(1).flat_map(str::split_whitespace).take(8).collect::<Vec<_>>();
    text.lines().map(words).filter(|words| !words.is_empty())
}

/// The counts that a line consists of, or none if it holds anything else.
pub fn counts(words: &[&str]) -> Vec<u64> {
    words.iter().map(|word| word.parse().ok()).collect::<Option<_>>().unwrap_or_default()
}
