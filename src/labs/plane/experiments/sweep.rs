//! The eigenvalues near zero as one parameter runs through a range.

use std::rc::Rc;

use common::formula::quoted;
use common::message::{Refusal, msg};
use common::report::{Report, SweepStep, Warning};
use common::scene::{PlaneScene, Sweep};

use super::modes::near_zero;
use crate::fem::plane::problem::Problem;
use crate::labs::experiment::Experiment;
use crate::labs::plane::equation::Equation;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Solution};
use crate::labs::plane::stages::Stages;
use crate::labs::{Observer, Unobserved};

const SWEEP_STEPS: u32 = 40;

const MOST_SWEEP_STEPS: u32 = 400;

pub struct ParameterSweep {
    parameter: String,
    /// Each value with its problem, or with `None` if the formulas are refused at that value.
    steps: Vec<(f64, Option<Rc<Problem>>)>,
}

impl Experiment<Plane> for ParameterSweep {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.sweep.is_some()
    }

    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        let sweep = scene.study.sweep.as_ref().ok_or_else(|| Refusal::new("study.sweep", msg!("scene.invalid")))?;
        let (count, mut parameters) = (checked_steps(scene, sweep)?, scene.parameters.clone());
        let at_end = |value: f64| {
            let mut scene = scene.clone();
            scene.parameters.insert(sweep.parameter.clone(), value);
            scene.contours().map(|domain| domain.all().flat_map(|(_, contour)| contour.path()).collect::<Vec<_>>())
        };
        if at_end(sweep.from) != at_end(sweep.to) || at_end(sweep.from) != at_end(0.618 * sweep.from + 0.382 * sweep.to)
        {
            return Err(Refusal::new(
                "study.sweep.parameter",
                msg!("study.sweep-moves-domain", name = sweep.parameter.as_str()),
            ));
        }
        let step = |step: u32| {
            let share = f64::from(step) / f64::from(count);
            let value = (1.0 - share) * sweep.from + share * sweep.to;
            parameters.insert(sweep.parameter.clone(), value);
            (value, Equation::read(scene, &parameters).ok().map(|equation| Rc::new(equation.bvp)))
        };
        Ok(Self { parameter: sweep.parameter.clone(), steps: (0..=count).map(step).collect() })
    }

    fn on_own_mesh(
        &self,
        problem: &PlaneProblem,
        solution: &Solution,
        report: &mut Report,
        observer: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        let mut stages = Stages::default();
        for (index, (value, bvp)) in self.steps.iter().enumerate() {
            let share = index as f64 / (self.steps.len() - 1) as f64;
            observer.progress(msg!("study.sweeping", name = self.parameter.as_str(), value = *value), share);
            let solved = bvp
                .as_ref()
                .and_then(|bvp| stages.solve(bvp, &problem.method, &solution.hierarchy, &mut Unobserved).ok());
            report.sweep.extend(solved.and_then(|solved| {
                let h1_seminorm = solved.report.u.as_ref().map(|u| u.h1_seminorm);
                Some(SweepStep { value: *value, modes: near_zero(&solved, &[])?, h1_seminorm })
            }));
            observer.partial(report);
        }
        let missing = self.steps.len() - report.sweep.len();
        if missing > 0 {
            report.warnings.push(Warning::new("sweep-gaps", msg!("study.sweep-gaps", count = missing)));
        }
        Ok(())
    }
}

fn checked_steps(scene: &PlaneScene, sweep: &Sweep) -> Result<u32, Refusal> {
    let steps = sweep.steps.unwrap_or(SWEEP_STEPS);
    if !scene.parameters.contains_key(&sweep.parameter) {
        let message = msg!("study.sweep-parameter", name = quoted(sweep.parameter.chars()));
        Err(Refusal::new("study.sweep.parameter", message))
    } else if !(sweep.to - sweep.from).is_normal() {
        Err(Refusal::new("study.sweep.to", msg!("study.sweep-range")))
    } else if !(1..=MOST_SWEEP_STEPS).contains(&steps) {
        let message = msg!("scene.between", low = 1.0, high = f64::from(MOST_SWEEP_STEPS));
        Err(Refusal::new("study.sweep.steps", message))
    } else {
        Ok(steps)
    }
}
