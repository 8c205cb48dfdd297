//! Spade's constrained Delaunay triangulation, with a record of which of its edges are links of the outline.
//! It holds only the band between the outline and the core of the lattice.

use common::geometry::{Bounds, Point, lerp, scale};
use common::message::Refusal;
use spade::handles::{DirectedEdgeHandle, FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation as _};

use super::lattice::{Core, Lattice, row_height};
use super::outline::Outline;
use super::too_fine;
use crate::mesh::{Face, Mesh};

/// What spade keeps with each constrained edge: its link, unless it is on the rim of the core.
type EdgeData = Option<u32>;
pub type Edge<'a> = DirectedEdgeHandle<'a, Vertex, (), CdtEdge<EdgeData>, ()>;
type VertexHandle<'a> = spade::handles::VertexHandle<'a, Vertex, (), CdtEdge<EdgeData>, ()>;

#[derive(Clone, Copy)]
pub struct Vertex {
    pub point: Point,
    /// Its place among the outline's points, if it is one.
    pub on_outline: Option<u32>,
    /// Its place in the lattice, if it came from there.
    site: Option<u32>,
}

pub struct Triangulation<'a> {
    pub cdt: ConstrainedDelaunayTriangulation<Vertex, (), EdgeData>,
    /// Spade's coordinates are the domain's in this unit. It is a power of two, so nothing is rounded either way.
    pub unit: f64,
    pub bounds: Bounds,
    pub outline: Outline<'a>,
    /// The vertices from this one on were added by refinement.
    pub first_added: usize,
    /// The vertex at each of the outline's points.
    handles: Vec<FixedVertexHandle>,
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
    fn new(point: Point, on_outline: Option<usize>) -> Self {
        let point = spade::mitigate_underflow(point.into()).into();
        Self { point, on_outline: on_outline.map(|place| place as u32), site: None }
    }
}

impl<'a> Triangulation<'a> {
    pub fn new(outline: Outline<'a>, lattice: &Lattice, core: Core, bounds: Bounds) -> Result<Self, Refusal> {
        let unit = 2f64.powi(bounds.diameter().log2().round() as i32);
        let vertex = |p: Point, place| Vertex::new(scale(p, 1.0 / unit), place);
        let on_outline = outline.points.iter().enumerate().map(|(place, &p)| vertex(p, Some(place)));
        let in_band = (0..).zip(&lattice.points).filter(|&(site, _)| !core.is_deep[site as usize]);
        let in_band = in_band.map(|(site, &p)| Vertex { site: Some(site), ..vertex(p, None) });
        // A frame keeps the boundary off the convex hull, where splitting a segment would be a special case.
        let frame = bounds.grown(bounds.diameter()).corners().map(|p| vertex(p, None));
        let cdt = ConstrainedDelaunayTriangulation::<Vertex, (), EdgeData>::bulk_load(
            on_outline.chain(in_band).chain(frame).collect(),
        )
        .map_err(|_| too_fine(bounds.center()))?;

        let (mut handles, mut at_sites) = (vec![None; outline.points.len()], vec![None; lattice.points.len()]);
        for vertex in cdt.vertices() {
            vertex.data().on_outline.into_iter().for_each(|place| handles[place as usize] = Some(vertex.fix()));
            vertex.data().site.into_iter().for_each(|site| at_sites[site as usize] = Some(vertex.fix()));
        }
        let handles = handles.iter().zip(&outline.points).map(|(handle, &p)| handle.ok_or_else(|| too_fine(p)));
        let at_site = |site: u32| at_sites[site as usize].ok_or_else(|| too_fine(lattice.points[site as usize]));
        let rim = core.rim.iter().map(|&[from, to]| Ok([at_site(from)?, at_site(to)?]));
        let mut this = Self {
            first_added: cdt.num_vertices(),
            cdt,
            unit,
            bounds,
            handles: handles.collect::<Result<_, _>>()?,
            outline,
            rim: rim.collect::<Result<_, Refusal>>()?,
            deep_points: core.is_deep.iter().filter(|&&deep| deep).count(),
            core,
        };
        (0..this.outline.links.len()).try_for_each(|link| this.constrain(this.ends(link), Some(link)))?;
        (0..this.rim.len()).try_for_each(|edge| this.constrain(this.rim[edge], None))?;
        Ok(this)
    }

