//! Spade's constrained Delaunay triangulation, with a record of which of its edges are the boundary.

use spade::handles::{DirectedEdgeHandle, FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation as _};

use super::outline::{Link, Outline};
use super::too_fine;
use crate::geometry::{Bounds, Point, scale};
use crate::mesh::{BoundaryEdge, Mesh, Part};
use crate::message::Refusal;

pub type Edge<'a> = DirectedEdgeHandle<'a, Vertex, (), CdtEdge<()>, ()>;

#[derive(Clone, Copy)]
pub struct Vertex {
    pub point: Point,
    /// On the boundary, the place in `links` of the segment that starts here.
    link: Option<u32>,
}

pub struct Triangulation {
    pub cdt: ConstrainedDelaunayTriangulation<Vertex>,
    /// Spade's coordinates are the domain's in this unit. It is a power of two, so nothing is rounded either way.
    pub unit: f64,
    pub bounds: Bounds,
    pub parts: Vec<Part>,
    /// The vertices from this one on were added by refinement.
    pub first_added: usize,
    links: Vec<Link>,
    /// Where each link starts.
    starts: Vec<FixedVertexHandle>,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.point.into()
    }
}

impl Vertex {
    pub fn is_on_boundary(&self) -> bool {
        self.link.is_some()
    }

    fn new(point: Point, link: Option<usize>) -> Self {
        Self { point: spade::mitigate_underflow(point.into()).into(), link: link.map(|link| link as u32) }
    }
}

impl Triangulation {
    pub fn new(outline: Outline, seeds: &[Point], bounds: Bounds) -> Result<Self, Refusal> {
        let unit = 2f64.powi(bounds.diameter().log2().round() as i32);
        // A frame keeps the boundary off the convex hull, where splitting a segment would be a special case.
        let frame = bounds.grown(bounds.diameter()).corners();
        let on_boundary = outline.points.iter().enumerate().map(|(link, p)| (p, Some(link)));
        let vertices = on_boundary.chain(seeds.iter().chain(&frame).map(|p| (p, None)));
        let vertices = vertices.map(|(&p, link)| Vertex::new(scale(p, 1.0 / unit), link)).collect();
        let cdt =
            ConstrainedDelaunayTriangulation::<Vertex>::bulk_load(vertices).map_err(|_| too_fine(bounds.center()))?;

        let mut starts = vec![None; outline.links.len()];
        for vertex in cdt.vertices() {
            vertex.data().link.into_iter().for_each(|link| starts[link as usize] = Some(vertex.fix()));
        }
        let starts = starts.iter().zip(&outline.points).map(|(start, &p)| start.ok_or_else(|| too_fine(p)));
        let starts = starts.collect::<Result<_, _>>()?;
        let mut this = Self {
            first_added: cdt.num_vertices(),
            cdt,
            unit,
            bounds,
            parts: outline.parts,
            links: outline.links,
            starts,
        };
        (0..this.links.len()).try_for_each(|link| this.constrain(link))?;
        Ok(this)
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The link that a boundary edge is, if the domain is on its left.
    pub fn link_of(edge: Edge) -> Option<usize> {
        edge.from().data().link.filter(|_| edge.is_constraint_edge()).map(|link| link as usize)
    }

    /// The edge that a link is.
    pub fn segment(&self, link: usize) -> Option<Edge<'_>> {
        self.cdt.get_edge_from_neighbors(self.starts[link], self.starts[self.links[link].next])
    }

    /// A polygon with holes has this many triangles, by Euler's formula, give or take two a hole.
    pub fn triangle_count(&self) -> usize {
        (2 * (self.cdt.num_vertices() - 4)).saturating_sub(self.links.len() + 2)
    }

    /// Adds a vertex inside the domain.
    pub fn insert(&mut self, point: Point, near: FixedVertexHandle) -> Result<FixedVertexHandle, Refusal> {
        self.add(Vertex::new(point, None), near)
    }

    /// Replaces a segment by two that meet at `point`, which need not lie on it. Returns the link of the second.
    pub fn split(&mut self, link: usize, point: Point) -> Result<usize, Refusal> {
        let (old, second) = (self.links[link], self.links.len());
        let (from, to) = (self.starts[link], self.starts[old.next]);
        let middle = self.add(Vertex::new(point, Some(second)), from)?;
        self.starts.push(middle);
        self.links.push(Link { acute: false, ..old });
        self.links[link].next = second;
        self.constrain(link)?;
        self.constrain(second)?;
        if let Some(edge) = self.cdt.get_edge_from_neighbors(from, to).map(|edge| edge.fix().as_undirected()) {
            self.cdt.remove_constraint_edge(edge);
        }
        Ok(second)
    }

