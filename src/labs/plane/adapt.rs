//! Adaptive refinement: solve, estimate, mark, refine, and again.

use std::rc::Rc;

use super::stages::Solved;
use super::{Job, Session};
use crate::fem::dirichlet::fixed_dofs;
use crate::fem::matrix::Numbering;
use crate::fem::space::Space;
use crate::labs::Observer;
use crate::labs::report::{AdaptStep, Report};
use crate::message::{Refusal, msg};
use crate::scene::{Adapt, limits};

const MAX_STEPS: u32 = 200;

/// The steps together have at most this many unknowns, which only a very small bulk comes near.
const MAX_WORK: usize = 6 * limits::UNKNOWNS;

/// The steps taken so far, kept so that one more costs one solve.
#[derive(Default)]
pub struct Chain {
    bulk: f64,
    steps: Vec<Step>,
}

struct Step {
    solved: Rc<Solved>,
    estimate: f64,
    marked: Vec<u32>,
}

pub fn check(adapt: &Adapt) -> Result<(), Refusal> {
    if adapt.max_unknowns > limits::UNKNOWNS {
        return Err(Refusal::new("study.adapt.max_unknowns", msg!("plane.adapt-limit", limit = limits::UNKNOWNS)));
    }
    if adapt.bulk.is_some_and(|bulk| !(bulk > 0.0 && bulk <= 1.0)) {
        return Err(Refusal::new("study.adapt.bulk", msg!("plane.adapt-bulk")));
    }
    Ok(())
}

impl Session {
    /// The solution on the last mesh within the bounds, and the history from `first` on.
    pub(super) fn adapt(
        &mut self,
        job: &Job,
        adapt: &Adapt,
        first: Rc<Solved>,
        observer: &mut dyn Observer,
    ) -> Result<(Rc<Solved>, Vec<AdaptStep>), Refusal> {
        if first.report.unknowns > adapt.max_unknowns {
            let message = msg!("plane.adapt-start", unknowns = first.report.unknowns);
            return Err(Refusal::new("study.adapt.max_unknowns", message));
        }
        let bulk = job.scene.study.bulk();
        let same_start = self.adapted.steps.first().is_some_and(|step| Rc::ptr_eq(&step.solved, &first));
        if !same_start || self.adapted.bulk != bulk {
            self.adapted = Chain { bulk, steps: Step::new(first.clone(), bulk)?.into_iter().collect() };
        }

        let (mut last, mut history, mut work) = (first, Vec::new(), 0);
        for index in 0..=adapt.steps.unwrap_or(MAX_STEPS).min(MAX_STEPS) as usize {
            if index == self.adapted.steps.len() && work <= MAX_WORK {
                let next = self.adapted.steps.last().map(|step| step.next(job, adapt.max_unknowns, bulk));
                self.adapted.steps.extend(next.transpose()?.flatten());
            }
            let within = |step: &&Step| step.solved.report.unknowns <= adapt.max_unknowns;
            let Some(step) = self.adapted.steps.get(index).filter(within) else { break };
            last = step.solved.clone();
            let unknowns = last.report.unknowns;
            work += unknowns;
            let triangles = last.space.triangles().len();
            history.push(AdaptStep { unknowns, triangles, estimate: step.estimate, errors: None });
            if job.errors {
                self.yardstick(job).prepare_for(&last)?;
                for (index, entry) in history.iter_mut().enumerate() {
                    let solved = self.adapted.steps[index].solved.clone();
                    entry.errors = self.yardstick(job).errors(&solved)?.0;
                }
            }
            observer.progress(msg!("plane.adapting", step = index), unknowns as f64 / adapt.max_unknowns.max(1) as f64);
            observer.partial(&Report { adapt: history.clone(), ..last.report.clone() });
        }
        Ok((last, history))
    }
}

impl Step {
    /// `None` if the problem is singular, which leaves nothing to estimate.
    fn new(solved: Rc<Solved>, bulk: f64) -> Result<Option<Self>, Refusal> {
        let Some(estimate) = solved.estimate()? else { return Ok(None) };
        Ok(Some(Self { estimate: estimate.total(), marked: solved.marked(bulk)?, solved }))
    }

    fn next(&self, job: &Job, max_unknowns: usize, bulk: f64) -> Result<Option<Self>, Refusal> {
        let mesh = &self.solved.space.mesh;
        let finer = Rc::new(mesh.bisect(&self.marked).0);
        if !(mesh.triangles.len() + 1..=limits::TRIANGLES).contains(&finer.triangles.len()) {
            return Ok(None);
        }
        let space = Space::new(finer.clone(), job.task.method.element, false);
        if Numbering::new(space.size, fixed_dofs(&space, &job.task.problem)).unknowns > max_unknowns {
            return Ok(None);
        }
        Self::new(job.solve_once(&[finer])?, bulk)
    }
}
