//! The finite element method.

pub mod quadrature;
