//! The global matrix, kept only on the unknowns.

use super::constraints::{Constraints, FIXED};
use super::pack::Pack;
use super::space::Space;
use crate::linalg::Csr;

pub struct GlobalMatrix {
    /// The rows and columns of the unknowns.
    pub unknowns: Csr,
    /// Each contribution to a fixed row or column: two degrees of freedom and a value.
    pub border: Vec<(u32, u32, f64)>,
}

impl GlobalMatrix {
    /// Two unknowns have an entry exactly when they share a cell, or with `couples_neighbours` when their cells share a
    /// face. So the pattern is known beforehand.
    pub fn zeros(space: &Space, constraints: &Constraints, couples_neighbours: bool) -> Self {
        let number = |&dof: &u32| constraints.unknown_of[dof as usize];
        let (rows, width): (Vec<u32>, _) = if couples_neighbours {
            let pairs = space.mesh.inner_faces().map(|faces| faces.map(|face| face.cell()));
            let cells = pairs.chain(space.cells().map(|cell| [cell; 2])).flatten();
            (cells.flat_map(|cell| space.dofs(cell)).map(number).collect(), 2 * space.per_cell)
        } else {
            (space.connectivity().iter().map(number).collect(), space.per_cell)
        };
        Self { unknowns: Csr::pattern(constraints.unknowns, &rows, width), border: Vec::new() }
    }

    /// Whether the entries of the unknowns are all round-off. A solver cannot tell that from their being small, but the
    /// border shows the size of the terms that they came from.
    pub fn has_cancelled(&self) -> bool {
        let largest = |most: f64, entry: f64| most.max(entry.abs());
        let terms = self.border.iter().map(|entry| entry.2).fold(0.0, largest);
        self.unknowns.size() > 0 && self.unknowns.values.iter().copied().fold(0.0, largest) <= 1e-13 * terms
    }

    /// Adds one lane of an element matrix, given by rows, at its degrees of freedom.
    #[inline]
    pub(super) fn add(&mut self, constraints: &Constraints, dofs: &[u32], k: &[Pack], lane: usize) {
        // The columns go three at a time, which is a size that the compiler unrolls.
        let number = |dof: u32| constraints.unknown_of[dof as usize];
        let (triples, _) = dofs.as_chunks::<3>();
        let is_inner = dofs.iter().all(|&dof| number(dof) != FIXED);
        for (&row, k) in dofs.iter().zip(k.chunks_exact(dofs.len())) {
            let done = if is_inner { 3 * triples.len() } else { 0 };
            for (&[a, b, c], [first, second, third]) in triples.iter().zip(k[..done].as_chunks::<3>().0) {
                let entries = [first.0[lane], second.0[lane], third.0[lane]];
                self.unknowns.add_to_row(number(row), [number(a), number(b), number(c)], &entries);
            }
            for (&column, entry) in dofs[done..].iter().zip(&k[done..]) {
                if number(row) == FIXED || number(column) == FIXED {
                    self.border.push((row, column, entry.0[lane]));
                } else {
                    self.unknowns.add(number(row), number(column), entry.0[lane]);
                }
            }
        }
    }
}
