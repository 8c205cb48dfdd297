//! Reading formulas at awkward places: on the boundary, on jumps, and at removable singularities.

use common::contour::Arc;
use common::formula::Formula;
use common::geometry::{Bounds, Point, add, distance, lerp, scale, sub, triangle};
use common::message::Refusal;

use super::geometry::Geometry;
use crate::mesh::{Coordinates, Face, Mesh};

/// The least and the greatest share of the way to the centre of its cell that a point is moved, to be off a jump.
pub const LEAST_INSET: f64 = 1e-11;
pub const MOST_INSET: f64 = 1e-2;

/// A limit is read at these multiples of the least inset.
pub const APPROACH: [f64; 3] = [1e6, 1e3, 1.0];

/// The values of a formula at some points, finite or not.
pub fn values_at(formula: &Formula, points: &[Point]) -> Vec<f64> {
    if let Some(value) = formula.as_constant() {
        return vec![value; points.len()];
    }
    let mut values = vec![0.0; points.len()];
    for (points, values) in points.chunks(1024).zip(values.chunks_mut(1024)) {
        let [x, y]: [Vec<f64>; 2] = [0, 1].map(|axis| points.iter().map(|p| p[axis]).collect());
        formula.eval(&x, &y, values);
    }
    values
}

/// A datum at a point of a face. In the plane that is its [`SidePoint::value`], or where that is 0/0 its limit.
pub fn boundary_value(datum: &Formula, geometry: &Geometry, face: &Face, lambda: Coordinates) -> Result<f64, Refusal> {
    if let Some(value) = datum.as_constant() {
        return Ok(value);
    }
    if geometry.mesh.dimension() != 2 {
        return datum.try_in_space(geometry.position(face.cell(), lambda));
    }
    let value = SidePoint::new(geometry.point(face.cell(), lambda), &geometry.mesh, face).value(datum);
    if value.is_finite() { Ok(value) } else { value_or_limit(datum, geometry, face.cell(), lambda) }
}

/// The least step inwards that round-off cannot undo, to read a formula on one side of a jump.
pub fn inset_of(corners: [Point; 3]) -> f64 {
    let height = triangle::area(corners).abs() / triangle::diameter(corners);
    (4.0 * Bounds::of(corners).round_off() / height).clamp(LEAST_INSET, MOST_INSET)
}

/// A point of a boundary edge, at which boundary data are read.
#[derive(Clone, Copy)]
pub struct SidePoint<'a> {
    x: Point,
    /// A triangle on the edge, within its cell.
    corners: [Point; 3],
    arc: Option<&'a Arc>,
    is_on_slit: bool,
}

impl<'a> SidePoint<'a> {
    pub fn new(x: Point, mesh: &'a Mesh, edge: &Face) -> Self {
        Self { x, corners: triangle_on(mesh, edge), arc: mesh.arc_of(edge), is_on_slit: mesh.is_on_slit(edge) }
    }

    /// The point, on the arc itself if that is asked for, and two points inside the cell a few round-offs from it.
    pub fn points(self, on_arc: bool) -> [Point; 3] {
        let at = self.arc.filter(|_| on_arc).map_or(self.x, |arc| arc.project(self.x));
        let ([a, b, c], step) = (self.corners, 8.0 * Bounds::of(self.corners).round_off());
        let towards = |target: Point| add(at, scale(sub(target, self.x), step / distance(target, self.x)));
        let middle = lerp(lerp(a, b, 0.5), c, 1.0 / 3.0);
        let mut far = [a, b, c];
        far.sort_by(|&p, &q| distance(q, self.x).total_cmp(&distance(p, self.x)));
        [at, towards(lerp(middle, far[0], 0.5)), towards(lerp(middle, far[1], 0.5))]
    }

    /// Typed data are meant for the true boundary. Derived ones hold everywhere, and are read where the mesh has it.
    pub fn value(self, formula: &Formula) -> f64 {
        if let Some(value) = formula.as_constant() {
            return value;
        }
        match self.arc.is_some() && formula.is_typed() {
            false if !formula.may_jump() => formula.at(self.x),
            on_arc if self.is_on_slit => formula.limit_from_inside(self.points(on_arc)),
            on_arc => formula.on_boundary(self.points(on_arc)),
        }
    }
}

/// The ends of an edge, and the next vertex of its cell.
fn triangle_on(mesh: &Mesh, edge: &Face) -> [Point; 3] {
    let (vertices, first) = (mesh.vertices(edge.cell()), mesh.reference.faces()[edge.side()][0]);
    [0, 1, 2].map(|step| mesh.points()[vertices[(first + step) % vertices.len()] as usize])
}

/// The value at a point of a cell in the plane, or else its limit from inside: r² ln r is 0 at the origin.
pub fn value_or_limit(
    formula: &Formula,
    geometry: &Geometry,
    cell: usize,
    lambda: Coordinates,
) -> Result<f64, Refusal> {
    formula
        .try_at(geometry.point(cell, lambda))
        .or_else(|refusal| limit(approach(formula, geometry, cell, lambda)).ok_or(refusal))
}

/// The last of the values along an approach, if they settle.
pub fn limit([far, near, nearest]: [f64; 3]) -> Option<f64> {
    let settles = (nearest - near).abs() <= 0.5 * (near - far).abs() + 1e-6 * near.abs();
    (settles && nearest.is_finite()).then_some(nearest)
}

/// Values at three points that near `lambda` from inside, each a thousand times closer than the last.
pub fn approach(formula: &Formula, geometry: &Geometry, cell: usize, lambda: Coordinates) -> [f64; 3] {
    let least = inset_of(triangle_on(&geometry.mesh, &Face::new(cell, 0, 0))).min(1e-6);
    APPROACH.map(|factor| formula.at(geometry.point(cell, geometry.mesh.reference.inwards(lambda, factor * least))))
}
