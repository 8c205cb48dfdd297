//! The consistency error and the stability constant of finite differences, which every report on them has.

use common::geometry::Grid;
use common::message::Refusal;
use common::report::{Errors, Lax, Norm, Report};

use crate::fem::line::{System, differences};
use crate::labs::one_dimensional::{IntervalProblem, RoundOff, measure};
use crate::linalg::vector::{max_norm, norm};

/// The consistency error ε = A_h u − f.
pub fn consistency(problem: &IntervalProblem, grid: &Grid, system: &System) -> Result<Option<Vec<f64>>, Refusal> {
    let nodal = problem.truth.as_ref().map(|u| measure::at_nodes(u, &grid.vertices, grid)).transpose()?;
    Ok(nodal.map(|u| differences::consistency(system, &u)))
}

pub fn add_to(
    report: &mut Report,
    problem: &IntervalProblem,
    grid: &Grid,
    system: &System,
    round_off: &RoundOff,
) -> Result<(), Refusal> {
    report.line.stability = system.kernel.is_empty().then(|| differences::stability(system));
    let (Some(epsilon), Some(errors)) = (consistency(problem, grid, system)?, &mut report.errors) else {
        return Ok(());
    };
    errors.norms.0.extend([
        (Norm::ConsistencyMax, max_norm(&epsilon)),
        (Norm::Consistency2, norm(&epsilon)),
        (Norm::Consistency1, epsilon.iter().fold(0.0, |sum, entry| sum + entry.abs())),
    ]);
    *errors = Errors::new(errors.norms.clone(), errors.against, |norm| round_off.in_norm(norm));
    let lax = |stability| Lax { bound: stability * max_norm(&epsilon), a_priori: a_priori(problem, grid) };
    report.line.lax = report.line.stability.map(lax);
    Ok(())
}

/// (L²/8)(h²/12) max|u⁗|, where the course proves it: −k u″ = f with given end values, on a uniform mesh.
fn a_priori(problem: &IntervalProblem, grid: &Grid) -> Option<f64> {
    let bvp = &problem.bvp;
    let (k, _) = (bvp.k.as_constant()?, problem.smooth_truth()?);
    let is_model = bvp.vanishes(&bvp.b) && bvp.vanishes(&bvp.c);
    if !is_model || !grid.is_uniform() || !bvp.ends.iter().all(|end| end.is_value()) {
        return None;
    }
    let fourth = max_norm(&bvp.panels.range(&bvp.f.derivative(0).derivative(0))) / k.abs();
    Some(grid.length().powi(2) / 8.0 * grid.h().powi(2) / 12.0 * fourth).filter(|bound| bound.is_finite())
}
