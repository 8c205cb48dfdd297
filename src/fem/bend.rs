//! Isoparametric cells: where their nodes go, so that their edges follow a circle.

use std::collections::BTreeMap;

use common::geometry::{cross, dot, sub};

use super::element::Element;
use crate::mesh::{Mesh, Position, ReferenceCell};

/// How far each node of a curved cell lies from its place on the straight one.
pub type Bend = Vec<Position>;

/// The bend of each cell with an edge on a circle. The nodes of that edge go onto the circle, at equal angles.
pub fn bends(mesh: &Mesh, element: &Element) -> BTreeMap<usize, Bend> {
    // With this share of each move, a quadratic bend stays quadratic inside. Without it P3 loses order.
    let share = if mesh.reference == ReferenceCell::Triangle { 0.25 } else { 0.5 };
    let mut bends = BTreeMap::<usize, Bend>::new();
    for edge in &mesh.boundary {
        let Some(circle) = mesh.circle_of(edge) else { continue };
        let bend = bends.entry(edge.cell()).or_insert_with(|| vec![[0.0; 3]; element.size()]);
        let [from, to] = mesh.segment(edge).map(|end| sub(end, circle.center));
        let angle = cross(from, to).atan2(dot(from, to));
        let along = |t: f64| (t * angle).sin() / angle.sin() - t;
        for (i, dof) in element.dofs().iter().enumerate().filter(|(_, dof)| dof.entity == (1, edge.side())) {
            let t = mesh.reference.vertex_weights(dof.node)[mesh.reference.faces()[edge.side()][1]];
            for axis in 0..2 {
                bend[i][axis] = from[axis] * along(1.0 - t) + to[axis] * along(t);
                if let Some(centre) = element.dofs().iter().position(|dof| dof.entity.0 == 2) {
                    bend[centre][axis] += share * bend[i][axis];
                }
            }
        }
    }
    bends
}
