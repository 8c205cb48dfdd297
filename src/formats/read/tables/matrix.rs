//! A file that is one rectangular table of numbers, as MATLAB's `load` and NumPy's `loadtxt` read.

use std::borrow::Cow;
use std::ops::Range;

use common::message::Refusal;

use super::super::outcome::refuse;
use super::super::table::{Row, Table};

/// No table of a mesh has more columns than this, or more rows if it is transposed.
const WIDEST: usize = 8;

#[derive(Clone, Default)]
pub struct Matrix {
    pub width: usize,
    values: Vec<f64>,
    /// The name of each row, if one column has words such as `steel`. It is not counted among the columns.
    pub names: Vec<String>,
    /// Whether there are titles or headings above the numbers.
    pub is_headed: bool,
}

impl Matrix {
    pub fn read(text: &str) -> Result<Self, Refusal> {
        let start = Table::new(text, 200);
        let named = column_of_names(&start.rows);
        let has_number = |row: &Row| row.numbers.iter().any(Option::is_some);
        let is_numeric =
            |row: &Row| has_number(row) && (0..row.cells.len()).all(|k| row.number(k).is_some() != (Some(k) == named));
        let titles = start.rows.iter().position(is_numeric).or_else(|| start.rows.iter().position(has_number));
        let titles = titles.unwrap_or(0);
        // A shorter first row may give the number of rows.
        let count = match &start.rows[titles..] {
            [first, second, ..] if first.cells.len() < second.cells.len() => first.number(0),
            _ => None,
        };
        let (mut matrix, mut marked) = (Self { is_headed: titles > 0, ..Self::default() }, Vec::new());
        for row in start.all_rows(text).skip(titles + usize::from(count.is_some())) {
            let width = row.numbers.iter().flatten().count();
            let name = named.map(|column| row.cells.get(column).copied().unwrap_or_default());
            if !is_numeric(&row) || name == Some("") || (matrix.width > 0 && width != matrix.width) {
                return Err(refuse(row.message("import.uneven-row")));
            }
            matrix.width = width;
            matrix.names.extend(name.map(str::to_owned));
            matrix.values.extend(row.numbers.iter().flatten());
            let is_marked = |cell: &&&str| cell.contains(['.', ',']) && Some(**cell) != name;
            marked.extend(row.cells.iter().filter(is_marked).map(|&cell| (row.line, cell)));
        }
        if count.is_some_and(|count| count != matrix.height() as f64) {
            return Err(refuse(start.rows[titles].message("import.uneven-row")));
        }
        start.check_marks(&marked).map(|()| matrix)
    }

    pub fn height(&self) -> usize {
        self.values.len() / self.width.max(1)
    }

    pub fn size(&self) -> usize {
        self.values.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.values.chunks(self.width.max(1))
    }

    /// Its numbers if it is one row or one column of them, and otherwise none.
    pub fn as_list(&self) -> &[f64] {
        if self.names.is_empty() && self.width.min(self.height()) == 1 { &self.values } else { &[] }
    }

    /// The table as it is and transposed, where that is narrow enough to have a node or an element in each row.
    pub fn orientations(&self) -> impl Iterator<Item = Cow<'_, Self>> {
        let transposed = (self.height() <= WIDEST && self.names.is_empty()).then(|| {
            let values = (0..self.width).flat_map(|column| self.rows().map(move |row| row[column])).collect();
            Cow::Owned(Self { width: self.height(), values, names: Vec::new(), is_headed: self.is_headed })
        });
        (self.width <= WIDEST).then_some(Cow::Borrowed(self)).into_iter().chain(transposed)
    }

    /// Whether these columns exist, and could be numbers of nodes.
    pub fn has_indices(&self, columns: Range<usize>) -> bool {
        let is_index = |value: &f64| *value >= 0.0 && value.fract() == 0.0;
        columns.end <= self.width && self.rows().all(|row| row[columns.clone()].iter().all(is_index))
    }

    /// Whether the first column numbers the rows, perhaps with gaps.
    pub fn is_numbered(&self) -> bool {
        self.has_indices(0..1) && self.rows().map(|row| row[0]).is_sorted_by(|a, b| a < b)
    }

    /// Whether it has a fraction or a negative number, and is not the 7-row table of edges of MATLAB's PDE Toolbox.
    pub fn has_coordinates(&self) -> bool {
        let is_edges = |matrix: Cow<Self>| matrix.width == 7 && matrix.has_indices(0..2) && matrix.has_indices(4..7);
        !self.has_indices(0..self.width) && !self.orientations().any(is_edges)
    }
}

/// The column in which the last row has a word, if no row is all numbers. Otherwise the word is a slip.
fn column_of_names(rows: &[Row]) -> Option<usize> {
    let last = rows.last().filter(|row| row.has_pair())?;
    let column = last.numbers.iter().position(Option::is_none)?;
    let is_named = last.cells[column].starts_with(char::is_alphabetic);
    (is_named && !rows.iter().any(|row| row.has_pair() && !row.numbers.contains(&None))).then_some(column)
}
