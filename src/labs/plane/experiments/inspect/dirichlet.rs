//! The three ways to apply Dirichlet data to the assembled system, each of them really solved.

use common::figure::significant_or_zero;
use common::inspection::block::MAX_NUMBERS;
use common::inspection::dirichlet::{Applied, DirichletFacts, WAYS};
use common::message::{Refusal, msg};
use common::scene::{DirichletMethod, InspectView};

use super::block::Plot;
use super::inspected::{Inspected, ROUND_OFF, add_terms, without_round_off};
use super::inspector::Inspection;
use crate::fem::constraints::Constraints;
use crate::fem::plane::system::{lifting, load, stiffness};
use crate::linalg::vector::max_norm;
use crate::linalg::{Csr, Hints, Solver};

/// Three direct solves of a larger system would take too long.
const MAX_NODES: usize = 20_000;

struct System {
    /// The degree of freedom of each row.
    dofs: Vec<usize>,
    matrix: Csr,
    load: Vec<f64>,
}

impl Inspection for DirichletFacts {
    type Cache = ();

    fn inspect(inspected: &Inspected, view: &InspectView, _: &mut ()) -> Result<Self, Refusal> {
        let (space, bvp) = (inspected.space, &inspected.solved.bvp);
        if space.size > MAX_NODES {
            return Err(Refusal::new("mesh", msg!("inspect.dirichlet-limit", limit = MAX_NODES, nodes = space.size)));
        }
        if inspected.constraints.has_copies() {
            return Err(Refusal::new("boundary", msg!("inspect.dirichlet-periodic")));
        }
        let whole = System {
            dofs: (0..space.size).collect(),
            matrix: stiffness(space, bvp, &Constraints::new(space.size, []))?.unknowns,
            load: without_round_off(&load(space, bvp, inspected.solved.method.load_quadrature())?),
        };
        // Data such as sin π are zero but for their last digits, beside the solution's size.
        let height = inspected.solved.u.as_ref().map_or(0.0, |u| max_norm(&u.values));
        let g: Vec<f64> = lifting(space, bvp)?.into_iter().map(|g| significant_or_zero(g, 1e-14 * height)).collect();
        // The ways differ only at the fixed nodes and beside them.
        let beside = inspected.unknowns().filter(|&i| whole.matrix.row(i).any(|(j, _)| inspected.is_fixed(j)));
        let dof = inspected.pick_node(view.node, beside);
        let noise = ROUND_OFF * max_norm(&whole.matrix.values);
        Ok(Self {
            ways: WAYS.iter().map(|&way| whole.apply(way, inspected, &g).describe(inspected, &g, dof, noise)).collect(),
            node: inspected.node(dof),
            nodes: space.size,
            fixed: (0..space.size).map(|dof| inspected.node(dof)).filter(|node| node.fixed).collect(),
            labels: inspected.labels(),
        })
    }
}

impl System {
    fn apply(&self, way: DirichletMethod, inspected: &Inspected, g: &[f64]) -> Self {
        let dofs = if way == DirichletMethod::Unknowns { inspected.unknowns().collect() } else { self.dofs.clone() };
        let number = |dof: usize| {
            if way == DirichletMethod::Unknowns { inspected.constraints.unknown_of[dof] } else { dof as u32 }
        };
        let (mut entries, mut load) = (Vec::new(), Vec::new());
        for &i in &dofs {
            if inspected.is_fixed(i) {
                entries.push((number(i), number(i), 1.0));
                load.push(g[i]);
                continue;
            }
            let mut right = self.load[i];
            for (j, entry) in self.matrix.row(i) {
                if inspected.is_fixed(j) && way != DirichletMethod::Rows {
                    right = add_terms(right, -entry * g[j]);
                } else {
                    entries.push((number(i), number(j), entry));
                }
            }
            load.push(right);
        }
        Self { matrix: Csr::from_triplets(dofs.len(), &entries), dofs, load }
    }

    /// The value at every node. `g` gives those that have no row.
    fn solve(&self, symmetric: bool, g: &[f64]) -> Option<Vec<f64>> {
        let mut u = g.to_vec();
        if !self.dofs.is_empty() {
            let mut solver = Solver::new(self.matrix.clone(), Hints { symmetric, ..Hints::default() }).ok()?;
            self.dofs.iter().zip(solver.solve(&self.load).ok()?).for_each(|(&dof, value)| u[dof] = value);
        }
        Some(u)
    }

    fn describe(&self, inspected: &Inspected, g: &[f64], dof: usize, noise: f64) -> Applied {
        let Self { dofs, matrix, load } = self;
        let symmetric = matrix.entries().all(|(i, j, entry)| (entry - matrix.get(j, i)).abs() <= noise);
        let u_h = inspected.solved.u.as_ref().filter(|_| inspected.solved.null_space.is_empty());
        let u = u_h.and_then(|_| self.solve(symmetric, g));
        let gap = |u: &[f64], v: &[f64]| u.iter().zip(v).fold(0.0, |most: f64, (u, v)| most.max((u - v).abs()));
        let (row, round_off) = (dofs.binary_search(&dof).ok(), inspected.solved.round_off.value);
        let listed = if dofs.len() <= MAX_NUMBERS { dofs.len() } else { 0 };
        Applied {
            size: dofs.len(),
            symmetric,
            block: Plot::new([0; 2], dofs.len()).with_matrix(matrix).finish(),
            rows: (0..listed).map(|i| (inspected.node(dofs[i]), load[i])).collect(),
            row: row.map(|i| i + 1),
            equation: row.map(|i| inspected.equation(matrix.row(i).map(|(j, entry)| (dofs[j], entry)), load[i])),
            value: u.as_ref().map(|u| significant_or_zero(u[dof], round_off)),
            difference: u
                .zip(u_h)
                .map(|(u, u_h)| significant_or_zero(gap(&u, &u_h.values), round_off.max(ROUND_OFF * max_norm(&u)))),
        }
    }
}
