//! The map from the reference cell to each cell of a mesh: linear or bilinear, and isoparametric along a curve.
//! All the fields of a space share it. This file reads it one point at a time, and `values/map.rs` for whole blocks.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use common::geometry::{Bounds, Point, triangle};
use nalgebra::{Matrix3, Vector3};

use super::bend::{Bend, bends};
use super::element::{Derivative, Element};
use crate::mesh::{Coordinates, Face, Locator, Mesh, Position, ReferenceCell};

const STRAIGHT: u32 = u32::MAX;

/// x = Σ φᵥ vertexᵥ + Σ ψᵢ bendᵢ, where φ is the basis of `linear` and ψ that of `curved`.
pub struct Geometry {
    pub mesh: Rc<Mesh>,
    pub linear: Element,
    /// `None` if every cell is straight.
    pub curved: Option<Element>,
    /// Cells on a curve that were left straight, because bending would have folded them.
    pub unbent: usize,
    bends: Vec<Bend>,
    /// Each cell's place in `bends`. Empty if all are straight.
    bend_of: Vec<u32>,
    bounds: OnceCell<Bounds>,
    faces: OnceCell<Vec<Face>>,
    locator: OnceCell<Locator>,
    neighbours: OnceCell<Vec<[Option<u32>; 4]>>,
}

impl Geometry {
    /// From degree 2 on, the cells follow the curves of the mesh's edges.
    pub fn new(mesh: Rc<Mesh>, degree: usize) -> Rc<Self> {
        let linear = Element::lagrange(mesh.reference, 1);
        let (curved, unbent, bends, bend_of, bounds, faces, locator, neighbours) = Default::default();
        let mut geometry = Self { mesh, linear, curved, unbent, bends, bend_of, bounds, faces, locator, neighbours };
        if degree > 1 && geometry.mesh.has_arcs() {
            geometry.follow_curves(Element::lagrange(geometry.mesh.reference, degree));
        }
        Rc::new(geometry)
    }

    pub fn is_curved(&self) -> bool {
        self.curved.is_some()
    }

    /// Whether every cell has a constant Jacobian.
    pub fn is_affine(&self) -> bool {
        !self.is_curved() && self.mesh.reference.is_simplex()
    }

    pub fn is_affine_on(&self, cell: usize) -> bool {
        self.bend(cell).is_none() && self.mesh.reference.is_simplex()
    }

    /// How far each node of a curved cell lies from its place on the straight one.
    #[inline]
    pub fn bend(&self, cell: usize) -> Option<&Bend> {
        self.bends.get(*self.bend_of.get(cell)? as usize)
    }

    pub fn curved_cells(&self) -> impl Iterator<Item = usize> {
        (0..self.bend_of.len()).filter(|&cell| self.bend_of[cell] != STRAIGHT)
    }

    /// The image of a point of the reference cell.
    #[inline]
    pub fn position(&self, cell: usize, lambda: Coordinates) -> Position {
        let (vertices, weights) = (self.mesh.vertices(cell), self.mesh.reference.vertex_weights(lambda));
        // Starting from a vertex of the point's own face keeps it exactly on a face that is parallel to the axes.
        let first = (0..vertices.len()).find(|&v| weights[v] != 0.0).unwrap_or(0);
        let origin = self.mesh.position(vertices[first]);
        let mut x = origin;
        for v in first + 1..vertices.len() {
            let vertex = self.mesh.position(vertices[v]);
            (0..3).for_each(|axis| x[axis] += weights[v] * (vertex[axis] - origin[axis]));
        }
        match self.bend(cell) {
            Some(_) => (Vector3::from(x) + self.displacement(cell, Derivative::Value, lambda)).into(),
            None => x,
        }
    }

    /// The image of a point of the reference cell, in the plane.
    #[inline]
    pub fn point(&self, cell: usize, lambda: Coordinates) -> Point {
        let [x, y, _] = self.position(cell, lambda);
        [x, y]
    }

    /// B, the derivative of the map. Beyond the mesh's dimension it is the identity.
    pub fn jacobian(&self, cell: usize, lambda: Coordinates) -> Matrix3<f64> {
        let vertex = |&v: &u32| Vector3::from(self.mesh.position(v));
        let (vertices, mut jacobian) = (self.mesh.vertices(cell), Matrix3::identity());
        for axis in 0..self.mesh.dimension() {
            let slopes = self.linear.basis(0).at(Derivative::First(axis), lambda);
            let straight: Vector3<f64> =
                vertices.iter().zip(slopes).map(|(v, slope)| slope * (vertex(v) - vertex(&vertices[0]))).sum();
            jacobian.set_column(axis, &(straight + self.displacement(cell, Derivative::First(axis), lambda)));
        }
        jacobian
    }

