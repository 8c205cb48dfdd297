//! Constants that solve the homogeneous problem, as they do for pure Neumann data or for a pressure.

/// The piece of a degree of freedom that is in none.
pub const NO_PIECE: u32 = u32::MAX;

/// A basis of functions that are each 1 on one piece, and 0 elsewhere. The solution has mean 0 on each piece.
#[derive(Default)]
pub struct NullSpace {
    /// One degree of freedom of each piece, which is held at 0 while solving.
    pub pins: Vec<u32>,
    /// The piece of each degree of freedom, or `NO_PIECE`. Empty if there is no piece.
    pub piece_of: Vec<u32>,
    /// ∫ φᵢ
    pub masses: Vec<f64>,
    /// Whether the same constants solve the adjoint problem, as they do unless there is convection.
    pub solves_adjoint: bool,
}

impl NullSpace {
    pub fn is_empty(&self) -> bool {
        self.pins.is_empty()
    }

    pub fn piece(&self, dof: u32) -> Option<usize> {
        self.piece_of.get(dof as usize).filter(|&&piece| piece != NO_PIECE).map(|&piece| piece as usize)
    }

    /// The sum over each piece of a value for each degree of freedom.
    pub fn sums(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.pins.len()];
        for (&piece, value) in self.piece_of.iter().zip(values).filter(|(piece, _)| **piece != NO_PIECE) {
            sums[piece as usize] += value;
        }
        sums
    }

    /// Adds to u a constant on each piece, so that its integral there grows by the amount given.
    pub fn raise(&self, u: &mut [f64], integrals: &[f64]) {
        let areas = self.sums(self.masses.iter().copied());
        for (value, &piece) in u.iter_mut().zip(&self.piece_of).filter(|(_, piece)| **piece != NO_PIECE) {
            *value += integrals[piece as usize] / areas[piece as usize];
        }
    }

    pub fn remove_means(&self, u: &mut [f64]) {
        let excess = self.sums(u.iter().zip(&self.masses).map(|(u, mass)| -u * mass));
        self.raise(u, &excess);
    }
}
