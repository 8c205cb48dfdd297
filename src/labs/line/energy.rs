//! u_h minimises the energy and its error is orthogonal to the space. Any other v fails on both counts.

use common::figure::{
    Axis, Cell, Chart, Figure, HandleKind, Ink, Series, Sheet, Stroke, Table, heights, significant_or_zero,
};
use common::message::{Refusal, msg};
use common::report::{Candidate, Minimum, Norm, Report};
use common::scene::{LineScene, Nudge};

use super::problem::{Line, LineProblem, Run};
use super::style::ink;
use crate::fem::line::{Curve, Piecewise, System, elements};
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::one_dimensional::{IntervalProblem, plot};
use crate::linalg::vector::max_norm;

const NUDGED: Ink = Ink::Colour(1);
const MOST_NUDGES: usize = 200;

/// The experiment that compares the energy of u_h with that of a perturbed u_h.
pub struct EnergyMinimum {
    nudges: Vec<Nudge>,
}

impl Experiment<Line> for EnergyMinimum {
    fn is_asked(scene: &LineScene) -> bool {
        scene.base.study.line.energy || !scene.base.study.line.nudges.is_empty()
    }

    fn read(scene: &LineScene) -> Result<Self, Refusal> {
        Ok(Self { nudges: scene.base.study.line.nudges.clone() })
    }

    fn on_every_mesh(
        &self,
        problem: &LineProblem,
        run: &Run,
        _: &[Report],
        report: &mut Report,
    ) -> Result<(), Refusal> {
        if let Some(u_h) = run.finite_element_solution() {
            report.line.minimum = minimum(&problem.base, &self.nudges, &run.system, u_h)?;
        }
        Ok(())
    }

    fn draw(&self, problem: &LineProblem, run: &Run, sheet: &mut Sheet) -> Result<(), Refusal> {
        *sheet = main_figures(&problem.base, &self.nudges, run)?;
        Ok(())
    }

    fn answer(&self, problem: &LineProblem, _: &mut (), _: &mut dyn Observer) -> Result<Vec<Figure>, Refusal> {
        side_figures(&problem.base, &self.nudges, &problem.solve_by(problem.method())?)
    }
}

fn nearest_unknown(system: &System, nodes: &[f64], x: f64) -> Option<usize> {
    system.free().min_by(|&i, &j| (nodes[i] - x).abs().total_cmp(&(nodes[j] - x).abs()))
}

/// u_h with the scene's perturbations of its nodal values. Of two at one node, the later counts.
fn nudged(nudges: &[Nudge], system: &System, u_h: &Piecewise) -> Result<Piecewise, Refusal> {
    let (nodes, mut v) = (u_h.nodes(), u_h.clone());
    if nudges.len() > MOST_NUDGES {
        return Err(Refusal::new("study.line.nudges", msg!("line.energy.limit", limit = MOST_NUDGES)));
    }
    for nudge in nudges {
        if let Some(node) = nearest_unknown(system, &nodes, nudge.at) {
            v.values[node] = u_h.values[node] + nudge.by;
        }
    }
    Ok(v)
}

fn energy(problem: &IntervalProblem, v: &Piecewise) -> Result<f64, Refusal> {
    problem.bvp.energy(&Curve::Piecewise(v.clone()), &v.grid)
}

/// a(u − v, φᵢ) at the unknowns.
fn products(problem: &IntervalProblem, system: &System, u: &Curve, v: &Piecewise) -> Result<Vec<f64>, Refusal> {
    let all = elements::orthogonality(&problem.bvp, u, v)?;
    Ok(system.free().map(|node| all[node]).collect())
}

