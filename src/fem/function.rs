//! A finite element function u_h = Σ uᵢ φᵢ.

use std::rc::Rc;

use common::geometry::Point;
use nalgebra::Vector3;

use super::element::Derivative;
use super::space::Space;
use crate::mesh::Coordinates;

#[derive(Clone)]
pub struct Function {
    pub space: Rc<Space>,
    /// Its degrees of freedom.
    pub values: Vec<f64>,
}

/// Single readings of a function of one Lagrange or Crouzeix–Raviart field. `evaluation.rs` reads any, at many points.
impl Function {
    /// The value at a point of a cell.
    pub fn on(&self, cell: usize, lambda: Coordinates) -> f64 {
        self.on_reference_cell(cell, Derivative::Value, lambda)
    }

    /// ∇u = B⁻ᵀ ∇̂û, in the plane.
    pub fn gradient_on(&self, cell: usize, lambda: Coordinates) -> Point {
        let [x, y] = [0, 1].map(|axis| self.on_reference_cell(cell, Derivative::First(axis), lambda));
        self.space.geometry.inverse_jacobian(cell, lambda).tr_mul(&Vector3::new(x, y, 0.0)).xy().into()
    }

    /// The value at a point of the plane. Just outside the mesh, the nearest polynomial is continued.
    pub fn at(&self, p: Point) -> f64 {
        let (cell, lambda) = self.space.geometry.locate(p);
        self.on(cell, lambda)
    }

    fn on_reference_cell(&self, cell: usize, derivative: Derivative, lambda: Coordinates) -> f64 {
        let basis = self.space.basis_on(self.space.element(), cell).at(derivative, lambda);
        self.space.dofs(cell).iter().zip(basis).map(|(&dof, phi)| self.values[dof as usize] * phi).sum()
    }

    /// A size to divide by before squaring, so that very large and very small functions keep their norms.
    pub fn unit(&self) -> f64 {
        let [least, greatest] = range(&self.values);
        Some(greatest.max(-least)).filter(|size| size.is_normal()).unwrap_or(1.0)
    }
}

/// The least and the greatest of some values.
pub fn range(values: &[f64]) -> [f64; 2] {
    let widen = |[min, max]: [f64; 2], &v: &f64| [if v < min { v } else { min }, if v > max { v } else { max }];
    values.iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
}
