//! The plane lab: ∓div(A∇u) + b·∇u + c u = f on a drawn domain.

mod adapt;
mod comparison;
pub mod experiments;
mod fields;
pub mod findings;
pub mod inspect;
mod meshes;
pub mod picture;
mod probes;
mod shading;
#[cfg(test)]
mod solver_tests;
mod stages;
mod study;
mod task;
#[cfg(test)]
mod tests;
mod vetting;
mod yardstick;

use std::rc::Rc;

use web_time::Instant;

use super::report::{Report, StageTimes};
use super::{IS_WHOLE, Observer, Unobserved};
use crate::fem::function::Function;
use crate::mesh::Mesh;
use crate::message::{Message, Refusal, msg};
use crate::scene::Scene;

pub use comparison::{compare_with_laplacian, with_laplacian};
pub use meshes::usual_size;
pub use shading::OutlinePart;
pub use stages::{Solved, chosen_rule};
pub use task::Task;

use meshes::{Demand, Family, Origin};
use stages::{Stages, lap};
use yardstick::Yardstick;

/// Solves one scene after another, and redoes only the stages that a change touches.
#[derive(Default)]
pub struct Session {
    family: Option<Family>,
    stages: Stages,
    /// Solutions of the present problem on meshes of the family.
    solutions: Vec<Rc<Solved>>,
    adapted: adapt::Chain,
    yardstick: Option<Yardstick>,
    shown: Option<Shown>,
    inspected: inspect::matrix::Cache,
}

/// The last scene that was solved.
pub struct Shown {
    pub task: Task,
    pub solved: Rc<Solved>,
    origin: Rc<Origin>,
    /// u_h as it is compared with the truth, once its error has been drawn.
    compared: Option<Function>,
    /// The eigenfunction that was last drawn.
    mode: Option<Function>,
}

/// One call's scene, read and meshed.
struct Job<'a> {
    scene: &'a Scene,
    task: Task,
    origin: Rc<Origin>,
    /// The scene's own mesh, after those that it was refined from.
    hierarchy: Vec<Rc<Mesh>>,
    errors: bool,
    meshing_time: f64,
}

impl Session {
    /// Solves a scene with the studies that it asks for. A refusal leaves the last good solution to be drawn.
    pub fn solve(&mut self, scene: &Scene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
        let levels = scene.study.levels;
        if levels == Some(0) {
            return Err(Refusal::new("study.levels", msg!("plane.no-levels")));
        }
        let further = levels.map_or(0, |levels| levels - 1);
        let job = self.begin(scene, further, scene.study.wants_errors(), observer)?;
        let own_share = if job.errors { 0.5 } else { 1.0 } * 0.25_f64.powf(further.into()).max(0.1);
        let (solved, mut report) = self.solve_own(&job, own_share, observer)?;
        if IS_WHOLE && let Some(levels) = levels {
            self.add_levels(&job, levels, &solved, &mut report, observer)?;
        }
        report.rates = findings::Rates::of(&report);
        self.show(job, solved);
        Ok(report)
    }

    /// The scene's report with its errors, and in `levels` those of three to five meshes of the same family.
    pub fn error_history(&mut self, scene: &Scene, observer: &mut dyn Observer) -> Result<Report, Refusal> {
        let job = self.begin(scene, 0, true, observer)?;
        let (solved, mut report) = self.solve_own(&job, 0.3, observer)?;
        self.add_history(&job, &solved, &mut report, observer)?;
        self.show(job, solved);
        Ok(report)
    }

    /// Uses an idle moment to make the next solve quicker, should only f or g change.
    pub fn prepare_for_new_data(&mut self) {
        self.stages.factorise_ahead();
    }

    /// The last scene solved, for inspectors and experiments.
    pub fn shown(&self) -> Option<&Shown> {
        self.shown.as_ref()
    }

