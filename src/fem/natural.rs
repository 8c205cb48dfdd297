//! Neumann and Robin conditions, which enter the weak form as integrals over the boundary.

use common::formula::Formula;
use common::geometry::{Point, dot};
use common::message::Refusal;

use super::element::{Basis, inwards, on_side};
use super::map::Jacobian;
use super::matrix::{GlobalMatrix, Numbering};
use super::problem::{Condition, Problem, is_zero};
use super::quadrature::gauss_legendre;
use super::sampling::inset_of;
use super::space::Space;
use crate::mesh::BoundaryEdge;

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
    pub alpha: &'a Formula,
    pub g: &'a Formula,
    flux: Option<&'a [Formula; 2]>,
    /// A point of the triangle right beside `x`.
    inside: Point,
}

impl BoundaryPoint<'_> {
    /// The value of a formula as the domain sees it, should it jump or end on the boundary.
    pub fn read(&self, formula: &Formula) -> Result<f64, Refusal> {
        if formula.is_piecewise() {
            return formula.try_at(self.inside);
        }
        formula.try_at(self.x)
    }

    /// The right-hand side of (A∇u)·n + αu = g. The user's g is read on the boundary itself, where it is defined.
    pub fn datum(&self) -> Result<f64, Refusal> {
        let Some([first, second]) = self.flux else { return self.g.try_at(self.x) };
        Ok(self.read(self.g)? + dot([self.read(first)?, self.read(second)?], self.normal))
    }
}

/// The number of Gauss points on an edge that integrates degree 2k + 3 exactly.
pub fn points_per_edge(space: &Space) -> usize {
    space.element.degree + 2
}

/// Visits `per_edge` Gauss points on every Neumann or Robin edge.
pub fn for_each_natural_point(
    space: &Space,
    problem: &Problem,
    per_edge: usize,
    mut visit: impl FnMut(&BoundaryPoint) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let conditions = problem.conditions(&space.mesh);
    let gauss = gauss_legendre(per_edge);
    for edge in &space.mesh.boundary {
        let Condition::Natural { alpha, g, flux } = conditions[edge.part as usize] else { continue };
        let (triangle, side) = (edge.triangle as usize, usize::from(edge.side));
        let (map, element, dofs) = (space.map(triangle), space.element_on(triangle), space.dofs(triangle));
        for &(t, weight) in &gauss {
            let lambda = on_side(side, t);
            let phi = element.basis(lambda);
            let jacobian = map.jacobian(&phi);
            let (normal, length) = jacobian.normal(side);
            let (x, inside) = (map.point(lambda, &phi), map.point(inwards(lambda, inset_of(map.corners)), &phi));
            let (ds, flux) = (weight * length, flux.as_ref());
            visit(&BoundaryPoint { edge, dofs, x, normal, ds, phi, jacobian, alpha, g, flux, inside })?;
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
            let (phi, weight) = (&point.phi[..point.dofs.len()], point.alpha.try_at(point.x)? * point.ds);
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
