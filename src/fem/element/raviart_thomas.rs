//! Raviart–Thomas of lowest order: a vector field whose degrees of freedom are its fluxes through the edges.
//!
//! φᵣ = ±(x̂ − vertex r). The sign makes both neighbours count a flux in the same direction.

use super::{Definition, Dof, Functional, Mapping, Setting, l};

pub fn define(on: Setting) -> Definition {
    let dofs = [0, 1, 2].map(|r| {
        let (sign, [_, x, y, _]) = (if on.runs_backwards(r) { -1.0 } else { 1.0 }, on.cell.vertices()[r]);
        Dof {
            entity: (1, r),
            node: on.cell.centre_of(on.cell.faces()[r]),
            functional: Functional::Flux([-sign * on.cell.slope(r, 0), -sign * on.cell.slope(r, 1), 0.0]),
            function: vec![sign * (l(1) - x), sign * (l(2) - y)],
        }
    });
    Definition { mapping: Mapping::Piola, is_oriented: true, ..Definition::new(1, dofs) }
}
