//! The error u − u_h in the norms of the theory.

use std::collections::HashMap;

use common::formula::Formula;
use common::geometry::{self, Point, cross, sub};
use common::message::Refusal;

use super::problem::{Problem, is_zero};
use super::sampling::check_vertices;
use crate::fem::Inputs;
use crate::fem::assembly::{add_by_cell, integrate};
use crate::fem::boundary_data::values_at;
use crate::fem::degree::generous_degree;
use crate::fem::evaluation::along;
use crate::fem::function::Function;
use crate::fem::null_space::NullSpace;
use crate::form::{Form, Measure, Quadrature, dot, grad, known, parameter};
use crate::mesh::Mesh;

/// What stands for u.
#[derive(Clone, Copy)]
pub enum TrueSolution<'a> {
    Exact(&'a Formula),
    /// A much better discrete solution, on any mesh of the domain.
    Reference(&'a Function),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ErrorNorms {
    pub l2: f64,
    /// Taken triangle by triangle.
    pub h1_seminorm: f64,
    /// √|a(e, e)|, which is a norm only if the form is coercive.
    pub energy: f64,
    pub max_nodal: f64,
}

/// The error e = u − u_h, ready to be integrated.
pub struct Error<'a> {
    pub e: Formula,
    /// The known functions that `e` is written in.
    pub functions: Vec<&'a Function>,
    /// Each triangle is in one of these.
    measures: [Measure; 2],
}

impl TrueSolution<'_> {
    /// The values at some points, finite or not.
    pub fn values(&self, points: &[Point]) -> Vec<f64> {
        match self {
            Self::Exact(u) => values_at(u, points),
            // Too few to pay for a table of neighbours.
            Self::Reference(u) if points.len() < 100 => points.iter().map(|&p| u.at(p)).collect(),
            Self::Reference(u) => along(u, points),
        }
    }
}

pub fn error_norms(u_h: &Function, truth: TrueSolution, problem: &Problem) -> Result<ErrorNorms, Refusal> {
    let (space, operator, unit) = (&u_h.space, &problem.operator, u_h.unit());
    let error = Error::new(u_h, truth, problem)?;
    let (e, inputs) =
        (parameter(0) * &error.e, Inputs { functions: &error.functions, parameters: &[unit.recip()], ..Inputs::NONE });
    let gradient = grad(&e, 2);
    let integrands = [
        e.squared(),
        dot(&gradient, &gradient),
        dot(&operator.flux(&e), &gradient) + operator.reaction() * e.squared(),
    ];
    let mut sums = [0.0; 3];
    for dx in &error.measures {
        let integrals = integrate(space, integrands.clone(), dx, inputs)?;
        sums.iter_mut().zip(integrals).for_each(|(sum, integral)| *sum += integral);
    }
    let [l2, h1, mut energy] = sums;
    for side in problem.natural_sides(&space.mesh) {
        let weight = side.reaction(operator);
        if !is_zero(&weight) {
            let ds = side.ds.by(Quadrature::Degree(generous_degree(space) + 2));
            energy += integrate(space, [weight * e.squared()], &ds, inputs).map_or(f64::NAN, |[integral]| integral);
        }
    }
    // `max` passes over a node where the formula is 0/0.
    let at_nodes = truth.values(&space.nodes());
    let max_nodal = at_nodes.iter().zip(&u_h.values).map(|(u, u_h)| (u - u_h).abs()).fold(0.0, f64::max);
    Ok(ErrorNorms {
        l2: unit * l2.sqrt(),
        h1_seminorm: unit * h1.sqrt(),
        energy: unit * energy.abs().sqrt(),
        max_nodal,
    })
}