    /// B⁻¹, which is NaN on a flat cell.
    pub fn inverse_jacobian(&self, cell: usize, lambda: Coordinates) -> Matrix3<f64> {
        self.jacobian(cell, lambda).try_inverse().unwrap_or_else(|| Matrix3::repeat(f64::NAN))
    }

    /// The point that a cell's map takes to `x`, by Newton's method from `start`.
    pub fn pull_back(&self, cell: usize, x: Position, start: Coordinates) -> Option<Coordinates> {
        let mut lambda = start;
        for _ in 0..12 {
            let step =
                self.inverse_jacobian(cell, lambda) * (Vector3::from(x) - Vector3::from(self.position(cell, lambda)));
            let moved = |axis: usize| if axis < self.mesh.dimension() { lambda[axis + 1] + step[axis] } else { 0.0 };
            lambda = self.mesh.reference.coordinates([0, 1, 2].map(moved));
            if step.abs().sum() < 1e-7 {
                return Some(lambda);
            }
        }
        None
    }

    /// The cell that holds `x`. Unless the cells are triangles, that takes a pass over all of them.
    pub fn find(&self, x: Position) -> Option<(usize, Coordinates)> {
        if self.mesh.reference == ReferenceCell::Triangle {
            return self.is_in_domain([x[0], x[1]]).then(|| self.locate([x[0], x[1]]));
        }
        let is_near = |&cell: &usize| {
            let gap = |&v: &u32| (Vector3::from(self.mesh.position(v)) - Vector3::from(x)).norm();
            gap(&self.mesh.vertices(cell)[0]) <= 2.0 * self.diameter_of(self.mesh.vertices(cell).iter().copied())
        };
        let pulled_back = |cell| Some((cell, self.pull_back(cell, x, self.mesh.reference.centre())?));
        let mut candidates = (0..self.mesh.cell_count()).filter(is_near).filter_map(pulled_back);
        candidates.find(|(_, lambda)| lambda.iter().all(|&l| l >= -1e-9))
    }

    /// The greatest distance between two of some vertices.
    pub fn diameter_of(&self, vertices: impl Iterator<Item = u32> + Clone) -> f64 {
        let (positions, mut greatest) = (vertices.map(|v| self.mesh.position(v)), 0.0);
        for (count, p) in positions.clone().enumerate() {
            for q in positions.clone().take(count) {
                greatest = f64::max(greatest, (0..3).map(|axis| (p[axis] - q[axis]).powi(2)).sum());
            }
        }
        greatest.sqrt()
    }

    /// The faces of one part.
    pub fn faces_of(&self, part: u32) -> &[Face] {
        let faces = self.faces.get_or_init(|| {
            let mut faces = [&self.mesh.boundary[..], &self.mesh.interfaces].concat();
            faces.sort_by_key(|face| face.part);
            faces
        });
        &faces[faces.partition_point(|face| face.part < part)..faces.partition_point(|face| face.part <= part)]
    }

    /// The box round the x and y of the domain.
    pub fn bounds(&self) -> Bounds {
        *self.bounds.get_or_init(|| {
            let vertices = self.mesh.boundary.iter().flat_map(|face| self.mesh.face_vertices(face));
            let straight = Bounds::of(vertices.map(|v| self.mesh.position(v)).map(|[x, y, _]| [x, y]));
            straight.union(Bounds::of(self.mesh.arcs().flat_map(|(_, arc)| arc.points(4))))
        })
    }

    pub fn neighbours(&self) -> &[[Option<u32>; 4]] {
        self.neighbours.get_or_init(|| self.mesh.neighbours())
    }

    /// A derivative of Σ ψᵢ bendᵢ.
    #[inline(never)]
    fn displacement(&self, cell: usize, derivative: Derivative, lambda: Coordinates) -> Vector3<f64> {
        let Some((bend, element)) = self.bend(cell).zip(self.curved.as_ref()) else { return Vector3::zeros() };
        let moved = bend.iter().zip(element.basis(0).functions(derivative, 0)).filter(|(step, _)| **step != [0.0; 3]);
        moved.map(|(&step, psi)| psi.at(&lambda) * Vector3::from(step)).sum()
    }

