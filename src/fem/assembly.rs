//! Assembly: the element loop and the global loop. Start reading here.
//!
//! Each integral of a form is a sum of terms, c · Du · Dv: a coefficient, a derivative of the trial function and a
//! derivative of the test function. The code is that for one cell, but each [`Pack`] holds a number for every cell of a
//! block.

use common::formula::{Formula, Operand};
use common::message::Refusal;
use nalgebra::DMatrix;

use super::blocks::{Block, for_each_block};
use super::constraints::Constraints;
use super::matrix::GlobalMatrix;
use super::pack::Pack;
use super::quadrature::Rule;
use super::space::Space;
use super::values::{CellValues, Inputs};
use crate::form::{Arity, Domain, Form, Integral, Measure, Term};

/// Kᵢⱼ = Σ ∫ c · Dφⱼ · Dφᵢ, by rows.
fn element_matrix(terms: &[Term], values: &CellValues, k: &mut [Pack], weights: &mut Vec<Pack>) {
    let n = k.len().isqrt();
    for (index, term) in terms.iter().enumerate() {
        let (Some(trial), Some(test)) = (term.trial, term.test) else { continue };
        let ((u, columns), (v, rows)) = (values.basis(trial), values.basis(test));
        weigh(values, index, u.is_constant && v.is_constant, weights);
        for (q, &c_dx) in weights.iter().enumerate() {
            for (i, &v) in rows.clone().zip(v.at(q)) {
                let c_v_dx = c_dx * Pack(v);
                for (entry, &u) in k[n * i..][columns.clone()].iter_mut().zip(u.at(q)) {
                    *entry += Pack(u) * c_v_dx;
                }
            }
        }
    }
}

/// Fᵢ = Σ ∫ c · Dφᵢ
fn element_vector(terms: &[Term], values: &CellValues, f: &mut [Pack], weights: &mut Vec<Pack>) {
    for (index, term) in terms.iter().enumerate() {
        let Some((v, rows)) = term.test.map(|test| values.basis(test)) else { continue };
        weigh(values, index, v.is_constant, weights);
        for (q, &c_dx) in weights.iter().enumerate() {
            for (entry, &v) in f[rows.clone()].iter_mut().zip(v.at(q)) {
                *entry += c_dx * Pack(v);
            }
        }
    }
}

/// ∫ c
fn element_integral(values: &CellValues, index: usize) -> Pack {
    values.dx.iter().enumerate().map(|(q, &dx)| values.coefficient(index, q) * dx).sum()
}

/// c dx at each quadrature point. If the rest of the term is constant on the cell, as it is for the gradients of linear
/// functions, only ∫ c counts, and one point stands for them all.
fn weigh(values: &CellValues, index: usize, is_rest_constant: bool, weights: &mut Vec<Pack>) {
    weights.clear();
    if is_rest_constant {
        weights.push(element_integral(values, index));
    } else {
        weights.extend(values.dx.iter().enumerate().map(|(q, &dx)| values.coefficient(index, q) * dx));
    }
}

/// Adds every element matrix into the global one.
pub fn assemble_matrix(
    space: &Space,
    form: &Form,
    constraints: &Constraints,
    inputs: Inputs,
) -> Result<GlobalMatrix, Refusal> {
    let couples_neighbours = form.integrals.iter().any(|integral| integral.measure.domain == Domain::InnerFaces);
    let mut matrix = GlobalMatrix::zeros(space, constraints, couples_neighbours);
    for_each_element(space, form, Arity::Bilinear, inputs, |_, dofs, k, lane| matrix.add(constraints, dofs, k, lane))?;
    Ok(matrix)
}

/// Adds every element vector into the global one, which has an entry for each degree of freedom.
pub fn assemble_vector(space: &Space, form: &Form, inputs: Inputs) -> Result<Vec<f64>, Refusal> {
    let mut vector = vec![0.0; space.size];
    for_each_element(space, form, Arity::Linear, inputs, |_, dofs, f, lane| {
        dofs.iter().zip(f).for_each(|(&dof, entry)| vector[dof as usize] += entry.0[lane]);
    })?;
    Ok(vector)
}

/// Adds to the entry of each cell its share of a form with no arguments. Two cells share an inner face's equally.
pub fn add_by_cell(space: &Space, form: &Form, inputs: Inputs, by_cell: &mut [f64]) -> Result<(), Refusal> {
    for_each_element(space, form, Arity::Functional, inputs, |cells, _, integral, lane| {
        cells.iter().for_each(|&cell| by_cell[cell] += integral[0].0[lane] / cells.len() as f64);
    })
}

