//! The matrix and the load of the plane's problem, and what its solver is told of them.

use std::rc::Rc;

use common::message::Refusal;

use super::problem::{Operator, Problem};
use super::pure_neumann::null_space;
use super::transfer::prolongations;
use crate::fem::Inputs;
use crate::fem::assembly::{assemble_matrix, assemble_vector};
use crate::fem::constraints::Constraints;
use crate::fem::dirichlet;
use crate::fem::function::range;
use crate::fem::matrix::GlobalMatrix;
use crate::fem::null_space::NullSpace;
use crate::fem::space::Space;
use crate::fem::system::{System, right_hand_side};
use crate::form::{Form, Measure, Quadrature, test};
use crate::linalg::{Csr, Failure, Hints};
use crate::mesh::Mesh;

/// The matrix of a(u, v), Robin terms included.
pub fn stiffness(space: &Space, problem: &Problem, constraints: &Constraints) -> Result<GlobalMatrix, Refusal> {
    assemble_matrix(space, &problem.bilinear_form(&space.mesh), constraints, Inputs::NONE)
}

/// The matrix of ∫ a ∇u·∇v + c u v on the unknowns.
pub fn matrix_of([a, c]: [f64; 2], space: &Space, constraints: &Constraints) -> Option<Csr> {
    Some(
        assemble_matrix(space, &Operator::constant(a, c).form(Measure::cells()), constraints, Inputs::NONE)
            .ok()?
            .unknowns,
    )
}

/// The coefficients that give the stiffness matrix of the Laplacian, and the mass matrix.
pub const LAPLACIAN: [f64; 2] = [1.0, 0.0];
pub const MASS: [f64; 2] = [0.0, 1.0];

/// The vector of ℓ(v), Neumann and Robin data included. `quadrature` is for the integral of f.
pub fn load(space: &Space, problem: &Problem, quadrature: Quadrature) -> Result<Vec<f64>, Refusal> {
    assemble_vector(space, &problem.linear_form(&space.mesh, quadrature), Inputs::NONE)
}

/// The constraints of the Dirichlet data and the periodic sides.
pub fn essential_constraints(space: &Space, problem: &Problem) -> Constraints {
    constraints(space, problem, Rc::default())
}

fn constraints(space: &Space, problem: &Problem, null_space: Rc<NullSpace>) -> Constraints {
    let fixed = dirichlet::fixed_dofs(space, &problem.dirichlet(&space.mesh));
    Constraints::with(space.size, fixed, &space.periodic_pairs(problem.twins(&space.mesh)), null_space)
}

/// The vector that is g at the fixed nodes and 0 at the others.
pub fn lifting(space: &Space, problem: &Problem) -> Result<Vec<f64>, Refusal> {
    dirichlet::lifting(space, &problem.dirichlet(&space.mesh))
}

/// The sums of the matrix's rows, if round-off in its diagonal may hide what holds u in place: where A has a huge contrast,
/// or where there are no Dirichlet data and α and c are tiny. With Σ φⱼ = 1, the sum of a whole row is ∫ c φᵢ + ∮ α φᵢ.
fn row_sums_if_lost(
    space: &Space,
    problem: &Problem,
    constraints: &Constraints,
    matrix: &GlobalMatrix,
) -> Result<Option<Vec<f64>>, Refusal> {
    const HUGE_RATIO: f64 = 1e8;
    let (subdomains, is_unfixed) = (problem.subdomains(&space.mesh), matrix.border.is_empty());
    let is_uniform =
        matches!(&subdomains[..], [all] if all.operator.diffusion().iter().all(|entry| entry.as_constant().is_some()));
    if !is_unfixed && is_uniform {
        return Ok(None);
    }
    let diagonal: Vec<f64> = matrix.unknowns.diagonal().iter().map(|entry| entry.abs()).collect();
    let [least, greatest] = range(&diagonal);
    let (has_contrast, total) = (greatest > HUGE_RATIO * least, diagonal.iter().sum::<f64>());
    if !has_contrast && HUGE_RATIO * matrix.border.iter().map(|entry| entry.2.abs()).sum::<f64>() >= total {
        return Ok(None);
    }
    let robin = problem.natural_sides(&space.mesh).into_iter().map(|side| side.alpha * test(0) * side.ds);
    let reaction = subdomains.iter().map(|own| &own.operator.c * test(0) * own.dx().with_data([&own.operator.c]));
    let sums = assemble_vector(space, &reaction.chain(robin).sum::<Form>(), Inputs::NONE)?;
    let sums = right_hand_side(constraints, &matrix.border, &sums, &vec![1.0; space.size]);
    let is_weak = HUGE_RATIO * sums.iter().sum::<f64>().abs() < total;
    Ok((has_contrast || is_weak).then_some(sums))
}

/// A system that is assembled but not yet factorised.
pub struct Assembled {
    pub constraints: Constraints,
    pub matrix: GlobalMatrix,
    /// The largest |b| where u is fixed only up to a constant.
    pub speed: f64,
    symmetric: bool,
    row_sums: Option<Vec<f64>>,
}

impl Assembled {
    pub fn new(space: &Space, problem: &Problem) -> Result<Self, Refusal> {
        let (null_space, speed) = null_space(space, problem)?;
        let constraints = constraints(space, problem, null_space);
        let matrix = stiffness(space, problem, &constraints)?;
        let symmetric = problem.is_symmetric();
        let row_sums = if symmetric { row_sums_if_lost(space, problem, &constraints, &matrix)? } else { None };
        Ok(Self { constraints, matrix, speed, symmetric, row_sums })
    }

    /// `coarser` lists the meshes that the space's own was refined from, for multigrid; `None` asks for a direct solve.
    pub fn factorise(self, space: &Space, coercive: bool, coarser: Option<&[Rc<Mesh>]>) -> Result<System, Failure> {
        let Self { constraints, matrix, symmetric, row_sums, .. } = self;
        if !coercive && matrix.has_cancelled() {
            return Err(Failure::Singular);
        }
        let coarser = coarser.filter(|_| symmetric && coercive);
        let prolongations = coarser.map(|meshes| prolongations(space, meshes, &constraints)).unwrap_or_default();
        let row_sums = row_sums.filter(|_| coercive);
        System::new(
            matrix,
            constraints,
            Hints { symmetric, likely_definite: coarser.is_some(), prolongations, row_sums },
        )
    }
}
