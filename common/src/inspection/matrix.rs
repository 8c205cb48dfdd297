//! The matrix on the unknowns, in several numberings.

use serde::{Deserialize, Serialize};

use super::Node;
use super::block::Block;
use crate::geometry::Point;
use crate::scene::Numbering;

/// A larger matrix is shown only in its natural numbering.
pub const MAX_RENUMBERED: usize = 50_000;

/// A factor with more entries is counted but not drawn.
pub const MAX_FILL: usize = 3_000_000;

pub const NUMBERINGS: [Numbering; 4] =
    [Numbering::Natural, Numbering::Random, Numbering::ReverseCuthillMcKee, Numbering::FillReducing];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MatrixFacts {
    pub size: usize,
    pub stored: usize,
    /// The numbering on show, which beyond [`MAX_RENUMBERED`] is the natural one whatever was asked.
    pub numbering: Numbering,
    /// In the order of [`NUMBERINGS`].
    pub costs: Vec<Cost>,
    pub block: Block,
    /// Absent when there are no unknowns.
    pub entry: Option<Entry>,
    /// On a small mesh, the node of each row in turn.
    pub labels: Vec<Node>,
    /// Whether the solver makes this matrix invertible by holding one unknown at 0.
    pub floating: bool,
}

/// The bandwidth and the size of the Cholesky factor under one numbering of the unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    pub numbering: Numbering,
    pub bandwidth: usize,
    /// The entries of L in K = L Lᵀ.
    pub factor: u64,
    /// The fill-in: the entries of L that K does not store.
    pub fill: u64,
}

/// One entry of the matrix, with what each triangle adds to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// The entry's row and column.
    pub place: [usize; 2],
    /// Their nodes, with the numbers that they have in every inspector.
    pub nodes: [Node; 2],
    pub value: f64,
    pub parts: Vec<Part>,
    /// The triangles beyond those in `parts`.
    pub omitted: usize,
}

/// What one triangle adds to an entry.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub triangle: usize,
    pub outline: Vec<Point>,
    /// The row and column of its element matrix.
    pub local: [usize; 2],
    pub value: f64,
}
