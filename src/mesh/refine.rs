//! Uniform refinement: every triangle into four.

use common::geometry::{Point, lerp};

use super::{Face, Mesh};

impl Mesh {
    /// Cuts every triangle into four. Old vertices keep their numbers, and vertex `points.len() + e` is the midpoint of
    /// edge e, moved onto its circle if it has one. The children of t are 4t..4t + 4: one at each vertex in turn, then
    /// the middle one.
    pub fn refine(&self) -> Self {
        let edges = self.edges();
        let first_new = self.vertex_count() as u32;
        let mut points = Vec::with_capacity(self.vertex_count() + edges.ends.len());
        points.extend(self.points());
        points.extend(edges.ends.iter().map(|&ends| self.midpoint(ends)));

        let children = |(&[a, b, c], opposite): (&[u32; 3], &[u32; 3])| {
            let [bc, ca, ab] = opposite.map(|edge| first_new + edge);
            [[a, ab, ca], [b, bc, ab], [c, ca, bc], [bc, ca, ab]]
        };
        let triangles: Vec<_> = self.triangles().iter().zip(edges.of_triangles()).map(children).collect();
        let parents = (0..4 * self.cell_count() as u32).map(|child| child / 4).collect();

        let faces = [&self.boundary, &self.interfaces].map(|faces| {
            let mut halves = Vec::with_capacity(2 * faces.len());
            for edge in faces {
                let (t, side) = (edge.cell(), edge.side());
                points[(first_new + edges.of_triangles()[t][side]) as usize] = self.true_midpoint(edge);
                halves.push(Face::new(4 * t + (side + 1) % 3, 2, edge.part));
                halves.push(Face::new(4 * t + (side + 2) % 3, 1, edge.part));
            }
            halves
        });
        self.refinement(points, triangles.into_flattened(), parents, faces)
    }

    /// A finer mesh, whose cells have their parents' tags.
    pub(super) fn refinement(
        &self,
        points: Vec<Point>,
        triangles: Vec<[u32; 3]>,
        parents: Vec<u32>,
        [boundary, interfaces]: [Vec<Face>; 2],
    ) -> Self {
        let cell_tags = parents.iter().map_while(|&parent| self.cell_tags.get(parent as usize).copied()).collect();
        Self { interfaces, cell_tags, parents, ..Self::of_triangles(points, triangles, boundary, self.parts.clone()) }
    }

    pub(super) fn midpoint(&self, [a, b]: [u32; 2]) -> Point {
        lerp(self.points()[a as usize], self.points()[b as usize], 0.5)
    }

    /// Halfway along the curve that an edge stands for.
    pub(super) fn true_midpoint(&self, edge: &Face) -> Point {
        let middle = self.midpoint(self.ends(edge));
        self.circle_of(edge).map_or(middle, |circle| circle.project(middle))
    }
}
