//! The cells that have one material.

use super::problem::{Material, Operator, Problem};
use crate::form::{Domain, Measure};
use crate::mesh::Mesh;
use common::formula::Formula;

pub struct Subdomain<'a> {
    /// The place of its material among the problem's.
    pub index: usize,
    pub operator: &'a Operator,
    pub f: &'a Formula,
    /// Its cells' tags, and its cells in increasing order. `None` if it is the whole mesh.
    own: Option<(Vec<u32>, Vec<usize>)>,
    cell_count: usize,
}

impl Problem {
    /// One for each material that some cell has.
    pub fn subdomains(&self, mesh: &Mesh) -> Vec<Subdomain<'_>> {
        let subdomain = |index: usize, own| {
            let Material { operator, f } = &self.materials[index];
            Subdomain { index, operator, f, own, cell_count: mesh.cell_count() }
        };
        if self.materials.len() == 1 {
            return vec![subdomain(0, None)];
        }
        let mut cells = vec![Vec::new(); self.materials.len()];
        (0..mesh.cell_count()).for_each(|cell| cells[self.material_index(mesh, cell)].push(cell));
        let tags =
            |index: usize| (0..).zip(&self.material_of).filter(|&(_, &own)| own == index).map(|(tag, _)| tag).collect();
        let used = cells.into_iter().enumerate().filter(|(_, cells)| !cells.is_empty());
        used.map(|(index, cells)| subdomain(index, Some((tags(index), cells)))).collect()
    }
}

impl Subdomain<'_> {
    /// In increasing order.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = usize> + Clone + use<'_> {
        let listed = self.own.as_ref().map(|(_, cells)| cells);
        (0..listed.map_or(self.cell_count, Vec::len)).map(move |place| listed.map_or(place, |cells| cells[place]))
    }

    /// About `count` of its cells, evenly spread.
    pub fn sample(&self, count: usize) -> impl Iterator<Item = usize> + Clone + use<'_> {
        self.cells().step_by(self.cells().len().div_ceil(count).max(1))
    }

    pub fn has(&self, cell: usize) -> bool {
        self.own.as_ref().is_none_or(|(_, cells)| cells.binary_search(&cell).is_ok())
    }

    pub fn is_whole(&self) -> bool {
        self.own.is_none()
    }

    pub fn dx(&self) -> Measure {
        Measure::over(self.own.as_ref().map_or(Domain::Cells, |(tags, _)| Domain::TaggedCells(tags.clone())))
    }

    /// The part of a measure on faces that belongs to its cells.
    pub fn part_of(&self, ds: Measure) -> Measure {
        if self.is_whole() { ds } else { ds.within(self.cells().collect()) }
    }
}
