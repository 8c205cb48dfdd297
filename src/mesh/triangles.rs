//! A mesh of triangles, read as points of the plane and triples of vertices.

use std::collections::HashMap;

use common::geometry::{Bounds, Point};

use super::topology::Edges;
use super::{Face, Mesh, Part, ReferenceCell};

impl Mesh {
    pub(super) fn of_triangles(
        points: Vec<Point>,
        triangles: Vec<[u32; 3]>,
        boundary: Vec<Face>,
        parts: Vec<Part>,
    ) -> Self {
        Self {
            boundary,
            parts,
            ..Self::bare(ReferenceCell::Triangle, points.into_flattened(), triangles.into_flattened())
        }
    }

    #[inline(always)]
    pub fn points(&self) -> &[Point] {
        debug_assert_eq!(self.dimension(), 2);
        self.coordinates.as_chunks().0
    }

    /// Anticlockwise.
    #[inline(always)]
    pub fn triangles(&self) -> &[[u32; 3]] {
        debug_assert_eq!(self.reference, ReferenceCell::Triangle);
        self.cells.as_chunks().0
    }

    #[inline(always)]
    pub fn corners(&self, triangle: usize) -> [Point; 3] {
        let ([a, b, c], points) = (self.triangles()[triangle], self.points());
        [points[a as usize], points[b as usize], points[c as usize]]
    }

    /// The vertices of an edge. Its cell is on the left of the way from the first to the second.
    #[inline]
    pub fn ends(&self, edge: &Face) -> [u32; 2] {
        let (vertices, ends) = (self.vertices(edge.cell()), self.reference.faces()[edge.side()]);
        [vertices[ends[0]], vertices[ends[1]]]
    }

    /// The points at the ends of an edge.
    pub fn segment(&self, edge: &Face) -> [Point; 2] {
        self.ends(edge).map(|vertex| self.points()[vertex as usize])
    }

    /// Whether each vertex is on the boundary.
    pub fn on_boundary(&self) -> Vec<bool> {
        let mut on_boundary = vec![false; self.vertex_count()];
        self.boundary.iter().for_each(|edge| on_boundary[self.ends(edge)[0] as usize] = true);
        on_boundary
    }

    /// Whether each vertex is on the boundary, on the edge of a region or on a named inner curve.
    pub fn on_any_curve(&self) -> Vec<bool> {
        let mut on_curve = self.on_boundary();
        self.interfaces.iter().flat_map(|edge| self.ends(edge)).for_each(|vertex| on_curve[vertex as usize] = true);
        on_curve
    }

    /// The faces whose ends are these, in this order, if there are such.
    pub fn faces_between(&self, ends: &[[u32; 2]]) -> Vec<Option<Face>> {
        let (mut is_start, mut found) = (vec![false; self.vertex_count()], HashMap::new());
        ends.iter().for_each(|&[from, _]| is_start[from as usize] = true);
        for face in self.sides().take(if ends.is_empty() { 0 } else { usize::MAX }) {
            let own = self.ends(&face);
            found.extend(is_start[own[0] as usize].then_some((own, face)));
        }
        ends.iter().map(|ends| found.get(ends).copied()).collect()
    }

    /// Some inner faces, as their other cells see them.
    pub fn opposites(&self, faces: &[Face]) -> Vec<Face> {
        let backwards: Vec<[u32; 2]> = faces.iter().map(|face| self.ends(face)).map(|[from, to]| [to, from]).collect();
        let found = self.faces_between(&backwards).into_iter().zip(faces);
        found.map(|(other, face)| Face { part: face.part, ..other.expect("an inner face has two cells") }).collect()
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.boundary.iter().map(|edge| self.points()[self.ends(edge)[0] as usize]))
    }
}

impl Edges {
    /// Edge r of a triangle is opposite its vertex r.
    pub fn of_triangles(&self) -> &[[u32; 3]] {
        self.of_cells.as_chunks().0
    }
}

/// The ends of the side opposite a local vertex, anticlockwise.
#[inline]
pub fn side_ends([a, b, c]: [u32; 3], side: usize) -> [u32; 2] {
    [[b, c], [c, a], [a, b]][side]
}
