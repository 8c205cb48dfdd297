//! The residual error estimator, and bulk marking.
//!
//! η_K² = (h_K/k)² ‖f − L u_h‖²_K / a + Σ_e (h_e/k) ‖jump of (A∇u_h)·n‖²_e / a + Σ_e 12 a (k²/h_e) ‖jump of u_h‖²_e
//!
//! Here k is the degree and a the local size of A, so that √Σ η_K² scales as the energy norm does. Two triangles share
//! the term of the edge between them. On the boundary a jump is the amount by which the condition fails.
//! The 12 makes the last term, for Crouzeix–Raviart, the usual h_e ‖jump of the tangential derivative‖².

use common::geometry::{Point, add, distance, dot, scale, triangle};
use common::message::Refusal;

use super::cells::{Cell, QuadraturePoint, combine, for_each_cell};
use super::element::{Barycentric, Element, MAX_NODES, on_side};
use super::function::Function;
use super::natural::{for_each_natural_point, points_per_edge, side_points};
use super::problem::{Condition, Problem, divergence, times};
use super::quadrature::Rule;
use super::sampling::{SidePoint, inset};
use super::space::runs_backwards;
use crate::mesh::Mesh;

pub struct Estimate {
    /// The size of u_h, which is divided out so that squares stay in range.
    pub unit: f64,
    /// (η_K / unit)²
    pub squares: Vec<f64>,
    /// The size of A on each triangle.
    pub diffusion: Vec<f64>,
}

impl Estimate {
    pub fn new(u_h: &Function, problem: &Problem) -> Result<Self, Refusal> {
        let mut estimate = Self::from_residuals(u_h, problem)?;
        estimate.add_jumps(u_h, problem)?;
        estimate.add_natural_misfit(u_h, problem)?;
        estimate.add_dirichlet_misfit(u_h, problem);
        Ok(estimate)
    }

    /// η
    pub fn total(&self) -> f64 {
        self.unit * self.squares.iter().sum::<f64>().sqrt()
    }

    /// η_K
    pub fn on(&self, triangle: usize) -> f64 {
        self.unit * self.squares[triangle].sqrt()
    }

    /// Whether u_h is exact, as far as floating point can tell.
    pub fn is_round_off(&self) -> bool {
        self.total() <= 1e-12 * self.unit * self.diffusion[0].sqrt()
    }

    /// Dörfler's marking: the fewest triangles that hold the share `bulk` of η². Those too small to split are left out.
    pub fn mark(&self, mesh: &Mesh, bulk: f64) -> Vec<u32> {
        let square = |triangle: u32| self.squares[triangle as usize];
        let mut order: Vec<u32> = (0..mesh.triangles.len() as u32).filter(splittable(mesh)).collect();
        order.sort_by(|&a, &b| square(b).total_cmp(&square(a)));
        let mut wanted = bulk * order.iter().map(|&triangle| square(triangle)).sum::<f64>();
        let needed = |&triangle: &u32| {
            let more = wanted > 0.0;
            wanted -= square(triangle);
            more
        };
        order.into_iter().take_while(needed).collect()
    }

    fn from_residuals(u_h: &Function, problem: &Problem) -> Result<Self, Refusal> {
        let (space, operator) = (&u_h.space, &problem.operator);
        let rule = Rule::of_degree(2 * space.element.degree + 2);
        let hessians: Vec<_> = rule.points.iter().map(|&lambda| reference_hessians(&space.element, lambda)).collect();
        // div(A∇u) = A : D²u + (div of each column of A)·∇u
        let [a11, a12, a21, a22, b1, b2, c] = operator.coefficients();
        let drift = [(b1, a11, a21), (b2, a12, a22)]
            .map(|(b, top, bottom)| (b.clone() - divergence(&[top.clone(), bottom.clone()])).named("equation.A"));
        let formulas = [a11, a12, a21, a22, &drift[0], &drift[1], c, &problem.f];

        let (unit, mut squares, mut diffusion) = (u_h.unit(), Vec::new(), Vec::new());
        for_each_cell(space, space.triangles(), &rule, formulas, |cell| {
            let nodal = u_h.nodal(cell.dofs);
            let (mut residual, mut size) = (0.0, 0.0);
            for point in cell.points() {
                let [a11, a12, a21, a22, b1, b2, c, f] = point.data;
                let u = point.evaluate(&nodal);
                let own = cell.is_subdivided.then(|| reference_hessians(&space.element, cell.rule.points[point.index]));
                let hessians = own.as_ref().unwrap_or_else(|| &hessians[point.index]);
                let second_order = a_dot_hessian(cell, &point, &nodal, u.gradient, hessians);
                residual += ((f + second_order - dot([b1, b2], u.gradient) - c * u.value) / unit).powi(2) * point.dx;
                size += cell.rule.weights[point.index] * (a11.abs() + a22.abs()).max((a12 + a21).abs()) / 2.0;
            }
            let a = if size > 0.0 { size } else { 1.0 };
            squares.push((triangle::diameter(cell.map.corners) / space.element.degree as f64).powi(2) * residual / a);
            diffusion.push(a);
        })?;
        Ok(Self { unit, squares, diffusion })
    }