fn minimum(
    problem: &IntervalProblem,
    nudges: &[Nudge],
    system: &System,
    u_h: &Piecewise,
) -> Result<Option<Minimum>, Refusal> {
    let Some(u) = &problem.truth else { return Ok(None) };
    let candidate = |v: &Piecewise| -> Result<Candidate, Refusal> {
        Ok(Candidate { energy: energy(problem, v)?, orthogonality: max_norm(&products(problem, system, u, v)?) })
    };
    let exact = problem.bvp.energy(u, &u_h.grid)?;
    Ok(Some(Minimum { exact, galerkin: candidate(u_h)?, nudged: candidate(&nudged(nudges, system, u_h)?)? }))
}

/// The round-off in a(u − v, φᵢ), which holds the flux on either side of a node and the other terms between.
fn product_round_off(run: &Run) -> f64 {
    2.0 * run.round_off.flux + run.round_off.residual * run.report.h().unwrap_or(0.0) / 32.0
}

/// How far a nodal value can be dragged on the chart.
fn reach(u_h: &Piecewise, run: &Run) -> f64 {
    let spread: Vec<f64> = u_h.values.iter().map(|value| value - u_h.values[0]).collect();
    let reaches = [max_norm(&spread), max_norm(&u_h.values)].map(|size| 0.35 * size);
    reaches.into_iter().find(|&reach| reach > 1e4 * run.round_off.value).unwrap_or(1.0)
}

/// v beside u_h, with a handle on each unknown; and the products that vanish for u_h.
fn main_figures(problem: &IntervalProblem, nudges: &[Nudge], run: &Run) -> Result<Sheet, Refusal> {
    let (Some(u), Some(u_h), system) = (&problem.truth, &run.u_h, &run.system) else {
        return Ok(Sheet::new(1, [plot::no_solution(msg!("line.energy.title"), &run.report)]));
    };
    let (v, nodes, reach) = (nudged(nudges, system, u_h)?, u_h.nodes(), reach(u_h, run));
    let mut chart = plot::along(problem, msg!("line.energy.title"), msg!("line.u"));
    chart.series.extend(plot::truth(problem, |u, x| u.sample(0, x))?);
    let label = msg!("line.galerkin-solution", method = run.method.name());
    chart.series.push(plot::piecewise(label, u_h, 0, Stroke::Line, ink(run.method)));
    // A scale that followed v would slide away under the pointer.
    let widen =
        |[low, high]: [f64; 2]| v.values.iter().fold([low - reach, high + reach], |[a, b], &v| [a.min(v), b.max(v)]);
    chart.y.range = Some(widen(heights([&chart]).unwrap_or([u_h.values[0]; 2])));
    if v.values != u_h.values {
        chart.series.push(plot::piecewise(msg!("line.energy.v"), &v, 0, Stroke::Line, NUDGED));
    }

    let products = products(problem, system, u, &v)?;
    let stiffest = system.free().map(|node| system.matrix.get(node, node).abs()).fold(0.0, f64::max);
    let height = (stiffest * reach).max(1.05 * max_norm(&products));
    let points = plot::thin(system.free().zip(products).map(|(node, product)| [nodes[node], product]).collect());
    let mut orthogonality = plot::along(problem, msg!("line.energy.orthogonality"), msg!("line.energy.product"))
        .with(plot::zero_line(problem))
        .with(Series {
            label: None,
            pieces: points.iter().map(|&top| vec![[top[0], 0.0], top]).collect(),
            stroke: Stroke::Line,
            ink: NUDGED,
        })
        .with(Series::new(None, points, Stroke::Dots, NUDGED));
    orthogonality.y.range = (height > 0.0).then_some([-height, height]);

    let sheet = Sheet::new(1, [Figure::Chart(chart), Figure::Chart(orthogonality)]);
    if nodes.len() > plot::MOST_MARKS {
        return Ok(Sheet { hint: Some(msg!("line.hint.too-many", limit = plot::MOST_MARKS)), ..sheet });
    }
    let on = |u: &Piecewise| system.free().map(|node| [nodes[node], u.values[node]]).collect();
    Ok(Sheet { rest: on(u_h), ..sheet.with_handles(HandleKind::NodalValues, on(&v)) })
}

