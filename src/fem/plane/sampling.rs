//! Samples of the data that no quadrature point takes: at vertices, at poles, and along the edges of the boundary.

use common::formula::Formula;
use common::geometry::Point;
use common::message::{Place, Refusal};

use super::problem::{Condition, Problem};
use super::triangle::{VERTICES, on_side};
use crate::fem::boundary_data::{approach, inset_of, value_or_limit, values_at};
use crate::fem::geometry::Geometry;
use crate::fem::quadrature::{Simplex, face_simplices, gauss_legendre};
use crate::fem::space::Space;
use crate::mesh::{Coordinates, Face, Mesh};

/// An inset that serves every triangle.
pub fn inset(mesh: &Mesh) -> f64 {
    (0..mesh.cell_count()).map(|triangle| inset_of(mesh.corners(triangle))).fold(0.0, f64::max)
}

/// Each boundary edge with its condition, and with the fractions of the way along it of `count` Gauss points on each
/// piece of it on which the data are smooth.
pub fn side_points<'a>(
    geometry: &Geometry,
    problem: &'a Problem,
    count: usize,
) -> Vec<(Face, &'a Condition, Vec<f64>)> {
    let (gauss, sharing, mut found) = (gauss_legendre(count), problem.varying_conditions(&geometry.mesh), Vec::new());
    let on_simplex = |&simplex: &Simplex| {
        gauss.iter().map(move |&(t, _)| simplex.point([1.0 - t, t, 0.0, 0.0])[(simplex.face.side() + 2) % 3])
    };
    for (condition, parts) in problem.conditions_in_force(&geometry.mesh) {
        let edges: Vec<Face> = parts.iter().flat_map(|&part| geometry.faces_of(part)).copied().collect();
        let data: Vec<Formula> = condition.data().into_iter().cloned().collect();
        for (&edge, simplices) in edges.iter().zip(face_simplices(geometry, &edges, &data, sharing)) {
            found.push((edge, condition, simplices.iter().flat_map(on_simplex).collect()));
        }
    }
    found
}

/// Refuses a formula that is not finite at a vertex inside the domain, where no quadrature point would notice.
/// On the boundary it may blow up, more slowly than distance^(−`steepest`).
/// Only the vertices of `cells` count, and of those not the ones that are `excused`.
pub fn check_vertices(
    formula: &Formula,
    space: &Space,
    cells: impl Iterator<Item = usize>,
    steepest: f64,
    excused: impl Fn(Point) -> bool,
) -> Result<(), Refusal> {
    if formula.as_constant().is_some() {
        return Ok(());
    }
    let mesh = &space.mesh;
    let values = values_at(formula, mesh.points());
    if values.iter().all(|value| value.is_finite()) {
        return Ok(());
    }
    let on_boundary = mesh.on_boundary();
    let is_suspect = |vertex: u32| !values[vertex as usize].is_finite() && !excused(mesh.points()[vertex as usize]);
    for triangle in cells {
        for (&vertex, lambda) in mesh.triangles()[triangle].iter().zip(VERTICES).filter(|(v, _)| is_suspect(**v)) {
            if on_boundary[vertex as usize] {
                check_growth(formula, &space.geometry, triangle, lambda, steepest)?;
            } else {
                value_or_limit(formula, &space.geometry, triangle, lambda)?;
            }
        }
    }
    Ok(())
}

/// Refuses coefficients that are not finite inside the domain, and an f too singular for ∫ f v to be bounded.
pub fn check_data(space: &Space, problem: &Problem) -> Result<(), Refusal> {
    /// A pole along a curve crosses many triangles, so a sample of them finds it.
    const SAMPLED: usize = 4_000;
    let (mesh, conditions) = (&space.mesh, problem.conditions(&space.mesh));
    for own in problem.subdomains(mesh) {
        let sides = own.sample(SAMPLED).map(|triangle| mesh.corners(triangle)).flat_map(|[a, b, c]| [[a, b], [b, c]]);
        for formula in problem.materials[own.index].data().filter(|formula| formula.as_constant().is_none()) {
            let is_own =
                |p| is_well_inside(&space.geometry, p) && space.geometry.true_cell(p).is_some_and(|cell| own.has(cell));
            formula.check_poles(sides.clone())?;
            formula.check_point_poles(sides.clone().map(|[from, _]| from), mesh.bounds().diameter(), is_own)?;
        }
        for coefficient in own.operator.coefficients() {
            check_vertices(coefficient, space, own.cells(), f64::INFINITY, |_| false)?;
        }
        check_vertices(own.f, space, own.cells(), 2.0, |_| false)?;
        for edge in mesh.boundary.iter().filter(|edge| own.f.as_constant().is_none() && own.has(edge.cell())) {
            // Test functions vanish on a Dirichlet edge, which leaves f more room there.
            let steepest = if conditions[edge.part as usize].is_some_and(Condition::is_dirichlet) { 1.5 } else { 1.0 };
            check_growth(own.f, &space.geometry, edge.cell(), on_side(edge.side(), 0.5), steepest)?;
        }
    }
    problem.check_sources(&space.geometry)
}

/// A point of the closed domain at which |∇u|² has no integral, and whether it is well inside. ∇u then grows at least as
/// 1/distance towards the point, or as 1/√distance towards a side. The problem's point sources are passed over.
pub fn point_of_infinite_energy(u: &Formula, problem: &Problem, geometry: &Geometry) -> Option<(Point, bool)> {
    let (mesh, width) = (&geometry.mesh, geometry.bounds().diameter());
    let is_new = |p: Point| problem.distance_to_source(p) > 1e-6 * width;
    let is_in_domain = |p: Point| is_new(p) && geometry.locate(p).1.iter().all(|&lambda| lambda > -1e-6);
    let check = |slope: Formula| {
        let values = values_at(&slope, mesh.points());
        for (triangle, vertices) in mesh.triangles().iter().enumerate() {
            let is_suspect = |vertex: usize| !values[vertex].is_finite() && is_new(mesh.points()[vertex]);
            for (_, lambda) in vertices.iter().zip(VERTICES).filter(|(v, _)| is_suspect(**v as usize)) {
                check_growth(&slope, geometry, triangle, lambda, 1.0)?;
            }
        }
        for edge in mesh.boundary.iter().filter(|edge| is_new(geometry.point(edge.cell(), on_side(edge.side(), 0.5)))) {
            check_growth(&slope, geometry, edge.cell(), on_side(edge.side(), 0.5), 0.5)?;
        }
        slope.check_point_poles(mesh.points().iter().copied(), width, is_in_domain)
    };
    let Place::Plane { points, .. } = *(0..2).try_for_each(|axis| check(u.derivative(axis))).err()?.place? else {
        return None;
    };
    points.first().map(|&p| (p, is_well_inside(geometry, p)))
}

/// Whether a point is in a triangle, and not on the boundary or on a curve that it stands for.
fn is_well_inside(geometry: &Geometry, p: Point) -> bool {
    geometry.covers(p) && geometry.edges_at(p, &geometry.mesh.boundary).next().is_none()
}

fn check_growth(
    f: &Formula,
    geometry: &Geometry,
    triangle: usize,
    lambda: Coordinates,
    limit: f64,
) -> Result<(), Refusal> {
    let Err(refusal) = f.try_at(geometry.point(triangle, lambda)) else { return Ok(()) };
    let [far, near, _] = approach(f, geometry, triangle, lambda);
    if (near / far).abs().log10() / 3.0 > limit - 0.01 { Err(refusal) } else { Ok(()) }
}
