//! faer's sparse LU factorisation with partial pivoting.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::LuError;
use faer::sparse::linalg::lu::{LuRef, NumericLu, SymbolicLu, factorize_symbolic_lu};
use faer::{Conj, Par};

use super::cholesky::{column, minimum_degree, transposed, workspace};
use super::{Csr, Failure, memory};

/// Fill depends on the pivots, so memory is estimated from a Cholesky factor of the same pattern: L and U are
/// each up to 2.5 times as large, in arrays that grow by doubling.
const BYTES_PER_CHOLESKY_ENTRY: f64 = 2.0 * 2.5 * 2.0 * 8.0;

/// The factors of Aᵀ, since faer reads rows as columns.
pub struct Lu {
    symbolic: SymbolicLu<u32>,
    numeric: NumericLu<u32, f64>,
}

impl Lu {
    /// The matrix must be finite and not empty, with its whole diagonal stored. A zero pivot is not always
    /// noticed here: solutions are then not finite.
    pub fn new(matrix: &Csr) -> Result<Lu, Failure> {
        memory::check(BYTES_PER_CHOLESKY_ENTRY * minimum_degree(matrix)?.1, matrix.size())?;
        let matrix = transposed(matrix);
        let symbolic = factorize_symbolic_lu(matrix.symbolic(), Default::default()).map_err(|_| Failure::NO_MEMORY)?;
        let mut memory = workspace(symbolic.factorize_numeric_lu_scratch::<f64>(Par::Seq, Default::default()))?;
        let mut numeric = NumericLu::new();
        let stack = MemStack::new(&mut memory);
        match symbolic.factorize_numeric_lu(&mut numeric, matrix, Par::Seq, stack, Default::default()) {
            Ok(_) => Ok(Lu { symbolic, numeric }),
            Err(LuError::SymbolicSingular { .. }) => Err(Failure::Singular),
            Err(LuError::Generic(_)) => Err(Failure::NO_MEMORY),
        }
    }

    /// Replaces x by A⁻¹x.
    pub fn solve(&self, x: &mut [f64]) {
        let mut memory = MemBuffer::new(self.symbolic.solve_transpose_in_place_scratch::<f64>(1, Par::Seq));
        self.factors().solve_transpose_in_place_with_conj(Conj::No, column(x), Par::Seq, MemStack::new(&mut memory));
    }

    /// Replaces x by A⁻ᵀx.
    pub fn solve_transposed(&self, x: &mut [f64]) {
        let mut memory = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
        self.factors().solve_in_place_with_conj(Conj::No, column(x), Par::Seq, MemStack::new(&mut memory));
    }

    fn factors(&self) -> LuRef<'_, u32, f64> {
        LuRef::new_unchecked(&self.symbolic, &self.numeric)
    }
}
