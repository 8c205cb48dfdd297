//! What the integrand of a weak form may depend on besides x and y. The solver gives these their values at run time.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Input {
    /// x, y or z.
    Coordinate(u8),
    /// A coordinate of a point just inside the cell on one side of a face.
    Inside(Side, u8),
    Time,
    /// A number that can change without a new formula, and that is never folded into other constants.
    Parameter(u8),
    /// A component of the unit normal of a face. It points out of the cell on the plus side.
    Normal(u8),
    /// The diameter of the cell, or of the face in an integral over faces.
    Diameter,
    /// One of an integral's data, read on the true boundary and not where the mesh has it.
    BoundaryDatum(u8),
    Operand(Operand),
}

/// A derivative of one component of a finite element function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Operand {
    pub role: Role,
    pub side: Option<Side>,
    /// Counted through all the fields of the function's space.
    pub component: u8,
    /// How often it is differentiated along x, y and z.
    pub derivative: [u8; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Trial,
    Test,
    /// A function whose values are given, by its place in the list of those.
    Known(u8),
}

/// One of the two cells at a face. A boundary face has only the plus side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Plus,
    Minus,
}

impl Operand {
    /// The order of the derivative.
    pub fn order(self) -> usize {
        self.derivative.iter().map(|&times| usize::from(times)).sum()
    }
}
