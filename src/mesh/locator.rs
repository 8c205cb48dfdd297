//! Which triangle holds a point.

use common::geometry::{Bounds, BoxTree, Point, distance, distance_to_segment, triangle};

use super::Mesh;

/// A search tree over the triangles of one mesh. Every query must be given that same mesh.
#[derive(Clone, Debug)]
pub struct Locator {
    tree: BoxTree,
    bounds: Bounds,
    /// A point this near to a triangle is in it.
    slack: f64,
    shortest_boundary_edge: f64,
}

impl Locator {
    pub fn new(mesh: &Mesh) -> Self {
        let bounds = mesh.bounds();
        let lengths = mesh.boundary.iter().map(|edge| mesh.segment(edge)).map(|[a, b]| distance(a, b));
        Self {
            tree: BoxTree::new(mesh.cell_count(), |t| Bounds::of(mesh.corners(t))),
            bounds,
            slack: (1e-12 * bounds.diameter()).max(4.0 * bounds.round_off()),
            shortest_boundary_edge: lengths.fold(bounds.diameter(), f64::min),
        }
    }

    /// The triangle that holds `p`, give or take round-off, and the barycentric coordinates of `p` there.
    pub fn find(&self, mesh: &Mesh, p: Point) -> Option<(usize, [f64; 3])> {
        let holds = |t: usize| {
            let [a, b, c] = mesh.corners(t);
            [[p, b, c], [p, c, a], [p, a, b]].into_iter().all(|part| triangle::area(part) >= 0.0).then_some(t)
        };
        let t = self.tree.find(Bounds::of([p]), holds).or_else(|| self.nearest_within(mesh, p, self.slack))?;
        Some((t, triangle::barycentric(mesh.corners(t), p)))
    }

    /// As [`Self::find`], but a point outside gets the nearest triangle, and coordinates that extrapolate.
    pub fn nearest(&self, mesh: &Mesh, p: Point) -> (usize, [f64; 3]) {
        self.find(mesh, p).unwrap_or_else(|| {
            let farthest = distance(p, self.bounds.center()) + self.bounds.diameter();
            let reaches = std::iter::successors(Some(self.shortest_boundary_edge / 4.0), |&reach| {
                (reach < farthest).then_some(2.0 * reach + self.slack)
            });
            let t = reaches.filter_map(|reach| self.nearest_within(mesh, p, reach)).next().unwrap_or(0);
            (t, triangle::barycentric(mesh.corners(t), p))
        })
    }

    fn nearest_within(&self, mesh: &Mesh, p: Point, reach: f64) -> Option<usize> {
        let (mut nearest, mut least) = (None, reach);
        self.tree.for_each(Bounds::of([p]).grown(reach), |t| {
            let [a, b, c] = mesh.corners(t);
            for gap in [[a, b], [b, c], [c, a]].map(|[from, to]| distance_to_segment(p, from, to)) {
                if gap < least {
                    (nearest, least) = (Some(t), gap);
                }
            }
        });
        nearest
    }
}
