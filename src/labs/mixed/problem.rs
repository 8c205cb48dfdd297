//! A mixed scene, read and checked, and its solution by one pair of spaces on one grid.

use common::figure::{Figure, Sheet};
use common::message::{Refusal, msg};
use common::report::{Errors, Norm, Norms, Report, Warning};
use common::scene::{MixedScene, Pair};

use crate::fem::line::mixed::{
    Spaces, {self},
};
use crate::fem::line::{Curve, Grid, Piecewise, System, values};
use crate::labs::experiment::Lab;
use crate::labs::one_dimensional::{IntervalProblem, Purpose, add_mesh_warnings, measure, plot, refinement_levels};
use crate::linalg::vector::{dot, max_norm, norm};

/// The mixed lab, as its experiments see it.
pub struct Mixed;

impl Lab for Mixed {
    type Scene = MixedScene;
    type Problem = MixedProblem;
    type Solution = Run;
    type Picture = Sheet;
    type Session = ();
    type Answer = Vec<Figure>;
}

pub struct MixedProblem {
    pub base: IntervalProblem,
    pub grid: Grid,
    pub pair: Pair,
}

/// The result of solving with one pair of spaces on one grid.
pub struct Run {
    pub pair: Pair,
    pub spaces: Spaces,
    pub system: System,
    /// The flux s_h and u_h.
    /// If the kernel holds the spurious sawtooth mode, they are the least-squares solution of least norm.
    pub solution: Option<(Piecewise, Piecewise)>,
    pub report: Report,
}

impl AsRef<Report> for Run {
    fn as_ref(&self) -> &Report {
        &self.report
    }
}

impl MixedProblem {
    pub fn read(scene: &MixedScene, pair: Pair, purpose: Purpose) -> Result<Self, Refusal> {
        scene.base.check()?;
        // Figures may show all three pairs.
        let unknowns_per_cell = if purpose == Purpose::Figures { 3 } else { pair.degrees()[0] + 1 };
        let grid = scene.base.grid(unknowns_per_cell)?;
        Ok(Self { base: IntervalProblem::read(&scene.base, purpose)?, grid, pair })
    }

    /// The reports on a pair, on five grids of which the scene's own is one.
    pub fn levels(&self, pair: Pair) -> Result<Vec<Report>, Refusal> {
        plot::study(&refinement_levels(&self.grid), |grid| Ok(run(&self.base, grid, pair)?.report))
    }
}

/// The flux k u′ at the points x.
pub fn true_flux(problem: &IntervalProblem, u: &Curve, x: &[f64]) -> Result<Vec<f64>, Refusal> {
    Ok(u.sample(1, x)?.iter().zip(values(&problem.bvp.k, x)?).map(|(du, k)| k * du).collect())
}

/// The unknowns in block order: the flux's, then u's.
pub fn block_order(spaces: &Spaces, system: &System) -> Vec<usize> {
    spaces.flux_rows().filter(|row| !system.fixed.contains(row)).chain(spaces.scalar_rows()).collect()
}

pub fn run(problem: &IntervalProblem, grid: &Grid, pair: Pair) -> Result<Run, Refusal> {
    let spaces = Spaces::new(grid, pair.degrees());
    let system = mixed::assemble(&problem.bvp, &spaces)?;
    let mut report = measure::discretisation(problem, grid, &system, &block_order(&spaces, &system))?;
    add_mesh_warnings(&mut report, &problem.bvp, grid, 1);
    let solved = system.solve();
    report.line.kernel_dimension = Some(system.kernel.len() + usize::from(solved.is_none()));
    let solution = solved.filter(|_| problem.is_well_posed()).map(|solved| spaces.separate(&solved.x));
    let mut run = Run { pair, spaces, system, solution, report };
    run.measure(problem)?;
    Ok(run)
}

impl Run {
    fn measure(&mut self, problem: &IntervalProblem) -> Result<(), Refusal> {
        let (report, grid) = (&mut self.report, &self.spaces.grid);
        let Some((s_h, u_h)) = &self.solution else {
            measure::mark_singular(report, Warning::new("singular", msg!("line.singular")));
            return Ok(());
        };
        // If u is determined only up to a constant, that constant comes first in the kernel. It is no spurious mode.
        if let Some(sawtooth) = self.system.kernel.get(usize::from(problem.bvp.floats())) {
            let sizes = norm(&sawtooth.vector) * norm(&self.system.load);
            let share = Some(dot(&sawtooth.vector, &self.system.load).abs() / sizes).filter(|share| *share > 1e-14);
            let message = if share.is_some() { msg!("mixed.no-solution") } else { msg!("mixed.many-solutions") };
            let is_symmetric = problem.bvp.vanishes(&problem.bvp.b) && self.system.fixed.is_empty();
            report.line.sawtooth_load = is_symmetric.then_some(share.unwrap_or(0.0));
            measure::mark_singular(
                report,
                Warning::new("sawtooth", if is_symmetric { message } else { msg!("mixed.sawtooth") }),
            );
        } else {
            measure::solution(report, problem, &Curve::Piecewise(u_h.clone()), grid, &u_h.nodes())?;
        }
        let Some(u) = &problem.truth else { return Ok(()) };
        let flux_error =
            |x: &[f64]| Ok(true_flux(problem, u, x)?.iter().zip(s_h.sample(0, x)).map(|(s, s_h)| s - s_h).collect());
        let errors = report.errors.get_or_insert(Errors { norms: Norms::default(), against: problem.against() });
        // u_h is only in L², so its slope means nothing.
        errors.norms.0.retain(|norm, _| matches!(norm, Norm::L2 | Norm::MaxNodal));
        if u.has_finite_energy(&problem.bvp.panels) {
            errors.norms.0.insert(Norm::FluxL2, measure::l2(&problem.bvp, grid, flux_error)?);
        }
        if report.u.is_some() {
            let height = max_norm(&measure::at_nodes(u, &problem.bvp.panels.samples(), grid)?);
            report.line.height_ratio = (height > 0.0).then(|| max_norm(&u_h.values) / height);
        }
        Ok(())
    }
}
