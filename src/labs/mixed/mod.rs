//! The mixed lab: the flux and the solution as separate unknowns, in three pairs of spaces.

pub mod figures;

use super::interval::{self, Case, measure};
use super::report::{Errors, Norm, Norms, Warning};
use super::{Observer, Report};
use crate::fem::line::mixed::{self, Spaces};
use crate::fem::line::{Curve, Grid, Piecewise, System, inf_sup, values};
use crate::linalg::vector::{dot, max_norm, norm};
use crate::message::{Refusal, msg};
use crate::scene::{Pair, Scene};

/// One pair on one grid.
struct Run {
    pair: Pair,
    spaces: Spaces,
    system: System,
    /// s_h and u_h. If the sawtooth is in the kernel, they are the least-squares solution of least norm.
    solution: Option<(Piecewise, Piecewise)>,
    report: Report,
}

pub fn solve(scene: &Scene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
    let pair = scene.pair.unwrap_or(Pair::P1P0);
    let grid = interval::grid(scene, pair.degrees()[0] + 1)?;
    let case = Case::read(scene)?;
    interval::with_levels(scene, &grid, observer, |grid| {
        let mut run = run(&case, grid, pair)?;
        if scene.study.line.inf_sup {
            run.add_constants(&case);
        }
        Ok(run.report)
    })
}

/// k u′
fn true_flux(case: &Case, u: &Curve, x: &[f64]) -> Result<Vec<f64>, Refusal> {
    Ok(u.sample(1, x)?.iter().zip(values(&case.problem.k, x)?).map(|(du, k)| k * du).collect())
}

/// The unknowns in block order: the flux's, then u's.
fn block_order(spaces: &Spaces, system: &System) -> Vec<usize> {
    spaces.flux_rows().filter(|row| !system.fixed.contains(row)).chain(spaces.scalar_rows()).collect()
}

fn run(case: &Case, grid: &Grid, pair: Pair) -> Result<Run, Refusal> {
    let spaces = Spaces::new(grid, pair.degrees());
    let system = mixed::assemble(&case.problem, &spaces)?;
    let mut report = measure::discretisation(case, grid, &system, &block_order(&spaces, &system))?;
    let solved = system.solve();
    report.line.kernel_dimension = Some(system.kernel.len() + usize::from(solved.is_none()));
    let solution = solved.filter(|_| case.is_well_posed()).map(|solved| spaces.separate(&solved.x));
    let mut run = Run { pair, spaces, system, solution, report };
    run.measure(case)?;
    Ok(run)
}

impl Run {
    fn measure(&mut self, case: &Case) -> Result<(), Refusal> {
        let (report, grid) = (&mut self.report, &self.spaces.grid);
        let Some((s_h, u_h)) = &self.solution else {
            measure::mark_singular(report, Warning::new("singular", msg!("line.singular")));
            return Ok(());
        };
        // A floating problem's constant comes first in the kernel, and is no fault of the pair.
        if let Some(sawtooth) = self.system.kernel.get(usize::from(case.problem.floats())) {
            let sizes = norm(&sawtooth.vector) * norm(&self.system.load);
            let share = Some(dot(&sawtooth.vector, &self.system.load).abs() / sizes).filter(|share| *share > 1e-14);
            let message = if share.is_some() { msg!("mixed.no-solution") } else { msg!("mixed.many-solutions") };
            let is_symmetric = case.problem.vanishes(&case.problem.b) && self.system.fixed.is_empty();
            report.line.sawtooth_load = is_symmetric.then_some(share.unwrap_or(0.0));
            measure::mark_singular(
                report,
                Warning::new("sawtooth", if is_symmetric { message } else { msg!("mixed.sawtooth") }),
            );
        } else {
            measure::solution(report, case, &Curve::Piecewise(u_h.clone()), grid, &u_h.nodes())?;
        }
        let Some(u) = &case.truth else { return Ok(()) };
        let flux_error =
            |x: &[f64]| Ok(true_flux(case, u, x)?.iter().zip(s_h.sample(0, x)).map(|(s, s_h)| s - s_h).collect());
        let errors = report.errors.get_or_insert(Errors { norms: Norms::default(), against: case.against() });
        // u_h is only in L², so its slope means nothing.
        errors.norms.0.retain(|norm, _| matches!(norm, Norm::L2 | Norm::MaxNodal));
        if u.has_finite_energy(&case.problem.panels) {
            errors.norms.0.insert(Norm::FluxL2, measure::l2(&case.problem, grid, flux_error)?);
        }
        if report.u.is_some() {
            let height = max_norm(&measure::at_nodes(u, &case.problem.panels.samples(), grid)?);
            report.line.height_ratio = (height > 0.0).then(|| max_norm(&u_h.values) / height);
        }
        Ok(())
    }

    fn add_constants(&mut self, case: &Case) {
        if self.spaces.grid.cells() > inf_sup::MOST_CELLS {
            self.report
                .warnings
                .push(Warning::new("too-large", msg!("mixed.inf-sup-limit", limit = inf_sup::MOST_CELLS)));
        } else if let Some(constants) = inf_sup::constants(&case.problem, &self.spaces, &self.system) {
            self.report.line.inf_sup = Some(constants.inf_sup);
            self.report.line.kernel_coercivity = constants.kernel_coercivity;
        }
    }
}

#[cfg(test)]
mod tests;
