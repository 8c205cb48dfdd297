//! A square part of a matrix, as a picture of bounded size and, if it is small, as numbers.

use common::inspection::block::{Block, Dot, MAX_NUMBERS};

use super::inspected::ROUND_OFF;
use crate::linalg::Csr;

/// Beyond this many rows, one cell of the pattern stands for several entries.
const MAX_CELLS: usize = 200;

/// A block of a matrix whose sparsity pattern is being drawn. Rows and columns count from 0.
pub struct Plot {
    first: [usize; 2],
    span: usize,
    cells: Vec<Vec<u8>>,
    values: Vec<Vec<Option<f64>>>,
}

impl Plot {
    pub fn new(first: [usize; 2], span: usize) -> Self {
        let cells = span.min(MAX_CELLS);
        let values = if span <= MAX_NUMBERS { vec![vec![None; span]; span] } else { Vec::new() };
        Self { first, span, cells: vec![vec![Dot::Empty as u8; cells]; cells], values }
    }

    /// Returns the entry's place in the block, if it has one.
    pub fn mark(&mut self, i: usize, j: usize, dot: Dot) -> Option<[usize; 2]> {
        let inside = |index: usize, first| index.checked_sub(first).filter(|&offset| offset < self.span);
        let place = [inside(i, self.first[0])?, inside(j, self.first[1])?];
        let [row, column] = place.map(|offset| offset * self.cells.len() / self.span);
        self.cells[row][column] = self.cells[row][column].max(dot as u8);
        Some(place)
    }

    pub fn with_matrix(mut self, matrix: &Csr) -> Self {
        for i in self.first[0]..self.first[0] + self.span {
            let noise = ROUND_OFF * matrix.row(i).fold(0.0, |most: f64, (_, value)| most.max(value.abs()));
            for (j, value) in matrix.row(i) {
                let (dot, value) = if value.abs() <= noise { (Dot::Zero, 0.0) } else { (Dot::Entry, value) };
                if let Some([row, column]) = self.mark(i, j, dot).filter(|_| !self.values.is_empty()) {
                    self.values[row][column] = Some(value);
                }
            }
        }
        self
    }

    pub fn with_fill(mut self, factor: &Csr) -> Self {
        for i in self.first[0]..self.first[0] + self.span {
            factor.row(i).for_each(|(j, _)| _ = self.mark(i, j, Dot::Fill));
        }
        self
    }

    pub fn finish(self) -> Block {
        let pattern = self.cells.iter().map(|row| row.iter().copied().map(char::from).collect()).collect();
        Block { first: self.first.map(|index| index + 1), span: self.span, pattern, values: self.values }
    }
}
