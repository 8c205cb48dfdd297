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
use super::values::{Argument, CellValues, Inputs};
use crate::form::{Arity, Domain, Form, Integral, Measure, Term};

/// A term as the element loop takes it: the number of its coefficient, and the tables of its two operands.
struct Product {
    c: usize,
    u: Option<Argument>,
    v: Argument,
}

/// Kᵢⱼ = Σ ∫ c · Dφⱼ · Dφᵢ, by rows. The terms that share a derivative of v are summed first, as in (A∇u)·∇v.
fn element_matrix(terms: &[Product], values: &CellValues, k: &mut [Pack], flux: &mut [Pack]) {
    let n = flux.len();
    for terms in terms.chunk_by(|a, b| a.v == b.v && a.u.map(Argument::dofs) == b.u.map(Argument::dofs)) {
        let Product { u: Some(u), v, .. } = terms[0] else { continue };
        let trials = || terms.iter().filter_map(|term| Some((term.c, values.basis(term.u?))));
        let is_constant = values.basis(v).is_constant && trials().all(|(_, u)| u.is_constant);
        let flux = &mut flux[u.dofs()];
        for q in 0..if is_constant { 1 } else { values.dx.len() } {
            for (index, (c, u)) in trials().enumerate() {
                let c_dx = weight(values, c, q, is_constant);
                for (flux, u) in flux.iter_mut().zip(u.at(q)) {
                    *flux = if index == 0 { c_dx * Pack(*u) } else { *flux + c_dx * Pack(*u) }.copied();
                }
            }
            for (i, v) in v.dofs().zip(values.basis(v).at(q)) {
                for (entry, flux) in k[n * i..][u.dofs()].iter_mut().zip(&*flux) {
                    *entry += *flux * Pack(*v);
                }
            }
        }
    }
}

/// Fᵢ = Σ ∫ c · Dφᵢ
fn element_vector(terms: &[Product], values: &CellValues, f: &mut [Pack]) {
    for term in terms {
        let v = values.basis(term.v);
        for q in 0..if v.is_constant { 1 } else { values.dx.len() } {
            let c_dx = weight(values, term.c, q, v.is_constant);
            for (entry, v) in f[term.v.dofs()].iter_mut().zip(v.at(q)) {
                *entry += c_dx * Pack(*v);
            }
        }
    }
}

/// ∫ c
#[inline(always)]
fn element_integral(values: &CellValues, index: usize) -> Pack {
    let mut sum = Pack::ZERO;
    for (q, dx) in values.dx.iter().enumerate() {
        sum += values.coefficient(index, q) * *dx;
    }
    sum
}

/// c dx at point `q`. If the rest of the term is constant on the cell, as it is for the gradients of linear functions,
/// only ∫ c counts, and one point stands for them all.
#[inline(always)]
fn weight(values: &CellValues, index: usize, q: usize, is_rest_constant: bool) -> Pack {
    if is_rest_constant {
        element_integral(values, index).copied()
    } else {
        values.coefficient(index, q) * values.dx[q]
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
        let product = |(c, term): (usize, &Term)| {
            Some(Product { c, u: term.trial.map(|u| values.argument(u)), v: values.argument(term.test?) })
        };
        let products: Vec<Product> = terms.iter().enumerate().filter_map(product).collect();
        let (mut tensor, mut flux) = (vec![Pack::ZERO; n.pow(arity.arguments())], vec![Pack::ZERO; n]);
        for_each_block(&space.geometry, &integral.measure, degree_of(&terms, space), &mut |block| {
            values.update(block)?;
            tensor.fill(Pack::ZERO);
            match arity {
                Arity::Bilinear => element_matrix(&products, &values, &mut tensor, &mut flux),
                Arity::Linear => element_vector(&products, &values, &mut tensor),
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
