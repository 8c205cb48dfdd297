//! Rows of cells as spreadsheets and people write them, whatever separates the cells and marks the decimals.

use std::borrow::Cow;

use common::message::{Message, Refusal, msg};
use common::scene::limits;

use super::outcome::refuse;
use super::text::excerpt;

/// In order of preference. A comma comes last since, beside any of the others, it is a decimal mark.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ' ', ','];
const MOST_COLUMNS: usize = 64;

pub struct Table<'a> {
    pub rows: Vec<Row<'a>>,
    /// Whether there may be more rows than were asked for.
    pub is_cut_short: bool,
    separator: char,
}

pub struct Row<'a> {
    /// Counted from 1.
    pub line: usize,
    pub text: &'a str,
    pub cells: Vec<&'a str>,
    /// For each cell.
    pub numbers: Vec<Option<f64>>,
}

impl<'a> Table<'a> {
    /// The first `most` rows that are neither empty nor comments, cut by the separator that yields
    /// the most pairs of numbers, or with no pairs the most numbers and cells.
    pub fn new(text: &'a str, most: usize) -> Self {
        let is_cut_short = lines(text).nth(most - 1).is_some();
        let cut_by = |separator: char| {
            let rows = lines(text).take(most).map(|(line, text)| Row::new(line, text, separator, MOST_COLUMNS));
            Self { rows: rows.filter(|row| !row.is_comment(separator)).collect(), is_cut_short, separator }
        };
        let score = |table: &Self| {
            let total = |count: fn(&Row) -> usize| table.rows.iter().map(count).sum::<usize>();
            match total(|row| row.has_pair().into()) {
                0 => (0, total(|row| row.numbers.iter().flatten().count()), total(|row| row.cells.len())),
                pairs => (pairs, 0, 0),
            }
        };
        let others = SEPARATORS[1..].iter().map(|&separator| cut_by(separator));
        others.fold(cut_by(SEPARATORS[0]), |best, table| if score(&table) > score(&best) { table } else { best })
    }

    pub fn is_cut_by_blanks(&self) -> bool {
        self.separator == ' '
    }

    /// Every row of the text that this table is the start of, however wide.
    pub fn all_rows(&self, text: &'a str) -> impl Iterator<Item = Row<'a>> {
        let rows = lines(text).map(|(line, text)| Row::new(line, text, self.separator, limits::TRIANGLES + 1));
        rows.filter(|row| !row.is_comment(self.separator))
    }

    /// Refuses cells in which a point or a comma could mark either decimals or thousands.
    pub fn check_marks(&self, cells: &[(usize, &str)]) -> Result<(), Refusal> {
        let with = |mark: char| cells.iter().filter(move |(_, cell)| decimal_mark(cell) == Some(mark));
        // Semicolons go with decimal commas, and every other separator with decimal points.
        let unusual = if self.separator == ';' { '.' } else { ',' };
        let (key, (line, cell)) = match (with('.').next(), with(',').next(), with(unusual).next()) {
            (Some(point), Some(comma), _) => ("import.mixed-marks", point.max(comma)),
            (.., Some(first)) if with(unusual).all(|(_, cell)| is_grouped(cell, unusual)) => {
                ("import.thousands", first)
            }
            _ => return Ok(()),
        };
        Err(refuse(msg!(key, line = *line, found = excerpt(cell))))
    }
}

impl<'a> Row<'a> {
    fn new(line: usize, text: &'a str, separator: char, most_columns: usize) -> Self {
        let mut quoted = false;
        let is_break = |c: char| {
            quoted ^= c == '"';
            !quoted && (c == separator || (separator == ' ' && c.is_whitespace()))
        };
        let cells =
            text.trim_end_matches([';', ',', ' ']).split(is_break).filter(|cell| separator != ' ' || !cell.is_empty());
        // Among blanks, the unit in `x [m]` is not a column of its own.
        let cells =
            cells.filter(|cell| separator != ' ' || !(cell.starts_with(['(', '[']) && cell.ends_with([')', ']'])));
        let bare = |cell: &'a str| cell.trim_matches(|c: char| c.is_whitespace() || "\"'=\u{200b}".contains(c));
        let cells: Vec<&str> = cells.take(most_columns).map(bare).collect();
        Self { line, text, numbers: cells.iter().map(|cell| number(cell)).collect(), cells }
    }

    /// In a spreadsheet a first cell may also be a heading `#`, or an error such as `#REF!` where a number should be.
    fn is_comment(&self, separator: char) -> bool {
        let is_cell = |cell: &str| match cell.strip_prefix('#') {
            Some(rest) if separator == ' ' => rest.ends_with(['!', '?']) || rest.starts_with("N/"),
            Some(rest) => !rest.contains(|c: char| c.is_lowercase() || c.is_whitespace()),
            None => false,
        };
        ["#", "%", "//", "```"].iter().any(|mark| self.text.trim_start().starts_with(mark))
            && !matches!(self.cells[..], [first, _, ..] if is_cell(first))
    }

    pub fn has_pair(&self) -> bool {
        self.numbers.iter().flatten().count() >= 2
    }

    /// The columns that hold numbers.
    pub fn numeric_columns(&self) -> Vec<usize> {
        (0..self.cells.len()).filter(|&column| self.number(column).is_some()).collect()
    }

    /// A message about this row, which quotes it.
    pub fn message(&self, key: &'static str) -> Message {
        msg!(key, line = self.line, found = excerpt(self.text))
    }

    pub fn number(&self, column: usize) -> Option<f64> {
        *self.numbers.get(column)?
    }
}

/// The lines that have something in a cell, each with its number from 1.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_empty = |line: &str| line.chars().all(|c| c.is_whitespace() || c == '"' || SEPARATORS.contains(&c));
    (1..).zip(text.lines()).filter(move |(_, line)| !is_empty(line))
}

/// `-1.5`, `−1,5`, `1.5e3` or `1.234,5`.
fn number(cell: &str) -> Option<f64> {
    if cell.len() > 100 || cell.ends_with(',') {
        return None;
    }
    let mut plain = if cell.is_ascii() { Cow::Borrowed(cell) } else { cell.replace(['−', '–'], "-").into() };
    if let Some(mark) = decimal_mark(cell).filter(|_| cell.contains(',')) {
        let (whole, fraction) = plain.rsplit_once(mark)?;
        let thousands = if mark == ',' { '.' } else { ',' };
        if whole.contains(thousands) && !is_grouped(whole, thousands) {
            return None;
        }
        plain = format!("{}.{fraction}", whole.replace(thousands, "")).into();
    }
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

fn decimal_mark(cell: &str) -> Option<char> {
    cell.chars().rfind(|c| ['.', ','].contains(c))
}

/// Whether `mark` could be grouping the thousands of a whole number.
fn is_grouped(cell: &str, mark: char) -> bool {
    let mut groups = cell.trim_start_matches(['+', '-', '−', '–']).split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && digits(group))
}
