//! The inspectors: experiments that show the steps of the method, such as element matrices and assembly.
//! Nodes, triangles, rows and columns count from 1 in everything that leaves this module, as on the blackboard.

pub mod assembly;
mod block;
pub mod dirichlet;
mod inspected;
pub mod matrix;
pub mod node;
pub mod quadrature;
pub mod reference;
mod single_triangle;
#[cfg(test)]
mod tests;
pub mod triangle;
