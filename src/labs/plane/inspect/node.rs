//! A node: its basis function, its support and its row of the matrix.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::subject::{Equation, MAX_LISTED, Node, ROUND_OFF, Subject};
use crate::geometry::Point;
use crate::labs::plane::picture::lattice;
use crate::message::Refusal;
use crate::scene::InspectView;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NodeFacts {
    pub node: Node,
    pub nodes: usize,
    /// u_h there, unless the problem is singular.
    pub value: Option<f64>,
    /// The number of triangles in the support.
    pub triangles: usize,
    /// The outlines of the first of them.
    pub support: Vec<Vec<Point>>,
    /// The graph of φᵢ over those, as the corners (x, y, φᵢ) of the [`lattice`] of `pieces` on each in turn.
    pub graph: Vec<[[f64; 3]; 3]>,
    pub pieces: u32,
    /// As assembled, before Dirichlet data are applied.
    pub row: Equation,
    pub diagonal: f64,
    /// Σⱼ Kᵢⱼ = a(1, φᵢ)
    pub row_sum: f64,
}

pub fn inspect(subject: &Subject, view: &InspectView) -> Result<NodeFacts, Refusal> {
    let space = subject.space;
    let dof = subject.pick_node(view.node, subject.unknowns());
    let triangles: Vec<usize> = subject.support(dof).collect();
    let pieces = if space.element.degree == 1 { 1 } else { 8 };

    let (mut row, mut load) = (BTreeMap::<usize, f64>::new(), 0.0);
    let (mut support, mut graph) = (Vec::new(), Vec::new());
    for local in subject.locals(&triangles)? {
        let Some(r) = local.place_of(dof) else { continue };
        for (node, entry) in local.nodes.iter().zip(&local.stiffness[r]) {
            *row.entry(node.number - 1).or_default() += entry;
        }
        load += local.load[r];
        if support.len() < MAX_LISTED {
            let triangle = local.number - 1;
            let lift = |lambda| {
                let [x, y] = space.point(triangle, lambda);
                [x, y, space.element_on(triangle).basis(lambda)[r].value]
            };
            graph.extend(lattice(pieces).into_iter().map(|piece| piece.map(lift)));
            support.push(local.outline);
        }
    }

    let (diagonal, sum) = (row.get(&dof).copied().unwrap_or(0.0), row.values().sum::<f64>());
    let is_noise = sum.abs() <= ROUND_OFF * row.values().map(|entry| entry.abs()).sum::<f64>();
    Ok(NodeFacts {
        node: subject.node(dof),
        nodes: space.size,
        value: subject.solved.u.as_ref().map(|u| u.values[dof]),
        triangles: triangles.len(),
        support,
        graph,
        pieces,
        row: Equation::new(subject, row.into_iter(), load),
        diagonal,
        row_sum: if is_noise { 0.0 } else { sum },
    })
}
