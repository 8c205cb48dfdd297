//! Whether a formula that is given as the exact solution really solves the problem.

use common::formula::Formula;
use common::geometry::{Point, add, dot, lerp, norm, scale, sub};

use super::problem::{Condition, Problem};
use super::sampling::{inset_of, values_at};
use crate::mesh::{BoundaryEdge, Mesh};

/// How far along a side it is tried: clear of the places where a singular point is apt to be.
const ALONG: f64 = 0.382;
const TOLERANCE: f64 = 1e-6;

pub struct Claim<'a> {
    u: &'a Formula,
    flux: [Formula; 2],
    problem: &'a Problem,
    mesh: &'a Mesh,
    /// A point in each triangle.
    samples: Vec<Point>,
    /// The greatest |u| and |A∇u|, beside which a difference is judged.
    sizes: [f64; 2],
}

impl<'a> Claim<'a> {
    pub fn new(u: &'a Formula, problem: &'a Problem, mesh: &'a Mesh) -> Self {
        let inside = |[a, b, c]: [Point; 3]| lerp(lerp(a, b, ALONG), c, ALONG);
        let samples: Vec<_> = (0..mesh.triangles.len()).map(|triangle| inside(mesh.corners(triangle))).collect();
        let flux = problem.operator.flux(u);
        let sizes = [size(u, &samples), size(&flux[0], &samples) + size(&flux[1], &samples)];
        Self { u, flux, problem, mesh, samples, sizes }
    }

    /// A point where u breaks the equation or a boundary condition, or where it or its flux jumps.
    pub fn fault(&self) -> Option<Point> {
        self.fault_inside().or_else(|| self.fault_on_boundary(true)).or_else(|| self.fault_between_triangles())
    }

    /// Whether the boundary data also fit u on the chords that stand for a circle, as derived data do.
    pub fn holds_on_chords(&self) -> bool {
        self.fault_on_boundary(false).is_none()
    }

    fn fault_inside(&self) -> Option<Point> {
        let (operator, f) = (&self.problem.operator, &self.problem.f);
        let terms = size(f, &self.samples) + self.sizes[1] / self.mesh.bounds().diameter();
        let residuals = values_at(&(operator.apply(self.u) - f.clone()), &self.samples);
        residuals.iter().position(|residual| residual.abs() > TOLERANCE * terms).map(|index| self.samples[index])
    }

    fn fault_on_boundary(&self, on_arcs: bool) -> Option<Point> {
        let conditions = self.problem.conditions(self.mesh);
        let fault = |edge: &BoundaryEdge| {
            let (mut p, mut normal, step) = self.crossing(edge.triangle as usize, edge.side.into());
            if let Some(circle) = self.mesh.circle_of(edge).filter(|_| on_arcs) {
                p = circle.project(p);
                let radial = sub(p, circle.center);
                normal = scale(radial, dot(radial, normal).signum() / circle.radius);
            }
            let misses = |q: Point| match conditions[edge.part as usize] {
                Condition::Dirichlet(g) => (self.u.at(q) - g.at(p)).abs() > TOLERANCE * self.sizes[0],
                Condition::Natural { flux: Some(_), .. } => false,
                Condition::Natural { alpha, g, flux: None } => {
                    let residual = self.flux_across(q, normal) + alpha.at(p) * self.u.at(q) - g.at(p);
                    residual.abs() > TOLERANCE * (self.sizes[1] + alpha.at(p).abs() * self.sizes[0])
                }
            };
            // A formula may jump on the boundary itself, or be too steep to read beside it.
            (misses(p) && misses(sub(p, scale(normal, step)))).then_some(p)
        };
        self.mesh.boundary.iter().find_map(fault)
    }

    fn fault_between_triangles(&self) -> Option<Point> {
        let fault = |(slot, neighbour): (usize, &Option<u32>)| {
            neighbour.filter(|&other| other as usize > slot / 3)?;
            let (p, normal, step) = self.crossing(slot / 3, slot % 3);
            let [here, there] = [-step, step].map(|step| add(p, scale(normal, step)));
            let jumps =
                [self.u.at(here) - self.u.at(there), self.flux_across(here, normal) - self.flux_across(there, normal)];
            jumps.iter().zip(self.sizes).any(|(jump, size)| jump.abs() > 1e-2 * size).then_some(p)
        };
        self.mesh.neighbours().as_flattened().iter().enumerate().find_map(fault)
    }

    /// A point of a triangle's side, the outward normal, and a step that just leaves the side.
    fn crossing(&self, triangle: usize, side: usize) -> (Point, Point, f64) {
        let corners = self.mesh.corners(triangle);
        let [from, to] = [1, 2].map(|k| corners[(side + k) % 3]);
        let along = sub(to, from);
        let normal = scale([along[1], -along[0]], norm(along).recip());
        (lerp(from, to, ALONG), normal, inset_of(corners).max(1e-9) * norm(along))
    }

    fn flux_across(&self, p: Point, normal: Point) -> f64 {
        dot([self.flux[0].at(p), self.flux[1].at(p)], normal)
    }
}

fn size(formula: &Formula, points: &[Point]) -> f64 {
    values_at(formula, points).into_iter().filter(|value| value.is_finite()).map(f64::abs).fold(0.0, f64::max)
}