/// The integrals of several integrands with no arguments, in one pass.
pub fn integrate<const N: usize>(
    space: &Space,
    integrands: [Formula; N],
    measure: &Measure,
    inputs: Inputs,
) -> Result<[f64; N], Refusal> {
    let (mut values, mut sums) =
        (CellValues::new(space, measure, inputs, &integrands, [].into_iter())?, [Pack::ZERO; N]);
    for_each_block(&space.geometry, measure, generous_degree(space), &mut |block| {
        values.update(block)?;
        sums.iter_mut().enumerate().for_each(|(index, sum)| *sum += element_integral(&values, index));
        Ok(())
    })?;
    Ok(sums.map(|sum| sum.0.iter().sum()))
}

/// What each of `cells` adds to a form with no inner faces: a matrix, or a column. `cells` are in increasing order.
pub fn element_tensors(space: &Space, form: Form, arity: Arity, cells: &[usize]) -> Result<Vec<DMatrix<f64>>, Refusal> {
    let (rows, columns) = (space.per_cell, if arity == Arity::Bilinear { space.per_cell } else { 1 });
    let mut tensors = vec![DMatrix::zeros(rows, columns); cells.len()];
    for_each_element(space, &form.within(cells), arity, Inputs::NONE, |own, _, entries, lane| {
        let place = cells.partition_point(|&cell| cell < own[0]);
        tensors[place] += DMatrix::from_fn(rows, columns, |i, j| entries[columns * i + j].0[lane]);
    })?;
    Ok(tensors)
}

/// The global loop. For each cell or face it hands out the cells, their degrees of freedom, the entries of the block's
/// element tensors, and the lane that is its own.
fn for_each_element(
    space: &Space,
    form: &Form,
    arity: Arity,
    inputs: Inputs,
    mut visit: impl FnMut(&[usize], &[u32], &[Pack], usize),
) -> Result<(), Refusal> {
    let mut both = Vec::new();
    for_each_tensor(space, form, arity, inputs, &mut |block, sides, tensor| {
        let cells = |lane: usize| [block.sides[0].cells[lane], block.sides[1].cells[lane]];
        for lane in 0..block.len {
            if lane + 1 < block.len && cells(lane + 1) == cells(lane) {
                // The pieces of one cell are summed first.
                tensor.iter_mut().for_each(|entry| entry.0[lane + 1] += entry.0[lane]);
            } else if sides == 1 {
                visit(&cells(lane)[..1], space.dofs(cells(lane)[0]), tensor, lane);
            } else {
                both.clear();
                both.extend(cells(lane).iter().flat_map(|&cell| space.dofs(cell)));
                visit(&cells(lane), &both, tensor, lane);
            }
        }
    })
}

/// Hands out each block of each integral, with its number of sides and its element tensors.
fn for_each_tensor(
    space: &Space,
    form: &Form,
    arity: Arity,
    inputs: Inputs,
    visit: &mut dyn FnMut(&Block, usize, &mut [Pack]),
) -> Result<(), Refusal> {
    for integral in &form.integrals {
        let terms = integral.terms(arity)?;
        if terms.is_empty() {
            continue;
        }
        let coefficients: Vec<Formula> = terms.iter().map(|term| term.coefficient.clone()).collect();
        let arguments = terms.iter().flat_map(|term| [term.trial, term.test]).flatten();
        let mut values = CellValues::new(space, &integral.measure, inputs, &coefficients, arguments)?;
        let n = values.sides() * space.per_cell;
        let (mut tensor, mut weights) = (vec![Pack::ZERO; n.pow(arity.arguments())], Vec::new());
        for_each_block(&space.geometry, &integral.measure, degree_of(&terms, space), &mut |block| {
            values.update(block)?;
            tensor.fill(Pack::ZERO);
            match arity {
                Arity::Bilinear => element_matrix(&terms, &values, &mut tensor, &mut weights),
                Arity::Linear => element_vector(&terms, &values, &mut tensor, &mut weights),
                Arity::Functional => tensor[0] = element_integral(&values, 0),
            }
            visit(block, values.sides(), &mut tensor);
            Ok(())
        })?;
    }
    Ok(())
}

/// The rule that an integral over cells gets where its data are smooth.
pub fn rule_of(space: &Space, integral: &Integral, arity: Arity) -> Result<Rule, Refusal> {
    Ok(Rule::new(Some(space.mesh.reference), &integral.measure.quadrature, degree_of(&integral.terms(arity)?, space)))
}

/// Exact for constant coefficients on affine cells, with degrees to spare otherwise.
fn degree_of(terms: &[Term], space: &Space) -> usize {
    let of_term = |term: &Term| {
        let operands = || term.trial.into_iter().chain(term.test);
        let degree =
            |operand: Operand| space.field_of(operand.component.into()).element.degree.saturating_sub(operand.order());
        match term.coefficient.as_constant() {
            Some(_) if space.geometry.is_affine() => operands().map(degree).sum(),
            Some(_) => generous_degree(space).saturating_sub(operands().map(Operand::order).sum()),
            None => generous_degree(space),
        }
    };
    terms.iter().map(of_term).max().unwrap_or(0)
}

/// 2k + 2
pub fn generous_degree(space: &Space) -> usize {
    2 * space.degree() + 2
}
