//! faer's sparse Cholesky factorisation and its symbolic analysis.
//!
//! faer stores columns, so the lower triangle of a [`Csr`] reaches it as an upper triangle.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::linalg::cholesky::supernodal::SymbolicSupernodalCholesky;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, amd};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};

use super::csr::span;
use super::vector::{add_scaled, dot};
use super::{Csr, Failure, memory};

/// A = L Lᵀ, with the unknowns in approximate minimum degree order.
pub struct Cholesky {
    symbolic: SymbolicCholesky<u32>,
    values: Vec<f64>,
}

impl Cholesky {
    /// Factorises a non-empty matrix, given its lower triangle. `None` if it is not positive definite.
    pub fn new(lower: &Csr) -> Result<Option<Cholesky>, Failure> {
        let symbolic = analyse(lower, SupernodalThreshold::AUTO)?;
        memory::check(8.0 * symbolic.len_val() as f64, lower.size())?;
        let mut values = Vec::new();
        values.try_reserve_exact(symbolic.len_val()).map_err(|_| Failure::NO_MEMORY)?;
        values.resize(symbolic.len_val(), 0.0);
        let mut memory = workspace(symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default()))?;
        let outcome = symbolic.factorize_numeric_llt(
            &mut values,
            transposed(lower),
            Side::Upper,
            Default::default(),
            Par::Seq,
            MemStack::new(&mut memory),
            Default::default(),
        );
        Ok(outcome.is_ok().then_some(Cholesky { symbolic, values }))
    }

    /// Replaces x by A⁻¹x.
    pub fn solve(&self, x: &mut [f64]) {
        if let (SymbolicCholeskyRaw::Supernodal(factor), Some(order)) = (self.symbolic.raw(), self.symbolic.perm()) {
            let order = order.arrays().0;
            let mut y: Vec<f64> = order.iter().map(|&i| x[i as usize]).collect();
            substitute(factor, &self.values, &mut y);
            return order.iter().zip(y).for_each(|(&i, y)| x[i as usize] = y);
        }
        let mut memory = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
        let factor = LltRef::new(&self.symbolic, &self.values);
        factor.solve_in_place_with_conj(Conj::No, column(x), Par::Seq, MemStack::new(&mut memory));
    }
}

/// Replaces x by L⁻ᵀL⁻¹x. Each supernode of L is a dense block, stored by columns. Most are so small that faer's
/// matrix kernels take longer to start than these plain loops take to finish.
fn substitute(factor: &SymbolicSupernodalCholesky<u32>, values: &[f64], x: &mut [f64]) {
    let supernode = |s: usize| {
        let own = factor.supernode_begin()[s] as usize..factor.supernode_end()[s] as usize;
        let below = factor.supernode(s).pattern();
        let columns = values[span(factor.col_ptr_for_val(), s)].chunks_exact(own.len() + below.len());
        (own, below, columns.enumerate())
    };
    // The entries of x in the rows of one supernode.
    let mut dense = Vec::new();
    let gather = |dense: &mut Vec<f64>, x: &[f64], own: Range<usize>, below: &[u32]| {
        dense.clear();
        dense.extend(own.map(|i| x[i]));
        dense.extend(below.iter().map(|&i| x[i as usize]));
    };
    for (own, below, columns) in (0..factor.n_supernodes()).map(supernode) {
        gather(&mut dense, x, own.clone(), below);
        for (j, column) in columns {
            let value = dense[j] / column[j];
            x[own.start + j] = value;
            add_scaled(&mut dense[j + 1..], -value, &column[j + 1..]);
        }
        below.iter().zip(&dense[own.len()..]).for_each(|(&i, &value)| x[i as usize] = value);
    }
    for (own, below, columns) in (0..factor.n_supernodes()).rev().map(supernode) {
        gather(&mut dense, x, own.clone(), below);
        for (j, column) in columns.rev() {
            dense[j] = (dense[j] - dot(&column[j + 1..], &dense[j + 1..])) / column[j];
            x[own.start + j] = dense[j];
        }
    }
}

/// Consecutive columns of a Cholesky factor that have the same rows below them.
pub struct Supernode {
    pub columns: Range<usize>,
    /// In increasing order.
    pub below: Vec<u32>,
}

/// A fill-reducing order of the unknowns, and the factor's supernodes in that order.
pub fn supernodes(lower: &Csr) -> Result<(Vec<u32>, Vec<Supernode>), Failure> {
    let symbolic = analyse(lower, SupernodalThreshold::FORCE_SUPERNODAL)?;
    let order = symbolic.perm().map_or_else(|| (0..lower.size() as u32).collect(), |order| order.arrays().0.to_vec());
    let supernodes = match symbolic.raw() {
        SymbolicCholeskyRaw::Supernodal(factor) => (0..factor.n_supernodes())
            .map(|s| Supernode {
                columns: factor.supernode_begin()[s] as usize..factor.supernode_end()[s] as usize,
                below: factor.supernode(s).pattern().to_vec(),
            })
            .collect(),
        SymbolicCholeskyRaw::Simplicial(factor) => (0..lower.size())
            .map(|j| Supernode { columns: j..j + 1, below: factor.factor().row_idx_of_col_raw(j)[1..].to_vec() })
            .collect(),
    };
    Ok((order, supernodes))
}

/// The approximate minimum degree order for the pattern of A + Aᵀ, and about how many entries its factor has.
pub fn minimum_degree(matrix: &Csr) -> Result<(Vec<u32>, f64), Failure> {
    let size = matrix.size();
    let (mut order, mut inverse) = (vec![0; size], vec![0; size]);
    let mut memory = workspace(amd::order_maybe_unsorted_scratch::<u32>(size, matrix.columns.len()))?;
    let (pattern, stack) = (transposed(matrix).symbolic(), MemStack::new(&mut memory));
    let work = amd::order_maybe_unsorted(&mut order, &mut inverse, pattern, Default::default(), stack)
        .map_err(|_| Failure::NO_MEMORY)?;
    Ok((order, work.n_div + size as f64))
}

fn analyse(lower: &Csr, threshold: SupernodalThreshold) -> Result<SymbolicCholesky<u32>, Failure> {
    let parameters = CholeskySymbolicParams { supernodal_flop_ratio_threshold: threshold, ..Default::default() };
    factorize_symbolic_cholesky(transposed(lower).symbolic(), Side::Upper, SymmetricOrdering::Amd, parameters)
        .map_err(|_| Failure::NO_MEMORY)
}

/// The transpose as a faer matrix: the same arrays, read by columns.
pub fn transposed(matrix: &Csr) -> SparseColMatRef<'_, u32, f64> {
    let size = matrix.size();
    let pattern = SymbolicSparseColMatRef::new_checked(size, size, &matrix.starts, None, &matrix.columns);
    SparseColMatRef::new(pattern, &matrix.values)
}

pub fn column(x: &mut [f64]) -> MatMut<'_, f64> {
    let size = x.len();
    MatMut::from_column_major_slice_mut(x, size, 1)
}

pub fn workspace(request: StackReq) -> Result<MemBuffer, Failure> {
    MemBuffer::try_new(request).map_err(|_| Failure::NO_MEMORY)
}
