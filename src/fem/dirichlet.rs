//! Dirichlet conditions: which degrees of freedom they fix, and to what.

use common::formula::Formula;
use common::message::Refusal;
use nalgebra::Vector3;

use super::boundary_data::boundary_value;
use super::element::{Dof, Functional};
use super::space::Space;
use crate::mesh::Face;

/// One field equals g on some parts. Of two conditions on a degree of freedom, the later has the last word.
pub struct Dirichlet {
    pub parts: Vec<u32>,
    pub field: usize,
    /// A formula for each component of the field. A Raviart–Thomas field takes only its normal part.
    pub g: Vec<Formula>,
    /// Whether g is for the slope of a Hermite field, and not for its value.
    pub is_slope: bool,
}

impl Dirichlet {
    /// On the only field of a scalar space.
    pub fn scalar(parts: Vec<u32>, g: Formula) -> Self {
        Self { parts, field: 0, g: vec![g], is_slope: false }
    }

    /// Each degree of freedom that it fixes, once for each of its faces.
    fn dofs<'a>(&'a self, space: &'a Space) -> impl Iterator<Item = (&'a Face, u32, &'a Dof)> {
        let field = &space.fields[self.field];
        let on_face = move |face: &'a Face| {
            let (numbers, basis) = (space.dofs(face.cell()), space.basis_on(&field.element, face.cell()));
            field.element.dofs_on(face.side()).map(move |i| (face, numbers[field.local.start + i], &basis.dofs[i]))
        };
        let faces = self.parts.iter().flat_map(|&part| space.geometry.faces_of(part));
        faces.flat_map(on_face).filter(|(_, _, dof)| (dof.functional == Functional::Slope) == self.is_slope)
    }
}

/// The degrees of freedom that the conditions fix. One that two faces share comes twice.
pub fn fixed_dofs(space: &Space, conditions: &[Dirichlet]) -> Vec<u32> {
    conditions.iter().flat_map(|condition| condition.dofs(space)).map(|(_, number, _)| number).collect()
}

/// The vector that interpolates g at the fixed degrees of freedom, and is 0 at the others.
pub fn lifting(space: &Space, conditions: &[Dirichlet]) -> Result<Vec<f64>, Refusal> {
    let (geometry, mut values) = (&space.geometry, vec![0.0; space.size]);
    for condition in conditions {
        for (face, number, dof) in condition.dofs(space) {
            let mut g = Vector3::zeros();
            for (component, formula) in condition.g.iter().enumerate() {
                g[component] = boundary_value(formula, geometry, face, dof.node)?;
            }
            values[number as usize] = match dof.functional {
                Functional::Value | Functional::Slope => g[0],
                // The inverse of the Piola mapping: ĝ = det B · B⁻¹ g.
                Functional::Flux(normal) => {
                    let determinant = geometry.jacobian(face.cell(), dof.node).determinant();
                    determinant * (geometry.inverse_jacobian(face.cell(), dof.node) * g).dot(&Vector3::from(normal))
                }
            };
        }
    }
    Ok(values)
}
