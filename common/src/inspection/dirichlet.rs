//! The three ways to apply Dirichlet data.

use serde::{Deserialize, Serialize};

use super::block::Block;
use super::{Equation, Node};
use crate::scene::DirichletMethod;

pub const WAYS: [DirichletMethod; 3] = [DirichletMethod::Rows, DirichletMethod::Columns, DirichletMethod::Unknowns];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DirichletFacts {
    /// In the order of [`WAYS`].
    pub ways: Vec<Applied>,
    pub node: Node,
    pub nodes: usize,
    pub fixed: Vec<Node>,
    pub labels: Vec<Node>,
}

/// The linear system that results from one way of applying Dirichlet data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Applied {
    pub size: usize,
    pub symmetric: bool,
    pub block: Block,
    /// The node and the load of each row, if the block has numbers.
    pub rows: Vec<(Node, f64)>,
    /// The selected node's row and its equation, unless this way drops it.
    pub row: Option<usize>,
    pub equation: Option<Equation>,
    /// This system's solution at the selected node. Absent if it has no unique one.
    pub value: Option<f64>,
    /// The greatest difference at a node between this system's solution and the solver's u_h; 0 if it is round-off.
    pub difference: Option<f64>,
}
