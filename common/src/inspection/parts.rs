//! What several inspectors show: a node, an element matrix, and a row of the system.

use serde::{Deserialize, Serialize};

use crate::geometry::Point;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub number: usize,
    pub at: Point,
    /// Whether Dirichlet data give its value.
    pub fixed: bool,
}

/// One triangle's element matrix and load vector, including the integrals along its Neumann and Robin sides.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Local {
    pub number: usize,
    pub outline: Vec<Point>,
    pub nodes: Vec<Node>,
    pub stiffness: Vec<Vec<f64>>,
    pub load: Vec<f64>,
    pub has_natural_side: bool,
}

/// One row of the linear system: Σⱼ Kᵢⱼ uⱼ = Fᵢ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Equation {
    /// Node j and Kᵢⱼ.
    pub terms: Vec<(Node, f64)>,
    /// The terms beyond those listed.
    pub omitted: usize,
    pub load: f64,
}

impl Local {
    /// The local number, from 0, of a degree of freedom.
    pub fn place_of(&self, dof: usize) -> Option<usize> {
        self.nodes.iter().position(|node| node.number == dof + 1)
    }
}
