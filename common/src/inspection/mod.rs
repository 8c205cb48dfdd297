//! The numbers that the inspectors show. Nodes, triangles, rows and columns count from 1, as on the blackboard.

pub mod assembly;
pub mod block;
pub mod dirichlet;
pub mod matrix;
pub mod node;
mod parts;
pub mod quadrature;
pub mod reference;
pub mod triangle;

pub use parts::{Equation, Local, Node};
