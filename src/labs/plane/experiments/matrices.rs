//! What the experiments that find eigenvalues share.

use common::message::msg;
use common::report::{Report, Warning};

use crate::fem::constraints::Constraints;
use crate::fem::plane::system::essential_constraints;
use crate::labs::plane::stages::Solved;

/// An eigenvalue below this share of the greatest cannot be told from 0.
pub const ZERO_EIGENVALUE: f64 = 1e-14;

/// A numbering of the nodes without Dirichlet data. `None` if there are no such nodes.
pub fn unknowns(solved: &Solved) -> Option<Constraints> {
    let constraints = essential_constraints(&solved.space, &solved.bvp);
    (constraints.unknowns > 0).then_some(constraints)
}

/// Says, once, that eigenvalues could not be found.
pub fn warn_if_missing(is_missing: bool, report: &mut Report) {
    let warning = Warning::new("no-spectrum", msg!("study.no-eigenvalues"));
    if is_missing && !report.warnings.contains(&warning) {
        report.warnings.push(warning);
    }
}
