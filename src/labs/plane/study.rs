//! Convergence studies: the same problem solved on several meshes.

use std::rc::Rc;

use common::formula::Formula;
use common::message::{Refusal, msg};
use common::report::{Rates, Report, Warning};
use common::scene::PlaneMesh;

use super::Session;
use super::problem::PlaneProblem;
use super::recipe::SizeCheck;
use super::session::{Plane, Run};
use super::stages::{Solved, is_too_large, solve_once};
use crate::fem::plane::problem::Operator;
use crate::labs::Observer;
use crate::labs::experiment::AnyExperiment;
use crate::mesh::Mesh;

/// A mesh with fewer triangles is too coarse to tell anything about orders.
const FEWEST_TRIANGLES: usize = 18;

/// The chart of errors adds a finer mesh only up to this many degrees of freedom: as its third
/// level, and as its fourth.
const CHEAP: [usize; 2] = [300_000, 20_000];
const MOST_LEVELS: u32 = 5;

impl Session {
    /// Solves a problem on the mesh that its scene describes, and on each level of its convergence study.
    pub(super) fn solve_problem(
        &mut self,
        problem: PlaneProblem,
        experiments: Vec<AnyExperiment<Plane>>,
        observer: &mut dyn Observer,
    ) -> Result<Report, Refusal> {
        let run = self.begin(problem, experiments, observer)?;
        let further = run.problem.levels.map_or(0, |levels| levels - 1);
        let own_share = if run.problem.measures_errors { 0.5 } else { 1.0 } * 0.25_f64.powf(further.into()).max(0.1);
        let (solved, mut report) = self.solve_own(&run, own_share, observer)?;
        if let Some(levels) = run.problem.levels {
            self.add_levels(&run, levels, &solved, &mut report, observer)?;
        }
        report.rates = Rates::of(&report);
        self.finish(run, solved);
        Ok(report)
    }

    /// The problem's report with its errors, and in `levels` those on three to five coarser and finer meshes.
    pub(super) fn errors_on_similar_meshes(
        &mut self,
        problem: PlaneProblem,
        observer: &mut dyn Observer,
    ) -> Result<Report, Refusal> {
        let run = self.begin(PlaneProblem { levels: None, measures_errors: true, ..problem }, Vec::new(), observer)?;
        let (solved, mut report) = self.solve_own(&run, 0.3, observer)?;
        self.add_error_levels(&run, &solved, &mut report, observer)?;
        self.finish(run, solved);
        Ok(report)
    }

    /// Adds the reports on the scene's own mesh and on each refinement of it.
    fn add_levels(
        &mut self,
        run: &Run,
        count: u32,
        own: &Rc<Solved>,
        report: &mut Report,
        observer: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        let mut levels = Vec::new();
        for level in 0..count {
            let stage = msg!("plane.level", level = level as usize + 1, count = count as usize);
            observer.progress(stage, 0.25_f64.powf((count - level).into()).max(0.1));
            let refine = run.problem.refine + level;
            let (base, cuts) = run.first_mesh.base(refine);
            let size = SizeCheck { element: &run.problem.method.element, refine: cuts }
                .check_with_data(base, &run.problem.bvp);
            let is_beyond_limits = size.is_err();
            let solved = match size.and_then(|()| self.refined(run, refine)) {
                Err(refusal) if level > 0 && (is_beyond_limits || is_too_large(&refusal)) => {
                    let (count, asked) = (level as usize, count as usize);
                    let message = msg!("plane.levels-stop", count = count, asked = asked, cause = refusal.message);
                    report.warnings.push(Warning::new("too-large", message));
                    break;
                }
                other => other?,
            };
            if run.problem.measures_errors {
                self.error_reference(run).prepare_for(&solved)?;
            }
            let (solution, mut level) = (run.solution(&solved), run.report(&solved)?);
            for experiment in &run.experiments {
                experiment.on_every_mesh(&run.problem, &solution, &report.levels, &mut level)?;
            }
            levels.push((solved.clone(), level));
            report.levels.clear();
            for (solved, level) in &mut levels {
                self.add_errors(run, solved, level)?;
                let order = report
                    .levels
                    .last()
                    .and_then(|coarse| level.orders_since(coarse, run.problem.ratio_of_sizes(coarse, level)));
                report.levels.push(Report { order, ..level.clone() });
            }
            self.add_errors(run, own, report)?;
            run.experiments.iter().for_each(|experiment| experiment.after_level(&solution, report));
            observer.partial(report);
        }
        Ok(())
    }

