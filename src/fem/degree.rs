//! The degree of the quadrature rule that an integral gets if it asks for none.

use common::formula::Operand;

use super::space::Space;
use crate::form::Term;

/// Exact for constant coefficients on affine cells, with degrees to spare otherwise.
pub fn degree_of(terms: &[Term], space: &Space) -> usize {
    let of_term = |term: &Term| {
        let operands = || term.trial.into_iter().chain(term.test);
        let degree =
            |operand: Operand| space.field_of(operand.component.into()).element.degree.saturating_sub(operand.order());
        match term.coefficient.as_constant() {
            Some(_) if space.geometry.is_affine() => operands().map(degree).sum(),
            Some(_) => generous_degree(space).saturating_sub(operands().map(Operand::order).sum()),
            None => generous_degree(space),
        }
    };
    terms.iter().map(of_term).max().unwrap_or(0)
}

/// 2k + 2, for data that vary.
pub fn generous_degree(space: &Space) -> usize {
    2 * space.degree() + 2
}
