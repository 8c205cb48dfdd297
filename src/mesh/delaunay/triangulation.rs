//! Spade's constrained Delaunay triangulation, with a record of which of its edges are the boundary.
//! It holds only the band between the boundary and the core of the lattice.

use common::geometry::{Bounds, Point, scale};
use common::message::Refusal;
use spade::handles::{DirectedEdgeHandle, FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation as _};

use super::lattice::{Core, Lattice, row_height};
use super::outline::{Link, Outline};
use super::too_fine;
use crate::mesh::{Face, Mesh, Part};

pub type Edge<'a> = DirectedEdgeHandle<'a, Vertex, (), CdtEdge<()>, ()>;
type VertexHandle<'a> = spade::handles::VertexHandle<'a, Vertex, (), CdtEdge<()>, ()>;

#[derive(Clone, Copy)]
pub struct Vertex {
    pub point: Point,
    /// On the boundary, the place in `links` of the segment that starts here.
    link: Option<u32>,
    /// Its place in the lattice, if it came from there.
    site: Option<u32>,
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
    core: Core,
    /// The ends of each edge of the core's rim.
    rim: Vec<[FixedVertexHandle; 2]>,
    /// How many points of the lattice are left out.
    deep_points: usize,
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
        Self { point: spade::mitigate_underflow(point.into()).into(), link: link.map(|link| link as u32), site: None }
    }
}

impl Triangulation {
    pub fn new(outline: &Outline, lattice: &Lattice, core: Core, bounds: Bounds) -> Result<Self, Refusal> {
        let unit = 2f64.powi(bounds.diameter().log2().round() as i32);
        let vertex = |p: Point, link| Vertex::new(scale(p, 1.0 / unit), link);
        let on_boundary = outline.points.iter().enumerate().map(|(link, &p)| vertex(p, Some(link)));
        let in_band = (0..).zip(&lattice.points).filter(|&(site, _)| !core.is_deep[site as usize]);
        let in_band = in_band.map(|(site, &p)| Vertex { site: Some(site), ..vertex(p, None) });
        // A frame keeps the boundary off the convex hull, where splitting a segment would be a special case.
        let frame = bounds.grown(bounds.diameter()).corners().map(|p| vertex(p, None));
        let cdt =
            ConstrainedDelaunayTriangulation::<Vertex>::bulk_load(on_boundary.chain(in_band).chain(frame).collect())
                .map_err(|_| too_fine(bounds.center()))?;

        let (mut starts, mut at_sites) = (vec![None; outline.links.len()], vec![None; lattice.points.len()]);
        for vertex in cdt.vertices() {
            vertex.data().link.into_iter().for_each(|link| starts[link as usize] = Some(vertex.fix()));
            vertex.data().site.into_iter().for_each(|site| at_sites[site as usize] = Some(vertex.fix()));
        }
        let starts = starts.iter().zip(&outline.points).map(|(start, &p)| start.ok_or_else(|| too_fine(p)));
        let at_site = |site: u32| at_sites[site as usize].ok_or_else(|| too_fine(lattice.points[site as usize]));
        let rim = core.rim.iter().map(|&[from, to]| Ok([at_site(from)?, at_site(to)?]));
        let mut this = Self {
            first_added: cdt.num_vertices(),
            cdt,
            unit,
            bounds,
            parts: outline.parts.clone(),
            links: outline.links.clone(),
            starts: starts.collect::<Result<_, _>>()?,
            rim: rim.collect::<Result<_, Refusal>>()?,
            deep_points: core.is_deep.iter().filter(|&&deep| deep).count(),
            core,
        };
        (0..this.links.len()).try_for_each(|link| this.constrain(this.ends(link)))?;
        (0..this.rim.len()).try_for_each(|edge| this.constrain(this.rim[edge]))?;
        Ok(this)
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The index in `links` of a boundary edge, if the domain is on its left.
    pub fn link_of(edge: Edge) -> Option<usize> {
        edge.from().data().link.filter(|_| edge.is_constraint_edge()).map(|link| link as usize)
    }

    /// The edge of the triangulation for an index in `links`.
    pub fn segment(&self, link: usize) -> Option<Edge<'_>> {
        self.edge(self.ends(link))
    }

    fn ends(&self, link: usize) -> [FixedVertexHandle; 2] {
        [self.starts[link], self.starts[self.links[link].next]]
    }