    fn add(&mut self, vertex: Vertex, near: FixedVertexHandle) -> Result<FixedVertexHandle, Refusal> {
        let count = self.cdt.num_vertices();
        let added = self.cdt.insert_with_hint(vertex, near).ok().filter(|added| added.index() == count);
        added.ok_or_else(|| too_fine(scale(vertex.point, self.unit)))
    }

    fn constrain(&mut self, link: usize) -> Result<(), Refusal> {
        let (from, to) = (self.starts[link], self.starts[self.links[link].next]);
        if self.cdt.exists_constraint(from, to) || self.cdt.try_add_constraint(from, to).len() == 1 {
            return Ok(());
        }
        Err(too_fine(scale(self.cdt.vertex(from).data().point, self.unit)))
    }

    /// One edge of each triangle of the domain, found by flooding in from the boundary.
    pub fn triangles(&self) -> Vec<FixedDirectedEdgeHandle> {
        let mut seen = vec![false; self.cdt.num_all_faces()];
        let mut pending: Vec<Edge> = (0..self.links.len()).filter_map(|link| self.segment(link)).collect();
        let mut triangles = Vec::with_capacity(self.triangle_count());
        while let Some(edge) = pending.pop() {
            if !std::mem::replace(&mut seen[edge.face().index()], true) {
                triangles.push(edge.fix());
                pending.extend(sides(edge).into_iter().filter(|e| !e.is_constraint_edge()).map(|e| e.rev()));
            }
        }
        triangles
    }

    /// Numbers the vertices in rows about `size` apart, and the triangles by their first vertex.
    pub fn into_mesh(self, size: f64) -> Mesh {
        let around = self.bounds.grown(self.bounds.diameter() / 2.0);
        let vertices = self.cdt.vertices().map(|v| (scale(v.data().point, self.unit), v.index()));
        let row = |p: Point| (p[1] / (super::SPACING * size * 3f64.sqrt() / 2.0)).round() as i64;
        let mut order: Vec<_> = vertices.filter(|&(p, _)| around.contains(p)).map(|(p, v)| (row(p), p, v)).collect();
        order.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])).then(a.1[1].total_cmp(&b.1[1])));
        let mut number = vec![0; self.cdt.num_vertices()];
        order.iter().zip(0..).for_each(|(&(_, _, vertex), k)| number[vertex] = k);

        let numbered = |edge: FixedDirectedEdgeHandle| {
            let edge = self.cdt.directed_edge(edge);
            let mut vertices = sides(edge).map(|side| number[side.from().index()]);
            let least = (0..3).min_by_key(|&r| vertices[r]).unwrap_or_default();
            vertices.rotate_left(least);
            vertices
        };
        let mut triangles: Vec<[u32; 3]> = self.triangles().into_iter().map(numbered).collect();
        triangles.sort_unstable_by_key(|&[a, b, _]| u64::from(a) << 32 | u64::from(b));

        let boundary_edge = |link: usize| {
            let edge = self.segment(link)?;
            let vertices = numbered(edge.fix());
            let side = vertices.iter().position(|&v| v == number[edge.prev().from().index()])?;
            Some(BoundaryEdge::of(&triangles, triangles.binary_search(&vertices).ok()?, side, self.links[link].part))
        };
        let boundary = self.links_in_order().into_iter().filter_map(boundary_edge).collect();
        Mesh::new(order.iter().map(|&(_, p, _)| p).collect(), triangles, boundary, self.parts)
    }

    /// Loop by loop, each with the domain on its left.
    fn links_in_order(&self) -> Vec<usize> {
        let mut seen = vec![false; self.links.len()];
        let mut order = Vec::with_capacity(seen.len());
        for first in 0..seen.len() {
            let mut link = first;
            while !std::mem::replace(&mut seen[link], true) {
                order.push(link);
                link = self.links[link].next;
            }
        }
        order
    }
}

/// The sides of the triangle on the left of an edge, starting with that edge.
pub fn sides(edge: Edge) -> [Edge; 3] {
    [edge, edge.next(), edge.prev()]
}

/// The corners of the triangle on the left of an edge, starting with that edge's ends.
pub fn corners(edge: Edge) -> [Point; 3] {
    sides(edge).map(|side| side.from().data().point)
}
