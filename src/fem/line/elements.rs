//! Galerkin's method with continuous piecewise polynomials.

use common::formula::Formula;
use common::message::Refusal;

use super::system::Mode;
use super::{Curve, End, Grid, Lagrange, Piecewise, Problem, System, values};
use crate::linalg::banded::Banded;

/// Mᵢⱼ = ∫ φⱼ φᵢ
pub fn mass(problem: &Problem, grid: &Grid, degree: usize) -> Result<Banded, Refusal> {
    let basis = Lagrange::new(degree);
    let mut matrix = Banded::zeros(basis.node_count(grid.cells()), degree);
    problem.panels.visit(grid, degree, |batch| {
        for (&(cell, t), &dx) in batch.place.iter().zip(&batch.weight) {
            for (i, j) in (0..=degree).flat_map(|i| (0..=degree).map(move |j| (i, j))) {
                let product = basis.derivative(i, 0, t) * basis.derivative(j, 0, t);
                matrix.add(basis.node(cell, i), basis.node(cell, j), product * dx);
            }
        }
        Ok(())
    })?;
    Ok(matrix)
}

/// Sᵢⱼ = a(φⱼ, φᵢ) and Fᵢ = ℓ(φᵢ), with the conditions at the ends.
pub fn assemble(problem: &Problem, grid: &Grid, degree: usize) -> Result<System, Refusal> {
    let basis = Lagrange::new(degree);
    let size = basis.node_count(grid.cells());
    let (mut matrix, mut load, mut row_sums) = (Banded::zeros(size, degree), vec![0.0; size], vec![0.0; size]);
    let mut shapes = Vec::new();
    let weighted = problem.weighted();
    problem.panels.visit(grid, degree, |batch| {
        let [k, b, c, f] = weighted.coefficients(&batch.x)?;
        for (q, (&(cell, t), &dx)) in batch.place.iter().zip(&batch.weight).enumerate() {
            shapes.clear();
            shapes.extend(basis.at(t, grid.width(cell)));
            for (i, &(v, dv)) in shapes.iter().enumerate() {
                let row = basis.node(cell, i);
                for (j, &(u, du)) in shapes.iter().enumerate() {
                    matrix.add(row, basis.node(cell, j), (k[q] * (du * dv) + b[q] * du * v + c[q] * (u * v)) * dx);
                }
                load[row] += f[q] * v * dx;
                // The basis sums to 1, so a row sums to a(1, φᵢ).
                row_sums[row] += c[q] * v * dx;
            }
        }
        Ok(())
    })?;

    let mut system = System::new(matrix.with_row_sums(row_sums), load)?;
    for (end, node) in problem.ends.into_iter().zip([0, size - 1]) {
        match end {
            End::Value(g) => system.fix(node, g),
            End::Flux { alpha, g } => {
                system.matrix.add(node, node, alpha);
                system.load[node] += g;
            }
        }
    }
    if problem.floats() {
        let masses = Piecewise::new(grid, degree, Vec::new()).masses();
        let pin = basis.node(problem.anchor(grid), 0);
        let source = match &problem.poles {
            Some(poles) => moments(problem, &poles.weight, grid, &basis)?,
            None => masses.clone(),
        };
        system.kernel.push(Mode { vector: vec![1.0; size], pin, source, gauge: masses });
    }
    Ok(system)
}

/// ∫ g φᵢ for every basis function.
fn moments(problem: &Problem, g: &Formula, grid: &Grid, basis: &Lagrange) -> Result<Vec<f64>, Refusal> {
    let mut moments = vec![0.0; basis.node_count(grid.cells())];
    problem.panels.visit(grid, basis.degree(), |batch| {
        for ((g, dx), &(cell, t)) in values(g, &batch.x)?.iter().zip(&batch.weight).zip(&batch.place) {
            (0..=basis.degree()).for_each(|i| moments[basis.node(cell, i)] += g * basis.derivative(i, 0, t) * dx);
        }
        Ok(())
    })?;
    Ok(moments)
}

/// a(u − v, φᵢ) for every basis function of v's space: zero at the unknowns when v is the Galerkin solution.
pub fn orthogonality(problem: &Problem, u: &Curve, v: &Piecewise) -> Result<Vec<f64>, Refusal> {
    let problem = problem.weighted();
    let error = |order, x: &[f64]| -> Result<Vec<f64>, Refusal> {
        Ok(u.sample(order, x)?.iter().zip(v.sample(order, x)).map(|(u, v)| u - v).collect())
    };
    let mut products = vec![0.0; v.values.len()];
    problem.panels.visit(&v.grid, v.basis.degree(), |batch| {
        let ([k, b, c, _], e, de) = (problem.coefficients(&batch.x)?, error(0, &batch.x)?, error(1, &batch.x)?);
        for (q, (&(cell, t), &dx)) in batch.place.iter().zip(&batch.weight).enumerate() {
            for (i, (phi, dphi)) in v.basis.at(t, v.grid.width(cell)).enumerate() {
                products[v.basis.node(cell, i)] += (k[q] * de[q] * dphi + (b[q] * de[q] + c[q] * e[q]) * phi) * dx;
            }
        }
        Ok(())
    })?;
    for (side, node) in [0, v.values.len() - 1].into_iter().enumerate() {
        if let End::Flux { alpha, .. } = problem.ends[side] {
            products[node] += alpha * error(0, &[problem.interval()[side]])?[0];
        }
    }
    Ok(products)
}
