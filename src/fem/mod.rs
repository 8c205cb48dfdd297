//! The finite element engine: one assembler for any form, element and shape of cell. `assembly` is its heart, and
//! `docs/engine.md` is the guide to the rest. `plane` and `line` hold the theory of the labs' own equations.

pub mod assembly;
mod bend;
mod blocks;
pub mod boundary_data;
pub mod constraints;
pub mod dirichlet;
pub mod element;
pub mod evaluation;
pub mod function;
pub mod geometry;
pub mod line;
pub mod matrix;
pub mod norms;
pub mod null_space;
mod pack;
mod periodic;
pub mod plane;
pub mod quadrature;
pub mod space;
pub mod system;
#[cfg(test)]
mod tests;
mod tracker;
mod values;

pub use values::Inputs;
