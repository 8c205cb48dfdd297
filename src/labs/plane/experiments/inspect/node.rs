//! A node: its basis function, its support and its row of the matrix.

use std::collections::BTreeMap;

use common::figure::significant_or_zero;
use common::geometry::lattice::lattice;
use common::inspection::node::NodeFacts;
use common::message::Refusal;
use common::scene::InspectView;

use super::inspected::{Inspected, MAX_LISTED, ROUND_OFF, add_terms};
use super::inspector::Inspection;
use crate::fem::element::Derivative;
use crate::fem::plane::triangle::barycentric;

impl Inspection for NodeFacts {
    type Cache = ();

    fn inspect(inspected: &Inspected, view: &InspectView, _: &mut ()) -> Result<Self, Refusal> {
        let space = inspected.space;
        let dof = inspected.original(inspected.pick_node(view.node, inspected.unknowns()));
        let triangles: Vec<usize> = inspected.support(dof).collect();
        let pieces = if space.degree() == 1 { 1 } else { 8 };

        let (mut row, mut load) = (BTreeMap::<usize, f64>::new(), 0.0);
        let (mut support, mut graph) = (Vec::new(), Vec::new());
        let locals = inspected.locals(&triangles)?;
        for (local, r) in
            locals.iter().flat_map(|local| inspected.places(local.number - 1, dof).map(move |r| (local, r)))
        {
            for (node, entry) in local.nodes.iter().zip(&local.stiffness[r]) {
                let sum = row.entry(inspected.original(node.number - 1)).or_default();
                *sum = add_terms(*sum, *entry);
            }
            load = add_terms(load, local.load[r]);
            if support.len() < MAX_LISTED {
                let triangle = local.number - 1;
                let function = &space.basis_on(space.element(), triangle).functions(Derivative::Value, 0)[r];
                let lift = |lambda| {
                    let lambda = barycentric(lambda);
                    let [x, y] = space.geometry.point(triangle, lambda);
                    [x, y, function.at(&lambda)]
                };
                graph.extend(lattice(pieces).into_iter().map(|piece| piece.map(lift)));
                support.push(local.outline.clone());
            }
        }

        let (diagonal, sum) = (row.get(&dof).copied().unwrap_or(0.0), row.values().sum::<f64>());
        let is_noise = sum.abs() <= ROUND_OFF * row.values().map(|entry| entry.abs()).sum::<f64>();
        Ok(Self {
            node: inspected.node(dof),
            nodes: space.size,
            value: inspected
                .solved
                .u
                .as_ref()
                .map(|u| significant_or_zero(u.values[dof], inspected.solved.round_off.value)),
            triangles: triangles.len(),
            support,
            graph,
            pieces,
            row: inspected.equation(row.into_iter(), load),
            diagonal,
            row_sum: if is_noise { 0.0 } else { sum },
        })
    }
}
