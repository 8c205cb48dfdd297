//! A mixed scene, read and checked, and its solution by one pair of spaces on one grid.

use common::figure::{Figure, Sheet};
use common::message::{Refusal, msg};
use common::report::{Errors, Norm, Report, Warning};
use common::scene::{MixedScene, Pair};

use crate::fem::line::mixed::{
    Spaces, {self},
};
use crate::fem::line::{Curve, Grid, Piecewise, System, values};
use crate::labs::experiment::Lab;
use crate::labs::one_dimensional::{
    IntervalProblem, Purpose, RoundOff, add_mesh_warnings, measure, plot, refinement_levels,
};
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
    /// Whether the load has a part along the sawtooth, so that `solution` does not meet the equations.
    pub is_inconsistent: bool,
    pub round_off: RoundOff,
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
        plot::study(&refinement_levels(&self.grid), |grid| Ok(run(&self.base, grid, pair)?.shown_report()))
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
    let solved = solved.filter(|_| problem.is_well_posed());
    let solution = solved.as_ref().map(|solved| spaces.separate(&solved.x));
    let mut run =
        Run { pair, spaces, system, solution, is_inconsistent: false, round_off: RoundOff::default(), report };
    run.measure(problem, &solved.map(|solved| solved.defects).unwrap_or_default())?;
    Ok(run)
}

impl Run {
    /// The report for the page, which gives no error for a system that has no solution.
    pub fn shown_report(&self) -> Report {
        let mut report = self.report.clone();
        if self.is_inconsistent {
            report.errors = None;
            let sawtooth = report.warnings.iter_mut().filter(|warning| warning.code == "sawtooth");
            sawtooth.for_each(|warning| warning.message = msg!("mixed.inconsistent"));
        }
        report
    }

    /// `defects` has the part of the load along each vector of the kernel, which no solution can meet.
    fn measure(&mut self, problem: &IntervalProblem, defects: &[f64]) -> Result<(), Refusal> {
        let (report, grid) = (&mut self.report, &self.spaces.grid);
        let Some((s_h, u_h)) = &self.solution else {
            measure::mark_singular(report, Warning::new("singular", msg!("line.singular")));
            return Ok(());
        };
        // If u is determined only up to a constant, that constant comes first in the kernel. It is no spurious mode.
        let (index, scalar) = (usize::from(problem.bvp.floats()), Curve::Piecewise(u_h.clone()));
        self.round_off = RoundOff::new(problem, grid, &scalar);
        if let Some(sawtooth) = self.system.kernel.get(index) {
            let (length, load) = (norm(&sawtooth.vector), norm(&self.system.load));
            let is_symmetric = problem.bvp.vanishes(&problem.bvp.b) && self.system.fixed.is_empty();
            // For a symmetric matrix the product gives the same part of the load, with less round-off.
            let (part, round_off) = match is_symmetric {
                true => (dot(&sawtooth.vector, &self.system.load) / length, 1e-14),
                false => (defects[index] * length, 1e-12),
            };
            self.is_inconsistent = part.abs() > round_off * load;
            report.line.sawtooth_load =
                is_symmetric.then(|| if self.is_inconsistent { part.abs() / load } else { 0.0 });
            let message = if self.is_inconsistent { msg!("mixed.no-solution") } else { msg!("mixed.many-solutions") };
            measure::mark_singular(report, Warning::new("sawtooth", message));
        } else {
            measure::solution(report, problem, &scalar, grid, &u_h.nodes(), &self.round_off)?;
        }
        let Some(u) = &problem.truth else { return Ok(()) };
        let flux_error =
            |x: &[f64]| Ok(true_flux(problem, u, x)?.iter().zip(s_h.sample(0, x)).map(|(s, s_h)| s - s_h).collect());
        let mut norms = report.errors.take().map(|errors| errors.norms).unwrap_or_default();
        // u_h is only in L², so its slope means nothing.
        norms.0.retain(|norm, _| matches!(norm, Norm::L2 | Norm::MaxNodal));
        if u.has_finite_energy(&problem.bvp.panels) {
            norms.0.insert(Norm::FluxL2, measure::l2(&problem.bvp, grid, flux_error)?);
        }
        report.errors = Some(Errors::new(norms, problem.against(), |norm| self.round_off.in_norm(norm)));
        if report.u.is_some() {
            let height = max_norm(&measure::at_nodes(u, &problem.bvp.panels.samples(), grid)?);
            report.line.height_ratio = (height > 0.0).then(|| max_norm(&u_h.values) / height);
        }
        Ok(())
    }
}
