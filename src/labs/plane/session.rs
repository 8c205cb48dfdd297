//! Solves one plane problem after another, and reuses whatever an edit leaves unchanged: meshes, matrix, solutions.

use std::any::Any;
use std::rc::Rc;

use common::message::{Message, Refusal, msg};
use common::picture::Overlay;
use common::report::{Report, StageTimes};
use common::scene::PlaneScene;
use web_time::Instant;

use super::adapt::{Adapted, AdaptiveSteps};
use super::error_reference::ErrorReference;
use super::meshes::{FirstMesh, Hierarchy};
use super::problem::PlaneProblem;
use super::recipe::SizeCheck;
use super::stages::{Solved, Stages, lap, solve_once};
use super::{exact_solution, probes, warnings};
use crate::fem::function::Function;
use crate::labs::experiment::{AnyExperiment, Lab};
use crate::labs::{Observer, Unobserved};
use crate::mesh::Mesh;

/// The plane lab, as its experiments see it.
pub struct Plane;

impl Lab for Plane {
    type Scene = PlaneScene;
    type Problem = PlaneProblem;
    type Solution = Solution;
    type Picture = Overlay;
    type Session = Session;
    /// Any JSON that the page's view of the experiment can read. For charts and tables, a `Sheet` will do.
    type Answer = serde_json::Value;
}

/// A solution, with the meshes that led to it.
pub struct Solution {
    pub solved: Rc<Solved>,
    pub first_mesh: Rc<FirstMesh>,
    /// The first mesh and its refinements, up to the mesh that the scene describes. `solved` may be on a finer one.
    pub hierarchy: Vec<Rc<Mesh>>,
}

/// The plane lab's solver, with the results that it keeps from one call to the next.
#[derive(Default)]
pub struct Session {
    meshes: Option<Hierarchy>,
    stages: Stages,
    /// Solutions of the present problem on those meshes.
    solutions: Vec<Rc<Solved>>,
    adapted: AdaptiveSteps,
    pub(super) error_reference: Option<ErrorReference>,
    pub(super) last: Option<LastSolve>,
    /// Whatever the experiment that was last asked for keeps for its next answer, with that experiment's name.
    pub(super) experiment_cache: (&'static str, Option<Box<dyn Any>>),
}

/// What is kept of the last problem solved, to draw it.
pub struct LastSolve {
    pub problem: PlaneProblem,
    pub solution: Solution,
    experiments: Vec<AnyExperiment<Plane>>,
    /// u_h as it is compared with the exact or reference solution, once its error has been drawn.
    pub(super) compared: Option<Function>,
    /// Whether that error was only round-off.
    pub(super) is_exact: bool,
    /// The eigenfunction that was last drawn.
    pub(super) mode: Option<Function>,
}

/// The problem of one call to the solver, with its meshes and its experiments.
pub(super) struct Run {
    pub problem: PlaneProblem,
    pub experiments: Vec<AnyExperiment<Plane>>,
    pub first_mesh: Rc<FirstMesh>,
    hierarchy: Vec<Rc<Mesh>>,
    meshing_time: f64,
}

impl Session {
    /// Uses an idle moment to make the next solve quicker, should only f or g change.
    pub fn prepare_for_new_data(&mut self) {
        self.stages.factorise_ahead();
    }

    pub fn last(&self) -> Option<&LastSolve> {
        self.last.as_ref()
    }

    /// What the experiments draw over the picture of the last problem solved.
    pub fn overlay(&self) -> Result<Overlay, Refusal> {
        let mut overlay = Overlay::default();
        let Some(last) = &self.last else { return Ok(overlay) };
        for experiment in &last.experiments {
            experiment.draw(&last.problem, &last.solution, &mut overlay)?;
        }
        Ok(overlay)
    }

