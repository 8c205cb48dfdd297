//! Quadrature rules on the unit interval and on triangles.

mod gauss;
mod triangle;

pub use gauss::gauss_legendre;
pub use triangle::Rule;
