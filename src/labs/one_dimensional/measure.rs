//! The numbers that a report gives about a solution and its linear system.

use common::message::{Refusal, msg};
use common::report::{DenseSystem, Errors, MeshFacts, Norm, Norms, Report, SolutionFacts, Spectrum, Status, Warning};

use super::{IntervalProblem, RoundOff};
use crate::fem::line::{Curve, Grid, Piecewise, Problem, System, values};
use crate::linalg::vector::{max_norm, norm};
use crate::linalg::{Csr, eigen};

/// The most unknowns whose matrix a report writes out.
const MOST_DENSE: usize = 200;

/// The derivative of this order of u − v.
pub fn difference(u: &Curve, v: &Curve, order: usize, x: &[f64]) -> Result<Vec<f64>, Refusal> {
    Ok(u.sample(order, x)?.iter().zip(v.sample(order, x)?).map(|(u, v)| u - v).collect())
}

/// The L² norm of g on each cell.
pub fn cell_norms(
    bvp: &Problem,
    grid: &Grid,
    g: impl Fn(&[f64]) -> Result<Vec<f64>, Refusal>,
) -> Result<Vec<f64>, Refusal> {
    let mut squares = vec![0.0; grid.cells()];
    bvp.panels.visit(grid, 0, |batch| {
        for ((g, dx), (cell, _)) in g(&batch.x)?.iter().zip(&batch.weight).zip(&batch.place) {
            squares[*cell] += g * g * dx;
        }
        Ok(())
    })?;
    Ok(squares.into_iter().map(f64::sqrt).collect())
}

pub fn l2(bvp: &Problem, grid: &Grid, g: impl Fn(&[f64]) -> Result<Vec<f64>, Refusal>) -> Result<f64, Refusal> {
    Ok(norm(&cell_norms(bvp, grid, g)?))
}

/// The norms of u − v. The energy norm is left out if the form gives it no meaning.
pub fn distance(bvp: &Problem, grid: &Grid, u: &Curve, v: &Curve) -> Result<Norms, Refusal> {
    let (mut l2, mut h1, mut energy, mut stiffness) = (0.0, 0.0, 0.0, 0.0);
    bvp.panels.visit(grid, 0, |batch| {
        let (e, de) = (difference(u, v, 0, &batch.x)?, difference(u, v, 1, &batch.x)?);
        let (k, c) = (values(&bvp.k, &batch.x)?, values(&bvp.c, &batch.x)?);
        for (q, dx) in batch.weight.iter().enumerate() {
            l2 += e[q] * e[q] * dx;
            h1 += de[q] * de[q] * dx;
            energy += (k[q] * de[q] * de[q] + c[q] * e[q] * e[q]) * dx;
            stiffness += k[q] * dx;
        }
        Ok(())
    })?;
    for (end, x) in bvp.ends.iter().zip(bvp.interval()).filter(|(end, _)| end.natural().0 != 0.0) {
        energy += end.natural().0 * difference(u, v, 0, &[x])?[0].powi(2);
    }
    let mut norms = Norms([(Norm::L2, l2.sqrt())].into());
    if !u.has_finite_energy(&bvp.panels) {
        return Ok(norms);
    }
    norms.0.insert(Norm::H1Seminorm, h1.sqrt());
    if energy * stiffness >= 0.0 && bvp.ellipticity() > 0.0 {
        norms.0.insert(Norm::Energy, energy.abs().sqrt());
    }
    Ok(norms)
}

/// The exact or reference solution at nodes. Where a formula has no value, as x ln x at 0, its limit is taken.
pub fn at_nodes(u: &Curve, nodes: &[f64], grid: &Grid) -> Result<Vec<f64>, Refusal> {
    let ([a, b], margin) = (grid.interval(), grid.finest_width());
    let inside = |_| u.sample(0, &nodes.iter().map(|x| x.clamp(a + margin, b - margin)).collect::<Vec<_>>());
    u.sample(0, nodes).or_else(inside)
}

/// The nodal interpolant Πu.
pub fn interpolant(u: &Curve, grid: &Grid, degree: usize) -> Result<Piecewise, Refusal> {
    let mut interpolant = Piecewise::new(grid, degree, Vec::new());
    interpolant.values = at_nodes(u, &interpolant.nodes(), grid)?;
    Ok(interpolant)
}

