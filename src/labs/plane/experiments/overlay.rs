//! What the experiments that draw over the picture share.

use common::geometry::Point;

use crate::mesh::Mesh;

/// An experiment draws at most this many triangles or nodes, whatever the mesh.
pub const MAX_ITEMS: usize = 5000;

/// A triangle's corners, with the first repeated at the end.
pub fn closed_outline(mesh: &Mesh, triangle: usize) -> Vec<Point> {
    [0, 1, 2, 0].map(|corner| mesh.corners(triangle)[corner]).to_vec()
}
