//! Reading formulas at awkward places: on jumps, at removable singularities, and where they blow up.

use common::formula::Formula;
use common::geometry::{Bounds, Circle, Point, add, distance, distance_to_segment, lerp, scale, sub, triangle};
use common::message::Refusal;

use super::element::{Barycentric, VERTICES, inwards, on_side};
use super::problem::Problem;
use super::space::Space;
use crate::mesh::{BoundaryEdge, Mesh};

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

/// The least step [`inwards`] that round-off cannot undo, to read a formula on one side of a jump.
pub fn inset_of(corners: [Point; 3]) -> f64 {
    let height = triangle::area(corners) / triangle::diameter(corners);
    (4.0 * Bounds::of(corners).round_off() / height).clamp(1e-11, 1e-2)
}

/// An inset that serves every triangle.
pub fn inset(mesh: &Mesh) -> f64 {
    (0..mesh.triangles.len()).map(|triangle| inset_of(mesh.corners(triangle))).fold(0.0, f64::max)
}

/// A point of a boundary edge, at which boundary data are read.
#[derive(Clone, Copy)]
pub struct SidePoint {
    x: Point,
    corners: [Point; 3],
    circle: Option<Circle>,
}

impl SidePoint {
    /// `corners` are those of the edge's triangle, and `circle` is the one that the edge stands for.
    pub fn new(x: Point, corners: [Point; 3], circle: Option<Circle>) -> Self {
        Self { x, corners, circle }
    }

    pub fn on(space: &Space, edge: &BoundaryEdge, lambda: Barycentric) -> Self {
        let triangle = edge.triangle as usize;
        Self::new(space.point(triangle, lambda), space.mesh.corners(triangle), space.mesh.circle_of(edge))
    }

    /// The point, on the arc itself if that is asked for, and two points inside the triangle a few round-offs from it.
    pub fn points(self, on_arc: bool) -> [Point; 3] {
        let at = self.circle.filter(|_| on_arc).map_or(self.x, |circle| circle.project(self.x));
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
        let on_arc = self.circle.is_some() && formula.is_typed();
        if on_arc || formula.may_jump() { formula.on_boundary(self.points(on_arc)) } else { formula.at(self.x) }
    }

    /// As [`Self::value`], but refuses one that is not finite.
    pub fn try_value(self, formula: &Formula) -> Result<f64, Refusal> {
        Some(self.value(formula)).filter(|value| value.is_finite()).map_or_else(|| formula.try_at(self.x), Ok)
    }
}

/// The value at a point of a triangle, or else its limit from inside: r² ln r is 0 at the origin.
pub fn value_or_limit(formula: &Formula, space: &Space, triangle: usize, lambda: Barycentric) -> Result<f64, Refusal> {
    formula.try_at(space.point(triangle, lambda)).or_else(|refusal| {
        let [far, near, nearest] = approach(formula, space, triangle, lambda);
        let settles = (nearest - near).abs() <= 0.5 * (near - far).abs() + 1e-6 * near.abs();
        if settles && nearest.is_finite() { Ok(nearest) } else { Err(refusal) }
    })
}

/// Values at three points that near `lambda` from inside, each a thousand times closer than the last.
fn approach(formula: &Formula, space: &Space, triangle: usize, lambda: Barycentric) -> [f64; 3] {
    let least = inset_of(space.mesh.corners(triangle)).min(1e-6);
    [1e6, 1e3, 1.0].map(|factor| formula.at(space.point(triangle, inwards(lambda, factor * least))))
}

/// Refuses a formula that is not finite at a vertex inside the domain, where no quadrature point would notice.
/// On the boundary it may blow up, more slowly than distance^(−`steepest`).
pub fn check_vertices(formula: &Formula, space: &Space, steepest: f64) -> Result<(), Refusal> {
    if formula.as_constant().is_some() {
        return Ok(());
    }
    let mesh = &space.mesh;
    let values = values_at(formula, &mesh.points);
    if values.iter().all(|value| value.is_finite()) {
        return Ok(());
    }
    let mut on_boundary = vec![false; mesh.points.len()];
    mesh.boundary.iter().for_each(|edge| on_boundary[edge.ends[0] as usize] = true);
    for (triangle, vertices) in mesh.triangles.iter().enumerate() {
        for (&vertex, lambda) in vertices.iter().zip(VERTICES).filter(|(v, _)| !values[**v as usize].is_finite()) {
            if on_boundary[vertex as usize] {
                check_growth(formula, space, triangle, lambda, steepest)?;
            } else {
                value_or_limit(formula, space, triangle, lambda)?;
            }
        }
    }
    Ok(())
}

/// Refuses coefficients that are not finite inside the domain, and an f too singular for ∫ f v to be bounded.
pub fn check_data(space: &Space, problem: &Problem) -> Result<(), Refusal> {
    /// A pole along a curve crosses many triangles, so a sample of them finds it.
    const SAMPLED: usize = 4_000;
    let sample = space.triangles().step_by(space.mesh.triangles.len().div_ceil(SAMPLED).max(1));
    let sides = sample.map(|triangle| space.mesh.corners(triangle)).flat_map(|[a, b, c]| [[a, b], [b, c]]);
    for formula in problem.inner_data().filter(|formula| formula.as_constant().is_none()) {
        let width = space.mesh.bounds().diameter();
        formula.check_poles(sides.clone())?;
        formula
            .check_point_poles(sides.clone().map(|[from, _]| from), width, |p| is_well_inside(&space.mesh, p, width))?;
    }
    for coefficient in problem.operator.coefficients() {
        check_vertices(coefficient, space, f64::INFINITY)?;
    }
    check_vertices(&problem.f, space, 2.0)?;
    if problem.f.as_constant().is_none() {
        let conditions = problem.conditions(&space.mesh);
        for edge in &space.mesh.boundary {
            // Test functions vanish on a Dirichlet edge, which leaves f more room there.
            let steepest = if conditions[edge.part as usize].alpha().is_some() { 1.0 } else { 1.5 };
            check_growth(&problem.f, space, edge.triangle as usize, on_side(edge.side.into(), 0.5), steepest)?;
        }
    }
    Ok(())
}

/// Whether a point is in a triangle, and not on the boundary or on a circle that it stands for.
fn is_well_inside(mesh: &Mesh, p: Point, width: f64) -> bool {
    let is_clear = mesh.boundary.iter().all(|edge| match (mesh.circle_of(edge), mesh.segment(edge.ends)) {
        (Some(circle), _) => (distance(p, circle.center) - circle.radius).abs() > 1e-6 * width,
        (None, [from, to]) => distance_to_segment(p, from, to) > 1e-6 * width,
    });
    let holds = |index| triangle::barycentric(mesh.corners(index), p).iter().all(|&lambda| lambda > -1e-9);
    is_clear && (0..mesh.triangles.len()).any(holds)
}

fn check_growth(f: &Formula, space: &Space, triangle: usize, lambda: Barycentric, limit: f64) -> Result<(), Refusal> {
    let Err(refusal) = f.try_at(space.point(triangle, lambda)) else { return Ok(()) };
    let [far, near, _] = approach(f, space, triangle, lambda);
    if (near / far).abs().log10() / 3.0 > limit - 0.01 { Err(refusal) } else { Ok(()) }
}
