//! Finite differences: three points a row, second-order accurate.

use common::message::Refusal;

use super::system::Mode;
use super::{End, Grid, NORMALS, Piecewise, Problem, System, values};
use crate::linalg::banded::Banded;

/// A_h and f at the nodes. Each row balances the flux, taken at the midpoints, over the half cells round a node.
/// At an end with a given flux this is the usual ghost-point formula.
pub fn assemble(problem: &Problem, grid: &Grid) -> Result<System, Refusal> {
    let last = grid.cells();
    let free = usize::from(problem.ends[0].is_value())..last + usize::from(!problem.ends[1].is_value());
    let nodes = &grid.vertices[free.clone()];
    let k = values(&problem.k, &grid.midpoints())?;
    let b = values(&problem.b, &problem.off_poles(nodes))?;
    let (c, f) = (problem.values_or_limits(&problem.c, nodes)?, problem.values_or_limits(&problem.f, nodes)?);
    let shares = Piecewise::new(grid, 1, Vec::new()).masses();

    let mut matrix = Banded::zeros(last + 1, 1);
    let (mut load, mut row_sums) = (vec![0.0; last + 1], vec![0.0; last + 1]);
    for (q, i) in free.enumerate() {
        // Adds weight × (uⱼ − uᵢ) to the row.
        let mut couple = |j: usize, weight: f64| {
            matrix.add(i, j, weight);
            matrix.add(i, i, -weight);
        };
        (row_sums[i], load[i]) = (c[q], f[q]);
        if 0 < i && i < last {
            let (before, after) = (grid.width(i - 1), grid.width(i));
            couple(i - 1, -(k[i - 1] + b[q] * after / 2.0) / before / shares[i]);
            couple(i + 1, -(k[i] - b[q] * before / 2.0) / after / shares[i]);
        } else {
            let (side, cell, neighbour) = if i == 0 { (0, 0, 1) } else { (1, last - 1, last - 1) };
            couple(neighbour, -k[cell] / grid.width(cell) / shares[i]);
            if let Some(residue) = problem.pole(side) {
                // b u′ tends to β u″, and the ghost point mirrors the neighbour.
                couple(neighbour, residue / grid.width(cell) / shares[i]);
            } else {
                // The condition gives k u′ n = g − αu, for the balance and for b u′.
                let (alpha, g) = problem.ends[side].natural();
                let drift = if b[q] == 0.0 { 0.0 } else { b[q] * NORMALS[side] / problem.k.try_at([nodes[q], 0.0])? };
                row_sums[i] += alpha * (1.0 / shares[i] - drift);
                load[i] += g * (1.0 / shares[i] - drift);
            }
        }
        matrix.add(i, i, row_sums[i]);
    }

    let mut system = System::new(matrix.with_row_sums(row_sums), load)?;
    for (end, node) in problem.ends.into_iter().zip([0, last]) {
        if let End::Value(g) = end {
            system.fix(node, g);
        }
    }
    if problem.floats() {
        let ones = vec![1.0; last + 1];
        system.kernel.push(Mode { vector: ones.clone(), pin: problem.anchor(grid), source: ones, gauge: shares });
    }
    Ok(system)
}

/// ε = A_h u − f at the unknowns, for the true nodal values u.
pub fn consistency(system: &System, u: &[f64]) -> Vec<f64> {
    system.free().map(|row| system.matrix.row_times(row, u) - system.load[row]).collect()
}

/// ‖A_h⁻¹‖∞ on the unknowns.
pub fn stability(system: &System) -> f64 {
    let first = system.free().next().unwrap_or(0);
    system.matrix.tridiagonal_inverse_norm(first..first + system.unknowns())
}

/// The four difference quotients of g at x with step h: forward, backward, central and second.
pub fn quotients(g: impl Fn(f64) -> f64, x: f64, h: f64) -> [f64; 4] {
    let (before, here, after) = (g(x - h), g(x), g(x + h));
    [(after - here) / h, (here - before) / h, (after - before) / (2.0 * h), (after - 2.0 * here + before) / (h * h)]
}
