//! The finite element engine: one assembler for any form, element and shape of cell. Start at `element_loop`
//! and `assembly`; `docs/engine.md` is the guide to the rest. `plane` and `line` hold the theory of the labs' own equations.

pub mod assembly;
mod bend;
mod blocks;
pub mod boundary_data;
pub mod constraints;
pub mod degree;
pub mod dirichlet;
pub mod element;
mod element_loop;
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
