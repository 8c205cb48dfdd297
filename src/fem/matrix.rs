//! The global matrix, kept only on the unknowns.

use super::element::MAX_NODES;
use super::space::Space;
use crate::linalg::Csr;

/// Stands for a degree of freedom whose value is given.
pub const FIXED: u32 = u32::MAX;

/// Numbers the degrees of freedom that are unknown, keeping their order.
pub struct Numbering {
    /// The unknown that each degree of freedom is, or `FIXED`.
    pub unknown_of: Vec<u32>,
    pub unknowns: usize,
}

impl Numbering {
    /// With nothing fixed, assembly gives the full matrix.
    pub fn new(size: usize, fixed: impl IntoIterator<Item = u32>) -> Self {
        let mut unknown_of = vec![0; size];
        fixed.into_iter().for_each(|dof| unknown_of[dof as usize] = FIXED);
        let mut unknowns = 0;
        for number in unknown_of.iter_mut().filter(|number| **number != FIXED) {
            *number = unknowns as u32;
            unknowns += 1;
        }
        Self { unknown_of, unknowns }
    }

    /// The entries of `full` that belong to unknowns.
    pub fn restrict<T: Copy>(&self, full: &[T]) -> Vec<T> {
        let mut part = Vec::with_capacity(self.unknowns);
        part.extend(full.iter().zip(&self.unknown_of).filter(|(_, number)| **number != FIXED).map(|(&entry, _)| entry));
        part
    }

    /// Writes the values of the unknowns into `full`.
    pub fn extend(&self, part: &[f64], full: &mut [f64]) {
        for (entry, &number) in full.iter_mut().zip(&self.unknown_of).filter(|(_, number)| **number != FIXED) {
            *entry = part[number as usize];
        }
    }
}

pub struct GlobalMatrix {
    /// The rows and columns of the unknowns.
    pub unknowns: Csr,
    /// Each contribution to a fixed row or column: two degrees of freedom and a value.
    pub border: Vec<(u32, u32, f64)>,
}

impl GlobalMatrix {
    /// Two unknowns have an entry exactly when they share a triangle, so the pattern is known beforehand.
    pub fn zeros(space: &Space, numbering: &Numbering) -> Self {
        let rows: Vec<u32> = space.connectivity().iter().map(|&dof| numbering.unknown_of[dof as usize]).collect();
        Self { unknowns: Csr::pattern(numbering.unknowns, &rows, space.element.size()), border: Vec::new() }
    }

    /// Adds an element matrix, given by rows, at its degrees of freedom.
    #[inline(always)]
    pub fn add(&mut self, numbering: &Numbering, dofs: &[u32], k: &[f64]) {
        match dofs.len() {
            3 => self.add_sized::<3>(numbering, dofs, k),
            6 => self.add_sized::<6>(numbering, dofs, k),
            _ => self.add_sized::<MAX_NODES>(numbering, dofs, k),
        }
    }

    fn add_sized<const N: usize>(&mut self, numbering: &Numbering, dofs: &[u32], k: &[f64]) {
        let (dofs, k) = (&dofs[..N], &k.as_chunks::<N>().0[..N]);
        let (mut numbers, mut all_unknown) = ([FIXED; N], true);
        for i in 0..N {
            numbers[i] = numbering.unknown_of[dofs[i] as usize];
            all_unknown &= numbers[i] != FIXED;
        }
        for i in 0..N {
            if all_unknown {
                self.unknowns.add_to_row(numbers[i], numbers, &k[i]);
                continue;
            }
            for j in 0..N {
                if numbers[i] == FIXED || numbers[j] == FIXED {
                    self.border.push((dofs[i], dofs[j], k[i][j]));
                } else {
                    self.unknowns.add(numbers[i], numbers[j], k[i][j]);
                }
            }
        }
    }
}
