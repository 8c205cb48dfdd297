//! A finite element function u_h = Σ uᵢ φᵢ.

use std::rc::Rc;

use common::geometry::{Point, cross, dot, scale, sub};
use common::message::Refusal;

use super::cells::{combine, for_each_cell};
use super::element::{Barycentric, Jet, MAX_NODES};
use super::quadrature::Rule;
use super::space::Space;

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
        let (element, unit) = (self.space.element, self.unit());
        let [integral, squares, slopes] = if element.degree == 1 && element.is_conforming() {
            self.integrals_of_p1(unit.recip())
        } else {
            self.integrals(unit.recip())?
        };
        Ok(Measures { integral: unit * integral, l2: unit * squares.sqrt(), h1_seminorm: unit * slopes.sqrt() })
    }

    /// ∫ v, ∫ v² and ∫ |∇v|², for v = `factor` × u_h.
    fn integrals(&self, factor: f64) -> Result<[f64; 3], Refusal> {
        let space = &self.space;
        let rule = Rule::of_degree(2 * space.element.degree + if space.is_curved() { 2 } else { 0 });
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
                    let v = factor * point.evaluate(&nodal);
                    integral += v.value * point.dx;
                    squares += v.value * v.value * point.dx;
                    slopes += dot(v.gradient, v.gradient) * point.dx;
                }
            },
        )?;
        Ok([integral, squares, slopes])
    }

    /// The same from the closed forms of P1's mass and stiffness matrices, which is several times quicker.
    fn integrals_of_p1(&self, factor: f64) -> [f64; 3] {
        let mesh = &self.space.mesh;
        let (mut integral, mut squares, mut slopes) = (0.0, 0.0, 0.0);
        for &[i, j, k] in &mesh.triangles {
            let node = |vertex: u32| (mesh.points[vertex as usize], factor * self.values[vertex as usize]);
            let ((a, v_a), (b, v_b), (c, v_c)) = (node(i), node(j), node(k));
            let (area, sum) = (0.5 * cross(sub(b, a), sub(c, a)), v_a + v_b + v_c);
            let sides = sub(scale(sub(b, a), v_c - v_a), scale(sub(c, a), v_b - v_a));
            integral += area * sum;
            squares += area * (v_a * v_a + v_b * v_b + v_c * v_c + sum * sum);
            slopes += dot(sides, sides) / area;
        }
        [integral / 3.0, squares / 12.0, slopes / 4.0]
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
