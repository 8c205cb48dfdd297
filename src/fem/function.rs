//! A finite element function u_h = Σ uᵢ φᵢ.

use std::rc::Rc;

use super::cells::{combine, for_each_cell};
use super::element::{Barycentric, Jet, MAX_NODES};
use super::quadrature::Rule;
use super::space::Space;
use crate::geometry::{Point, dot};
use crate::message::Refusal;

#[derive(Clone)]
pub struct Function {
    pub space: Rc<Space>,
    /// Its value at each node.
    pub values: Vec<f64>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Measures {
    pub integral: f64,
    pub l2: f64,
    /// Taken triangle by triangle, so it is the broken seminorm of a function that jumps.
    pub h1_seminorm: f64,
}

impl Function {
    /// Its values at the nodes of one triangle.
    #[inline(always)]
    pub fn nodal(&self, dofs: &[u32]) -> Nodal {
        let mut values = [0.0; MAX_NODES];
        for (i, &dof) in dofs.iter().enumerate() {
            values[i] = self.values[dof as usize];
        }
        Nodal { values, count: dofs.len() }
    }

    /// The value and gradient at a point of a triangle.
    pub fn on(&self, triangle: usize, lambda: Barycentric) -> Jet {
        let phi = self.space.element_on(triangle).basis(lambda);
        combine(&self.nodal(self.space.dofs(triangle)), &phi, &self.space.map(triangle).jacobian(&phi))
    }

    /// The value and gradient at a point of the plane. Just outside the mesh, the nearest polynomial is continued.
    pub fn at(&self, p: Point) -> Jet {
        let (triangle, lambda) = self.space.locate(p);
        self.on(triangle, lambda)
    }

    pub fn measures(&self) -> Result<Measures, Refusal> {
        let space = &self.space;
        let rule = Rule::of_degree(2 * space.element.degree + if space.is_curved() { 2 } else { 0 });
        let unit = self.unit();
        let shrink = unit.recip();
        let (mut integral, mut squares, mut slopes) = (0.0, 0.0, 0.0);
        for_each_cell(
            space,
            space.triangles(),
            &rule,
            [],
            #[inline(always)]
            |cell| {
                let nodal = self.nodal(cell.dofs);
                for point in cell.points() {
                    let u = shrink * point.evaluate(&nodal);
                    integral += u.value * point.dx;
                    squares += u.value * u.value * point.dx;
                    slopes += dot(u.gradient, u.gradient) * point.dx;
                }
            },
        )?;
        Ok(Measures { integral: unit * integral, l2: unit * squares.sqrt(), h1_seminorm: unit * slopes.sqrt() })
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

/// A short list of values that needs no allocation.
pub struct Nodal {
    values: [f64; MAX_NODES],
    count: usize,
}

impl std::ops::Deref for Nodal {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.values[..self.count]
    }
}
