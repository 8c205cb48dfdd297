//! Quadrature rules on the reference cells, and the pieces that a cell is cut into where its data are rough.

mod gauss;
mod rule;
mod simplices;
mod subdivision;
mod triangle;

pub use gauss::gauss_legendre;
pub use rule::Rule;
pub use simplices::{RoughCells, Simplex, face_simplices};
pub use subdivision::{Piece, Subdivider, centre};
