//! The simplices within a reference cell that a rule is applied on, where that is not the whole cell: a face, a point,
//! or a piece of a cell or of a face on which the data are smooth.

use common::formula::Formula;
use common::geometry::{Bounds, Point, add, distance, sub, triangle};

use super::rule::Rule;
use super::subdivision::{Piece, Subdivider};
use crate::fem::geometry::Geometry;
use crate::mesh::{Coordinates, Face, Mesh, ReferenceCell};

#[derive(Clone, Copy, Default)]
pub struct Simplex {
    /// Its cell, and the face that it lies on if it does.
    pub face: Face,
    /// A point has one corner, and a segment two. The others are 0.
    pub corners: [Coordinates; 3],
    /// Its share of the cell or of the face.
    pub share: f64,
}

impl Simplex {
    /// A whole face, with its vertices in this order.
    pub fn of_face(mesh: &Mesh, face: &Face, vertices: impl Iterator<Item = u32>) -> Self {
        let (own, mut corners) = (mesh.vertices(face.cell()), [[0.0; 4]; 3]);
        for (corner, vertex) in corners.iter_mut().zip(vertices) {
            *corner =
                mesh.reference.vertices()[own.iter().position(|&v| v == vertex).expect("the cell has the vertex")];
        }
        Self { face: *face, corners, share: 1.0 }
    }

    /// The point that has these barycentric coordinates in the simplex.
    pub fn point(&self, weights: Coordinates) -> Coordinates {
        std::array::from_fn(|r| (0..3).map(|corner| weights[corner] * self.corners[corner][r]).sum())
    }
}

/// The cells of a mesh in which some formulas may have features. Tetrahedra are never cut.
pub struct RoughCells<'a> {
    geometry: &'a Geometry,
    subdivider: Subdivider<'a>,
    pub is_rough: Vec<bool>,
    limit: usize,
}

impl<'a> RoughCells<'a> {
    /// `None` if the formulas are smooth on every cell.
    pub fn new(geometry: &'a Geometry, formulas: &'a [Formula]) -> Option<Self> {
        let (subdivider, mesh) = (subdivider(geometry, formulas, geometry.mesh.coordinates())?, &geometry.mesh);
        if subdivider.is_smooth() {
            return None;
        }
        let is_rough = |cell: usize| {
            let vertices = mesh.vertices(cell).iter().map(|&v| in_plane(mesh, v));
            subdivider.is_near_feature(Bounds::of(vertices), geometry.bend(cell).is_some())
        };
        let is_rough: Vec<bool> = (0..mesh.cell_count()).map(is_rough).collect();
        let limit = Subdivider::limit(is_rough.iter().filter(|&&is_rough| is_rough).count());
        Some(Self { geometry, subdivider, is_rough, limit })
    }

    /// The shape of the simplices.
    pub fn shape(&self) -> ReferenceCell {
        if self.geometry.mesh.dimension() == 1 { ReferenceCell::Interval } else { ReferenceCell::Triangle }
    }

    /// The simplices of a cell. `None` if it needs no cutting.
    pub fn simplices(&self, cell: usize) -> Option<Vec<Simplex>> {
        let (mesh, reference) = (&self.geometry.mesh, self.geometry.mesh.reference);
        // What is cut is an affine image of the reference cell: the cell itself, or a parallelogram on two of its edges.
        let mut outline: Piece = mesh.vertices(cell).iter().map(|&v| in_plane(mesh, v)).collect();
        let frame @ [origin, first, last] = [outline[0], outline[1], outline[outline.len() - 1]];
        if reference == ReferenceCell::Quadrilateral {
            outline[2] = add(first, sub(last, origin));
        }
        let coordinates = |p: Point| match reference {
            ReferenceCell::Interval => reference.coordinates([(p[0] - origin[0]) / (first[0] - origin[0]), 0.0, 0.0]),
            _ => {
                let [_, x, y] = triangle::barycentric(frame, p);
                reference.coordinates([x, y, 0.0])
            }
        };
        let map = |p: Point| self.geometry.point(cell, coordinates(p));
        let pieces = self.subdivider.pieces(&outline, (!self.geometry.is_affine_on(cell)).then_some(&map), self.limit);

        let (face, mut simplices) = (Face::new(cell, 0, 0), Vec::new());
        for piece in &pieces {
            if let [from, to] = piece[..] {
                let corners = [coordinates(from), coordinates(to), [0.0; 4]];
                simplices.push(Simplex { face, corners, share: distance(from, to) / distance(origin, first) });
            }
            for part in piece[1..].windows(2).map(|side| [piece[0], side[0], side[1]]) {
                let share = triangle::area(part) / triangle::area(frame) / (2.0 * reference.volume());
                simplices.extend((share > 0.0).then(|| Simplex { face, corners: part.map(coordinates), share }));
            }
        }
        (pieces.len() > 1 && !simplices.is_empty()).then_some(simplices)
    }