    /// Adds the reports on coarser meshes, and on finer ones if those are too few.
    fn add_error_levels(
        &mut self,
        run: &Run,
        own: &Rc<Solved>,
        report: &mut Report,
        observer: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        let (refine, series) = (run.problem.refine, run.first_mesh.finer.len() as u32);
        let mut meshes = vec![self.refined(run, refine)?];
        self.set_error_levels(run, &meshes, own, report, observer)?;

        // A mesh that the scene did not ask for may hit a pole of the data. That mesh is then left out.
        let mut spec = run.first_mesh.recipe.spec.clone();
        for refinements in 1..MOST_LEVELS {
            let triangles = meshes[0].space.cells().len();
            let coarser = match refine.checked_sub(refinements) {
                Some(level) => (triangles / 4 >= FEWEST_TRIANGLES || series > 0).then(|| self.refined(run, level)),
                None => coarser_mesh(run, &mut spec, triangles).map(|mesh| solve_once(&run.problem, &[mesh])),
            };
            let Some(Ok(solved)) = coarser else { break };
            meshes.insert(0, solved);
            self.set_error_levels(run, &meshes, own, report, observer)?;
        }
        for level in refine + 1.. {
            let dofs = 4 * meshes[meshes.len() - 1].space.size;
            let cheap = CHEAP.get(meshes.len().saturating_sub(2)).is_some_and(|&most| dofs <= most);
            // A series is studied whole, and no further.
            let is_wanted = if series > 0 { level <= series } else { cheap };
            let Some(Ok(solved)) = is_wanted.then(|| self.refined(run, level)) else { break };
            meshes.push(solved);
            self.set_error_levels(run, &meshes, own, report, observer)?;
        }
        Ok(())
    }

    /// Sets the report's `levels` from `meshes`, coarsest first, with all errors measured against the same reference.
    fn set_error_levels(
        &mut self,
        run: &Run,
        meshes: &[Rc<Solved>],
        own: &Rc<Solved>,
        report: &mut Report,
        observer: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        observer.progress(msg!("plane.errors"), 0.5 + 0.1 * meshes.len() as f64);
        self.error_reference(run).prepare_for(&meshes[meshes.len() - 1])?;
        report.levels.clear();
        for solved in meshes {
            let mut level = run.report(solved)?;
            self.add_errors(run, solved, &mut level)?;
            level.order = report.levels.last().and_then(|coarse| level.orders_since(coarse, coarse.h()? / level.h()?));
            report.levels.push(level);
        }
        self.add_errors(run, own, report)?;
        observer.partial(report);
        Ok(())
    }
}

/// Doubles h in `spec`, and returns the new mesh if it has well under `triangles` triangles. `None` also if it would
/// not be comparable: if it would miss a jump in the coefficients, or the user has edited the mesh.
pub(super) fn coarser_mesh(run: &Run, spec: &mut PlaneMesh, triangles: usize) -> Option<Rc<Mesh>> {
    let jumps = run.problem.bvp.operators().flat_map(Operator::coefficients).any(Formula::is_piecewise);
    let misses_jumps = jumps && spec.grid.is_some_and(|cells| cells.iter().any(|count| count % 4 != 0));
    if misses_jumps || !spec.moved.is_empty() || !spec.brush.is_empty() {
        return None;
    }
    *spec = spec.scaled(2.0)?;
    run.first_mesh.remeshed(spec).filter(|mesh| (FEWEST_TRIANGLES..=2 * triangles / 5).contains(&mesh.cell_count()))
}
