//! The three ways to apply Dirichlet data to the assembled system, each of them really solved.

use serde::{Deserialize, Serialize};

use super::block::{Block, MAX_NUMBERS, Plot};
use super::subject::{Equation, Node, ROUND_OFF, Subject, without_round_off};
use crate::fem::dirichlet::lifting;
use crate::fem::matrix::Numbering;
use crate::fem::system::{load, stiffness};
use crate::labs::plane::chosen_rule;
use crate::linalg::vector::max_norm;
use crate::linalg::{Csr, Hints, Solver};
use crate::message::{Refusal, msg};
use crate::scene::{InspectView, Way};

/// Three direct solves of a larger system would take too long.
const MAX_NODES: usize = 20_000;
pub const WAYS: [Way; 3] = [Way::Rows, Way::Columns, Way::Unknowns];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DirichletFacts {
    /// In the order of [`WAYS`].
    pub ways: Vec<Applied>,
    pub node: Node,
    pub nodes: usize,
    pub fixed: Vec<Node>,
    pub labels: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Applied {
    pub size: usize,
    pub symmetric: bool,
    pub block: Block,
    /// The node and the load of each row, if the block has numbers.
    pub rows: Vec<(Node, f64)>,
    /// The selected node's row and its equation, unless this way drops it.
    pub row: Option<usize>,
    pub equation: Option<Equation>,
    /// This system's solution at the selected node. Absent if it has no unique one.
    pub value: Option<f64>,
    /// The most that it differs from the solver's u_h at a node.
    pub difference: Option<f64>,
}

struct System {
    /// The degree of freedom of each row.
    dofs: Vec<usize>,
    matrix: Csr,
    load: Vec<f64>,
}

pub fn inspect(subject: &Subject, view: &InspectView) -> Result<DirichletFacts, Refusal> {
    let (space, problem) = (subject.space, &subject.solved.problem);
    if space.size > MAX_NODES {
        return Err(Refusal::new("mesh", msg!("inspect.dirichlet-limit", limit = MAX_NODES, nodes = space.size)));
    }
    let whole = System {
        dofs: (0..space.size).collect(),
        matrix: stiffness(space, problem, &Numbering::new(space.size, []))?.unknowns,
        load: load(space, problem, &chosen_rule(space, problem, subject.solved.method.load_rule))?,
    };
    let g = lifting(space, problem)?;
    // The ways differ only at the fixed nodes and beside them.
    let beside = subject.unknowns().filter(|&i| whole.matrix.row(i).any(|(j, _)| subject.is_fixed(j)));
    let dof = subject.pick_node(view.node, beside);
    let noise = ROUND_OFF * max_norm(&whole.matrix.values);
    Ok(DirichletFacts {
        ways: WAYS.iter().map(|&way| whole.apply(way, subject, &g).describe(subject, &g, dof, noise)).collect(),
        node: subject.node(dof),
        nodes: space.size,
        fixed: (0..space.size).map(|dof| subject.node(dof)).filter(|node| node.fixed).collect(),
        labels: subject.labels(),
    })
}

impl System {
    fn apply(&self, way: Way, subject: &Subject, g: &[f64]) -> Self {
        let dofs = if way == Way::Unknowns { subject.unknowns().collect() } else { self.dofs.clone() };
        let number = |dof: usize| if way == Way::Unknowns { subject.numbering.unknown_of[dof] } else { dof as u32 };
        let (mut entries, mut load) = (Vec::new(), Vec::new());
        for &i in &dofs {
            if subject.is_fixed(i) {
                entries.push((number(i), number(i), 1.0));
                load.push(g[i]);
                continue;
            }
            let mut right = self.load[i];
            for (j, entry) in self.matrix.row(i) {
                if subject.is_fixed(j) && way != Way::Rows {
                    right -= entry * g[j];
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

    fn describe(&self, subject: &Subject, g: &[f64], dof: usize, noise: f64) -> Applied {
        let Self { dofs, matrix, load } = self;
        let symmetric = matrix.entries().all(|(i, j, entry)| (entry - matrix.get(j, i)).abs() <= noise);
        let u_h = subject.solved.u.as_ref().filter(|_| subject.solved.floating.is_empty());
        let u = u_h.and_then(|_| self.solve(symmetric, g));
        let gap = |u: &[f64], v: &[f64]| u.iter().zip(v).fold(0.0, |most: f64, (u, v)| most.max((u - v).abs()));
        let (row, load) = (dofs.binary_search(&dof).ok(), without_round_off(load));
        let listed = if dofs.len() <= MAX_NUMBERS { dofs.len() } else { 0 };
        Applied {
            size: dofs.len(),
            symmetric,
            block: Plot::new([0; 2], dofs.len()).with_matrix(matrix).finish(),
            rows: (0..listed).map(|i| (subject.node(dofs[i]), load[i])).collect(),
            row: row.map(|i| i + 1),
            equation: row.map(|i| Equation::new(subject, matrix.row(i).map(|(j, entry)| (dofs[j], entry)), load[i])),
            value: u.as_ref().map(|u| without_round_off(u)[dof]),
            difference: u.zip(u_h).map(|(u, u_h)| gap(&u, &u_h.values)),
        }
    }
}
