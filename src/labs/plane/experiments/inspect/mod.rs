//! The inspectors: experiments that show the steps of the method, such as element matrices and assembly.
//! Nodes, triangles, rows and columns count from 1 in everything that leaves this module, as on the blackboard.

mod assembly;
mod block;
pub mod conformity;
mod dirichlet;
mod inspected;
mod inspector;
mod matrix;
mod node;
pub mod quadrature;
pub mod reference;
mod single_triangle;
#[cfg(test)]
mod tests;
mod triangle;

pub use inspector::Inspector;
