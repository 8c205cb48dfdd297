//! Finite elements on the reference cells. Each is one file, and one line of `ELEMENTS`.

mod crouzeix_raviart;
mod definition;
mod hermite;
mod p0;
mod p1;
mod p1_bubble;
mod p2;
mod p3;
mod polynomial;
mod q1;
mod q2;
mod raviart_thomas;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use definition::{Definition, Setting};
pub use definition::{Dof, Functional, Mapping};
pub use polynomial::Polynomial;
use polynomial::l;

use crate::mesh::ReferenceCell::{Interval, Quadrilateral, Tetrahedron, Triangle};
use crate::mesh::{Coordinates, ReferenceCell};

type Define = fn(Setting) -> Definition;

const SIMPLICES: &[ReferenceCell] = &[Interval, Triangle, Tetrahedron];

const ELEMENTS: &[(&str, &[ReferenceCell], Define)] = &[
    ("P0", &[Interval, Triangle, Quadrilateral, Tetrahedron], p0::define),
    ("P1", SIMPLICES, p1::define),
    ("P2", SIMPLICES, p2::define),
    ("P3", SIMPLICES, p3::define),
    ("P1dc", SIMPLICES, |on| p1::define(on).discontinuous(on.cell)),
    ("P2dc", SIMPLICES, |on| p2::define(on).discontinuous(on.cell)),
    ("P1b", &[Triangle], p1_bubble::define),
    ("CR", &[Triangle], crouzeix_raviart::define),
    ("RT0", &[Triangle], raviart_thomas::define),
    ("Q1", &[Quadrilateral], q1::define),
    ("Q2", &[Quadrilateral], q2::define),
    ("Hermite", &[Interval], hermite::define),
];

/// An element on one reference cell, with the derivatives of its basis. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Element {
    pub name: &'static str,
    pub cell: ReferenceCell,
    pub degree: usize,
    pub mapping: Mapping,
    /// How far along its edge the node of Crouzeix–Raviart lies.
    pub edge_node: f64,
    /// One for each orientation of a cell's edges, or just one if the element does not depend on that.
    bases: Rc<[Basis]>,
}

#[derive(Debug)]
pub struct Basis {
    pub dofs: Vec<Dof>,
    /// By the index of a [`Derivative`], then by component, then by degree of freedom.
    derivatives: Vec<Vec<Vec<Polynomial>>>,
}

/// A derivative along the axes of the reference cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Derivative {
    Value,
    First(usize),
    Second(usize, usize),
}

impl Element {
    pub fn named(name: &str, cell: ReferenceCell) -> Option<Self> {
        Self::with_edge_node(name, cell, 0.5)
    }

    pub fn with_edge_node(name: &str, cell: ReferenceCell, edge_node: f64) -> Option<Self> {
        let &(name, _, define) = ELEMENTS.iter().find(|(own, cells, _)| *own == name && cells.contains(&cell))?;
        let oriented = |orientation| define(Setting { cell, orientation, edge_node });
        let Definition { degree, mapping, is_oriented, dofs } = oriented(0);
        let others = (1..if is_oriented { 1 << cell.entities(1).len() } else { 1 }).map(|bits| oriented(bits).dofs);
        let bases = [dofs].into_iter().chain(others).map(|dofs| Basis::new(cell, dofs)).collect();
        Some(Self { name, cell, degree, mapping, edge_node, bases })
    }

    /// The continuous Lagrange element of a degree that the cell has.
    pub fn lagrange(cell: ReferenceCell, degree: usize) -> Self {
        let name = format!("{}{degree}", if cell == Quadrilateral { 'Q' } else { 'P' });
        Self::named(&name, cell).expect("the element is listed")
    }

    /// Every element that a cell has.
    pub fn all_on(cell: ReferenceCell) -> impl Iterator<Item = Self> {
        ELEMENTS.iter().filter_map(move |&(name, ..)| Self::named(name, cell))
    }

    /// The number of its degrees of freedom.
    #[inline]
    pub fn size(&self) -> usize {
        self.dofs().len()
    }

    #[inline]
    pub fn dofs(&self) -> &[Dof] {
        &self.bases[0].dofs
    }

