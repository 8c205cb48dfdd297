//! A square part of a matrix.

use serde::{Deserialize, Serialize};

/// A block of at most this many rows has its numbers.
pub const MAX_NUMBERS: usize = 16;

/// What a cell of the pattern holds. Where it stands for several entries, the last kind among them wins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dot {
    Empty = b' ' as isize,
    /// Of the Cholesky factor but not of the matrix.
    Fill = b'+' as isize,
    /// Stored, because its nodes share a triangle, but zero.
    Zero = b'0' as isize,
    Entry = b'x' as isize,
}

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