/// u_h plus, on each piece of the null space, the constant that brings it closest to u.
pub fn aligned(
    u_h: &Function,
    null_space: &NullSpace,
    truth: TrueSolution,
    problem: &Problem,
) -> Result<Function, Refusal> {
    let (space, error) = (&u_h.space, Error::new(u_h, truth, problem)?);
    let (mut by_cell, mut by_piece) = (vec![0.0; space.cells().len()], vec![0.0; null_space.pins.len()]);
    add_by_cell(space, &error.integral_of(&error.e), error.inputs(), &mut by_cell)?;
    for (cell, integral) in by_cell.into_iter().enumerate() {
        if let Some(piece) = null_space.piece(space.dofs(cell)[0]) {
            by_piece[piece] += integral;
        }
    }
    let mut raised = u_h.clone();
    null_space.raise(&mut raised.values, &by_piece);
    Ok(raised)
}

impl<'a> Error<'a> {
    pub fn new(u_h: &'a Function, truth: TrueSolution<'a>, problem: &Problem) -> Result<Self, Refusal> {
        let (space, operator) = (&u_h.space, &problem.operator);
        let mut rough = singular_corners(&space.mesh, problem);
        let mut dx = Measure::cells();
        let (u, functions) = match truth {
            TrueSolution::Exact(u) => {
                check_vertices(u, space, f64::INFINITY)?;
                dx = dx.with_data([u]);
                for slope in grad(u, 2).into_iter().filter(|slope| slope.as_constant().is_none()) {
                    rough
                        .iter_mut()
                        .zip(values_at(&slope, space.mesh.points()))
                        .for_each(|(rough, v)| *rough |= !v.is_finite());
                    dx.data.push(slope.named("exact"));
                }
                (u.clone(), vec![u_h])
            }
            TrueSolution::Reference(u) => {
                // A reference solution changes quickly where the data do.
                dx.resolved.push(problem.f.clone());
                (known(1, 0), vec![u_h, u])
            }
        };
        let dx = dx.with_data(operator.diffusion()).with_data([&operator.reaction()]);

        // Degree 2k + 2 integrates the leading term of the squared error. Large triangles need more, and those at a
        // rough vertex a graded rule. A reference is good to a few per cent only, and dear to read.
        let (count, few) = (space.cells().len(), if matches!(truth, TrueSolution::Exact(_)) { 20_000 } else { 2_000 });
        let degree = generous_degree(space) + if count < few { 2 } else { 0 };
        let is_hard = |&cell: &usize| count < 100 || space.mesh.vertices(cell).iter().any(|&v| rough[v as usize]);
        let (hard, easy) = space.cells().partition(is_hard);
        let measures = [
            dx.clone().by(Quadrature::Degree(degree)).within(easy),
            dx.by(Quadrature::Graded(degree.max(8))).within(hard),
        ];
        Ok(Self { e: u - known(0, 0), functions, measures })
    }

    /// The integral over the domain of something that holds the error.
    pub fn integral_of(&self, integrand: &Formula) -> Form {
        self.measures.iter().map(|dx| integrand.clone() * dx.clone()).sum()
    }

    pub fn inputs(&self) -> Inputs<'_> {
        Inputs { functions: &self.functions, ..Inputs::NONE }
    }
}

/// Marks the vertices where ∇u is apt to be unbounded: re-entrant corners, and where the condition changes.
pub fn singular_corners(mesh: &Mesh, problem: &Problem) -> Vec<bool> {
    let entries = problem.entries(mesh);
    let direction = |[from, to]: [u32; 2]| sub(mesh.points()[to as usize], mesh.points()[from as usize]);
    let leaving: HashMap<u32, _> = mesh.boundary.iter().map(|edge| (mesh.ends(edge)[0], edge)).collect();
    let mut singular = vec![false; mesh.vertex_count()];
    for edge in mesh.boundary.iter().filter(|edge| mesh.circle_of(edge).is_none()) {
        if let Some(next) = leaving.get(&mesh.ends(edge)[1]) {
            let (before, after) = (direction(mesh.ends(edge)), direction(mesh.ends(next)));
            let turn = cross(before, after).atan2(geometry::dot(before, after));
            singular[mesh.ends(edge)[1] as usize] |=
                turn < -0.2 || entries[edge.part as usize] != entries[next.part as usize];
        }
    }
    singular
}