    /// Each point of a rule on some simplices, with the share of the cell that it stands for.
    pub fn points(&self, simplices: &[Simplex], rule: &Rule) -> (Vec<Point>, Vec<f64>) {
        let on_simplex = |&simplex: &Simplex| {
            let weighted = rule.points.iter().zip(&rule.weights);
            weighted.map(move |(&lambda, w)| {
                (self.geometry.point(simplex.face.cell(), simplex.point(lambda)), w * simplex.share)
            })
        };
        simplices.iter().flat_map(on_simplex).unzip()
    }
}

/// The simplices of each of some faces in turn. An edge is cut where one of the formulas has a feature.
/// The limit on the pieces is shared between `sharing` such calls.
pub fn face_simplices(geometry: &Geometry, faces: &[Face], formulas: &[Formula], sharing: usize) -> Vec<Vec<Simplex>> {
    let mesh = &geometry.mesh;
    let whole = |face: &Face| Simplex::of_face(mesh, face, mesh.face_vertices(face));
    let is_edge = |_: &&Face| mesh.dimension() == 2;
    let vertices: Vec<f64> = faces.iter().filter(is_edge).flat_map(|edge| mesh.segment(edge)[0]).collect();
    let Some(subdivider) = subdivider(geometry, formulas, &vertices) else {
        return faces.iter().map(|face| vec![whole(face)]).collect();
    };
    let pieces = |edge: &Face, limit: usize| {
        let on_arc = mesh.arc_of(edge).map(|arc| move |p: Point| arc.project(p));
        subdivider.pieces(&mesh.segment(edge), on_arc.as_ref().map(|map| map as _), limit)
    };
    // A condition such as y = 0 holds on an edge and on no box round it, so then each edge is tried itself.
    let is_piecewise = formulas.iter().any(Formula::is_piecewise);
    let is_near = |edge: &Face| subdivider.is_near_feature(Bounds::of(mesh.segment(edge)), mesh.arc_of(edge).is_some());
    let is_rough: Vec<bool> =
        faces.iter().map(|edge| (is_piecewise || is_near(edge)) && pieces(edge, 2).len() > 1).collect();
    let limit = Subdivider::limit(is_rough.iter().filter(|&&is_rough| is_rough).count().saturating_mul(10 * sharing));
    let cut = |edge: &Face| {
        let ends = mesh.segment(edge);
        let simplex = |piece: Piece| {
            let [start, end] = [piece[0], piece[1]].map(|p| distance(ends[0], p) / distance(ends[0], ends[1]));
            let [from, to] = [start, end].map(|t| whole(edge).point([1.0 - t, t, 0.0, 0.0]));
            Simplex { corners: [from, to, [0.0; 4]], share: end - start, ..whole(edge) }
        };
        pieces(edge, limit).into_iter().map(simplex).collect()
    };
    faces.iter().zip(is_rough).map(|(face, is_rough)| if is_rough { cut(face) } else { vec![whole(face)] }).collect()
}

/// `None` if nothing can be cut. `vertices` are the coordinates of some points of the domain in turn.
fn subdivider<'a>(geometry: &Geometry, formulas: &'a [Formula], vertices: &'a [f64]) -> Option<Subdivider<'a>> {
    let dimension = geometry.mesh.dimension();
    let may_cut =
        dimension < 3 && !vertices.is_empty() && formulas.iter().any(|formula| formula.as_constant().is_none());
    may_cut.then(|| Subdivider::new(formulas, geometry.bounds(), vertices, dimension))
}

fn in_plane(mesh: &Mesh, vertex: u32) -> Point {
    let [x, y, _] = mesh.position(vertex);
    [x, y]
}
