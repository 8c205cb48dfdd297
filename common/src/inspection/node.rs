//! A node, with its basis function and its row of the matrix.

use serde::{Deserialize, Serialize};

use super::{Equation, Node};
use crate::geometry::Point;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NodeFacts {
    pub node: Node,
    pub nodes: usize,
    /// u_h at the node, unless the problem is singular.
    pub value: Option<f64>,
    /// The number of triangles in the support.
    pub triangles: usize,
    /// The outlines of the support's triangles, or of the first few if there are very many.
    pub support: Vec<Vec<Point>>,
    /// The graph of φᵢ over those, as the corners (x, y, φᵢ) of the lattice of `pieces` on each in turn.
    pub graph: Vec<[[f64; 3]; 3]>,
    pub pieces: u32,
    /// As assembled, before Dirichlet data are applied.
    pub row: Equation,
    pub diagonal: f64,
    /// Σⱼ Kᵢⱼ = a(1, φᵢ)
    pub row_sum: f64,
}
