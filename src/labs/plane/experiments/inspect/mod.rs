//! The inspectors: the numbers from which a solution was made. Nodes, triangles, rows and columns count from 1 in
//! everything that leaves this module, as they do on the blackboard.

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