    fn follow_curves(&mut self, element: Element) {
        let reference = self.mesh.reference;
        let samples: Vec<Coordinates> =
            (0..=2).flat_map(|d| reference.entities(d)).map(|v| reference.centre_of(v)).collect();
        self.curved = Some(element.clone());
        // An edge that is left straight for one of its cells is left straight for the other, which may then fold in turn.
        let (mesh, mut straight) = (self.mesh.clone(), BTreeSet::new());
        let key = |edge: &Face| Some(mesh.ends(edge)).map(|[a, b]| [a.min(b), a.max(b)]);
        loop {
            (self.bends, self.bend_of) = (Vec::new(), vec![STRAIGHT; mesh.cell_count()]);
            let unbent = self.unbent;
            for (cell, bend) in bends(&mesh, &element, |edge| !straight.contains(&key(edge))) {
                let before = self.jacobian(cell, reference.centre()).determinant();
                self.bend_of[cell] = self.bends.len() as u32;
                self.bends.push(bend);
                if samples.iter().any(|&lambda| self.jacobian(cell, lambda).determinant() / before < 0.02) {
                    straight.extend((0..reference.faces().len()).map(|side| key(&Face::new(cell, side, 0))));
                    self.unbent += 1;
                }
            }
            if self.unbent == unbent {
                break;
            }
        }
        if self.bends.is_empty() {
            (self.curved, self.bend_of) = (None, Vec::new());
        }
    }
}

/// Quick searches, for meshes of triangles.
impl Geometry {
    /// Whether `p` is in a straight triangle of the mesh.
    pub fn covers(&self, p: Point) -> bool {
        self.locator().find(&self.mesh, p).is_some()
    }

    /// The triangle that holds `p` once its edges are on their curves. `None` if `p` is outside the domain.
    pub fn true_cell(&self, p: Point) -> Option<usize> {
        let mesh = &self.mesh;
        if let Some((triangle, _)) = self.locator().find(mesh, p) {
            let Some(side) = mesh.side_that_cuts_off(triangle, p) else { return Some(triangle) };
            return self.neighbours()[triangle][side].map(|other| other as usize);
        }
        let (nearest, _) = mesh.has_arcs().then(|| self.locator().nearest(mesh, p))?;
        (0..3)
            .filter_map(|side| mesh.arc_of(&Face::new(nearest, side, 0)))
            .any(|arc| arc.cuts_off(p))
            .then_some(nearest)
    }

    /// Whether `p` is in the closed domain, which along a curve is not quite what the triangles cover.
    pub fn is_in_domain(&self, p: Point) -> bool {
        self.true_cell(p).is_some() || self.edges_at(p, &self.mesh.boundary).next().is_some()
    }

    /// Those of some edges whose curves pass through `p`, which may have been typed to only five or six digits.
    pub fn edges_at<'a>(&'a self, p: Point, edges: &'a [Face]) -> impl Iterator<Item = &'a Face> {
        let reach = 5e-6 * self.bounds().diameter();
        edges.iter().filter(move |edge| self.mesh.is_near(edge, p, reach))
    }

    /// The triangle that holds `p`, or else the nearest, with the coordinates that its map takes to `p`.
    pub fn locate(&self, p: Point) -> (usize, Coordinates) {
        let (triangle, _) = self.locator().nearest(&self.mesh, p);
        // Across a curved inner edge, the triangle that holds the point is the other.
        let side = self.bend(triangle).and_then(|_| self.mesh.side_that_cuts_off(triangle, p));
        let other = side.and_then(|side| self.neighbours()[triangle][side]).map(|other| other as usize);
        let triangle = other.filter(|&other| self.bend(other).is_some()).unwrap_or(triangle);
        (triangle, self.coordinates(triangle, p))
    }

    /// The coordinates that a triangle's map takes to `p`.
    pub fn coordinates(&self, triangle: usize, p @ [x, y]: Point) -> Coordinates {
        let [l0, l1, l2] = triangle::barycentric(self.mesh.corners(triangle), p);
        let straight = [l0, l1, l2, 0.0];
        self.bend(triangle).and_then(|_| self.pull_back(triangle, [x, y, 0.0], straight)).unwrap_or(straight)
    }

    fn locator(&self) -> &Locator {
        self.locator.get_or_init(|| Locator::new(&self.mesh))
    }
}
