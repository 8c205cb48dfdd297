//! The data for the inspectors, the views that show the steps of the method: element matrices, assembly and so on.
//! Nodes, triangles, rows and columns count from 1, as on the blackboard.

pub mod assembly;
pub mod block;
pub mod conformity;
pub mod dirichlet;
pub mod matrix;
pub mod node;
mod parts;
pub mod quadrature;
pub mod reference;
pub mod triangle;

pub use parts::{Equation, Local, Node};
