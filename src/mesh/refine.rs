//! Uniform refinement: every triangle into four.

use common::geometry::{Point, lerp};

use super::{BoundaryEdge, Mesh};

impl Mesh {
    /// Cuts every triangle into four. Old vertices keep their numbers, and vertex `points.len() + e` is the midpoint of
    /// edge e, moved onto its circle if it has one. The children of t are 4t..4t + 4: one at each vertex in turn, then
    /// the middle one.
    pub fn refine(&self) -> Self {
        let edges = self.edges();
        let first_new = self.points.len() as u32;
        let mut points = Vec::with_capacity(self.points.len() + edges.ends.len());
        points.extend(&self.points);
        points.extend(edges.ends.iter().map(|&ends| self.midpoint(ends)));

        let children = |(&[a, b, c], opposite): (&[u32; 3], &[u32; 3])| {
            let [bc, ca, ab] = opposite.map(|edge| first_new + edge);
            [[a, ab, ca], [b, bc, ab], [c, ca, bc], [bc, ca, ab]]
        };
        let triangles =
            self.triangles.iter().zip(&edges.of_triangle).map(children).collect::<Vec<_>>().into_flattened();

        let mut boundary = Vec::with_capacity(2 * self.boundary.len());
        for edge in &self.boundary {
            let (t, side) = (edge.triangle as usize, usize::from(edge.side));
            points[(first_new + edges.of_triangle[t][side]) as usize] = self.boundary_midpoint(edge);
            boundary.push(BoundaryEdge::of(&triangles, 4 * t + (side + 1) % 3, 2, edge.part));
            boundary.push(BoundaryEdge::of(&triangles, 4 * t + (side + 2) % 3, 1, edge.part));
        }
        Self::new(points, triangles, boundary, self.parts.clone())
    }

    pub(super) fn midpoint(&self, ends: [u32; 2]) -> Point {
        let [a, b] = self.segment(ends);
        lerp(a, b, 0.5)
    }

    /// Halfway along the true boundary.
    pub(super) fn boundary_midpoint(&self, edge: &BoundaryEdge) -> Point {
        let middle = self.midpoint(edge.ends);
        self.circle_of(edge).map_or(middle, |circle| circle.project(middle))
    }
}
