//! The order in which both VTK and Gmsh list an element's nodes.

use crate::fem::space::Space;

/// The vertices, then the nodes along the sides 0→1, 1→2 and 2→0, then the one inside. For Lagrange elements only.
pub fn of_triangle(space: &Space, triangle: usize) -> impl Iterator<Item = u32> {
    let dofs = space.dofs(triangle);
    let along = [2, 0, 1].into_iter().flat_map(move |side| within_side(space, triangle, side));
    dofs[..3].iter().copied().chain(along).chain(dofs[dofs.len() - space.element().per_entity(2)..].iter().copied())
}

/// The nodes between the ends of a side, anticlockwise.
pub fn within_side(space: &Space, triangle: usize, side: usize) -> impl Iterator<Item = u32> {
    let count = space.element().per_entity(1);
    space.dofs(triangle)[3 + count * side..][..count].iter().copied()
}
