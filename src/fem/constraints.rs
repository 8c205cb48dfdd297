//! Which degrees of freedom are unknown. Each of the others is fixed, or the same as another.

use std::rc::Rc;

use super::null_space::NullSpace;

/// Stands for a degree of freedom whose value is given.
pub const FIXED: u32 = u32::MAX;

/// Numbers the unknowns, keeping their order.
pub struct Constraints {
    /// The unknown that each degree of freedom is, or `FIXED`.
    pub unknown_of: Vec<u32>,
    pub unknowns: usize,
    /// Each degree of freedom that takes the value of another, with that other, in increasing order.
    copies: Vec<[u32; 2]>,
    pub null_space: Rc<NullSpace>,
}

impl Constraints {
    /// With nothing fixed, assembly gives the full matrix.
    pub fn new(size: usize, fixed: impl IntoIterator<Item = u32>) -> Self {
        Self::with(size, fixed, &[], Rc::default())
    }

    /// The two of each pair in `equal` have one value. The pins of the null space are held at 0.
    pub fn with(
        size: usize,
        fixed: impl IntoIterator<Item = u32>,
        equal: &[[u32; 2]],
        null_space: Rc<NullSpace>,
    ) -> Self {
        let mut unknown_of = vec![0; size];
        fixed.into_iter().chain(null_space.pins.iter().copied()).for_each(|dof| unknown_of[dof as usize] = FIXED);
        let copies = copies(&unknown_of, equal);
        copies.iter().for_each(|&[copy, _]| unknown_of[copy as usize] = FIXED);
        let mut unknowns = 0;
        for number in unknown_of.iter_mut().filter(|number| **number != FIXED) {
            *number = unknowns as u32;
            unknowns += 1;
        }
        copies.iter().for_each(|&[copy, original]| unknown_of[copy as usize] = unknown_of[original as usize]);
        Self { unknown_of, unknowns, copies, null_space }
    }

    /// A load on the unknowns, from one on all the degrees of freedom.
    pub fn restrict(&self, full: &[f64]) -> Vec<f64> {
        let mut part = vec![0.0; self.unknowns];
        for (entry, &number) in full.iter().zip(&self.unknown_of).filter(|(_, number)| **number != FIXED) {
            part[number as usize] += entry;
        }
        part
    }

    /// Writes the values of the unknowns into `full`.
    pub fn extend(&self, part: &[f64], full: &mut [f64]) {
        for (entry, &number) in full.iter_mut().zip(&self.unknown_of).filter(|(_, number)| **number != FIXED) {
            *entry = part[number as usize];
        }
    }

    /// The degree of freedom whose value this one takes, which is most often itself.
    pub fn original(&self, dof: u32) -> u32 {
        self.copies.binary_search_by_key(&dof, |&[copy, _]| copy).map_or(dof, |place| self.copies[place][1])
    }

    pub fn has_copies(&self) -> bool {
        !self.copies.is_empty()
    }

    /// Gives each copy the value of its original.
    pub fn copy_values(&self, full: &mut [f64]) {
        self.copies.iter().for_each(|&[copy, original]| full[copy as usize] = full[original as usize]);
    }
}

/// In each class of equal degrees of freedom, the free ones copy a fixed one if there is any, and else the first.
fn copies(unknown_of: &[u32], equal: &[[u32; 2]]) -> Vec<[u32; 2]> {
    if equal.is_empty() {
        return Vec::new();
    }
    let first = crate::mesh::least_connected(unknown_of.len(), equal.iter().copied());
    let (dofs, mut original) = (0..unknown_of.len() as u32, first.clone());
    let is_fixed = |&dof: &u32| unknown_of[dof as usize] == FIXED;
    dofs.clone().filter(is_fixed).for_each(|dof| original[first[dof as usize] as usize] = dof);
    let pairs = dofs.filter(|dof| !is_fixed(dof)).map(|dof| [dof, original[first[dof as usize] as usize]]);
    pairs.filter(|[copy, original]| copy != original).collect()
}