    fn add_jumps(&mut self, u_h: &Function, problem: &Problem) -> Result<(), Refusal> {
        let (space, mesh) = (&u_h.space, &u_h.space.mesh);
        let (edges, k) = (mesh.edges(), space.element.degree);
        let n = k + 1;
        let rule = Rule::sides(n, inset(mesh));
        // The first triangle to reach an edge leaves its flux and value there, for the second to compare.
        let mut first = vec![None; edges.ends.len()];
        let mut left = vec![[0.0; 2]; n * edges.ends.len()];
        for_each_cell(space, space.triangles(), &rule, problem.operator.diffusion(), |cell| {
            let (nodal, here) = (u_h.nodal(cell.dofs), cell.triangle);
            for point in cell.points() {
                let (side, q) = (point.index / n, point.index % n);
                let edge = edges.of_triangle[here][side] as usize;
                let slot = &mut left[n * edge + if runs_backwards(mesh.triangles[here], side) { n - 1 - q } else { q }];
                let (u, (normal, h)) = (self.unit.recip() * point.evaluate(&nodal), point.jacobian.normal(side));
                let flux = dot(times(point.data, u.gradient), normal);
                let there = *first[edge].get_or_insert(here as u32) as usize;
                if there == here {
                    *slot = [flux, u.value];
                    continue;
                }
                let a = self.diffusion[here].max(self.diffusion[there]);
                let gap = if space.element.is_conforming() { 0.0 } else { u.value - slot[1] };
                let term = ((h * (flux + slot[0])).powi(2) / (k as f64 * a) + 12.0 * a * gap * gap)
                    * rule.weights[point.index];
                self.squares[here] += term / 2.0;
                self.squares[there] += term / 2.0;
            }
        })
    }

    fn add_natural_misfit(&mut self, u_h: &Function, problem: &Problem) -> Result<(), Refusal> {
        let space = &u_h.space;
        for_each_natural_point(space, problem, points_per_edge(space), |point| {
            let u = combine(&u_h.nodal(point.dofs), &point.phi, &point.jacobian);
            let [a11, a12, a21, a22] = problem.operator.diffusion().map(|entry| point.read(entry));
            let flux = dot(times([a11?, a12?, a21?, a22?], u.gradient), point.normal);
            let misfit = point.datum()? - flux - point.alpha()? * u.value;
            let [from, to] = space.mesh.segment(point.edge.ends);
            let triangle = point.edge.triangle as usize;
            let weight = distance(from, to) / (space.element.degree as f64 * self.diffusion[triangle]);
            self.squares[triangle] += weight * (misfit / self.unit).powi(2) * point.ds;
            Ok(())
        })
    }

    fn add_dirichlet_misfit(&mut self, u_h: &Function, problem: &Problem) {
        let space = &u_h.space;
        let (conditions, k) = (problem.conditions(&space.mesh), space.element.degree as f64);
        for (edge, rule) in
            side_points(&space.mesh, problem, points_per_edge(space), |condition| condition.alpha().is_none())
        {
            let (Condition::Dirichlet(g), triangle) = (conditions[edge.part as usize], edge.triangle as usize) else {
                continue;
            };
            for (t, weight) in rule {
                let lambda = on_side(edge.side.into(), t);
                let misfit = SidePoint::on(space, edge, lambda).value(g) - u_h.on(triangle, lambda).value;
                if misfit.is_finite() {
                    self.squares[triangle] +=
                        12.0 * self.diffusion[triangle] * (k * misfit / self.unit).powi(2) * weight;
                }
            }
        }
    }
}

/// Whether a triangle is large enough for its halves to keep their shape in floating point.
pub fn splittable(mesh: &Mesh) -> impl Fn(&u32) -> bool {
    let bounds = mesh.bounds();
    let least = (1e-9 * bounds.diameter()).max(1e4 * bounds.round_off());
    move |&triangle| triangle::diameter(mesh.corners(triangle as usize)) > least
}

type Hessians = [[Point; 2]; MAX_NODES];

/// The second derivatives of the basis. Central differences are exact, as the gradients are at most quadratic.
fn reference_hessians(element: &Element, [l0, l1, l2]: Barycentric) -> Hessians {
    let at = |x: f64, y: f64| element.basis([l0 - x - y, l1 + x, l2 + y]);
    let pairs = [(at(0.5, 0.0), at(-0.5, 0.0)), (at(0.0, 0.5), at(0.0, -0.5))];
    std::array::from_fn(|i| [0, 1].map(|k| (pairs[k].0[i] - pairs[k].1[i]).gradient))
}

/// A : D²u_h, where D²u = B⁻ᵀ (D̂²û − ∇u·D̂²x) B⁻¹. The second term is the bend of a curved triangle.
fn a_dot_hessian(
    cell: &Cell<8>,
    point: &QuadraturePoint<8>,
    nodal: &[f64],
    gradient: Point,
    hessians: &Hessians,
) -> f64 {
    let mut reference = [[0.0; 2]; 2];
    for (i, (&u, hessian)) in nodal.iter().zip(hessians).enumerate() {
        let weight = u - cell.map.bend.map_or(0.0, |bend| dot(gradient, bend[i]));
        reference = [0, 1].map(|k| add(reference[k], scale(hessian[k], weight)));
    }
    let ([a11, a12, a21, a22, ..], rows) = (point.data, point.jacobian.inverse);
    (0..2).map(|k| dot(times([a11, a12, a21, a22], rows[k]), point.jacobian.gradient(reference[k]))).sum()
}
