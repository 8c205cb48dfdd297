//! The error norms of a report, as every lab shows them.

use common::figure::Cell;
use common::report::{Against, Norm, Report};

use super::layout::group;
use super::results::fact;
use crate::prelude::*;

/// The errors on the scene's own mesh, with what they are measured against.
pub fn error_norms(report: ReadSignal<Option<Rc<Report>>>, norms: &[Norm]) -> View {
    let row = |&norm: &Norm| {
        fact(norm.key(), move || report.get_clone().map_or(Cell::Empty, |report| report.error_cell(norm)))
    };
    let against = say_live(move || {
        Some(match report.get_clone()?.errors.as_ref().map(|errors| errors.against) {
            Some(Against::Exact) => msg!("errors.against-exact"),
            Some(Against::Reference) => msg!("errors.against-reference"),
            None => msg!("errors.none"),
        })
    });
    let against = html::p().class("note").attr("data-control", "errors.against").children(against);
    (group("facts headline", norms.iter().map(row).collect::<Vec<_>>()), against).into()
}