    /// The link that an edge is, whichever way it runs.
    pub fn link_of(edge: Edge) -> Option<usize> {
        edge.as_undirected().data().data().filter(|_| edge.is_constraint_edge()).map(|link| link as usize)
    }

    /// The edge of the triangulation that a link is.
    pub fn segment(&self, link: usize) -> Option<Edge<'_>> {
        self.edge(self.ends(link))
    }

    /// A link as the triangles of the domain see it: forwards, and backwards too if it is an inner one.
    pub fn segments(&self, link: usize) -> impl Iterator<Item = Edge<'_>> {
        let sides = if self.outline.edge(link).is_inner() { 2 } else { 1 };
        self.segment(link).into_iter().flat_map(move |edge| [edge, edge.rev()].into_iter().take(sides))
    }

    fn ends(&self, link: usize) -> [FixedVertexHandle; 2] {
        self.outline.links[link].ends.map(|point| self.handles[point])
    }

    fn edge(&self, [from, to]: [FixedVertexHandle; 2]) -> Option<Edge<'_>> {
        self.cdt.get_edge_from_neighbors(from, to)
    }

    /// The number of triangles in the whole mesh by Euler's formula, give or take a few along each curve.
    pub fn triangle_count(&self) -> usize {
        (2 * (self.cdt.num_vertices() - 4 + self.deep_points)).saturating_sub(self.outline.links.len() + 2)
    }

    /// Adds a vertex inside the domain.
    pub fn insert(&mut self, point: Point, near: FixedVertexHandle) -> Result<FixedVertexHandle, Refusal> {
        self.add(Vertex::new(point, None), near)
    }

    /// The link whose chord is between that of a curved link and a point of its arc, as happens where two curves touch.
    pub fn link_in_the_way(&self, link: usize, p: Point) -> Option<usize> {
        let arc = &self.outline.links[link].arc;
        let foot = lerp(arc.ends[0], arc.ends[1], arc.fraction(p));
        // The search goes a little past the point, which may lie exactly on a chord.
        let [from, to] = [foot, lerp(foot, p, 1.0 + 1e-6)].map(|p| Vertex::new(scale(p, 1.0 / self.unit), None).point);
        let has_room = arc.is_straight() || from == to;
        let crossed = (!has_room).then(|| self.cdt.get_conflicting_edges_between_points(from.into(), to.into()));
        crossed?.filter_map(Self::link_of).find(|&other| other != link)
    }

    /// Replaces each of some links by two that meet at a point of its arc. Returns the second of each.
    pub fn split(&mut self, cuts: &[(usize, Point)]) -> Result<Vec<usize>, Refusal> {
        let seconds = self.outline.split(cuts);
        for (&(link, point), &second) in cuts.iter().zip(&seconds) {
            let [from, to] =
                [self.outline.links[link].ends[0], self.outline.links[second].ends[1]].map(|end| self.handles[end]);
            let middle = self.add(Vertex::new(scale(point, 1.0 / self.unit), Some(self.handles.len())), from)?;
            self.handles.push(middle);
            self.constrain([from, middle], Some(link))?;
            self.constrain([middle, to], Some(second))?;
            if let Some(edge) = self.cdt.get_edge_from_neighbors(from, to).map(|edge| edge.fix().as_undirected()) {
                self.cdt.remove_constraint_edge(edge);
            }
        }
        Ok(seconds)
    }

    fn add(&mut self, vertex: Vertex, near: FixedVertexHandle) -> Result<FixedVertexHandle, Refusal> {
        let count = self.cdt.num_vertices();
        let added = self.cdt.insert_with_hint(vertex, near).ok().filter(|added| added.index() == count);
        added.ok_or_else(|| too_fine(scale(vertex.point, self.unit)))
    }

    fn constrain(&mut self, ends @ [from, to]: [FixedVertexHandle; 2], link: Option<usize>) -> Result<(), Refusal> {
        let is_constrained = self.cdt.exists_constraint(from, to) || self.cdt.try_add_constraint(from, to).len() == 1;
        let Some(edge) = self.edge(ends).filter(|_| is_constrained).map(|edge| edge.fix().as_undirected()) else {
            return Err(too_fine(scale(self.cdt.vertex(from).data().point, self.unit)));
        };
        *self.cdt.undirected_edge_data_mut(edge).data_mut() = link.map(|link| link as u32);
        Ok(())
    }

    /// One edge of each triangle of the band, found by flooding in from the outline and the rim.
    pub fn triangles(&self) -> Vec<FixedDirectedEdgeHandle> {
        let mut seen = vec![false; self.cdt.num_all_faces()];
        let links = (0..self.outline.links.len()).flat_map(|link| self.segments(link));
        let mut pending: Vec<Edge> = links.chain(self.rim.iter().filter_map(|&ends| self.edge(ends))).collect();
        let mut triangles = Vec::with_capacity(seen.len());
        while let Some(edge) = pending.pop() {
            if !std::mem::replace(&mut seen[edge.face().index()], true) {
                triangles.push(edge.fix());
                pending.extend(sides(edge).into_iter().filter(|e| !e.is_constraint_edge()).map(|e| e.rev()));
            }
        }
        triangles
    }

    /// Numbers the vertices in rows as far apart as those of a lattice of this spacing, and the triangles by their first vertex.
    pub fn into_mesh(self, lattice: &Lattice, spacing: f64) -> Mesh {
        // Until they are numbered, points are known by their place in the lattice, or else follow those.
        let sites = lattice.points.len();
        let label = |v: VertexHandle| v.data().site.map_or(sites + v.index(), |site| site as usize);
        let around = self.bounds.grown(self.bounds.diameter() / 2.0);
        let deep = lattice.points.iter().copied().zip(0..).filter(|&(_, site)| self.core.is_deep[site]);
        let others = self.cdt.vertices().map(|v| (scale(v.data().point, self.unit), label(v)));
        let height = row_height(spacing);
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

        let face = |edge: Edge, part: u32| {
            let vertices = numbered(edge);
            let side = vertices.iter().position(|&v| v == number[label(edge.prev().from())])?;
            Some(Face::new(triangles.binary_search(&vertices).ok()?, side, part))
        };
        let (mut boundary, mut interfaces, mut arcs, mut tags) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, edge) in self.outline.graph.edges.iter().enumerate() {
            for link in self.outline.links_of(index) {
                let (faces, arc) =
                    (self.segments(link).filter_map(|segment| face(segment, edge.part)), &self.outline.links[link].arc);
                for (side, face) in faces.enumerate() {
                    match side {
                        0 if edge.is_inner() => interfaces.push(face),
                        0 => boundary.push(face),
                        _ => {}
                    }
                    arcs.extend(
                        (!arc.is_straight()).then(|| (face, if side == 0 { arc.clone() } else { arc.reversed() })),
                    );
                    tags.extend(edge.tags[side].map(|tag| (face.cell(), tag)));
                }
            }
        }
        let points = order.iter().map(|&(_, p, _)| p).collect();
        let mut mesh =
            Mesh { interfaces, ..Mesh::of_triangles(points, triangles, boundary, self.outline.graph.parts.clone()) };
        arcs.into_iter().for_each(|(face, arc)| mesh.set_arc(&face, arc));
        mesh.spread_tags(tags);
        mesh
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