    /// The solution on the mesh that the picture shows, with no errors measured.
    pub(super) fn solved(
        &mut self,
        problem: &PlaneProblem,
        observer: &mut dyn Observer,
    ) -> Result<Rc<Solved>, Refusal> {
        let problem = PlaneProblem { levels: None, measures_errors: false, ..problem.clone() };
        let run = self.begin(problem, Vec::new(), observer)?;
        Ok(self.solve_own(&run, 1.0, observer)?.0)
    }

    /// What the present experiment kept from its last answer.
    pub(super) fn cached<T: Default + 'static>(&mut self) -> &mut T {
        let cache = &mut self.experiment_cache.1;
        cache.take_if(|cache| !cache.is::<T>());
        cache.get_or_insert_with(|| Box::new(T::default())).downcast_mut().expect("any other type has been dropped")
    }

    /// Makes the mesh, having checked that it is within the limits.
    pub(super) fn begin(
        &mut self,
        problem: PlaneProblem,
        experiments: Vec<AnyExperiment<Plane>>,
        observer: &mut dyn Observer,
    ) -> Result<Run, Refusal> {
        observer.progress(msg!("plane.meshing"), 0.0);
        let mut clock = Instant::now();
        let size_check = SizeCheck { element: &problem.method.element, refine: problem.refine };
        let meshes = Hierarchy::reusing(&mut self.meshes, &problem.mesh, size_check)?;
        problem.check_names(&meshes.first_mesh.mesh)?;
        let (base, refine) = meshes.first_mesh.base(problem.refine);
        SizeCheck { refine, ..size_check }.check_with_data(base, &problem.bvp)?;

        let is_of_problem = |solved: &Solved| solved.bvp == problem.bvp && solved.method == problem.method;
        self.solutions.retain(|solved| is_of_problem(solved) && meshes.holds(&solved.space.mesh));
        let (first_mesh, hierarchy) = (meshes.first_mesh.clone(), meshes.up_to(problem.refine));
        // An equal recipe is already kept with the mesh, and a listed one is large.
        let problem = PlaneProblem { mesh: first_mesh.recipe.clone(), ..problem };
        Ok(Run { problem, experiments, first_mesh, hierarchy, meshing_time: lap(&mut clock) })
    }

    /// Solves on the mesh that the scene describes, or on the last adapted one.
    /// `share` is the fraction of the whole job that this takes, for the progress bar.
    pub(super) fn solve_own(
        &mut self,
        run: &Run,
        share: f64,
        observer: &mut dyn Observer,
    ) -> Result<(Rc<Solved>, Report), Refusal> {
        let (problem, known) = (&run.problem, self.solutions.len());
        let mut solved = self.solution(run, &run.hierarchy, &mut FirstPart { observer, share })?;
        let reused = self.solutions.len() == known;
        let (mut history, mut warning) = (Vec::new(), None);
        if let Some(adapt) = &problem.adapt {
            let reference = problem
                .measures_errors
                .then(|| ErrorReference::reusing(&mut self.error_reference, problem, &run.first_mesh));
            Adapted { last: solved, history, warning } =
                self.adapted.refine(problem, adapt, solved, reference, observer)?;
        } else {
            self.adapted = AdaptiveSteps::default();
        }

        let mut report = Report { adapt: history, ..run.report(&solved)? };
        report.warnings.extend(warning);
        if let Some(solver) = &mut report.solver {
            solver.milliseconds = if reused { StageTimes::default() } else { solver.milliseconds };
            solver.milliseconds.mesh += run.meshing_time;
        }
        observer.partial(&report);

        if problem.measures_errors {
            observer.progress(msg!("plane.errors"), share);
            let fault = |u| {
                exact_solution::fault(
                    u,
                    &problem.bvp,
                    &run.first_mesh,
                    &run.first_mesh.for_verification(),
                    problem.finest_level(),
                )
            };
            report.warnings.extend(problem.exact.as_ref().and_then(fault).map(warnings::exact_mismatch));
            self.error_reference(run).prepare_for(&solved)?;
            self.add_errors(run, &solved, &mut report)?;
            observer.partial(&report);
        }
        let solution = run.solution(&solved);
        for experiment in &run.experiments {
            observer.progress(msg!("work.working"), share);
            experiment.on_every_mesh(problem, &solution, &[], &mut report)?;
            experiment.on_own_mesh(problem, &solution, &mut report, observer)?;
        }
        Ok((solved, report))
    }

