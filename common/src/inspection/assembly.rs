//! What the assembly inspector shows: K and F after some of the triangles have been added.

use serde::{Deserialize, Serialize};

use super::block::Block;
use super::{Local, Node};
use crate::geometry::Point;

/// Only this many of the latest triangles are shaded on the picture.
pub const MAX_SHADED: usize = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AssemblyFacts {
    /// How many triangles have been added.
    pub step: usize,
    pub triangles: usize,
    /// The connectivity table round the step: a triangle and its nodes.
    pub table: Vec<(usize, Vec<usize>)>,
    /// The last triangle added.
    pub local: Option<Local>,
    /// The nodes whose rows and columns are in `sums`: all of a small mesh, or else those of `local`.
    pub nodes: Vec<usize>,
    /// K so far, with `None` where no triangle has added anything.
    pub sums: Vec<Vec<Option<f64>>>,
    pub load: Vec<Option<f64>>,
    /// The sparsity pattern of K so far, if `sums` is not the whole matrix.
    pub block: Option<Block>,
    pub added: Vec<Vec<Point>>,
    pub labels: Vec<Node>,
}
