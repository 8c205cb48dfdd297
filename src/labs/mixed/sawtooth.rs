//! Why P1–P1 fails: the kernel of its matrix holds a spurious mode, a sawtooth whose nodal values alternate in sign.

use common::figure::{Figure, Sheet, Stroke};
use common::message::{Refusal, msg};
use common::report::Norm;
use common::scene::{MixedScene, Pair};

use super::figures::{has_many_solutions, ink, sawtooth, scalar};
use super::problem::{Mixed, MixedProblem, Run, run};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, plot};

/// The experiment that shows the spurious mode of P1–P1.
pub struct Sawtooth {
    /// How much of the sawtooth is added to u_h.
    share: f64,
}

impl Experiment<Mixed> for Sawtooth {
    fn read(scene: &MixedScene) -> Result<Self, Refusal> {
        Ok(Self { share: scene.base.view.line.sawtooth })
    }

    fn draw(&self, problem: &MixedProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = Sheet::new(1, [scalar(&problem.base, run, self.share)?, kernel(&problem.base, run)]);
        sheet.has_sawtooth = has_many_solutions(&problem.base, run);
        sheet.hint = match (sheet.has_sawtooth, run.is_inconsistent) {
            (true, _) => Some(msg!("mixed.hint.sawtooth")),
            (_, true) => Some(msg!("mixed.hint.inconsistent")),
            _ => None,
        };
        Ok(())
    }

    fn answer(&self, problem: &MixedProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        let report = run(&problem.base, &problem.grid, Pair::P1P1)?.shown_report();
        let dimension = report.line.kernel_dimension.unwrap_or(0);
        let facts = [
            (msg!("mixed.sawtooth-load"), plot::fact(report.line.sawtooth_load)),
            (msg!("mixed.norm.s"), plot::error_fact(&report, Norm::FluxL2)),
        ];
        Ok(vec![
            Figure::Note(msg!("mixed.note.sawtooth")),
            Figure::Note(msg!("mixed.kernel-dimension", dimension = dimension)),
            plot::facts(msg!("line.on-this-mesh"), facts),
        ])
    }
}

/// The sawtooth has mean zero on every cell, so it is orthogonal to t′ for every piecewise linear test function t.
fn kernel(problem: &IntervalProblem, run: &Run) -> Figure {
    let Some(sawtooth) = sawtooth(problem, run) else {
        let cause = if run.solution.is_some() { msg!("mixed.no-kernel") } else { msg!("mixed.other-kernel") };
        return Figure::Missing(msg!("mixed.kernel"), cause);
    };
    let series = plot::piecewise(None, &sawtooth, 0, Stroke::Area, ink(run.pair));
    Figure::Chart(plot::along(problem, msg!("mixed.kernel"), msg!("mixed.z")).with(series))
}
