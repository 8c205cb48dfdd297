//! A solved problem as the inspectors read it: its nodes, its triangles, and what each triangle adds to the system.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::rc::Rc;

use common::figure::significant_or_zero;
use common::geometry::{Point, squared_distance};
use common::inspection::{Equation, Local, Node};
use common::message::Refusal;
use common::scene::Pick;
use nalgebra::DMatrix;

use crate::fem::assembly::element_tensors;
use crate::fem::constraints::{Constraints, FIXED};
use crate::fem::plane::system::essential_constraints;
use crate::fem::plane::triangle::on_side;
use crate::fem::space::Space;
use crate::form::Arity;
use crate::labs::plane::Solved;
use crate::linalg::vector::max_norm;

/// A vertex can have thousands of neighbours. Lists of them, and of their triangles, stop at this many.
pub const MAX_LISTED: usize = 64;
/// A mesh with at most this many nodes has all of them named on the picture.
const MAX_LABELLED: usize = 150;
/// A value below this fraction of the terms that it came from is taken to be round-off.
pub const ROUND_OFF: f64 = 1e-12;

/// A solved problem, with the numbering and the positions of its nodes.
pub struct Inspected<'a> {
    pub solved: &'a Rc<Solved>,
    pub space: &'a Space,
    pub constraints: Constraints,
    positions: Cow<'a, [Point]>,
}

impl<'a> Inspected<'a> {
    pub fn new(solved: &'a Rc<Solved>) -> Self {
        let space = &*solved.space;
        let constraints = essential_constraints(space, &solved.bvp);
        Self { solved, space, constraints, positions: space.nodes() }
    }

    pub fn is_fixed(&self, dof: usize) -> bool {
        self.constraints.unknown_of[dof] == FIXED
    }

    pub fn node(&self, dof: usize) -> Node {
        Node { number: dof + 1, at: self.positions[dof], fixed: self.is_fixed(dof) }
    }

    pub fn nodes_of(&self, triangle: usize) -> Vec<Node> {
        self.space.dofs(triangle).iter().map(|&dof| self.node(dof as usize)).collect()
    }

    /// Every node, if there are few enough to name.
    pub fn labels(&self) -> Vec<Node> {
        let count = if self.space.size <= MAX_LABELLED { self.space.size } else { 0 };
        (0..count).map(|dof| self.node(dof)).collect()
    }

    /// Of the nodes that periodic sides make one, the first stands for all.
    pub fn original(&self, dof: usize) -> usize {
        self.constraints.original(dof as u32) as usize
    }

    /// The node of each unknown in turn.
    pub fn unknowns(&self) -> impl Iterator<Item = usize> {
        (0..self.space.size).filter(|&dof| !self.is_fixed(dof) && self.original(dof) == dof)
    }

    /// The places in a triangle of a node, and of those that are one with it.
    pub fn places(&self, triangle: usize, dof: usize) -> impl Iterator<Item = usize> {
        let dofs = self.space.dofs(triangle);
        (0..dofs.len()).filter(move |&i| self.original(dofs[i] as usize) == self.original(dof))
    }

    /// The one of `dofs` that is nearest to `p`: its index among them, and the degree of freedom itself.
    pub fn nearest(&self, p: Point, dofs: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
        let gap = |&(_, dof): &(usize, usize)| squared_distance(self.positions[dof], p);
        dofs.enumerate().min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    /// The node that is picked, or else the most central of `usual`.
    pub fn pick_node(&self, pick: Option<Pick>, usual: impl Iterator<Item = usize>) -> usize {
        let nearest = match pick {
            Some(Pick::Number(number)) => return number.clamp(1, self.space.size) - 1,
            Some(Pick::At(p)) => self.nearest(p, 0..self.space.size),
            None => self.nearest(self.space.mesh.bounds().center(), usual),
        };
        nearest.map_or(0, |(_, dof)| dof)
    }

    /// The triangles on which a node's basis function lives.
    pub fn support(&self, dof: usize) -> impl Iterator<Item = usize> {
        self.space.cells().filter(move |&triangle| self.places(triangle, dof).next().is_some())
    }

    /// A row of the system, from the degrees of freedom and entries in it.
    pub fn equation(&self, row: impl Iterator<Item = (usize, f64)>, load: f64) -> Equation {
        let (dofs, entries): (Vec<_>, Vec<_>) = row.unzip();
        let terms = dofs.iter().map(|&dof| self.node(dof)).zip(without_round_off(&entries));
        Equation { terms: terms.take(MAX_LISTED).collect(), omitted: dofs.len().saturating_sub(MAX_LISTED), load }
    }

    /// A closed polyline, which follows a curved side.
    pub fn outline(&self, triangle: usize) -> Vec<Point> {
        let steps = if self.space.geometry.bend(triangle).is_some() { 12 } else { 1 };
        let point = |k: usize| on_side(k / steps % 3, (k % steps) as f64 / steps as f64);
        (0..=3 * steps).map(|k| self.space.geometry.point(triangle, point(k))).collect()
    }

    /// What the solver's element loop gives for `triangles`, which are in increasing order.
    pub fn locals(&self, triangles: &[usize]) -> Result<Vec<Local>, Refusal> {
        let (space, bvp) = (self.space, &self.solved.bvp);
        let linear_form = bvp.linear_form(&space.mesh, self.solved.method.load_quadrature());
        let matrices = element_tensors(space, bvp.bilinear_form(&space.mesh), Arity::Bilinear, triangles)?;
        let loads = element_tensors(space, linear_form, Arity::Linear, triangles)?;
        let conditions = bvp.conditions(&space.mesh);
        let natural = space
            .mesh
            .boundary
            .iter()
            .filter(|edge| conditions[edge.part as usize].is_some_and(|own| !own.is_dirichlet()));
        let natural: BTreeSet<usize> = natural.map(|edge| edge.cell()).collect();
        let local = |(place, &triangle): (usize, &usize)| Local {
            number: triangle + 1,
            outline: self.outline(triangle),
            nodes: self.nodes_of(triangle),
            stiffness: rows(&matrices[place]),
            load: without_round_off(loads[place].as_slice()),
            has_natural_side: natural.contains(&triangle),
        };
        Ok(triangles.iter().enumerate().map(local).collect())
    }
}

pub fn pick_triangle(space: &Space, pick: Option<Pick>) -> usize {
    match pick {
        Some(Pick::Number(number)) => number.clamp(1, space.cells().len()) - 1,
        Some(Pick::At(p)) => space.geometry.locate(p).0,
        None => space.geometry.locate(space.mesh.bounds().center()).0,
    }
}

/// An element matrix as a list of rows.
pub fn rows(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    matrix.row_iter().map(|row| without_round_off(row.transpose().as_slice())).collect()
}

/// a + b, or 0 if they cancel but for round-off.
pub fn add_terms(a: f64, b: f64) -> f64 {
    significant_or_zero(a + b, ROUND_OFF * a.abs())
}

/// The values, with those that are only round-off set to 0.
pub fn without_round_off(values: &[f64]) -> Vec<f64> {
    let noise = ROUND_OFF * max_norm(values);
    values.iter().map(|&value| significant_or_zero(value, noise)).collect()
}
