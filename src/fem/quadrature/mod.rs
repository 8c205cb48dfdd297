//! Quadrature rules on the unit interval and on triangles.

mod gauss;
mod subdivision;
mod triangle;

pub use gauss::gauss_legendre;
pub use subdivision::{Piece, Subdivider, centre};
pub use triangle::Rule;
