//! The line lab: finite differences and finite elements on an interval.

mod bounds;
mod energy;
pub mod figures;
mod lax;
mod matrices;
mod quotients;

use super::interval::{self, Case, measure};
use super::report::Warning;
use super::{Observer, Report};
use crate::fem::line::{Curve, Grid, Piecewise, System, differences, elements};
use crate::message::{Refusal, msg};
use crate::scene::{Method, Scene};

/// One method on one grid.
struct Run {
    method: Method,
    system: System,
    /// Absent when there is no unique solution.
    u_h: Option<Piecewise>,
    report: Report,
}

pub fn solve(scene: &Scene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
    let method = method(scene);
    let grid = interval::grid(scene, method.degree())?;
    let case = Case::read(scene)?;
    let study = &scene.study.line;
    let mut report = interval::with_levels(scene, &grid, observer, |grid| {
        let mut run = run(&case, grid, method)?;
        if let Some(u_h) = run.u_h.as_ref().filter(|_| method != Method::Differences) {
            if study.bounds {
                run.report.line.approximation = bounds::approximation(&case, grid, method.degree())?;
            }
            if study.energy || !study.nudges.is_empty() {
                run.report.line.minimum = energy::minimum(&case, &run.system, u_h)?;
            }
        }
        Ok(run.report)
    })?;
    if study.contrast && method != Method::Differences {
        report.line.contrast = bounds::contrast(&case, &grid, method.degree())?;
    }
    report.line.quotients = study.quotients.as_ref().map(|spec| quotients::facts(&case, spec)).transpose()?;
    Ok(report)
}

fn method(scene: &Scene) -> Method {
    scene.method.unwrap_or(Method::P1)
}

fn run(case: &Case, grid: &Grid, method: Method) -> Result<Run, Refusal> {
    let system = match method {
        Method::Differences => differences::assemble(&case.problem, grid)?,
        _ => elements::assemble(&case.problem, grid, method.degree())?,
    };
    let mut report = measure::discretisation(case, grid, &system, &system.free().collect::<Vec<_>>())?;
    let solved = case.is_well_posed().then(|| system.solve()).flatten();
    let u_h = solved.map(|solved| Piecewise::new(grid, method.degree(), solved.x));
    match &u_h {
        Some(u_h) => {
            measure::solution(&mut report, case, &Curve::Piecewise(u_h.clone()), grid, &u_h.nodes())?;
            if method == Method::Differences {
                lax::add_to(&mut report, case, grid, &system)?;
            }
        }
        None => measure::mark_singular(&mut report, Warning::new("singular", msg!("line.singular"))),
    }
    Ok(Run { method, system, u_h, report })
}

#[cfg(test)]
mod tests;
