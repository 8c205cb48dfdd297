//! The vertices of an outline, a row each: a CSV file, cells pasted from a spreadsheet, or pairs in brackets.

use std::borrow::Cow;

use common::geometry::{Bounds, Point, add, distance, scale};
use common::message::{Refusal, msg};
use common::scene::{Domain, Shape, limits};

use super::outcome::{Geometry, Notes, note_list, refuse, too_many_vertices};
use super::table::{Row, Table};
use super::text::excerpt;
use super::{loops, units};

/// Leaves room for titles and repeated vertices.
const MOST_ROWS: usize = 2 * limits::OUTLINE_VERTICES + 100;

/// The labels of the rows that spreadsheets put under a table.
const SUMMARIES: &str = "total totals subtotal sum mean average avg median centroid barycentre barycenter \
    totale totali somma media mediana centroide baricentro";

/// What stands in a cell in place of a number, by a slip of the hand or a failed calculation.
const SLIPS: [&str; 9] = ["o", "l", "i", "nan", "inf", "infinity", "na", "null", "none"];

pub fn read(text: &str, notes: &mut Notes) -> Result<Geometry, Refusal> {
    let text = units::without_lengths(&without_brackets(text), notes)?;
    let mut table = Table::new(&text, MOST_ROWS);
    drop_remarks(&mut table, notes);
    check_columns_are_filled(&table)?;
    let first = first_vertex(&table.rows).ok_or_else(|| refuse(msg!("import.unknown")))?;
    let header = find_header(&table.rows, first);
    let (titles, rows) = table.rows.split_at(header.map_or(first, |header| header + 1));
    let header = header.map(|header| &table.rows[header]);
    let rows = &rows[usize::from(header.is_some() && rows.first().is_some_and(is_units))..];
    let rows: Vec<&Row> = rows.iter().filter(|row| header.is_none_or(|header| row.cells != header.cells)).collect();
    if 2 * rows.iter().filter(|row| row.has_pair()).count() <= rows.len() {
        return Err(refuse(msg!("import.unknown")));
    }
    if table.is_cut_short {
        return Err(too_many_vertices());
    }
    if let Some(row) = rows.iter().find(|row| is_summary(row)) {
        return Err(refuse(row.message("import.total-row")));
    }

    let columns @ [x, y] = match header.and_then(headed_columns) {
        Some(columns) => columns,
        None => bare_columns(&rows)?,
    };
    if let Some(row) = titles.last().filter(|row| row.number(x).or(row.number(y)).is_some()) {
        // A first vertex with a slip in it must not pass for a title.
        if row.cells.len() > x.max(y) && !columns.iter().any(|&column| is_word(row.cells[column])) {
            return Err(bad_row(row));
        }
        notes.push(row.message("import.title"));
    }
    let vertices = rows.iter().map(|row| row.number(x).zip(row.number(y)).map(Into::into).ok_or_else(|| bad_row(row)));
    let mut vertices: Vec<Point> = vertices.collect::<Result<_, _>>()?;
    if let Some(header) = header {
        check_against(header, &rows)?;
    } else if let Some(points) =
        units::from_polar(&text.lines().take(rows[0].line - 1).collect::<Vec<_>>(), &vertices, notes)
    {
        vertices = points;
    } else if let Some(row) = titles.last().filter(|row| row.cells.len() == rows[0].cells.len())
        && columns.iter().all(|&column| is_word(row.cells[column]))
    {
        notes.push(row.message("import.other-headings"));
    }
    table.check_marks(
        &rows.iter().flat_map(|row| columns.map(|column| (row.line, row.cells[column]))).collect::<Vec<_>>(),
    )?;
    if let Some(vertices) = round_the_aerofoil(&vertices) {
        return Geometry::outline(Domain::within(Shape::Polygon(vertices)));
    }
    let (geometry, loop_column) = loops::geometry(&rows, &vertices, notes)?;
    if let Some(header) = header {
        note_list(notes, "import.unread-columns", other_headings(header, &rows, [x, y, loop_column.unwrap_or(x)]));
    }
    notes.extend(ends_with_mean(&vertices).then(|| rows[rows.len() - 1].message("import.perhaps-mean")));
    Ok(geometry)
}

/// Leaves out the words under a list, and the lines that ISES and MSES add to an aerofoil.
fn drop_remarks(table: &mut Table, notes: &mut Notes) {
    let (is_cut_by_blanks, rows) = (table.is_cut_by_blanks(), &mut table.rows);
    let Some(usual) = rows.get(rows.len() / 2).filter(|row| row.has_pair()) else { return };
    let (width, is_labelled) = (usual.cells.len(), usual.number(0).is_none());
    let is_remark = |row: &&Row| {
        let is_sentence = !is_labelled && row.cells.len() > width + 1;
        row.cells.first().is_some_and(|cell| is_word(cell))
            && (is_sentence || (row.numeric_columns().is_empty() && !is_summary(row)))
    };
    let end = rows.len() - rows.iter().rev().take_while(is_remark).count();
    notes.extend(rows.drain(end..).map(|row| row.message("import.remark")).take(10));
    if is_cut_by_blanks && width == 2 {
        // Under the name come the four bounds of a grid, and 999 999 parts one aerofoil from the next.
        if rows.len() > 2 && rows[0].numbers.contains(&None) && rows[1].numeric_columns() == [0, 1, 2, 3] {
            notes.push(rows.remove(1).message("import.remark"));
        }
        let is_break = |row: &Row| row.numbers == [Some(999.0); 2];
        if rows.iter().skip(1).all(|row| is_break(row) || row.number(0).is_some_and(|x| x.abs() < 10.0)) {
            rows.retain(|row| !is_break(row));
        }
    }
}