    /// The number of components of each of its functions.
    pub fn components(&self) -> usize {
        self.dofs()[0].function.len()
    }

    #[inline]
    pub fn is_oriented(&self) -> bool {
        self.bases.len() > 1
    }

    /// The basis on a cell whose edges have this orientation.
    #[inline]
    pub fn basis(&self, orientation: usize) -> &Basis {
        &self.bases[if self.is_oriented() { orientation } else { 0 }]
    }

    /// How many degrees of freedom each entity of a dimension has.
    pub fn per_entity(&self, dimension: usize) -> usize {
        self.dofs().iter().filter(|dof| dof.entity == (dimension, 0)).count()
    }

    /// Whether its functions are continuous from one cell to the next.
    pub fn is_conforming(&self) -> bool {
        self.per_entity(0) > 0
    }

    /// The degrees of freedom of a face, with those of its edges and vertices.
    pub fn dofs_on(&self, side: usize) -> impl Iterator<Item = usize> {
        (0..self.size()).filter(move |&i| {
            let (dimension, index) = self.dofs()[i].entity;
            self.cell.entities(dimension)[index].iter().all(|vertex| self.cell.faces()[side].contains(vertex))
        })
    }

    /// Whether all the derivatives of this order are constant on the reference cell.
    pub fn has_constant(&self, order: usize) -> bool {
        let of_order = Derivative::up_to(order, self.cell).filter(|derivative| derivative.order() == order);
        of_order
            .flat_map(|derivative| self.bases[0].derivatives[derivative.index()].iter().flatten())
            .all(Polynomial::is_constant)
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        (self.name, self.cell, self.edge_node) == (other.name, other.cell, other.edge_node)
    }
}

impl Basis {
    fn new(cell: ReferenceCell, dofs: Vec<Dof>) -> Self {
        let mut derivatives: Vec<Vec<Vec<Polynomial>>> = vec![Vec::new(); Derivative::COUNT];
        for derivative in Derivative::up_to(2, cell) {
            let along = |from: Derivative, axis| {
                let of_all = |functions: &Vec<Polynomial>| functions.iter().map(|f| f.derivative(cell, axis)).collect();
                derivatives[from.index()].iter().map(of_all).collect()
            };
            derivatives[derivative.index()] = match derivative {
                Derivative::Value => {
                    let component = |c: usize| dofs.iter().map(|dof| dof.function[c].clone()).collect();
                    (0..dofs[0].function.len()).map(component).collect()
                }
                Derivative::First(axis) => along(Derivative::Value, axis),
                Derivative::Second(first, axis) => along(Derivative::First(first), axis),
            };
        }
        Self { dofs, derivatives }
    }

    /// A derivative of one component of each basis function.
    #[inline]
    pub fn functions(&self, derivative: Derivative, component: usize) -> &[Polynomial] {
        &self.derivatives[derivative.index()][component]
    }

    /// A derivative of each function of a scalar element, at one point.
    #[inline]
    pub fn at(&self, derivative: Derivative, lambda: Coordinates) -> impl Iterator<Item = f64> {
        self.functions(derivative, 0).iter().map(move |function| function.at(&lambda))
    }
}

impl Derivative {
    pub const COUNT: usize = 13;

    /// The distinct derivatives of at most this order, the lower ones first.
    pub fn up_to(order: usize, cell: ReferenceCell) -> impl Iterator<Item = Self> {
        let axes = 0..cell.dimension();
        let second = axes.clone().flat_map(|a| (0..=a).map(move |b| Self::Second(b, a)));
        [Self::Value].into_iter().chain(axes.map(Self::First)).chain(second).filter(move |d| d.order() <= order)
    }

    pub fn order(self) -> usize {
        match self {
            Self::Value => 0,
            Self::First(_) => 1,
            Self::Second(..) => 2,
        }
    }

    #[inline]
    pub fn index(self) -> usize {
        match self {
            Self::Value => 0,
            Self::First(axis) => 1 + axis,
            Self::Second(a, b) => 4 + 3 * a.min(b) + a.max(b),
        }
    }
}
