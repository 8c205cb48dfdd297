//! Quadrature rules on the reference cells, and the pieces that a cell is cut into where its data are rough.

mod gauss;
mod patches;
mod rule;
mod subdivision;
mod triangle;

pub use gauss::gauss_legendre;
pub use patches::{Patch, RoughCells, face_patches};
pub use rule::Rule;
pub use subdivision::{Piece, Subdivider, centre};
