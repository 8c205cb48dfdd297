//! Triangle's `.poly`: vertices, segments between them, and a point in each hole.
//!
//! As in Triangle, the domain is what cannot be reached from the outside, or from a hole's point, without crossing a
//! segment. Segments and vertices inside the domain are left out.

use std::collections::BTreeMap;

use common::geometry::{Point, signed_area};
use common::message::{Refusal, msg};
use common::scene::{Domain, Shape};
use common::scene::{Scene, limits};
use spade::handles::{FaceHandle, FixedVertexHandle, PossiblyOuterTag};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, Point2, PositionInTriangulation, Triangulation};

use super::cursor::{Cursor, counts, first_words};
use super::{outline_scene, refuse, too_many_vertices};

type Graph = ConstrainedDelaunayTriangulation<Point2<f64>>;
type Face<'a> = FaceHandle<'a, PossiblyOuterTag, Point2<f64>, (), CdtEdge<()>, ()>;

pub fn may_be(text: &str) -> bool {
    let mut lines = first_words(text);
    let (header, second) = (counts(&lines.next().unwrap_or_default()), lines.next().unwrap_or_default());
    matches!(header[..], [0, 2, _, _])
        || (matches!(header[..], [(3..), 2 | 3, _, _] | [(3..), 2, _] | [(3..), 2]) && second.len() >= 3)
}

pub fn read(text: &str) -> Result<Scene, Refusal> {
    let mut cursor = Cursor::new(text.as_bytes(), "Triangle");
    let mut graph = Graph::new();
    let vertices = read_vertices(&mut cursor, &mut graph)?;
    read_segments(&mut cursor, &mut graph, &vertices)?;
    let count = read_count(&mut cursor, limits::OUTLINE_VERTICES)?;
    let holes = cursor.repeat(count, |cursor| read_point(cursor).map(|(_, point)| point))?;

    let loops = boundary_loops(&graph, &exterior_faces(&graph, &holes))?;
    let (mut outer, holes): (Vec<_>, Vec<_>) = loops.into_iter().partition(|vertices| signed_area(vertices) > 0.0);
    match (outer.pop(), outer.is_empty()) {
        (None, _) => Err(refuse(msg!("import.poly-open"))),
        (_, false) => Err(refuse(msg!("import.poly-pieces"))),
        (Some(outer), true) => outline_scene(Domain {
            regions: Vec::new(),
            slits: Vec::new(),
            outer: Shape::Polygon(outer),
            holes: holes.into_iter().map(Shape::Polygon).collect(),
        }),
    }
}

/// The vertices by their numbers in the file.
fn read_vertices(cursor: &mut Cursor, graph: &mut Graph) -> Result<BTreeMap<u64, FixedVertexHandle>, Refusal> {
    let count = match (cursor.count()?, cursor.count()?) {
        (0, _) => return Err(refuse(msg!("import.poly-no-vertices"))),
        (_, 3) => return Err(refuse(msg!("import.three-dimensional"))),
        (count, _) if count > limits::OUTLINE_VERTICES as u64 => return Err(too_many_vertices()),
        (count, _) => count,
    };
    cursor.rest_of_line();
    let mut vertices = BTreeMap::new();
    for _ in 0..count {
        let (number, point) = read_point(cursor)?;
        if vertices.insert(number, graph.insert(point).map_err(|_| cursor.unexpected())?).is_some() {
            return Err(refuse(msg!("import.node-twice", node = number.to_string())));
        }
    }
    Ok(vertices)
}

fn read_segments(
    cursor: &mut Cursor,
    graph: &mut Graph,
    vertices: &BTreeMap<u64, FixedVertexHandle>,
) -> Result<(), Refusal> {
    let end = |cursor: &mut Cursor| {
        let number = cursor.count()?;
        vertices.get(&number).copied().ok_or_else(|| refuse(msg!("import.node-missing", node = number.to_string())))
    };
    for _ in 0..read_count(cursor, 3 * limits::OUTLINE_VERTICES)? {
        let (number, from, to) = (cursor.count()?, end(cursor)?, end(cursor)?);
        cursor.rest_of_line();
        if from != to && graph.try_add_constraint(from, to).is_empty() {
            return Err(Refusal::new("domain", msg!("import.poly-crossing", segment = number.to_string())));
        }
    }
    Ok(())
}

fn read_count(cursor: &mut Cursor, limit: usize) -> Result<u64, Refusal> {
    let count = cursor.count()?;
    cursor.rest_of_line();
    if count > limit as u64 { Err(too_many_vertices()) } else { Ok(count) }
}

/// A numbered point. Its attributes and boundary marker are passed over.
fn read_point(cursor: &mut Cursor) -> Result<(u64, Point2<f64>), Refusal> {
    let (number, point) = (cursor.count()?, spade::mitigate_underflow(Point2::new(cursor.real()?, cursor.real()?)));
    spade::validate_vertex(&point).map_err(|_| Refusal::new("domain", msg!("domain.scale")))?;
    cursor.rest_of_line();
    Ok((number, point))
}

/// Which faces can be reached from the outside or from a hole's point without crossing a segment.
fn exterior_faces(graph: &Graph, holes: &[Point2<f64>]) -> Vec<bool> {
    let face_at = |&point: &Point2<f64>| match graph.locate(point) {
        PositionInTriangulation::OnFace(face) => Some(graph.face(face).adjacent_edge().face()),
        PositionInTriangulation::OnEdge(edge) => Some(graph.directed_edge(edge).face()),
        PositionInTriangulation::OnVertex(vertex) => graph.vertex(vertex).out_edge().map(|edge| edge.face()),
        _ => None,
    };
    let mut pending: Vec<Face> = holes.iter().filter_map(face_at).collect();
    pending.extend(graph.convex_hull().filter(|edge| !edge.is_constraint_edge()).map(|edge| edge.rev().face()));
    let mut eaten = vec![false; graph.num_all_faces()];
    eaten[graph.outer_face().index()] = true;
    while let Some(face) = pending.pop() {
        if let Some(face) = face.as_inner().filter(|face| !std::mem::replace(&mut eaten[face.index()], true)) {
            pending.extend(face.adjacent_edges().iter().filter(|e| !e.is_constraint_edge()).map(|e| e.rev().face()));
        }
    }
    eaten
}

/// Each loop starts at its first vertex in the file, and has the domain on its left.
fn boundary_loops(graph: &Graph, eaten: &[bool]) -> Result<Vec<Vec<Point>>, Refusal> {
    let mut next = BTreeMap::new();
    for edge in graph.directed_edges().filter(|edge| !eaten[edge.face().index()] && eaten[edge.rev().face().index()]) {
        if next.insert(edge.from().index(), edge.to()).is_some() {
            let point: Point = edge.from().position().into();
            return Err(Refusal::new(
                "domain",
                msg!("domain.meets-itself", shape = msg!("domain.the-outline"), point = point),
            ));
        }
    }
    let mut loops = Vec::new();
    while let Some((_, second)) = next.pop_first() {
        let walk = std::iter::successors(Some(second), |vertex| next.remove(&vertex.index()));
        let mut vertices: Vec<Point> = walk.map(|vertex| vertex.position().into()).collect();
        vertices.rotate_right(1);
        loops.push(vertices);
    }
    Ok(loops)
}
