//! Periodic conditions: which degrees of freedom on two parts of the boundary are one.

use nalgebra::Vector3;

use super::element::Functional;
use super::space::Space;

/// A degree of freedom on a part.
struct Node {
    dof: u32,
    field: usize,
    functional: Functional,
    at: Vector3<f64>,
}

impl Space {
    /// Pairs each degree of freedom on one part with its match on another, which is a translate of it.
    /// `None` if the mesh does not match across them, or a field has fluxes, whose signs might not.
    #[cfg_attr(not(test), expect(dead_code, reason = "no lab has periodic sides yet"))]
    pub fn periodic_pairs(&self, parts: [u32; 2]) -> Option<Vec<[u32; 2]>> {
        let [mut first, mut second] = parts.map(|part| self.nodes_on(part));
        let mut size: f64 = 0.0;
        for nodes in [&mut first, &mut second] {
            let centre = nodes.iter().map(|node| node.at).sum::<Vector3<f64>>() / nodes.len() as f64;
            nodes.iter_mut().for_each(|node| node.at -= centre);
            size = nodes.iter().fold(size, |size, node| size.max(node.at.norm()).max(1e-4 * centre.norm()));
        }
        // Along a direction in which no mesh is likely to line up, matching nodes are neighbours in order.
        let (height, tolerance) = (|node: &Node| node.at.dot(&Vector3::new(0.48, 0.6, 0.64)), 1e-8 * size);
        second.sort_by(|a, b| height(a).total_cmp(&height(b)));
        let partner = |node: &Node| {
            let start = second.partition_point(|other| height(other) < height(node) - tolerance);
            let mut near = second[start..].iter().take_while(|other| height(other) <= height(node) + tolerance);
            let is_match = |other: &&Node| {
                (other.field, other.functional) == (node.field, node.functional)
                    && (other.at - node.at).norm() <= tolerance
            };
            let other = near.find(is_match).filter(|_| !matches!(node.functional, Functional::Flux(_)))?;
            Some([node.dof, other.dof])
        };
        first.iter().map(partner).collect::<Option<Vec<_>>>().filter(|pairs| pairs.len() == second.len())
    }

    fn nodes_on(&self, part: u32) -> Vec<Node> {
        let mut nodes = Vec::new();
        for face in self.geometry.faces_of(part) {
            for (index, field) in self.fields.iter().enumerate() {
                nodes.extend(field.element.dofs_on(face.side()).map(|i| {
                    let own = &self.basis_on(&field.element, face.cell()).dofs[i];
                    let (dof, at) =
                        (self.dofs(face.cell())[field.local.start + i], self.geometry.position(face.cell(), own.node));
                    Node { dof, field: index, functional: own.functional, at: at.into() }
                }));
            }
        }
        nodes.sort_by_key(|node| node.dof);
        nodes.dedup_by_key(|node| node.dof);
        nodes
    }
}
