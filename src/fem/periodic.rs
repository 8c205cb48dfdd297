//! Periodic conditions: which degrees of freedom on two faces of the boundary are one.

use nalgebra::Vector3;

use super::element::Functional;
use super::space::Space;
use crate::mesh::Face;

impl Space {
    /// Pairs each degree of freedom on a face with its match on that face's twin, which is a translate of it.
    /// No field may have fluxes, whose signs might not match.
    pub fn periodic_pairs(&self, twins: impl Iterator<Item = [Face; 2]>) -> Vec<[u32; 2]> {
        let mut pairs = Vec::new();
        for (faces, field) in twins.flat_map(|faces| (0..self.fields.len()).map(move |field| (faces, field))) {
            let [first, second] = faces.map(|face| self.nodes_on(&face, field));
            for (dof, functional, at) in first {
                assert!(!matches!(functional, Functional::Flux(_)), "a periodic field has values, not fluxes");
                let alike = second.iter().filter(|other| other.1 == functional);
                let nearest = alike.min_by(|a, b| (a.2 - at).norm().total_cmp(&(b.2 - at).norm()));
                pairs.extend(nearest.map(|other| [dof, other.0]));
            }
        }
        pairs
    }

    /// A field's degrees of freedom on a face, each with its kind and its offset from the face's centre.
    fn nodes_on(&self, face: &Face, field: usize) -> Vec<(u32, Functional, Vector3<f64>)> {
        let (field, centre) = (&self.fields[field], self.mesh.centre_of(self.mesh.face_vertices(face)));
        let node = |i: usize| {
            let own = &self.basis_on(&field.element, face.cell()).dofs[i];
            let at = Vector3::from(self.geometry.position(face.cell(), own.node));
            (self.dofs(face.cell())[field.local.start + i], own.functional, at - centre)
        };
        field.element.dofs_on(face.side()).map(node).collect()
    }
}
