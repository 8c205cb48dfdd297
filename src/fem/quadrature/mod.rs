//! Quadrature rules on the unit interval and on triangles.

mod gauss;

pub use gauss::gauss_legendre;