fn side_figures(problem: &IntervalProblem, nudges: &[Nudge], run: &Run) -> Result<Vec<Figure>, Refusal> {
    let Some(u_h) = &run.u_h else { return Ok(Vec::new()) };
    let Some(Minimum { exact, galerkin, nudged }) = minimum(problem, nudges, &run.system, u_h)? else {
        return Ok(Vec::new());
    };
    let in_energy = run.round_off.in_norm(Norm::Energy);
    let least_energy = in_energy * (in_energy + exact.abs().sqrt());
    let row = |label, energy: f64, product: Option<f64>| {
        let is_round_off = product.is_some_and(|product| product <= product_round_off(run));
        let energy = Cell::Number(significant_or_zero(energy, least_energy), 6);
        vec![Cell::Label(label), energy, Cell::number(product).unless_round_off(is_round_off)]
    };
    let table = Table {
        title: msg!("line.energy.table"),
        head: vec![plot::verbatim(""), msg!("line.energy.j"), msg!("line.energy.largest-product")],
        rows: vec![
            row(msg!("line.energy.v"), nudged.energy, Some(nudged.orthogonality)),
            row(msg!("line.u-h"), galerkin.energy, Some(galerkin.orthogonality)),
            row(msg!("line.u"), exact, None),
        ],
    };
    let bvp = &problem.bvp;
    let is_minimum = bvp.vanishes(&bvp.b)
        && bvp.panels.range(&bvp.k)[0] > 0.0
        && (bvp.is_plainly_unique() || bvp.floats() || super::bounds::cea_constant(bvp).is_some());
    let note = if is_minimum { msg!("line.energy.note") } else { msg!("line.energy.no-minimum") };
    let mut figures = vec![Figure::Note(note), Figure::Table(table)];
    figures.extend(parabola(problem, nudges, run, u_h, exact)?.map(Figure::Chart));
    Ok(figures)
}

/// J as the value at the node that was nudged last moves, and the others stay.
fn parabola(
    problem: &IntervalProblem,
    nudges: &[Nudge],
    run: &Run,
    u_h: &Piecewise,
    exact: f64,
) -> Result<Option<Chart>, Refusal> {
    let ([a, b], nodes, system) = (problem.bvp.interval(), u_h.nodes(), &run.system);
    let at = nudges.last().map_or(f64::midpoint(a, b), |nudge| nudge.at);
    let Some(node) = nearest_unknown(system, &nodes, at) else { return Ok(None) };
    let mut v = nudged(nudges, system, u_h)?;
    let (centre, shift) = (u_h.values[node], v.values[node] - u_h.values[node]);
    let reach = reach(u_h, run).max(1.1 * shift.abs());
    let mut energy_at = |t: f64| {
        v.values[node] = centre + t * reach;
        energy(problem, &v)
    };
    let (before, middle, after) = (energy_at(-1.0)?, energy_at(0.0)?, energy_at(1.0)?);
    let point = |t: f64| {
        [centre + t * reach, middle + t * (after - before) / 2.0 + t * t * (after - 2.0 * middle + before) / 2.0]
    };
    let floor = [centre - reach, centre + reach].map(|value| [value, exact]).to_vec();
    let x = Axis::linear(msg!("line.energy.nodal-value", x = nodes[node]));
    let chart = Chart::new(msg!("line.energy.parabola"), x, Axis::linear(msg!("line.energy.j")))
        .with(Series::new(msg!("line.energy.j-u"), floor, Stroke::Dashed, Ink::Plain))
        .with(Series::new(
            msg!("line.energy.j-v"),
            (-30..=30).map(|i| point(f64::from(i) / 30.0)).collect(),
            Stroke::Line,
            NUDGED,
        ))
        .with(Series::new(None, vec![point(shift / reach)], Stroke::Rings, NUDGED));
    Ok(Some(chart))
}
