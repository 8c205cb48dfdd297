//! The finite element method. `assembly` is its heart, and `docs/method.md` is the guide to the rest.

pub mod approximation;
pub mod assembly;
pub mod cells;
pub mod characteristics;
pub mod corners;
pub mod dirichlet;
pub mod element;
pub mod ellipticity;
pub mod errors;
pub mod estimator;
pub mod floating;
pub mod function;
pub mod line;
pub mod map;
pub mod matrix;
pub mod natural;
pub mod problem;
pub mod quadrature;
pub mod reference;
pub mod sampling;
pub mod smoothness;
pub mod space;
pub mod system;
mod tracker;
mod transfer;
pub mod verification;
