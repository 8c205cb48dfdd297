//! Whether a grid is fine enough for a problem: for the features of its data, its convection, and a nearby resonance.

use common::formula::Formula;
use common::message::Refusal;

use super::reference::{self, Reference};
use super::{Curve, End, Grid, Problem};

/// The first of k, b, c and f that has a peak or a trough narrower than the spacing of the nodes, and where.
pub fn unresolved_feature(problem: &Problem, grid: &Grid, degree: usize) -> Option<(&'static str, f64)> {
    let Problem { k, b, c, f, panels, .. } = problem;
    // A sheet of low k matters however small k is there. The others matter only beside their usual size.
    let data = [("k", k, 0.0), ("b", b, 1.0), ("c", c, 1.0), ("f", f, 1.0)];
    data.into_iter().filter(|datum| datum.1.as_constant().is_none()).find_map(|(name, g, share)| {
        Some((name, narrow_extremum(problem, g, share * panels.typical(g), grid, degree)?))
    })
}

/// The point at which g differs most from its values on both sides, half a spacing away, if it does so by more than
/// half of its size and half of `least`. A step is no such feature: any mesh sees it.
fn narrow_extremum(problem: &Problem, g: &Formula, least: f64, grid: &Grid, degree: usize) -> Option<f64> {
    let (panels, [a, b]) = (&problem.panels, grid.interval());
    let size = |x: f64| g.at([x, 0.0]).abs();
    let is_regular =
        [(a, 1.0), (b, -1.0)].map(|(end, inwards)| size(end) <= 1e3 * size(end + inwards * grid.finest_width()));
    let height = |x: f64| {
        // Under a half, so that a feature that fills one cell is resolved.
        let reach = 0.45 * grid.width(grid.locate(x, 0)) / degree as f64;
        // A feature at an end has one side, and is narrow if g has levelled out well within reach.
        // No mesh resolves a singularity there.
        let steps = match (x - reach > a, x + reach < b) {
            (true, true) => [-1.0, 1.0],
            (false, _) if is_regular[0] => [0.125, 1.0],
            (_, false) if is_regular[1] => [-0.125, -1.0],
            _ => return None,
        };
        let (here, [p, q]) = (g.at([x, 0.0]), steps.map(|step| g.at([x + step * reach, 0.0])));
        let height = (here - p.max(q)).max(p.min(q) - here);
        let has_levelled = steps[0] * steps[1] < 0.0 || (p - q).abs() <= height;
        (has_levelled && height > 0.5 * here.abs().max(p.abs().min(q.abs())).max(least)).then_some((height, x))
    };
    let found: Vec<_> = panels.smooth_midpoints().filter_map(height).collect();
    let highest = found.iter().map(|point| point.0).reduce(f64::max)?;
    // The middle one of the highest points, which for a flat top is nearer its centre.
    let top: Vec<_> = found.iter().filter(|point| point.0 == highest).collect();
    Some(top[top.len() / 2].1)
}

/// The greatest mesh Péclet number |b| h/(2|k|), with h the spacing of the nodes, and its cell.
pub fn peclet(problem: &Problem, grid: &Grid, degree: usize) -> Option<(f64, usize)> {
    if problem.b.as_constant() == Some(0.0) {
        return None;
    }
    let numbers = (0..grid.cells()).map(|cell| (signed_peclet(problem, grid, degree, cell).abs(), cell));
    numbers.filter(|number| number.0.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0))
}

/// Each cell's mesh Péclet number, counted away from an end with only a flux, if that is all that holds u there.
/// u then grows exponentially towards that end, by e^(2 × degree × number) across a cell.
pub fn upstream_peclets(problem: &Problem, grid: &Grid, degree: usize) -> Vec<f64> {
    let is_free = problem.ends.map(|end| matches!(end, End::Flux { alpha: 0.0, .. }));
    if is_free[0] == is_free[1] || problem.c.as_constant() != Some(0.0) || problem.b.as_constant() == Some(0.0) {
        return Vec::new();
    }
    let direction = if is_free[0] { 1.0 } else { -1.0 };
    (0..grid.cells())
        .map(|cell| direction * signed_peclet(problem, grid, degree, cell))
        .filter(|&number| number > 0.0)
        .collect()
}

fn signed_peclet(problem: &Problem, grid: &Grid, degree: usize, cell: usize) -> f64 {
    let x = grid.point(cell, 0.5);
    // The pole of a radial equation comes from the geometry, and carries nothing along.
    let poles = (0..2).filter_map(|side| Some(problem.pole(side)? / (x - grid.interval()[side])));
    let b = problem.b.at([x, 0.0]) - poles.sum::<f64>();
    b / problem.k.at([x, 0.0]) * grid.width(cell) / (2.0 * degree as f64)
}

/// What shows whether a problem with a negative c or α is close to a resonance.
pub struct Resonance {
    /// The reference solution, if one was found.
    reference: Option<Curve>,
    /// The L² norm of the solution when c and α are made positive, so that nothing resonates.
    damped_norm: f64,
}

impl Resonance {
    /// `None` if the signs of c and α rule out a resonance.
    pub fn new(problem: &Problem, reference: Option<Curve>) -> Result<Option<Self>, Refusal> {
        if problem.is_plainly_unique() || problem.floats() {
            return Ok(None);
        }
        let sign = problem.panels.range(&problem.k)[0].signum();
        let ends = problem.ends.map(|end| match end {
            End::Flux { alpha, g } => End::Flux { alpha: alpha.copysign(sign), g },
            value => value,
        });
        let c = Formula::constant(sign * problem.panels.mean_size(&problem.c));
        let Reference::Found(damped) = reference::solve(&Problem { c, ends, ..problem.clone() })? else {
            return Ok(None);
        };
        Ok(Some(Self { reference, damped_norm: l2(problem, &damped.grid, |x| Ok(damped.sample(0, x)))? }))
    }

    /// Whether the solution is greatly amplified, and u_h misses it by more than a quarter.
    pub fn spoils(&self, problem: &Problem, u_h: &Curve, grid: &Grid) -> Result<bool, Refusal> {
        let own = l2(problem, grid, |x| u_h.sample(0, x))?;
        let Some(u) = &self.reference else { return Ok(own > 100.0 * self.damped_norm) };
        let true_norm = l2(problem, grid, |x| u.sample(0, x))?;
        let error =
            l2(problem, grid, |x| Ok(u.sample(0, x)?.iter().zip(u_h.sample(0, x)?).map(|(u, v)| u - v).collect()))?;
        Ok(own.max(true_norm) > 10.0 * self.damped_norm && error > 0.25 * own.min(true_norm))
    }
}

fn l2(problem: &Problem, grid: &Grid, g: impl Fn(&[f64]) -> Result<Vec<f64>, Refusal>) -> Result<f64, Refusal> {
    Ok(problem.panels.integral(grid, |x| Ok(g(x)?.into_iter().map(|g| g * g).collect()))?.sqrt())
}
