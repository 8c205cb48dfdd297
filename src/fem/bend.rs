//! Isoparametric cells: where their nodes go, so that their edges follow curves.

use std::collections::BTreeMap;

use common::geometry::{lerp, sub};

use super::element::Element;
use crate::mesh::{Face, Mesh, Position, ReferenceCell};

/// How far each node of a curved cell lies from its place on the straight one.
pub type Bend = Vec<Position>;

/// The bend of each cell with a curved edge that `is_followed`. The nodes of that edge go onto its curve, evenly spaced.
pub fn bends(mesh: &Mesh, element: &Element, is_followed: impl Fn(&Face) -> bool) -> BTreeMap<usize, Bend> {
    // With this share of each move, a quadratic bend stays quadratic inside. Without it P3 loses order.
    let share = if mesh.reference == ReferenceCell::Triangle { 0.25 } else { 0.5 };
    let mut bends = BTreeMap::<usize, Bend>::new();
    for (edge, arc) in mesh.arcs().filter(|(edge, _)| is_followed(edge)) {
        let bend = bends.entry(edge.cell()).or_insert_with(|| vec![[0.0; 3]; element.size()]);
        for (i, dof) in element.dofs().iter().enumerate().filter(|(_, dof)| dof.entity == (1, edge.side())) {
            let t = mesh.reference.vertex_weights(dof.node)[mesh.reference.faces()[edge.side()][1]];
            for (axis, step) in sub(arc.at(t), lerp(arc.ends[0], arc.ends[1], t)).into_iter().enumerate() {
                bend[i][axis] = step;
                if let Some(centre) = element.dofs().iter().position(|dof| dof.entity.0 == 2) {
                    bend[centre][axis] += share * step;
                }
            }
        }
    }
    bends
}