    /// The solution on the first mesh refined this many times.
    pub(super) fn refined(&mut self, run: &Run, refine: u32) -> Result<Rc<Solved>, Refusal> {
        let hierarchy = self.meshes.as_mut().map_or_else(|| run.hierarchy.clone(), |meshes| meshes.up_to(refine));
        self.solution(run, &hierarchy, &mut Unobserved)
    }

    /// The solution on the last mesh of `hierarchy`. The matrix is kept only for the mesh that the scene describes.
    fn solution(
        &mut self,
        run: &Run,
        hierarchy: &[Rc<Mesh>],
        observer: &mut dyn Observer,
    ) -> Result<Rc<Solved>, Refusal> {
        let mesh = &hierarchy[hierarchy.len() - 1];
        if let Some(solved) = self.solutions.iter().find(|solved| Rc::ptr_eq(&solved.space.mesh, mesh)) {
            return Ok(solved.clone());
        }
        let solved = if run.hierarchy.last().is_some_and(|own| Rc::ptr_eq(own, mesh)) {
            Rc::new(self.stages.solve(&run.problem.bvp, &run.problem.method, hierarchy, observer)?)
        } else {
            solve_once(&run.problem, hierarchy)?
        };
        self.solutions.push(solved.clone());
        Ok(solved)
    }

    pub(super) fn error_reference(&mut self, run: &Run) -> &mut ErrorReference {
        ErrorReference::reusing(&mut self.error_reference, &run.problem, &run.first_mesh)
    }

    /// Sets the errors of a report, against the reference solution as it now is.
    pub(super) fn add_errors(&mut self, run: &Run, solved: &Rc<Solved>, report: &mut Report) -> Result<(), Refusal> {
        if !run.problem.measures_errors {
            return Ok(());
        }
        let reference = self.error_reference(run);
        let (errors, warning) = reference.errors(solved)?;
        if errors.is_none() || errors != report.errors {
            report.errors = errors;
            for experiment in &run.experiments {
                experiment.after_errors(&run.solution(solved), reference.truth(), report);
            }
        }
        report.warnings.retain(|warning| warning.code != "no-reference" && warning.code != "infinite-energy");
        report.warnings.extend(warning);
        Ok(())
    }

    /// Keeps a solution to be drawn. A refused run never gets here, so the last good solution stays.
    pub(super) fn finish(&mut self, run: Run, solved: Rc<Solved>) {
        let (solution, Run { problem, experiments, .. }) = (run.solution(&solved), run);
        self.last = Some(LastSolve { problem, solution, experiments, compared: None, is_exact: false, mode: None });
    }
}

impl Run {
    pub fn solution(&self, solved: &Rc<Solved>) -> Solution {
        Solution { solved: solved.clone(), first_mesh: self.first_mesh.clone(), hierarchy: self.hierarchy.clone() }
    }

    /// The report on one mesh, before errors and experiments.
    pub fn report(&self, solved: &Solved) -> Result<Report, Refusal> {
        let mut report = solved.report.clone();
        report.probes = probes::values(&self.problem.probes, solved, &self.first_mesh)?;
        report.warnings.splice(0..0, self.problem.warnings.iter().cloned().chain(self.first_mesh.warnings()));
        report.warnings.extend(probes::on_slit(&self.problem.probes, solved));
        Ok(report)
    }
}

/// Reports the progress of the first part of a longer job as a share of the whole.
struct FirstPart<'a> {
    observer: &'a mut dyn Observer,
    share: f64,
}

impl Observer for FirstPart<'_> {
    fn progress(&mut self, stage: Message, done: f64) {
        self.observer.progress(stage, self.share * done);
    }
}
