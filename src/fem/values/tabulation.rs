//! An element's basis, and its derivatives on the reference cell, at the points of a block.

use crate::fem::blocks::Points;
use crate::fem::element::{Derivative, Element};
use crate::fem::pack::Pack;
use crate::mesh::Mesh;

pub struct Tabulation {
    pub element: Element,
    /// The derivatives that are tabulated.
    derivatives: Vec<Derivative>,
    /// For each derivative and component, the values of all the functions at each point in turn.
    tables: Vec<Vec<Pack>>,
    size: usize,
    version: usize,
}

impl Tabulation {
    /// With the derivatives up to this order.
    pub fn new(element: &Element, order: usize) -> Self {
        let tables = vec![Vec::new(); Derivative::COUNT * element.components()];
        Self {
            element: element.clone(),
            derivatives: Derivative::up_to(order, element.cell).collect(),
            tables,
            size: element.size(),
            version: 0,
        }
    }

    /// Does nothing if the tables are already for these points, as they are from one block of whole cells to the next.
    #[inline]
    pub fn update(&mut self, mesh: &Mesh, points: &Points) {
        if self.version != points.version || self.element.is_oriented() {
            self.tabulate(mesh, points);
        }
    }

    /// Tables of one function, to be filled by [`Self::combine`].
    pub fn of_combination(&self) -> Self {
        Self {
            element: self.element.clone(),
            derivatives: self.derivatives.clone(),
            tables: self.tables.clone(),
            size: 1,
            version: 0,
        }
    }

    /// Becomes Σ uᵢ φᵢ and its derivatives. `count` says at how many points those of each order are wanted.
    pub fn combine(&mut self, basis: &Self, nodal: &[Pack], count: [usize; 3]) {
        for (component, tables) in self.tables.chunks_mut(Derivative::COUNT).enumerate() {
            for &derivative in &self.derivatives {
                let table = &mut tables[derivative.index()];
                table.resize(count[derivative.order()], Pack::ZERO);
                for (q, value) in table.iter_mut().enumerate() {
                    *value = Pack::dot(nodal.iter().zip(basis.at(derivative, component, q)));
                }
            }
        }
    }

    /// A derivative of one component of all the functions, at point `q`.
    #[inline(always)]
    pub fn at(&self, derivative: Derivative, component: usize, q: usize) -> &[Pack] {
        &self.tables[Derivative::COUNT * component + derivative.index()][self.size * q..][..self.size]
    }

    fn tabulate(&mut self, mesh: &Mesh, points: &Points) {
        self.version = points.version;
        if !self.element.is_oriented() {
            return self.fill(0, points, |entry, value| *entry = value);
        }
        // Each orientation is evaluated once, and keeps its own lanes.
        let orientations = points.cells.map(|cell| mesh.orientation(cell));
        for (lane, &orientation) in orientations.iter().enumerate() {
            if !orientations[..lane].contains(&orientation) {
                let is_own = Pack::from_fn(|lane| f64::from(orientations[lane] == orientation));
                self.fill(orientation, points, |entry, value| *entry = is_own * value + (Pack::ONE - is_own) * *entry);
            }
        }
    }

    fn fill(&mut self, orientation: usize, points: &Points, write: impl Fn(&mut Pack, Pack)) {
        for (component, tables) in self.tables.chunks_mut(Derivative::COUNT).enumerate() {
            for &derivative in &self.derivatives {
                let (functions, table) =
                    (self.element.basis(orientation).functions(derivative, component), &mut tables[derivative.index()]);
                table.resize(functions.len() * points.coordinates.len(), Pack::ZERO);
                for (row, lambda) in table.chunks_exact_mut(functions.len()).zip(&points.coordinates) {
                    for (entry, function) in row.iter_mut().zip(functions) {
                        write(entry, function.at(lambda));
                    }
                }
            }
        }
    }
}
