//! The charts that several of the mixed lab's experiments draw.

use common::figure::{Figure, Ink, Stroke};
use common::message::{Message, Refusal, msg};
use common::scene::Pair;

use super::problem::{Run, true_flux};
use crate::fem::line::Piecewise;
use crate::labs::one_dimensional::{IntervalProblem, plot};
use crate::linalg::vector::max_norm;

pub fn ink(pair: Pair) -> Ink {
    Ink::Colour(pair as usize)
}

pub fn name(pair: Pair) -> Message {
    plot::verbatim(pair.name())
}

/// The sawtooth, the spurious mode of P1–P1 whose nodal values alternate in sign, if the matrix has it in its kernel.
pub fn sawtooth(problem: &IntervalProblem, run: &Run) -> Option<Piecewise> {
    let mode = run.system.kernel.get(usize::from(problem.bvp.floats()))?;
    Some(run.spaces.separate(&mode.vector).1)
}

/// s_h and u_h, if they solve the system.
fn solution(run: &Run) -> Option<&(Piecewise, Piecewise)> {
    run.solution.as_ref().filter(|_| !run.is_inconsistent)
}

/// Whether there are solutions, to which any multiple of the sawtooth can be added.
pub fn has_many_solutions(problem: &IntervalProblem, run: &Run) -> bool {
    solution(run).is_some() && sawtooth(problem, run).is_some()
}

/// u_h, plus this share of the sawtooth if the matrix has that in its kernel.
pub fn scalar(problem: &IntervalProblem, run: &Run, share: f64) -> Result<Figure, Refusal> {
    let sawtooth = sawtooth(problem, run);
    let title = msg!(if sawtooth.is_some() { "mixed.u-singular" } else { "mixed.u-of" }, pair = run.pair.name());
    let Some((_, mut u_h)) = solution(run).cloned() else { return Ok(plot::no_solution(title, &run.shown_report())) };
    let mut chart = plot::along(problem, title, msg!("line.u"));
    chart.series.extend(plot::truth(problem, |u, x| u.sample(0, x))?);
    let mut label = msg!("line.u-h");
    if let Some(sawtooth) = sawtooth {
        let share = share.clamp(-1.0, 1.0);
        let amount = share * Some(max_norm(&u_h.values)).filter(|height| *height > run.round_off.value).unwrap_or(1.0);
        u_h.values.iter_mut().zip(sawtooth.values).for_each(|(u, tooth)| *u += amount * tooth);
        label = if share == 0.0 { msg!("mixed.least-norm") } else { msg!("mixed.with-sawtooth") };
    }
    Ok(Figure::Chart(
        chart.with(plot::piecewise(label, &u_h, 0, Stroke::Line, ink(run.pair))).flattened(run.round_off.value),
    ))
}

pub fn flux(problem: &IntervalProblem, run: &Run) -> Result<Figure, Refusal> {
    let title = msg!("mixed.s-of", pair = run.pair.name());
    let Some((s_h, _)) = solution(run) else { return Ok(plot::no_solution(title, &run.shown_report())) };
    let mut chart = plot::along(problem, title, msg!("mixed.s")).with(plot::piecewise(
        msg!("mixed.s-h"),
        s_h,
        0,
        Stroke::Line,
        ink(run.pair),
    ));
    chart.series.splice(0..0, plot::truth(problem, |u, x| true_flux(problem, u, x))?);
    Ok(Figure::Chart(chart.flattened(run.round_off.flux)))
}
