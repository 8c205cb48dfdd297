//! What the report says about one solve: whatever makes u_h, or the problem itself, less than it seems.

use common::message::{Message, msg};
use common::report::{ConflictFacts, Warning};

use crate::fem::plane::claim::Fault;
use crate::fem::plane::conflicts::Conflict;
use crate::fem::plane::ellipticity::Ellipticity;
use crate::fem::plane::problem::Problem;
use crate::fem::plane::resolution::{CONVECTION_DOMINATED, Datum, Unresolved};
use crate::fem::space::Space;

/// A conflict for the report. A value that is only round-off beside the other is shown as 0.
pub fn conflict_facts(&Conflict { point, values }: &Conflict) -> ConflictFacts {
    let values = values.map(|v| if v.abs() < 1e-9 * (values[0] - values[1]).abs() { 0.0 } else { v });
    ConflictFacts { at: point, values }
}

pub fn of_problem(space: &Space, bvp: &Problem, ellipticity: Ellipticity, conflicts: &[Conflict]) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if !ellipticity.holds() {
        warnings.push(Warning::new("not-elliptic", msg!("plane.not-elliptic", nu = ellipticity.nu)));
    }
    if let Some(ConflictFacts { at, values: [first, second] }) = conflicts.first().map(conflict_facts) {
        let message = msg!("plane.corner-conflict", point = at, first = first, second = second);
        warnings.push(Warning::new("corner-conflict", message));
    }
    let unbent = space.geometry.unbent + space.mesh.straightened;
    if unbent > 0 {
        warnings.push(Warning::new("straight-edges", msg!("plane.unbent", count = unbent)));
    }
    if let Some(source) = bvp.sources_by_effect(&space.geometry).1.first() {
        warnings.push(Warning::new("ignored-key", msg!("plane.source-on-dirichlet", point = source.at)));
    }
    warnings
}

/// The ways in which the mesh is too coarse for the problem.
pub fn of_mesh(unknowns: usize, unresolved: &[Unresolved], peclet: f64, is_resonant: bool) -> Vec<Warning> {
    let feature = |&Unresolved { datum, point }: &Unresolved| {
        let key = match datum {
            Datum::Diffusion => "plane.unresolved-diffusion",
            Datum::Convection => "plane.unresolved-convection",
            Datum::Reaction => "plane.unresolved-reaction",
            Datum::Source => "plane.unresolved-source",
            Datum::Boundary => "plane.unresolved-boundary",
        };
        Warning::new("unresolved-data", msg!("plane.unresolved", datum = Message::new(key), point = point))
    };
    let others = [
        (unknowns == 0).then(|| Warning::new("no-unknowns", msg!("plane.no-unknowns"))),
        (peclet > CONVECTION_DOMINATED)
            .then(|| Warning::new("convection-dominated", msg!("plane.peclet", peclet = peclet))),
        is_resonant.then(|| Warning::new("near-singular", msg!("plane.near-singular"))),
    ];
    unresolved.iter().map(feature).chain(others.into_iter().flatten()).collect()
}

pub fn exact_mismatch(fault: Fault) -> Warning {
    let cause = match fault {
        Fault::Equation(point) => msg!("plane.mismatch-equation", point = point),
        Fault::Condition(point) => msg!("plane.mismatch-boundary", point = point),
        Fault::Pole(point) => msg!("plane.mismatch-pole", point = point),
        Fault::Jump(point) => msg!("plane.mismatch-jump", point = point),
        Fault::Source(point) => msg!("plane.mismatch-source", point = point),
        Fault::Polygon(point) => msg!("plane.mismatch-polygon", point = point),
    };
    Warning::new("exact-mismatch", msg!("line.exact-mismatch", cause = cause))
}
