//! The same problem on several meshes, and the spectrum of its matrix.

use std::rc::Rc;

use super::stages::Solved;
use super::{Job, Session, experiments};
use crate::fem::dirichlet::fixed_dofs;
use crate::fem::matrix::Numbering;
use crate::fem::system::stiffness;
use crate::formula::Formula;
use crate::labs::report::{Norms, Report, Spectrum, Status, Warning};
use crate::labs::{Observer, Unobserved};
use crate::linalg::eigen;
use crate::mesh::Mesh;
use crate::message::{Refusal, msg};
use crate::scene::MeshSpec;

/// A mesh with fewer triangles is too coarse to tell anything about orders.
const FEWEST_TRIANGLES: usize = 18;

/// A history goes on to a finer mesh of at most this many degrees of freedom: for a third level, and for a fourth.
const CHEAP: [usize; 2] = [300_000, 20_000];
const MOST_LEVELS: u32 = 5;

impl Session {
    /// Adds the reports on the scene's own mesh and on each halving of it.
    pub(super) fn add_levels(
        &mut self,
        job: &Job,
        count: u32,
        own: &Rc<Solved>,
        report: &mut Report,
        observer: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        let mut levels = Vec::new();
        for level in 0..count {
            let stage = msg!("plane.level", level = level as usize + 1, count = count as usize);
            observer.progress(stage, 0.25_f64.powf((count - level).into()).max(0.1));
            let solved = self.refined(job, job.scene.mesh.refine + level)?;
            let mut level = self.level(job, &solved)?;
            if Rc::ptr_eq(&solved, own) {
                level.spectrum = report.spectrum.clone();
            } else if job.scene.study.spectrum {
                add_spectrum(&solved, &mut level)?;
            }
            experiments::add_to_level(job, &solved, &report.levels, &mut level)?;
            levels.push((solved.clone(), level));
            report.levels.clear();
            for (solved, level) in &mut levels {
                self.add_errors(job, solved, level)?;
                report.push_level(level.clone());
            }
            self.add_errors(job, own, report)?;
            experiments::compare_with_prediction(&solved, report);
            observer.partial(report);
        }
        Ok(())
    }

    /// Adds the reports on coarser meshes of the family, and on finer ones if those are too few.
    pub(super) fn add_history(
        &mut self,
        job: &Job,
        own: &Rc<Solved>,
        report: &mut Report,
        observer: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        let refine = job.scene.mesh.refine;
        let mut meshes = vec![self.refined(job, refine)?];
        self.chart(job, &meshes, own, report, observer)?;

        // A mesh that the scene did not ask for may meet a pole of its data. The history then goes without it.
        let mut spec = job.origin.spec.clone();
        for halvings in 1..MOST_LEVELS {
            let triangles = meshes[0].space.triangles().len();
            let coarser = match refine.checked_sub(halvings) {
                Some(level) => (triangles / 4 >= FEWEST_TRIANGLES).then(|| self.refined(job, level)),
                None => coarser_mesh(job, &mut spec, triangles).map(|mesh| job.solve_once(&[mesh])),
            };
            let Some(Ok(solved)) = coarser else { break };
            meshes.insert(0, solved);
            self.chart(job, &meshes, own, report, observer)?;
        }
        for level in refine + 1.. {
            let dofs = 4 * meshes[meshes.len() - 1].space.size;
            let cheap = CHEAP.get(meshes.len().saturating_sub(2)).is_some_and(|&most| dofs <= most);
            let Some(Ok(solved)) = cheap.then(|| self.refined(job, level)) else { break };
            meshes.push(solved);
            self.chart(job, &meshes, own, report, observer)?;
        }
        Ok(())
    }

    /// Sets the levels of a history, coarsest first, all measured against one reference.
    fn chart(
        &mut self,
        job: &Job,
        meshes: &[Rc<Solved>],
        own: &Rc<Solved>,
        report: &mut Report,
        observer: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        observer.progress(msg!("plane.errors"), 0.5 + 0.1 * meshes.len() as f64);
        self.yardstick(job).prepare_for(&meshes[meshes.len() - 1])?;
        report.levels.clear();
        for solved in meshes {
            let mut level = job.report(solved)?;
            self.add_errors(job, solved, &mut level)?;
            level.order = report.levels.last().and_then(|coarse| orders(coarse, &level));
            report.levels.push(level);
        }
        self.add_errors(job, own, report)?;
        observer.partial(report);
        Ok(())
    }

    /// The solution on the first mesh refined this many times.
    fn refined(&mut self, job: &Job, refine: u32) -> Result<Rc<Solved>, Refusal> {
        let hierarchy = self.family.as_mut().map_or_else(|| job.hierarchy.clone(), |family| family.hierarchy(refine));
        self.solution(job, &hierarchy, &mut Unobserved)
    }

    fn level(&mut self, job: &Job, solved: &Rc<Solved>) -> Result<Report, Refusal> {
        if job.errors {
            self.yardstick(job).prepare_for(solved)?;
        }
        job.report(solved)
    }
}

/// Doubles h in `spec`, and gives the new mesh if it is truly coarser than one of `triangles` and like it in kind.
pub(super) fn coarser_mesh(job: &Job, spec: &mut MeshSpec, triangles: usize) -> Option<Rc<Mesh>> {
    let jumps = job.task.problem.operator.coefficients().into_iter().any(Formula::is_piecewise);
    let misses_jumps = jumps && spec.grid.is_some_and(|cells| cells.iter().any(|count| count % 4 != 0));
    if misses_jumps || !spec.moved.is_empty() || !spec.brush.is_empty() {
        return None;
    }
    *spec = spec.scaled(2.0)?;
    job.origin.remeshed(spec).filter(|mesh| (FEWEST_TRIANGLES..=2 * triangles / 5).contains(&mesh.triangles.len()))
}

/// The orders between two meshes, from the true ratio of their sizes.
fn orders(coarse: &Report, fine: &Report) -> Option<Norms> {
    let ratio = coarse.mesh.as_ref()?.h / fine.mesh.as_ref()?.h;
    let errors = fine.errors.as_ref()?.norms.0.iter();
    let orders = errors.filter_map(|(&norm, &error)| Some((norm, (coarse.error(norm)? / error).log(ratio))));
    Some(Norms(orders.filter(|(_, order)| order.is_finite()).collect()))
}

/// Adds the extreme eigenvalues of the matrix on all the unknowns, pinned ones included.
pub fn add_spectrum(solved: &Solved, report: &mut Report) -> Result<(), Refusal> {
    let (space, problem) = (&solved.space, &solved.problem);
    let numbering = Numbering::new(space.size, fixed_dofs(space, problem));
    if numbering.unknowns == 0 {
        return Ok(());
    }
    match eigen::extremes(&stiffness(space, problem, &numbering)?.unknowns, problem.operator.is_symmetric()) {
        Ok(found) => {
            let invertible = report.status == Status::Solved && solved.floating.is_empty();
            let condition = found.condition.filter(|_| invertible);
            report.spectrum = Some(Spectrum { min: found.min, max: found.max, negative: found.negative, condition });
        }
        Err(_) => report.warnings.push(Warning::new("no-spectrum", msg!("plane.no-spectrum"))),
    }
    Ok(())
}
