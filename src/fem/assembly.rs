//! Assembly: the global loop, which adds what `element_loop.rs` finds on each cell into a matrix, a vector or a number.

use common::formula::Formula;
use common::message::Refusal;
use nalgebra::DMatrix;

use super::blocks::{Block, for_each_block};
use super::constraints::Constraints;
use super::degree::{degree_of, generous_degree};
use super::element_loop::{BilinearTerm, LinearTerm, element_integral, element_matrix, element_vector};
use super::matrix::GlobalMatrix;
use super::pack::Pack;
use super::quadrature::Rule;
use super::space::Space;
use super::values::{CellValues, Inputs};
use crate::form::{Arity, Domain, Form, Integral, Measure};

/// Adds every element matrix into the global one.
pub fn assemble_matrix(
    space: &Space,
    form: &Form,
    constraints: &Constraints,
    inputs: Inputs,
) -> Result<GlobalMatrix, Refusal> {
    let couples_neighbours = form.integrals.iter().any(|integral| integral.measure.domain == Domain::InnerFaces);
    let mut matrix = GlobalMatrix::zeros(space, constraints, couples_neighbours);
    let mut numbers = vec![0; 2 * space.per_cell];
    for_each_element(
        space,
        form,
        Arity::Bilinear,
        inputs,
        #[inline(always)]
        |_, dofs, k, lane| matrix.add(constraints, dofs, k, lane, &mut numbers),
    )?;
    Ok(matrix)
}

/// Adds every element vector into the global one, which has an entry for each degree of freedom.
pub fn assemble_vector(space: &Space, form: &Form, inputs: Inputs) -> Result<Vec<f64>, Refusal> {
    let mut vector = vec![0.0; space.size];
    for_each_element(
        space,
        form,
        Arity::Linear,
        inputs,
        #[inline(always)]
        |_, dofs, f, lane| {
            for (&dof, entry) in dofs.iter().zip(&f[..dofs.len()]) {
                vector[dof as usize] += entry.0[lane];
            }
        },
    )?;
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
    let (connectivity, n, mut both) = (space.connectivity(), space.per_cell, Vec::new());
    for_each_tensor(space, form, arity, inputs, &mut |block, sides, tensor| {
        if n == 3 && sides == 1 && !block.has_pieces {
            // With a size that it knows, the compiler unrolls the loops of the commonest case.
            for (lane, &cell) in block.sides[0].cells.iter().enumerate().take(block.len) {
                visit(&[cell], &connectivity.as_chunks::<3>().0[cell], tensor, lane);
            }
            return;
        }
        for lane in 0..block.len {
            if block.has_pieces && block.continues(lane) {
                // The pieces of one cell are summed first.
                tensor.iter_mut().for_each(|entry| entry.0[lane + 1] += entry.0[lane]);
                continue;
            }
            let cells = [block.sides[0].cells[lane], block.sides[1].cells[lane]];
            let mut dofs = &connectivity[n * cells[0]..][..n];
            if sides == 2 {
                both.clear();
                both.extend(dofs.iter().chain(space.dofs(cells[1])));
                dofs = &both;
            }
            visit(&cells[..sides], dofs, tensor, lane);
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
        let (bilinear, linear) = (BilinearTerm::gather(&terms, &values), LinearTerm::gather(&terms, &values));
        let (mut tensor, mut c_u) = (vec![Pack::ZERO; n.pow(arity.arguments())], vec![Pack::ZERO; n]);
        for_each_block(&space.geometry, &integral.measure, degree_of(&terms, space), &mut |block| {
            values.update(block)?;
            tensor.fill(Pack::ZERO);
            match arity {
                Arity::Bilinear => element_matrix(&bilinear, &values, &mut tensor, &mut c_u),
                Arity::Linear => element_vector(&linear, &values, &mut tensor),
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
