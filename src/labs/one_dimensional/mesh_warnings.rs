//! The warnings that a grid is too coarse for the problem.

use common::message::msg;
use common::report::{Report, Warning};

use crate::fem::line::{Grid, Problem, resolution};
use crate::fem::plane::resolution::{CONVECTION_DOMINATED, WRONG_GROWTH, error_of_rate};

/// Adds them to the report on a method whose nodes cut each cell into `degree` parts.
pub fn add_mesh_warnings(report: &mut Report, bvp: &Problem, grid: &Grid, degree: usize) {
    let mut warn = |code, message| report.warnings.push(Warning::new(code, message));
    if report.unknowns == 0 {
        return warn("no-unknowns", msg!("line.no-unknowns"));
    }
    if let Some((name, x)) = resolution::unresolved_feature(bvp, grid, degree) {
        warn("unresolved-data", msg!("line.unresolved-data", name = name, x = x));
    }
    if let Some((peclet, cell)) = resolution::peclet(bvp, grid, degree).filter(|found| found.0 > CONVECTION_DOMINATED) {
        let (x, h) = (grid.point(cell, 0.5), grid.width(cell) / peclet);
        warn("convection-dominated", msg!("line.convection-dominated", peclet = peclet, x = x, h = h));
        return;
    }
    let drift = |peclet: f64| 2.0 * degree as f64 * peclet * error_of_rate(peclet, degree);
    if resolution::upstream_peclets(bvp, grid, degree).into_iter().map(drift).sum::<f64>() > WRONG_GROWTH {
        warn("convection-dominated", msg!("line.upstream-growth"));
    }
}
