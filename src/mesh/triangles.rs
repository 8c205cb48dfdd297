//! A mesh of triangles, read as points of the plane and triples of vertices.

use common::geometry::{Bounds, Circle, Point};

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

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.boundary.iter().map(|edge| self.points()[self.ends(edge)[0] as usize]))
    }

    /// The box round the domain itself, whose circles bulge beyond their chords.
    pub fn true_bounds(&self) -> Bounds {
        let circles = self.parts.iter().filter_map(|part| part.circle);
        circles.fold(self.bounds(), |bounds, circle| bounds.union(circle.bounds()))
    }

    /// The circle of which an edge is a chord.
    pub fn circle_of(&self, edge: &Face) -> Option<Circle> {
        self.parts[edge.part as usize].circle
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
