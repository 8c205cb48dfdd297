//! Adaptive refinement: solve, estimate, mark, refine, and again.

use std::rc::Rc;

use common::message::{Message, Refusal, msg};
use common::report::{AdaptStep, Report, Warning};
use common::scene::{Adapt, USUAL_BULK, limits};

use super::error_reference::ErrorReference;
use super::problem::PlaneProblem;
use super::stages::{Solved, is_too_large, solve_once};
use crate::fem::plane::system::essential_constraints;
use crate::fem::space::Space;
use crate::labs::Observer;

const MAX_STEPS: usize = 200;

/// The most unknowns in all the steps together. Only marking very few triangles a step comes near it.
const MAX_WORK: usize = 6 * limits::UNKNOWNS;

/// The steps of adaptive refinement taken so far, kept so that one more step costs only one solve.
#[derive(Default)]
pub struct AdaptiveSteps {
    bulk: f64,
    steps: Vec<Step>,
}

struct Step {
    solved: Rc<Solved>,
    estimate: f64,
    marked: Vec<u32>,
}

/// The end of an adaptive run.
pub struct Adapted {
    pub last: Rc<Solved>,
    pub history: Vec<AdaptStep>,
    /// Why the run ended before the limits that the scene sets, if it did.
    pub warning: Option<Warning>,
}

/// Why no further step is taken.
enum Stop {
    AsAsked,
    Early(Message),
}

impl AdaptiveSteps {
    /// Refines adaptively from `first`, within the limits of `adapt`. Errors are measured if there is a `reference`.
    pub fn refine(
        &mut self,
        problem: &PlaneProblem,
        adapt: &Adapt,
        first: Rc<Solved>,
        mut reference: Option<&mut ErrorReference>,
        observer: &mut dyn Observer,
    ) -> Result<Adapted, Refusal> {
        if first.report.unknowns > adapt.max_unknowns {
            let message = msg!("plane.adapt-start", unknowns = first.report.unknowns);
            return Err(Refusal::new("study.adapt.max_unknowns", message));
        }
        let bulk = adapt.bulk.unwrap_or(USUAL_BULK);
        let same_start = self.steps.first().is_some_and(|step| Rc::ptr_eq(&step.solved, &first));
        if !same_start || self.bulk != bulk {
            *self = Self { bulk, steps: Step::new(first.clone(), bulk)?.into_iter().collect() };
        }

        let (mut last, mut history, mut work, mut warning) = (first, Vec::new(), 0, None);
        for index in 0..=adapt.steps.unwrap_or(u32::MAX) as usize {
            if let Some(step) = self.steps.last().filter(|_| index == self.steps.len()) {
                let next = match index > MAX_STEPS || work > MAX_WORK {
                    true => Err(Stop::Early(msg!("plane.adapt-stop.steps", count = index - 1))),
                    false => step.next(problem, adapt.max_unknowns, bulk)?,
                };
                match next {
                    Ok(next) => self.steps.push(next),
                    Err(Stop::AsAsked) => {}
                    Err(Stop::Early(cause)) => {
                        let message = msg!("plane.adapt-stop", unknowns = last.report.unknowns, cause = cause);
                        warning = Some(Warning::new("adapt-stopped", message));
                    }
                }
            }
            let within = |step: &&Step| step.solved.report.unknowns <= adapt.max_unknowns;
            let Some(step) = self.steps.get(index).filter(within) else { break };
            last = step.solved.clone();
            let unknowns = last.report.unknowns;
            work += unknowns;
            let triangles = last.space.cells().len();
            history.push(AdaptStep { unknowns, triangles, estimate: step.estimate, errors: None });
            if let Some(reference) = &mut reference {
                reference.prepare_for(&last)?;
                for (entry, step) in history.iter_mut().zip(&self.steps) {
                    entry.errors = reference.errors(&step.solved)?.0;
                }
            }
            observer.progress(msg!("plane.adapting", step = index), unknowns as f64 / adapt.max_unknowns.max(1) as f64);
            observer.partial(&Report { adapt: history.clone(), ..last.report.clone() });
        }
        Ok(Adapted { last, history, warning })
    }
}

impl Step {
    /// `None` if the problem is singular, which leaves nothing to estimate.
    fn new(solved: Rc<Solved>, bulk: f64) -> Result<Option<Self>, Refusal> {
        if solved.u.is_none() {
            return Ok(None);
        }
        let estimate = solved.significant_estimate()?.map_or(0.0, |estimate| estimate.total());
        Ok(Some(Self { estimate, marked: solved.marked(bulk)?, solved }))
    }

    fn next(&self, problem: &PlaneProblem, max_unknowns: usize, bulk: f64) -> Result<Result<Self, Stop>, Refusal> {
        let stop = |cause: Message| Ok(Err(Stop::Early(cause)));
        let mesh = &self.solved.space.mesh;
        let finer = Rc::new(mesh.bisect(&self.marked));
        if finer.cell_count() == mesh.cell_count() {
            return stop(if self.estimate == 0.0 {
                msg!("plane.adapt-stop.exact")
            } else {
                msg!("plane.adapt-stop.tiny")
            });
        }
        let space = Space::new(finer.clone(), problem.method.element.clone(), false);
        if essential_constraints(&space, &problem.bvp).unknowns > max_unknowns {
            return Ok(Err(Stop::AsAsked));
        }
        if finer.cell_count() > limits::TRIANGLES {
            return stop(msg!("plane.adapt-stop.triangles", limit = limits::TRIANGLES));
        }
        match solve_once(problem, &[finer]) {
            Err(refusal) if is_too_large(&refusal) => stop(refusal.message),
            solved => Ok(Self::new(solved?, bulk)?.ok_or_else(|| Stop::Early(msg!("plane.adapt-stop.singular")))),
        }
    }
}