    fn edge(&self, [from, to]: [FixedVertexHandle; 2]) -> Option<Edge<'_>> {
        self.cdt.get_edge_from_neighbors(from, to)
    }

    /// The number of triangles in the whole mesh by Euler's formula, give or take two for each hole.
    pub fn triangle_count(&self) -> usize {
        (2 * (self.cdt.num_vertices() - 4 + self.deep_points)).saturating_sub(self.links.len() + 2)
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
        self.constrain([from, middle])?;
        self.constrain([middle, to])?;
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

    fn constrain(&mut self, [from, to]: [FixedVertexHandle; 2]) -> Result<(), Refusal> {
        if self.cdt.exists_constraint(from, to) || self.cdt.try_add_constraint(from, to).len() == 1 {
            return Ok(());
        }
        Err(too_fine(scale(self.cdt.vertex(from).data().point, self.unit)))
    }

    /// One edge of each triangle of the band, found by flooding in from the boundary and the rim.
    pub fn triangles(&self) -> Vec<FixedDirectedEdgeHandle> {
        let mut seen = vec![false; self.cdt.num_all_faces()];
        let around = (0..self.links.len()).map(|link| self.ends(link)).chain(self.rim.iter().copied());
        let mut pending: Vec<Edge> = around.filter_map(|ends| self.edge(ends)).collect();
        let mut triangles = Vec::with_capacity(seen.len());
        while let Some(edge) = pending.pop() {
            if !std::mem::replace(&mut seen[edge.face().index()], true) {
                triangles.push(edge.fix());
                pending.extend(sides(edge).into_iter().filter(|e| !e.is_constraint_edge()).map(|e| e.rev()));
            }
        }
        triangles
    }

    /// Numbers the vertices in rows about `size` apart, and the triangles by their first vertex.
    pub fn into_mesh(self, lattice: &Lattice, size: f64) -> Mesh {
        // Until they are numbered, points are known by their place in the lattice, or else follow those.
        let sites = lattice.points.len();
        let label = |v: VertexHandle| v.data().site.map_or(sites + v.index(), |site| site as usize);
        let around = self.bounds.grown(self.bounds.diameter() / 2.0);
        let deep = lattice.points.iter().copied().zip(0..).filter(|&(_, site)| self.core.is_deep[site]);
        let others = self.cdt.vertices().map(|v| (scale(v.data().point, self.unit), label(v)));
        let height = row_height(super::SPACING * size);
        let vertices = deep.chain(others.filter(|&(p, _)| around.contains(p)));
        let mut order: Vec<_> = vertices.map(|(p, label)| ((p[1] / height + 0.5).floor() as i64, p, label)).collect();
        // The core is in order already, and a stable sort only merges the rest into it.
        order.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])).then(a.1[1].total_cmp(&b.1[1])));
        let mut number = vec![0; sites + self.cdt.num_vertices()];
        order.iter().zip(0..).for_each(|(&(_, _, label), k)| number[label] = k);

        let numbered = |edge: Edge| least_first(sides(edge).map(|side| number[label(side.from())]));
        let in_core =
            self.core.triangles.iter().map(|&[a, b, c]| [number[a as usize], number[b as usize], number[c as usize]]);
        let in_band = self.triangles().into_iter().map(|edge| numbered(self.cdt.directed_edge(edge)));
        let mut triangles: Vec<[u32; 3]> = in_core.chain(in_band).collect();
        triangles.sort_by_key(|&[a, b, _]| u64::from(a) << 32 | u64::from(b));

        let boundary_edge = |link: usize| {
            let edge = self.segment(link)?;
            let vertices = numbered(edge);
            let side = vertices.iter().position(|&v| v == number[label(edge.prev().from())])?;
            Some(Face::new(triangles.binary_search(&vertices).ok()?, side, self.links[link].part))
        };
        let boundary = self.links_in_order().into_iter().filter_map(boundary_edge).collect();
        Mesh::of_triangles(order.iter().map(|&(_, p, _)| p).collect(), triangles, boundary, self.parts)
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

fn least_first([a, b, c]: [u32; 3]) -> [u32; 3] {
    if a < b && a < c {
        [a, b, c]
    } else if b < c {
        [b, c, a]
    } else {
        [c, a, b]
    }
}

/// The sides of the triangle on the left of an edge, starting with that edge.
pub fn sides(edge: Edge) -> [Edge; 3] {
    [edge, edge.next(), edge.prev()]
}

/// The corners of the triangle on the left of an edge, starting with that edge's ends.
pub fn corners(edge: Edge) -> [Point; 3] {
    [edge.from().data().point, edge.to().data().point, edge.prev().from().data().point]
}
