//! Formulas such as r² ln r, which have no value at some nodes but have a limit there.
//! The solver finds that limit itself; an exported script needs it written in.

use std::collections::BTreeMap;

use common::formula::{Dialect, Formula, Scope, Variables};
use common::geometry::Point;
use common::message::{Refusal, msg};

use crate::fem::boundary_data::value_or_limit;
use crate::fem::space::Space;

const MOST_EXCEPTIONS: usize = 12;

/// The formula, with its limit written in wherever it has no value at one of `nodes`: a triangle and a node of it.
pub fn completed(
    formula: &Formula,
    field: &str,
    space: &Space,
    nodes: impl Iterator<Item = (usize, usize)>,
) -> Result<Formula, Refusal> {
    formula.check_printable()?;
    let mut limits = BTreeMap::new();
    for (triangle, i) in nodes {
        let lambda = space.node(triangle, i);
        let point = space.geometry.point(triangle, lambda);
        if !formula.at(point).is_finite() {
            limits
                .insert(space.dofs(triangle)[i], (point, value_or_limit(formula, &space.geometry, triangle, lambda)?));
        }
    }
    if limits.is_empty() {
        return Ok(formula.clone());
    }
    let refusal = || Refusal::new(field, msg!("export.only-limits"));
    let near = 1e-12 * space.mesh.bounds().diameter();
    let cases = exceptions(&limits.into_values().collect::<Vec<_>>(), near).ok_or_else(refusal)?;
    let except = |rest: String, (place, value): (String, f64)| format!("if({place} < {near:e}, {value:?}, {rest})");
    let text = cases.into_iter().fold(formula.code(Dialect::Plain), except);
    Formula::parse(&text, field, &Scope { variables: Variables::Plane, parameters: &BTreeMap::new() })
        .map_err(|_| refusal())
}

/// The distance to each place that needs a value, with that value. A level or upright side counts as one place.
fn exceptions(limits: &[(Point, f64)], near: f64) -> Option<Vec<(String, f64)>> {
    let offset = |p: Point, axis: usize| format!("abs({} - ({:?}))", ["x", "y"][axis], p[axis]);
    if limits.len() <= MOST_EXCEPTIONS {
        return Some(
            limits.iter().map(|&(p, value)| (format!("{} + {}", offset(p, 0), offset(p, 1)), value)).collect(),
        );
    }
    let (first, value) = limits[0];
    let agrees = |other: f64| (other - value).abs() <= 1e-8 * (1.0 + value.abs());
    let axis =
        (0..2).find(|&axis| limits.iter().all(|&(p, other)| (p[axis] - first[axis]).abs() < near && agrees(other)))?;
    Some(vec![(offset(first, axis), value)])
}
