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
        let (mesh, size) = (&space.mesh, constraints.unknowns);
        let of_cells = || space.connectivity().iter().map(number).collect::<Vec<_>>();
        let unknowns = if couples_neighbours {
            let pairs = mesh.inner_faces().map(|faces| faces.map(|face| face.cell()));
            let cells = pairs.chain(space.cells().map(|cell| [cell; 2])).flatten();
            Csr::pattern(
                size,
                &cells.flat_map(|cell| space.dofs(cell)).map(number).collect::<Vec<_>>(),
                2 * space.per_cell,
            )
        } else if space.is_p1_on_triangles() && !constraints.has_copies() {
            // The two triangles at an inner edge run along it in opposite directions. A boundary edge has only one.
            let backwards = |edge| [1, 0].map(|end| number(&mesh.ends(edge)[end]));
            Csr::pattern_of_directed_edges(
                size,
                of_cells().as_chunks().0,
                &mesh.boundary.iter().map(backwards).collect::<Vec<_>>(),
            )
        } else {
            Csr::pattern(size, &of_cells(), space.per_cell)
        };
        Self { unknowns, border: Vec::new() }
    }

    /// Whether the entries of the unknowns are all round-off. A solver cannot tell that from their being small, but the
    /// border shows the size of the terms that they came from.
    pub fn has_cancelled(&self) -> bool {
        let largest = |most: f64, entry: f64| most.max(entry.abs());
        let terms = self.border.iter().map(|entry| entry.2).fold(0.0, largest);
        self.unknowns.size() > 0 && self.unknowns.values.iter().copied().fold(0.0, largest) <= 1e-13 * terms
    }

    /// Adds one lane of an element matrix, given by rows, at its degrees of freedom. `numbers` is room to work in.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        constraints: &Constraints,
        dofs: &[u32],
        k: &[Pack],
        lane: usize,
        numbers: &mut [u32],
    ) {
        let n = dofs.len();
        let (numbers, k, mut has_fixed) = (&mut numbers[..n], &k[..n * n], false);
        for (number, &dof) in numbers.iter_mut().zip(dofs) {
            *number = constraints.unknown_of[dof as usize];
            has_fixed |= *number == FIXED;
        }
        if has_fixed {
            return self.add_beside_boundary(dofs, numbers, k, lane);
        }
        if let [a, b, c] = *numbers {
            // Written out, the commonest size has no loop.
            self.unknowns.add_to_row(a, &[a, b, c], |j| k[j].0[lane]);
            self.unknowns.add_to_row(b, &[a, b, c], |j| k[3 + j].0[lane]);
            return self.unknowns.add_to_row(c, &[a, b, c], |j| k[6 + j].0[lane]);
        }
        for (&row, k) in numbers.iter().zip(k.chunks_exact(n)) {
            self.unknowns.add_to_row(row, numbers, |j| k[j].0[lane]);
        }
    }

    #[inline(never)]
    fn add_beside_boundary(&mut self, dofs: &[u32], numbers: &[u32], k: &[Pack], lane: usize) {
        for (i, row) in k.chunks_exact(dofs.len()).enumerate() {
            for (j, entry) in row.iter().enumerate() {
                if numbers[i] == FIXED || numbers[j] == FIXED {
                    self.border.push((dofs[i], dofs[j], entry.0[lane]));
                } else {
                    self.unknowns.add(numbers[i], numbers[j], entry.0[lane]);
                }
            }
        }
    }
}