/// Adds `u`, `probes` and `errors` for a solution with these nodes.
pub fn solution(
    report: &mut Report,
    problem: &IntervalProblem,
    u_h: &Curve,
    grid: &Grid,
    nodes: &[f64],
    round_off: &RoundOff,
) -> Result<(), Refusal> {
    let (bvp, nodal) = (&problem.bvp, u_h.sample(0, nodes)?);
    if nodal.iter().any(|value| !value.is_finite()) {
        return Err(Refusal::new("equation", msg!("report.overflow")));
    }
    let (mut integral, mut l2, mut h1) = (0.0, 0.0, 0.0);
    bvp.panels.visit(grid, 0, |batch| {
        for ((u, du), dx) in u_h.sample(0, &batch.x)?.iter().zip(u_h.sample(1, &batch.x)?).zip(&batch.weight) {
            (integral, l2, h1) = (integral + u * dx, l2 + u * u * dx, h1 + du * du * dx);
        }
        Ok(())
    })?;
    let (min, max) = (nodal.iter().copied().fold(f64::MAX, f64::min), nodal.iter().copied().fold(f64::MIN, f64::max));
    report.u = Some(SolutionFacts { min, max, integral, l2: l2.sqrt(), h1_seminorm: h1.sqrt() });
    if problem.resonance.as_ref().map_or(Ok(false), |resonance| resonance.spoils(bvp, u_h, grid))? {
        report.warnings.push(Warning::new("near-singular", msg!("line.near-singular")));
    }
    report.probes = u_h.sample(0, &problem.probes)?;
    if let Some(u) = &problem.truth {
        let mut norms = distance(bvp, grid, u, u_h)?;
        let errors: Vec<f64> = at_nodes(u, nodes, grid)?.iter().zip(&nodal).map(|(u, u_h)| u - u_h).collect();
        norms.0.insert(Norm::MaxNodal, max_norm(&errors));
        report.errors = Some(Errors::new(norms, problem.against(), |norm| round_off.in_norm(norm)));
    }
    Ok(())
}

/// The start of a report on a banded system, whose unknowns are listed in `rows`.
pub fn discretisation(
    problem: &IntervalProblem,
    grid: &Grid,
    system: &System,
    rows: &[usize],
) -> Result<Report, Refusal> {
    let mesh = MeshFacts { cells: grid.cells(), vertices: grid.cells() + 1, h: grid.h(), ..MeshFacts::default() };
    let mut report = Report { mesh: Some(mesh), unknowns: system.unknowns(), ..problem.base_report.clone() };
    if problem.reports_spectrum && system.unknowns() > 0 {
        let number = |row: usize| (row - system.fixed.iter().filter(|&&fixed| fixed < row).count()) as u32;
        let free_band = |row| system.matrix.band(row).filter(|column| !system.fixed.contains(column));
        let entries =
            |row| free_band(row).map(move |column| (number(row), number(column), system.matrix.get(row, column)));
        report.spectrum = Some(spectrum(system.unknowns(), &system.free().flat_map(entries).collect::<Vec<_>>())?);
    }
    if problem.reports_system && rows.len() <= MOST_DENSE {
        report.line.linear_system = Some(dense(system, rows));
    } else if problem.reports_system {
        report.warnings.push(Warning::new("too-large", msg!("line.system-limit", limit = MOST_DENSE)));
    }
    Ok(report)
}

pub fn dense(system: &System, rows: &[usize]) -> DenseSystem {
    let row = |&row: &usize| rows.iter().map(|&column| system.matrix.get(row, column)).collect();
    DenseSystem { matrix: rows.iter().map(row).collect(), load: rows.iter().map(|&row| system.load[row]).collect() }
}

pub fn spectrum(size: usize, entries: &[(u32, u32, f64)]) -> Result<Spectrum, Refusal> {
    let matrix = Csr::from_triplets(size, entries);
    let is_mirrored = |&(i, j, a): &(u32, u32, f64)| (a - matrix.get(j as usize, i as usize)).abs() <= 1e-12 * a.abs();
    let found = eigen::extremes(&matrix, entries.iter().all(is_mirrored));
    let found = found.map_err(|_| Refusal::new("study.spectrum", msg!("line.no-spectrum")))?;
    Ok(Spectrum { min: found.min, max: found.max, negative: found.negative, condition: found.condition })
}

/// Marks a report whose matrix is singular although the problem may not be.
pub fn mark_singular(report: &mut Report, warning: Warning) {
    if report.status == Status::Solved {
        report.status = Status::Singular;
        report.warnings.push(warning);
    }
}