/// A summary may have any label, or none. But the centre of a sector is a true vertex, so this is only a doubt.
fn ends_with_mean(vertices: &[Point]) -> bool {
    let [others @ .., last] = vertices else { return false };
    let mean = scale(others.iter().copied().fold([0.0; 2], add), 1.0 / others.len() as f64);
    distance(mean, *last) < 0.005 * Bounds::of(others).diameter()
}

/// Lednicer's lists for aerofoils give two counts, and then each surface from the leading edge.
fn round_the_aerofoil(vertices: &[Point]) -> Option<Vec<Point>> {
    if let [[upper, lower], rest @ ..] = vertices
        && upper.min(*lower) >= 2.0
        && upper.fract() == 0.0
        && upper + lower == rest.len() as f64
        && let (upper, lower) = rest.split_at(*upper as usize)
        && upper[0] == lower[0]
    {
        return Some(upper.iter().rev().chain(&lower[1..]).copied().collect());
    }
    None
}

/// The first row with two numbers, unless it is a title such as `NACA 63 412`, unlike the rows below.
fn first_vertex(rows: &[Row]) -> Option<usize> {
    let usual = rows.get(rows.len() / 2).filter(|row| row.has_pair()).map(Row::numeric_columns).unwrap_or_default();
    let is_title = |row: &Row| {
        usual.iter().any(|&column| row.cells.get(column).is_some_and(|cell| is_word(cell)))
            && row.cells.first().is_some_and(|cell| is_word(cell))
    };
    rows.iter().position(|row| row.has_pair() && !is_title(row))
}

fn is_word(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic) && !SLIPS.iter().any(|slip| cell.eq_ignore_ascii_case(slip))
}

/// Whether the row under the header is like `,m,m` or `[mm] [mm]`.
fn is_units(row: &Row) -> bool {
    let is_unit = |cell: &&str| is_word(cell) || !cell.starts_with(|c: char| c.is_alphanumeric() || c == '#');
    row.cells.len() != 1 && row.numeric_columns().is_empty() && row.cells.iter().all(is_unit)
}

fn is_summary(row: &Row) -> bool {
    let mut words = row.text.split(|c: char| !c.is_alphabetic());
    words.any(|word| SUMMARIES.split(' ').any(|summary| word.eq_ignore_ascii_case(summary)))
}

/// Refuses a table with nothing under x or y, or with just one column of numbers.
fn check_columns_are_filled(table: &Table) -> Result<(), Refusal> {
    let rows = &table.rows;
    for (k, header) in rows.iter().enumerate().take(20) {
        let below = || rows[k + 1..].iter().filter(|row| !row.numeric_columns().is_empty());
        let is_empty = |column: usize| below().all(|row| row.cells.get(column).is_none_or(|cell| cell.is_empty()));
        let is_filled = |column: usize| below().any(|row| row.number(column).is_some());
        // Among blanks no cell can be empty, and a title such as `The x and y` would pass for a header.
        let Some([x, y]) = headed_columns(header).filter(|_| !table.is_cut_by_blanks()) else { continue };
        if let Some([empty, _]) =
            [[x, y], [y, x]].into_iter().find(|&[a, b]| is_empty(a) && (is_filled(b) || k + 1 == rows.len()))
            && !rows[k + 1..].iter().take(20).any(|row| headed_columns(row).is_some())
        {
            return Err(refuse(msg!("import.empty-column", heading = excerpt(header.cells[empty]))));
        }
    }
    let singles = rows.iter().filter(|row| row.numeric_columns().len() == 1 && row.cells.len() <= 3).count();
    if singles >= 3 && 2 * singles > rows.len() && !rows.iter().any(Row::has_pair) {
        return Err(refuse(msg!("import.one-column")));
    }
    Ok(())
}

/// The headings of the columns of numbers that are not used, apart from a z and a count of the rows.
fn other_headings(header: &Row, rows: &[&Row], used: [usize; 3]) -> Vec<String> {
    let is_other =
        |&column: &usize| !used.contains(&column) && Some(column) != headed(header, "z") && !counts_rows(rows, column);
    rows[0].numeric_columns().into_iter().filter(is_other).map(|column| excerpt(header.cells[column])).collect()
}

fn counts_rows(rows: &[&Row], column: usize) -> bool {
    (0..2u32).any(|start| (start..).zip(rows).all(|(k, row)| row.number(column) == Some(k.into())))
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
    let mut columns = rows[0].numeric_columns();
    if let Some(row) = rows.iter().find(|row| row.numeric_columns() != columns) {
        return Err(if row.has_pair() { bad_columns(row) } else { bad_row(row) });
    }
    if columns.len() > 2 && rows.iter().all(|row| row.number(columns[columns.len() - 1]) == Some(0.0)) {
        columns.pop();
    }
    match columns[..] {
        [x, y] => Ok([x, y]),
        [count, x, y] if counts_rows(rows, count) => Ok([x, y]),
        _ => Err(bad_columns(rows[0])),
    }
}

fn bad_row(row: &Row) -> Refusal {
    refuse(row.message("import.bad-row"))
}

fn bad_columns(row: &Row) -> Refusal {
    refuse(row.message("import.bad-columns"))
}
