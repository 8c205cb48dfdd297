//! The vertices of one polygon, a row each: a CSV file, cells pasted from a spreadsheet, or pairs in brackets.

use std::borrow::Cow;

use common::message::{Refusal, msg};
use common::scene::{Domain, Shape};
use common::scene::{Scene, limits};

use super::table::{Row, Table};
use super::text::excerpt;
use super::{outline_scene, refuse, too_many_vertices};

/// Leaves room for titles and repeated vertices.
const MOST_ROWS: usize = 2 * limits::OUTLINE_VERTICES + 100;

pub fn read(text: &str) -> Result<Scene, Refusal> {
    let text = without_brackets(text);
    let table = Table::new(&text, MOST_ROWS);
    let first = table.rows.iter().position(Row::has_pair).ok_or_else(|| refuse(msg!("import.unknown")))?;
    let header = find_header(&table.rows, first);
    let (titles, rows) = table.rows.split_at(header.map_or(first, |header| header + 1));
    let header = header.map(|header| &table.rows[header]);
    let rows: Vec<&Row> = rows.iter().filter(|row| header.is_none_or(|header| row.cells != header.cells)).collect();
    if 2 * rows.iter().filter(|row| row.has_pair()).count() <= rows.len() {
        return Err(refuse(msg!("import.unknown")));
    }
    if table.is_cut_short {
        return Err(too_many_vertices());
    }

    let columns @ [x, y] = match header.and_then(headed_columns) {
        Some(columns) => columns,
        None => bare_columns(&rows)?,
    };
    // A first vertex with a slip in it must not pass for a title.
    if let Some(row) =
        titles.last().filter(|row| row.cells.len() > x.max(y) && row.number(x).or(row.number(y)).is_some())
    {
        return Err(bad_row(row));
    }
    let vertices = rows.iter().map(|row| row.number(x).zip(row.number(y)).map(Into::into).ok_or_else(|| bad_row(row)));
    let vertices = vertices.collect::<Result<_, _>>()?;
    header.map_or(Ok(()), |header| check_against(header, &rows))?;
    table.check_marks(
        &rows.iter().flat_map(|row| columns.map(|column| (row.line, row.cells[column]))).collect::<Vec<_>>(),
    )?;
    outline_scene(Domain::within(Shape::Polygon(vertices)))
}

/// Makes rows of `(0, 0), (1, 0)…`, of `[[0, 0], [1, 0]…]` and of MATLAB's `[0 0; 1 0…]`.
fn without_brackets(text: &str) -> Cow<'_, str> {
    if !text.trim_start().starts_with(['(', '[']) {
        return text.into();
    }
    let rows_end = if text.matches([')', ']']).count() == 1 { &[';', ')', ']'][..] } else { &[')', ']'] };
    let mut plain = String::new();
    for line in text.lines() {
        let rows = line.split(rows_end).map(|row| row.trim_start_matches([',', ';', ' ', '\t', '(', '[']));
        for (index, row) in rows.filter(|row| !row.is_empty()).enumerate() {
            plain.extend([if index > 0 { "\n" } else { "" }, row]);
        }
        plain.push('\n');
    }
    plain.into()
}

/// The row that heads columns of numbers x and y. The rows above it are titles, even if they have numbers in them.
fn find_header(rows: &[Row], first_pair: usize) -> Option<usize> {
    let has_words = |&k: &usize| rows[k].numbers.contains(&None);
    let heads_vertices = |&k: &usize| {
        let mut below = rows[k + 1..].iter().take(5);
        headed_columns(&rows[k]).is_some_and(|[x, y]| below.any(|row| row.number(x).and(row.number(y)).is_some()))
    };
    (0..rows.len().min(first_pair + 3)).take_while(|k| *k < first_pair || has_words(k)).find(heads_vertices)
}

/// The one column with a heading such as `x`, `X (mm)` or `coord_x`.
fn headed(row: &Row, axis: &str) -> Option<usize> {
    let only = |fits: &dyn Fn(&str) -> bool| {
        let mut columns = (0..row.cells.len()).filter(|&column| fits(row.cells[column]));
        columns.next().filter(|_| columns.next().is_none())
    };
    only(&|cell| cell.eq_ignore_ascii_case(axis))
        .or_else(|| only(&|cell| cell.split(|c: char| !c.is_alphabetic()).any(|word| word.eq_ignore_ascii_case(axis))))
}

fn headed_columns(row: &Row) -> Option<[usize; 2]> {
    Some([headed(row, "x")?, headed(row, "y")?]).filter(|[x, y]| x != y && row.numbers.iter().all(Option::is_none))
}

/// Refuses a row with more cells than headings, which is what decimal commas make, and a z that varies.
fn check_against(header: &Row, rows: &[&Row]) -> Result<(), Refusal> {
    if let Some(row) = rows.iter().find(|row| row.numbers.iter().skip(header.cells.len()).any(Option::is_some)) {
        return Err(bad_columns(row));
    }
    match headed(header, "z") {
        Some(z) if rows.iter().any(|row| row.number(z) != rows[0].number(z)) => {
            Err(refuse(msg!("import.three-dimensional")))
        }
        _ => Ok(()),
    }
}

/// Without headings there must be two columns of numbers, apart from a z of 0 and a count of the rows.
fn bare_columns(rows: &[&Row]) -> Result<[usize; 2], Refusal> {
    let numeric = |row: &Row| (0..row.cells.len()).filter(|&column| row.number(column).is_some()).collect::<Vec<_>>();
    let mut columns = numeric(rows[0]);
    if let Some(row) = rows.iter().find(|row| numeric(row) != columns) {
        return Err(if row.has_pair() { bad_columns(row) } else { bad_row(row) });
    }
    if columns.len() > 2 && rows.iter().all(|row| row.number(columns[columns.len() - 1]) == Some(0.0)) {
        columns.pop();
    }
    let counts_from = |start: u32| (start..).zip(rows).all(|(k, row)| row.number(columns[0]) == Some(k.into()));
    match columns[..] {
        [x, y] => Ok([x, y]),
        [_, x, y] if counts_from(0) || counts_from(1) => Ok([x, y]),
        _ => Err(bad_columns(rows[0])),
    }
}

fn bad_row(row: &Row) -> Refusal {
    refuse(msg!("import.bad-row", line = row.line, found = excerpt(row.text)))
}

fn bad_columns(row: &Row) -> Refusal {
    refuse(msg!("import.bad-columns", line = row.line, found = excerpt(row.text)))
}
