//! Neumann and Robin conditions, which enter the weak form as integrals over the boundary.

use common::formula::Formula;
use common::geometry::{Point, distance, dot};
use common::message::Refusal;

use super::element::{Basis, inwards, on_side};
use super::map::Jacobian;
use super::matrix::{GlobalMatrix, Numbering};
use super::problem::{Condition, Problem, is_zero};
use super::quadrature::{Piece, Subdivider, gauss_legendre};
use super::sampling::{SidePoint, inset_of};
use super::space::Space;
use crate::mesh::{BoundaryEdge, Mesh};

/// A quadrature point on a Neumann or Robin edge.
pub struct BoundaryPoint<'a> {
    pub edge: &'a BoundaryEdge,
    pub dofs: &'a [u32],
    pub x: Point,
    pub normal: Point,
    /// The length that it stands for.
    pub ds: f64,
    pub phi: Basis,
    pub jacobian: Jacobian,
    alpha: &'a Formula,
    g: &'a Formula,
    side: SidePoint,
    flux: Option<&'a [Formula; 2]>,
    /// A point of the triangle right beside `x`.
    inside: Point,
}

impl BoundaryPoint<'_> {
    /// The value of a formula as the domain sees it, should it jump or end on the boundary.
    pub fn read(&self, formula: &Formula) -> Result<f64, Refusal> {
        if formula.may_jump() {
            return formula.try_at(self.inside);
        }
        formula.try_at(self.x)
    }

    /// The α of (A∇u)·n + αu = g. Where g is derived, α is read at the same point as the rest of that formula.
    pub fn alpha(&self) -> Result<f64, Refusal> {
        if self.flux.is_some() { self.read(self.alpha) } else { self.side.try_value(self.alpha) }
    }

    /// The right-hand side of (A∇u)·n + αu = g.
    pub fn datum(&self) -> Result<f64, Refusal> {
        let Some([first, second]) = self.flux else { return self.side.try_value(self.g) };
        Ok(self.read(self.g)? + dot([self.read(first)?, self.read(second)?], self.normal))
    }
}

/// The number of Gauss points on an edge that integrates degree 2k + 3 exactly.
pub fn points_per_edge(space: &Space) -> usize {
    space.element.degree + 2
}

/// A rule on [0, 1] for each boundary edge whose condition `is_wanted`: `per_edge` Gauss points on each piece of the
/// edge on which its data are smooth.
pub fn side_points<'a>(
    mesh: &'a Mesh,
    problem: &Problem,
    per_edge: usize,
    is_wanted: impl Fn(&Condition) -> bool,
) -> Vec<(&'a BoundaryEdge, Vec<(f64, f64)>)> {
    let (entries, gauss) = (problem.entries(mesh), gauss_legendre(per_edge));
    let entry = |edge: &BoundaryEdge| entries[edge.part as usize];
    let mut edges: Vec<_> = mesh.boundary.iter().filter(|edge| is_wanted(&problem.boundary[entry(edge)].1)).collect();
    edges.sort_by_key(|edge| entry(edge));
    let (limit, mut rules) = (Subdivider::limit(10 * edges.len()), Vec::with_capacity(edges.len()));
    for edges in edges.chunk_by(|a, b| entry(a) == entry(b)) {
        let data = problem.boundary[entry(edges[0])].1.data();
        let ends: Vec<Point> = edges.iter().map(|edge| mesh.points[edge.ends[0] as usize]).collect();
        let varies = data.iter().any(|formula| formula.as_constant().is_none());
        let subdivider = varies.then(|| Subdivider::new(&data, mesh.true_bounds(), &ends));
        for &edge in edges {
            let (segment @ [from, to], circle) = (mesh.segment(edge.ends), mesh.circle_of(edge));
            let Some(subdivider) = subdivider.as_ref().filter(|cuts| cuts.is_near_feature(&segment, circle.is_some()))
            else {
                rules.push((edge, gauss.clone()));
                continue;
            };
            let on_arc = circle.map(|circle| move |p: Point| circle.project(p));
            let pieces = subdivider.pieces(&segment, on_arc.as_ref().map(|map| map as _), limit);
            let on_piece = |piece: &Piece| {
                let [start, end] = [piece[0], piece[1]].map(|p| distance(from, p) / distance(from, to));
                gauss.iter().map(move |&(t, weight)| (start + t * (end - start), weight * (end - start)))
            };
            rules.push((edge, pieces.iter().flat_map(on_piece).collect()));
        }
    }
    rules
}

/// Visits the quadrature points of every Neumann or Robin edge.
pub fn for_each_natural_point(
    space: &Space,
    problem: &Problem,
    per_edge: usize,
    mut visit: impl FnMut(&BoundaryPoint) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let conditions = problem.conditions(&space.mesh);
    for (edge, rule) in side_points(&space.mesh, problem, per_edge, |condition| condition.alpha().is_some()) {
        let Condition::Natural { alpha, g, flux } = conditions[edge.part as usize] else { continue };
        let (triangle, side) = (edge.triangle as usize, usize::from(edge.side));
        let (map, element, dofs) = (space.map(triangle), space.element_on(triangle), space.dofs(triangle));
        for (t, weight) in rule {
            let lambda = on_side(side, t);
            let phi = element.basis(lambda);
            let jacobian = map.jacobian(&phi);
            let (normal, length) = jacobian.normal(side);
            let (x, inside) = (map.point(lambda, &phi), map.point(inwards(lambda, inset_of(map.corners)), &phi));
            let (ds, flux) = (weight * length, flux.as_ref());
            let side = SidePoint::new(x, map.corners, space.mesh.circle_of(edge));
            visit(&BoundaryPoint { edge, dofs, x, normal, ds, phi, jacobian, alpha, g, side, flux, inside })?;
        }
    }
    Ok(())
}

/// Adds ∮ α φⱼ φᵢ ds to the matrix.
pub fn add_robin_terms(
    matrix: &mut GlobalMatrix,
    space: &Space,
    problem: &Problem,
    numbering: &Numbering,
) -> Result<(), Refusal> {
    let mut k = Vec::new();
    for_each_natural_point(space, problem, points_per_edge(space), |point| {
        if !is_zero(point.alpha) {
            let (phi, weight) = (&point.phi[..point.dofs.len()], point.alpha()? * point.ds);
            k.clear();
            k.extend(phi.iter().flat_map(|v| phi.iter().map(move |u| weight * u.value * v.value)));
            matrix.add(numbering, point.dofs, &k);
        }
        Ok(())
    })
}

/// Adds ∮ g φᵢ ds to the load.
pub fn add_boundary_load(load: &mut [f64], space: &Space, problem: &Problem, per_edge: usize) -> Result<(), Refusal> {
    for_each_natural_point(space, problem, per_edge, |point| {
        let g = point.datum()?;
        for (&dof, phi) in point.dofs.iter().zip(&point.phi) {
            load[dof as usize] += g * phi.value * point.ds;
        }
        Ok(())
    })
}
