//! Prolongations for multigrid: P1 on each mesh is a subspace of P1 on the next, and of P2 and P3 on its own.

use std::rc::Rc;

use crate::fem::constraints::{Constraints, FIXED};
use crate::fem::space::Space;
use crate::linalg::Prolongation;
use crate::mesh::Mesh;

/// `coarser` lists the meshes that the space's own was refined from, coarsest first.
///
/// Vertices keep their numbers under refinement and come first among the degrees of freedom, so the unknowns of
/// every level are the first few unknowns of the finest.
pub fn prolongations(space: &Space, coarser: &[Rc<Mesh>], constraints: &Constraints) -> Vec<Prolongation> {
    if !space.element().is_conforming() {
        return Vec::new();
    }
    let halve = |mesh: &Rc<Mesh>| {
        let midpoints = mesh.edges().ends.iter().map(|&[a, b]| [(a, 0.5), (b, 0.5)]);
        from_vertices(mesh.vertex_count(), midpoints, constraints)
    };
    let mut all: Vec<_> = coarser.iter().map(halve).collect();
    if space.degree() > 1 {
        let (mesh, n) = (&space.mesh, space.element().per_entity(1));
        let along = move |&[a, b]: &[u32; 2]| {
            (1..=n).map(move |j| j as f64 / (n + 1) as f64).map(move |t| [(a, 1.0 - t), (b, t), (a, 0.0)])
        };
        let centres =
            mesh.triangles().iter().filter(|_| space.element().per_entity(2) > 0).map(|t| t.map(|v| (v, 1.0 / 3.0)));
        all.push(from_vertices(
            mesh.vertex_count(),
            mesh.edges().ends.iter().flat_map(along).chain(centres),
            constraints,
        ));
    }
    all.retain(|prolongation| prolongation.coarse_size > 0);
    all
}

/// Vertices keep their values, and each further node takes a weighted mean of vertices.
fn from_vertices<const N: usize>(
    vertices: usize,
    further: impl Iterator<Item = [(u32, f64); N]>,
    constraints: &Constraints,
) -> Prolongation {
    let (old, new) = constraints.unknown_of.split_at(vertices);
    let coarse_size = old.iter().filter(|&&number| number != FIXED).max().map_or(0, |&last| last as usize + 1);
    let mut starts: Vec<u32> = (0..=coarse_size as u32).collect();
    let mut columns: Vec<u32> = (0..coarse_size as u32).collect();
    let mut weights = vec![1.0; coarse_size];
    for (parents, &number) in further.zip(new) {
        // A node that is fixed, or is the copy of an earlier one, has no row.
        if number as usize != starts.len() - 1 {
            continue;
        }
        for (vertex, weight) in parents {
            if old[vertex as usize] != FIXED && weight != 0.0 {
                columns.push(old[vertex as usize]);
                weights.push(weight);
            }
        }
        starts.push(columns.len() as u32);
    }
    Prolongation { coarse_size, starts, columns, weights }
}
