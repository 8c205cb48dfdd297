//! Two ways to lose a finite element space: a hanging node, and nodes that determine no polynomial.

use serde::{Deserialize, Serialize};

use crate::geometry::Point;

/// The ends of the edge that has the hanging node, the apex of the large triangle, and that of the two small ones.
pub const PATCH: [Point; 4] = [[0.0, 0.0], [1.0, 0.0], [0.5, 0.8], [0.5, -0.8]];

/// The usual nodes of P2 on the reference triangle.
pub const P2_NODES: [Point; 6] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]];

/// How far the sketch of the nodes reaches in x and in y.
pub const NODES_RANGE: [f64; 2] = [-0.25, 1.25];

/// The function that is linear on each of three triangles and equals v at their vertices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HangingFacts {
    /// At the points of [`PATCH`].
    pub values: [f64; 4],
    /// The x of the hanging node.
    pub position: f64,
    /// The value there from the small triangles, and from the large one.
    pub fine: f64,
    pub coarse: f64,
    /// `fine` − `coarse`
    pub gap: f64,
    /// The L² norm of the jump along the edge.
    pub jump_norm: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnisolvenceFacts {
    pub nodes: [Point; 6],
    /// Of the matrix whose rows are 1, x, y, x², xy, y² at the nodes. It is 0 if that is only round-off.
    pub determinant: f64,
    /// The greatest |φᵢ| on the reference triangle. Absent if the nodes are not unisolvent.
    pub greatest: Option<f64>,
    /// The conic through the first five nodes, in short pieces. Empty if they lie on more than one.
    pub conic: Vec<Vec<Point>>,
    /// A point of that conic near the sixth node.
    pub on_conic: Option<Point>,
}
