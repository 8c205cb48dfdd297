//! Reading formulas at awkward places: on jumps, at removable singularities, and where they blow up.

use common::formula::Formula;
use common::geometry::{Bounds, Point, distance, distance_to_segment, triangle};
use common::message::Refusal;

use super::element::{Barycentric, VERTICES, inwards, on_side};
use super::problem::Problem;
use super::space::Space;
use crate::mesh::Mesh;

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