    /// Reads the formulas and makes the mesh, having checked that `study` more refinements are within the limits.
    fn begin<'a>(
        &mut self,
        scene: &'a Scene,
        study: u32,
        errors: bool,
        observer: &mut dyn Observer,
    ) -> Result<Job<'a>, Refusal> {
        let task = Task::new(scene)?;
        scene.study.adapt.as_ref().map(adapt::check).transpose()?;
        observer.progress(msg!("plane.meshing"), 0.0);
        let mut clock = Instant::now();
        let demand = Demand { element: task.method.element, refine: scene.mesh.refine, study };
        let family = Family::reusing(&mut self.family, scene.domain.as_ref(), &scene.mesh, demand)?;
        task.check_names(&family.origin.mesh)?;
        self.solutions.retain(|solved| solved.is_of(&task) && family.holds(&solved.space.mesh));
        let hierarchy = family.hierarchy(scene.mesh.refine);
        Ok(Job { scene, task, origin: family.origin.clone(), hierarchy, errors, meshing_time: lap(&mut clock) })
    }

    /// The solution on the scene's own mesh, or on the last adapted one. `share` is its part of the whole call.
    fn solve_own(
        &mut self,
        job: &Job,
        share: f64,
        observer: &mut dyn Observer,
    ) -> Result<(Rc<Solved>, Report), Refusal> {
        let known = self.solutions.len();
        let mut solved = self.solution(job, &job.hierarchy, &mut Part { observer, share })?;
        let reused = self.solutions.len() == known;
        let mut steps = Vec::new();
        if IS_WHOLE && let Some(adapt) = &job.scene.study.adapt {
            (solved, steps) = self.adapt(job, adapt, solved, observer)?;
        } else {
            self.adapted = adapt::Chain::default();
        }
        let mut report = Report { adapt: steps, ..job.report(&solved)? };
        if let Some(solver) = &mut report.solver {
            solver.milliseconds = if reused { StageTimes::default() } else { solver.milliseconds };
            solver.milliseconds.mesh += job.meshing_time;
        }
        if IS_WHOLE {
            findings::add(job, &solved, &mut report)?;
        }
        observer.partial(&report);
        if job.errors {
            observer.progress(msg!("plane.errors"), share);
            report.warnings.extend(vetting::exact_mismatch(&job.task, &solved.space.mesh));
            self.yardstick(job).prepare_for(&solved)?;
            self.add_errors(job, &solved, &mut report)?;
            observer.partial(&report);
        }
        if IS_WHOLE {
            if job.scene.study.spectrum {
                observer.progress(msg!("plane.spectrum"), share);
                study::add_spectrum(&solved, &mut report)?;
            }
            experiments::add_to_level(job, &solved, &[], &mut report)?;
            experiments::add_to_scene(job, &solved, &mut report, observer)?;
        }
        Ok((solved, report))
    }

    /// The solution on the last mesh of a hierarchy of the family. Only the scene's own keeps its matrix.
    fn solution(
        &mut self,
        job: &Job,
        hierarchy: &[Rc<Mesh>],
        observer: &mut dyn Observer,
    ) -> Result<Rc<Solved>, Refusal> {
        let mesh = &hierarchy[hierarchy.len() - 1];
        if let Some(solved) = self.solutions.iter().find(|solved| Rc::ptr_eq(&solved.space.mesh, mesh)) {
            return Ok(solved.clone());
        }
        let solved = if hierarchy.len() == job.hierarchy.len() {
            Rc::new(self.stages.solve(&job.task, hierarchy, observer)?)
        } else {
            job.solve_once(hierarchy)?
        };
        self.solutions.push(solved.clone());
        Ok(solved)
    }

    fn yardstick(&mut self, job: &Job) -> &mut Yardstick {
        Yardstick::reusing(&mut self.yardstick, &job.task, &job.origin)
    }

    /// Sets the errors of a report, against the reference as it now is.
    fn add_errors(&mut self, job: &Job, solved: &Rc<Solved>, report: &mut Report) -> Result<(), Refusal> {
        if job.errors {
            let (errors, warning) = self.yardstick(job).errors(solved)?;
            let is_new = std::mem::replace(&mut report.errors, errors) != report.errors || report.cea.is_none();
            if IS_WHOLE && job.scene.study.cea && is_new {
                report.cea = Some(experiments::cea(solved, self.yardstick(job).truth(), report));
            }
            report.warnings.retain(|warning| warning.code != "no-reference");
            report.warnings.extend(warning);
        }
        Ok(())
    }

    fn show(&mut self, job: Job, solved: Rc<Solved>) {
        self.shown = Some(Shown { task: job.task, solved, origin: job.origin, compared: None, mode: None });
    }
}

impl Solved {
    fn is_of(&self, task: &Task) -> bool {
        self.problem == task.problem && self.method == task.method
    }
}

impl Job<'_> {
    fn solve_once(&self, hierarchy: &[Rc<Mesh>]) -> Result<Rc<Solved>, Refusal> {
        Stages::default().solve(&self.task, hierarchy, &mut Unobserved).map(Rc::new)
    }

    /// The report on one mesh, before errors and studies.
    fn report(&self, solved: &Solved) -> Result<Report, Refusal> {
        let mut report = solved.report.clone();
        report.probes = probes::values(&self.scene.probes, solved, &self.origin)?;
        report.warnings.splice(0..0, self.task.warnings.iter().cloned());
        Ok(report)
    }
}

/// Follows the first part of a longer job.
struct Part<'a> {
    observer: &'a mut dyn Observer,
    share: f64,
}

impl Observer for Part<'_> {
    fn progress(&mut self, stage: Message, done: f64) {
        self.observer.progress(stage, self.share * done);
    }
}
