//! The matrices whose eigenvalues the experiments find.

use common::message::msg;
use common::report::{Report, Warning};

use crate::fem::assembly::assemble_matrix;
use crate::fem::dirichlet::fixed_dofs;
use crate::fem::matrix::Numbering;
use crate::fem::problem::Operator;
use crate::fem::space::Space;
use crate::labs::plane::stages::Solved;
use crate::linalg::Csr;

/// The coefficients a and c of ∫ a ∇u·∇v + c u v that give the stiffness matrix of the Laplacian.
pub const LAPLACIAN: [f64; 2] = [1.0, 0.0];

pub const MASS: [f64; 2] = [0.0, 1.0];

/// An eigenvalue below this share of the greatest cannot be told from 0.
pub const ZERO_EIGENVALUE: f64 = 1e-14;

pub fn matrix_of([a, c]: [f64; 2], space: &Space, numbering: &Numbering) -> Option<Csr> {
    Some(assemble_matrix(space, &Operator::constant(a, c), numbering).ok()?.unknowns)
}

/// A numbering of the nodes without Dirichlet data. `None` if there are no such nodes.
pub fn unknowns(solved: &Solved) -> Option<Numbering> {
    let numbering = Numbering::new(solved.space.size, fixed_dofs(&solved.space, &solved.bvp));
    (numbering.unknowns > 0).then_some(numbering)
}

/// Says, once, that eigenvalues could not be found.
pub fn warn_if_missing(is_missing: bool, report: &mut Report) {
    let warning = Warning::new("no-spectrum", msg!("study.no-eigenvalues"));
    if is_missing && !report.warnings.contains(&warning) {
        report.warnings.push(warning);
    }
}
