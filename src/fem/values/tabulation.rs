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

    /// A derivative of one component of all the functions, at point `q`.
    #[inline]
    pub fn at(&self, derivative: Derivative, component: usize, q: usize) -> &[Pack] {
        let size = self.element.size();
        &self.tables[Derivative::COUNT * component + derivative.index()][size * q..][..size]
    }

    fn tabulate(&mut self, mesh: &Mesh, points: &Points) {
        self.version = points.version;
        let orientations = points.cells.map(|cell| if self.element.is_oriented() { mesh.orientation(cell) } else { 0 });
        // Each orientation is evaluated at its first lane, and overwrites its own lanes.
        let firsts = orientations.iter().enumerate().filter(|&(lane, own)| !orientations[..lane].contains(own));
        for (first, &orientation) in firsts {
            for (component, tables) in self.tables.chunks_mut(Derivative::COUNT).enumerate() {
                for &derivative in &self.derivatives {
                    let functions = self.element.basis(orientation).functions(derivative, component);
                    let table = &mut tables[derivative.index()];
                    table.resize(functions.len() * points.coordinates.len(), Pack::ZERO);
                    for (row, lambda) in table.chunks_exact_mut(functions.len()).zip(&points.coordinates) {
                        for (entry, function) in row.iter_mut().zip(functions) {
                            let (own, other) = (function.at(lambda), &*entry);
                            let choose = |lane: usize| {
                                if orientations[lane] == orientation { own.0[lane] } else { other.0[lane] }
                            };
                            *entry = if first == 0 { own } else { Pack::from_fn(choose) };
                        }
                    }
                }
            }
        }
    }
}
