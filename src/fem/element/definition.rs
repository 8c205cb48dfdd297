//! What an element's file states: its degrees of freedom, each with the basis function that is dual to it.

use super::polynomial::Polynomial;
use crate::mesh::{Coordinates, ReferenceCell};

/// What a definition may depend on.
#[derive(Clone, Copy)]
pub struct Setting {
    pub cell: ReferenceCell,
    /// Bit e is set if edge e of the cell runs against the mesh's own direction for that edge.
    pub orientation: usize,
    /// How far along its edge the node of Crouzeix–Raviart lies, in the mesh's direction.
    pub edge_node: f64,
}

pub struct Definition {
    /// The highest degree of its functions, in each variable apart on the quadrilateral.
    pub degree: usize,
    pub mapping: Mapping,
    /// Whether the functions depend on the setting's `orientation`.
    pub is_oriented: bool,
    pub dofs: Vec<Dof>,
}

/// How a function û on the reference cell becomes one on a cell whose map has the Jacobian B.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mapping {
    /// u = û
    Plain,
    /// u = B û / det B, which keeps fluxes.
    Piola,
    /// As plain, but the function of a slope is multiplied by B, so that its slope is still 1.
    Hermite,
}

/// A degree of freedom. Cells share those of the entities that they share.
#[derive(Clone, Debug)]
pub struct Dof {
    /// The dimension of its vertex, edge, face or cell, and which of the reference cell's that is.
    pub entity: (usize, usize),
    pub node: Coordinates,
    pub functional: Functional,
    /// The components of its basis function.
    pub function: Vec<Polynomial>,
}

/// What a degree of freedom measures at its node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Functional {
    Value,
    /// u′, on an interval.
    Slope,
    /// û·n̂, where n̂ is normal to a face of the reference cell, and as long as that face.
    Flux([f64; 3]),
}

impl Setting {
    pub fn runs_backwards(self, edge: usize) -> bool {
        self.orientation >> edge & 1 == 1
    }

    /// The value at the centre of each entity of a dimension. `function` is given the entity's vertices.
    pub fn at_centres(self, dimension: usize, function: impl Fn(&[usize]) -> Polynomial) -> impl Iterator<Item = Dof> {
        self.cell.entities(dimension).iter().enumerate().map(move |(index, vertices)| Dof {
            entity: (dimension, index),
            node: self.cell.centre_of(vertices),
            functional: Functional::Value,
            function: vec![function(vertices)],
        })
    }

    /// The value at the fraction `t` of the way along an edge. An edge's nodes are to be listed in order of t.
    pub fn on_edge(self, edge: usize, t: f64, function: Polynomial) -> Dof {
        let [from, to] = [0, 1].map(|end| self.cell.vertices()[self.cell.entities(1)[edge][end]]);
        let node = std::array::from_fn(|r| (1.0 - t) * from[r] + t * to[r]);
        Dof { entity: (1, edge), node, functional: Functional::Value, function: vec![function] }
    }
}

impl Definition {
    /// An element with the plain mapping.
    pub fn new(degree: usize, dofs: impl IntoIterator<Item = Dof>) -> Self {
        Self { degree, mapping: Mapping::Plain, is_oriented: false, dofs: dofs.into_iter().collect() }
    }

    /// The same functions, with no degree of freedom shared between cells.
    pub fn discontinuous(mut self, cell: ReferenceCell) -> Self {
        self.dofs.iter_mut().for_each(|dof| dof.entity = (cell.dimension(), 0));
        self
    }
}
