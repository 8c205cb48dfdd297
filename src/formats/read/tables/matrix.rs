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
    /// Whether there are titles or headings above the numbers.
    pub is_headed: bool,
}

impl Matrix {
    pub fn read(text: &str) -> Result<Self, Refusal> {
        let start = Table::new(text, 200);
        let is_numeric = |row: &Row| row.numbers.iter().all(Option::is_some);
        let titles = start.rows.iter().position(is_numeric).unwrap_or(0);
        // A shorter first row may give the number of rows.
        let count = match &start.rows[titles..] {
            [first, second, ..] if first.cells.len() < second.cells.len() => first.number(0),
            _ => None,
        };
        let (mut matrix, mut marked) = (Self { is_headed: titles > 0, ..Self::default() }, Vec::new());
        for row in start.all_rows(text).skip(titles + usize::from(count.is_some())) {
            if !is_numeric(&row) || (matrix.width > 0 && row.cells.len() != matrix.width) {
                return Err(refuse(row.message("import.uneven-row")));
            }
            matrix.width = row.cells.len();
            matrix.values.extend(row.numbers.iter().flatten());
            marked.extend(row.cells.iter().filter(|cell| cell.contains(['.', ','])).map(|&cell| (row.line, cell)));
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

    /// The table as it is and transposed, where that is narrow enough to have a node or an element in each row.
    pub fn orientations(&self) -> impl Iterator<Item = Cow<'_, Self>> {
        let transposed = (self.height() <= WIDEST).then(|| {
            let values = (0..self.width).flat_map(|column| self.rows().map(move |row| row[column])).collect();
            Cow::Owned(Self { width: self.height(), values, is_headed: self.is_headed })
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
