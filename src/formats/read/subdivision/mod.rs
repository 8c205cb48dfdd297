//! The cells into which some segments cut the plane, and the domain that some of those cells make.
//!
//! The segments may cross, touch and overlap. Each cell of the domain is given a zone, and the zones become regions.

mod junctions;
mod mesh;
mod outline;

use common::geometry::{Bounds, BoxTree, Point, distance_to_segment, lerp};
use common::message::{Refusal, msg};
use spade::handles::{DirectedEdgeHandle, FixedFaceHandle, PossiblyOuterTag};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, Point2, PositionInTriangulation, Triangulation};

use super::outcome::{Geometry, Notes, note_count};

type Graph = ConstrainedDelaunayTriangulation<Point2<f64>>;
type Edge<'a> = DirectedEdgeHandle<'a, Point2<f64>, (), CdtEdge<()>, ()>;

pub struct Segment {
    pub ends: [Point; 2],
    /// 0 is none.
    pub marker: i64,
}

pub struct Subdivision {
    graph: Graph,
    segments: Vec<Segment>,
    segment_tree: BoxTree,
    /// The distance within which two points are one.
    gap: f64,
    /// The cell of each face of the graph, if it is enclosed.
    cells: Vec<Option<usize>>,
    /// A point inside each cell.
    pub inner_points: Vec<Point>,
    /// The zone of each cell that is part of the domain.
    pub zones: Vec<Option<usize>>,
}

impl Subdivision {
    /// The graph numbers `points` first, and then the other ends of the segments.
    pub fn new(points: &[Point], segments: Vec<Segment>) -> Result<Self, Refusal> {
        let ends: Vec<[Point; 2]> = segments.iter().map(|segment| segment.ends).collect();
        let (graph, gap) = junctions::graph(points, &ends)?;
        let segment_tree = BoxTree::new(ends.len(), |k| Bounds::of(ends[k]));
        let (cells, inner_points, zones) = Default::default();
        let mut subdivision = Self { graph, segments, segment_tree, gap, cells, inner_points, zones };
        subdivision.find_cells();
        Ok(subdivision)
    }

    /// Whether closed chains of segments are all that there is, and no two of them meet.
    pub fn is_separate_loops(&self) -> bool {
        [self.graph.num_vertices(), self.graph.num_constraints()] == [self.segments.len(); 2]
    }

    pub fn cell_at(&self, point: Point) -> Option<usize> {
        let point = spade::mitigate_underflow(point.into());
        spade::validate_vertex(&point).ok()?;
        let edge = match self.graph.locate(point) {
            PositionInTriangulation::OnFace(face) => self.graph.face(face).adjacent_edge(),
            PositionInTriangulation::OnEdge(edge) => self.graph.directed_edge(edge),
            PositionInTriangulation::OnVertex(vertex) => self.graph.vertex(vertex).out_edge()?,
            _ => return None,
        };
        self.cells[edge.face().index()]
    }

    /// The zones to the left and to the right of a segment that no other meets between its ends.
    pub fn zones_beside(&self, ends: [Point; 2]) -> Option<[Option<usize>; 2]> {
        let [from, to] = ends.map(|end| self.graph.locate_vertex(spade::mitigate_underflow(end.into())));
        let edge = self.graph.get_edge_from_neighbors(from?.fix(), to?.fix())?;
        Some([self.zone(edge), self.zone(edge.rev())])
    }

    /// The domain as an outline if a scene's outline can hold it, and otherwise as a mesh. `names` has those of the
    /// first zones, and an empty one is none.
    pub fn geometry(self, names: &[String], notes: &mut Notes) -> Result<Geometry, Refusal> {
        self.note_leftovers(notes);
        match outline::domain(&self, names, notes) {
            Ok(domain) => Ok(Geometry::Outline(domain)),
            Err(cause) => {
                notes.push(msg!("import.meshed", cause = cause));
                mesh::listing(self, names)?.finish(notes).map(Geometry::Mesh)
            }
        }
    }

    /// Mentions the segments that have the domain on neither side, and the points that are on no segment.
    pub fn note_leftovers(&self, notes: &mut Notes) {
        let outside = self.constraints().filter(|edge| self.zone(*edge).or(self.zone(edge.rev())).is_none());
        notes.extend((outside.count() > 0).then(|| msg!("import.outside")));
        let lone = self.graph.vertices().filter(|vertex| !vertex.out_edges().any(|edge| edge.is_constraint_edge()));
        note_count(notes, "import.lone-vertices", lone.count());
    }

    /// The edges that are on segments, each in both directions.
    fn constraints(&self) -> impl Iterator<Item = Edge<'_>> {
        self.graph.directed_edges().filter(|edge| edge.is_constraint_edge())
    }

    /// The zone on an edge's left.
    fn zone(&self, edge: Edge) -> Option<usize> {
        self.zones[self.cells[edge.face().index()]?]
    }

    /// The marker of the segment that an edge is part of, if it has one.
    fn marker(&self, [from, to]: [Point; 2]) -> Option<i64> {
        let (middle, gap) = (lerp(from, to, 0.5), 2.0 * self.gap);
        self.segment_tree.find(Bounds::of([middle]).grown(gap), |k| {
            let Segment { ends: [a, b], marker } = self.segments[k];
            (marker != 0 && distance_to_segment(middle, a, b) <= gap).then_some(marker)
        })
    }

    /// Floods the faces without crossing a segment, first from the outside and then from each face that is left.
    fn find_cells(&mut self) {
        let graph = &self.graph;
        let (mut cells, mut is_reached) = (vec![None; graph.num_all_faces()], vec![false; graph.num_all_faces()]);
        // Returns the centre of the largest face.
        let mut flood = |mut pending: Vec<FixedFaceHandle<PossiblyOuterTag>>, cell: Option<usize>| {
            let mut largest: Option<(f64, Point)> = None;
            while let Some(face) = pending.pop() {
                let face = graph.face(face).as_inner();
                let Some(face) = face.filter(|face| !std::mem::replace(&mut is_reached[face.index()], true)) else {
                    continue;
                };
                cells[face.index()] = cell;
                largest =
                    largest.filter(|&(area, _)| area >= face.area()).or(Some((face.area(), face.center().into())));
                pending.extend(face.adjacent_edges().into_iter().filter_map(across));
            }
            largest.map(|(_, centre)| centre)
        };
        flood(graph.convex_hull().filter_map(across).collect(), None);
        self.inner_points.clear();
        for face in graph.inner_faces() {
            self.inner_points.extend(flood(vec![face.adjacent_edge().face().fix()], Some(self.inner_points.len())));
        }
        self.cells = cells;
    }
}

/// The face on the other side of an edge that is on no segment.
fn across(edge: Edge) -> Option<FixedFaceHandle<PossiblyOuterTag>> {
    (!edge.is_constraint_edge()).then(|| edge.rev().face().fix())
}

fn ends(edge: Edge) -> [Point; 2] {
    edge.positions().map(Into::into)
}
