//! A square part of a matrix.

use serde::{Deserialize, Serialize};

/// A block of at most this many rows is shown with the values of its entries.
pub const MAX_NUMBERS: usize = 16;

/// What a cell of the sparsity pattern holds. A cell that covers several entries shows the kind listed last here.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dot {
    Empty = b' ' as isize,
    /// Fill-in: an entry of the Cholesky factor that the matrix does not have.
    Fill = b'+' as isize,
    /// Stored, because its nodes share a triangle, but zero.
    Zero = b'0' as isize,
    Entry = b'x' as isize,
}

/// A square part of a matrix: its sparsity pattern and, if it is small, its values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Block {
    /// Its first row and column.
    pub first: [usize; 2],
    pub span: usize,
    /// A [`Dot`] for each cell.
    pub pattern: Vec<String>,
    /// `None` where nothing is stored. Empty if the block is large.
    pub values: Vec<Vec<Option<f64>>>,
}
