//! Assembly: the element loop and the global loop. Start reading here.
//!
//! The weak form is a(u, v) = ℓ(v), with
//!
//! a(u, v) = ∫ A∇u·∇v + (b·∇u) v + c u v dx + ∮ α u v ds   and   ℓ(v) = ∫ f v dx + ∮ g v ds.
//!
//! The integrals over the boundary are in `natural.rs`.

use std::{array, iter};

use common::formula::Formula;
use common::geometry::{Point, dot};
use common::message::Refusal;

use super::cells::{Cell, QuadraturePoint, for_each_cell};
use super::element::MAX_NODES;
use super::matrix::{GlobalMatrix, Numbering};
use super::problem::{Operator, is_zero, times};
use super::quadrature::Rule;
use super::space::Space;

/// Kᵢⱼ = a(φⱼ, φᵢ) on one triangle with `N` nodes.
#[inline(always)]
fn element_matrix<'a, const N: usize>(points: impl Iterator<Item = QuadraturePoint<'a, 7>>) -> [[f64; N]; N] {
    let mut k = [[0.0; N]; N];
    for point in points {
        let [a11, a12, a21, a22, b1, b2, c] = point.data.map(|coefficient| coefficient * point.dx);
        let phi: [f64; N] = array::from_fn(|i| point.phi[i].value);
        let grad: [Point; N] = array::from_fn(|i| point.gradient(i));
        for j in 0..N {
            let flux = times([a11, a12, a21, a22], grad[j]);
            let lower_order = dot([b1, b2], grad[j]) + c * phi[j];
            for i in 0..N {
                k[i][j] += dot(flux, grad[i]) + lower_order * phi[i];
            }
        }
    }
    k
}

/// Fᵢ = ∫ f φᵢ on one triangle.
#[inline(always)]
pub fn element_load(cell: &Cell<1>) -> [f64; MAX_NODES] {
    let mut load = [0.0; MAX_NODES];
    for point in cell.points() {
        let [f] = point.data;
        for (i, entry) in load[..cell.dofs.len()].iter_mut().enumerate() {
            *entry += f * point.dx * point.phi[i].value;
        }
    }
    load
}

/// Adds every element matrix into the global one.
pub fn assemble_matrix(space: &Space, operator: &Operator, numbering: &Numbering) -> Result<GlobalMatrix, Refusal> {
    let mut matrix = GlobalMatrix::zeros(space, numbering);
    element_matrices(space, operator, space.triangles(), |dofs, k| matrix.add(numbering, dofs, k))?;
    Ok(matrix)
}

/// Adds every element load into the global one, which has an entry for each degree of freedom.
pub fn assemble_load(space: &Space, f: &Formula, rule: &Rule) -> Result<Vec<f64>, Refusal> {
    let mut load = vec![0.0; space.size];
    for_each_cell(
        space,
        space.triangles(),
        rule,
        [f],
        #[inline(always)]
        |cell| {
            for (&dof, entry) in cell.dofs.iter().zip(&element_load(cell)) {
                load[dof as usize] += entry;
            }
        },
    )?;
    Ok(load)
}

/// Hands out the degrees of freedom of each of `triangles`, and its matrix by rows.
pub fn element_matrices(
    space: &Space,
    operator: &Operator,
    triangles: impl Iterator<Item = usize>,
    mut visit: impl FnMut(&[u32], &[f64]),
) -> Result<(), Refusal> {
    let rule = matrix_rule(space, operator);
    let only_diffusion = !operator.has_convection() && is_zero(&operator.c);
    // A size that the compiler knows lets it unroll the loops.
    for_each_cell(
        space,
        triangles,
        &rule,
        operator.coefficients(),
        #[inline(always)]
        |cell| match cell.dofs.len() {
            // The gradients of linear functions are constant, so only the mean of A counts.
            3 if only_diffusion => visit(cell.dofs, element_matrix::<3>(iter::once(cell.averaged())).as_flattened()),
            3 => visit(cell.dofs, element_matrix::<3>(cell.points()).as_flattened()),
            6 => visit(cell.dofs, element_matrix::<6>(cell.points()).as_flattened()),
            _ => visit(cell.dofs, element_matrix::<MAX_NODES>(cell.points()).as_flattened()),
        },
    )
}

/// Exact for constant coefficients on straight triangles, with degrees to spare otherwise.
pub fn matrix_rule(space: &Space, operator: &Operator) -> Rule {
    let k = space.element.degree;
    let derivatives = [2, 2, 2, 2, 1, 1, 0];
    let terms = operator.coefficients().into_iter().zip(derivatives).filter(|(formula, _)| !is_zero(formula));
    let degree = |(formula, derivatives): (&Formula, usize)| match formula.as_constant() {
        Some(_) => 2 * k - derivatives + if space.is_curved() { 2 } else { 0 },
        None => 2 * k + 2,
    };
    Rule::of_degree(terms.map(degree).max().unwrap_or(0))
}

/// Exact to degree 2k + 2. A constant f on straight triangles gets the same load from a rule of degree k.
pub fn load_rule(space: &Space, f: &Formula) -> Rule {
    let k = space.element.degree;
    Rule::of_degree(if f.as_constant().is_some() && !space.is_curved() { k } else { 2 * k + 2 })
}
