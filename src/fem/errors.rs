//! The error u − u_h in the norms of the theory.

use std::collections::HashMap;

use common::formula::Formula;
use common::geometry::{Point, cross, dot, sub};
use common::message::Refusal;

use super::cells::{Cell, QuadraturePoint, combine, for_each_cell_resolving};
use super::element::Jet;
use super::ellipticity::boundary_reaction;
use super::floating::Floating;
use super::function::Function;
use super::natural::{for_each_natural_point, points_per_edge};
use super::problem::{Problem, times};
use super::quadrature::Rule;
use super::sampling::{check_vertices, values_at};
use super::space::Space;
use super::tracker::Tracker;
use crate::mesh::Mesh;

/// What stands for u.
#[derive(Clone, Copy)]
pub enum Truth<'a> {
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

impl Truth<'_> {
    /// The values at some points, finite or not.
    pub fn values(&self, points: &[Point]) -> Vec<f64> {
        match self {
            Self::Exact(u) => values_at(u, points),
            // Too few to pay for a table of neighbours.
            Self::Reference(u) if points.len() < 100 => points.iter().map(|&p| u.at(p).value).collect(),
            Self::Reference(u) => {
                let mut tracker = Tracker::new(u);
                points.iter().map(|&p| tracker.at(p).value).collect()
            }
        }
    }
}

pub fn error_norms(u_h: &Function, truth: Truth, problem: &Problem) -> Result<ErrorNorms, Refusal> {
    let (space, unit) = (&u_h.space, u_h.unit());
    let (mut l2, mut h1, mut energy, shrink) = (0.0, 0.0, 0.0, unit.recip());
    for_each_error(
        u_h,
        truth,
        problem,
        #[inline(always)]
        |_, point, error| {
            let ([.., a11, a12, a21, a22, reaction], e) = (point.data, shrink * error);
            l2 += e.value * e.value * point.dx;
            h1 += dot(e.gradient, e.gradient) * point.dx;
            energy +=
                (dot(times([a11, a12, a21, a22], e.gradient), e.gradient) + reaction * e.value * e.value) * point.dx;
        },
    )?;
    for_each_natural_point(space, problem, points_per_edge(space) + 1, |point| {
        let weight = boundary_reaction(&problem.operator, point).unwrap_or(f64::NAN);
        if weight != 0.0 {
            let e = truth.values(&[point.x])[0] - combine(&u_h.nodal(point.dofs), &point.phi, &point.jacobian).value;
            energy += weight * (e / unit).powi(2) * point.ds;
        }
        Ok(())
    })?;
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

/// u_h plus, on each floating piece, the constant that brings it closest to u.
pub fn aligned(u_h: &Function, floating: &Floating, truth: Truth, problem: &Problem) -> Result<Function, Refusal> {
    let mut integrals = vec![0.0; floating.pins.len()];
    for_each_error(u_h, truth, problem, |cell, point, error| {
        if let Some(piece) = floating.piece(cell.dofs[0]) {
            integrals[piece] += error.value * point.dx;
        }
    })?;
    let mut raised = u_h.clone();
    floating.raise(&mut raised.values, &integrals);
    Ok(raised)
}

/// Visits u − u_h at every quadrature point. The point's data end with A and c − ½ div b.
pub fn for_each_error(
    u_h: &Function,
    truth: Truth,
    problem: &Problem,
    mut visit: impl FnMut(&Cell<8>, &QuadraturePoint<8>, Jet),
) -> Result<(), Refusal> {
    let space = &u_h.space;
    let mut rough = singular_corners(&space.mesh, problem);
    let [u, u_x, u_y] = match truth {
        Truth::Exact(u) => {
            check_vertices(u, space, f64::INFINITY)?;
            [u.clone(), u.derivative(0).named("exact"), u.derivative(1).named("exact")]
        }
        Truth::Reference(_) => [0.0; 3].map(Formula::constant),
    };
    for slope in [&u_x, &u_y].into_iter().filter(|slope| slope.as_constant().is_none()) {
        rough.iter_mut().zip(values_at(slope, &space.mesh.points)).for_each(|(rough, v)| *rough |= !v.is_finite());
    }
    let ([a11, a12, a21, a22], reaction) = (problem.operator.diffusion(), problem.operator.reaction());
    let mut reference = match truth {
        Truth::Exact(_) => None,
        Truth::Reference(u) => Some(Tracker::new(u)),
    };

    // A reference solution changes quickly where the data do.
    let mut resolved = vec![&u, a11, a12, a21, a22, &reaction];
    resolved.extend(reference.is_some().then_some(&problem.f));

    for (rule, triangles) in rules(space, truth, &rough) {
        for_each_cell_resolving(
            space,
            triangles.into_iter(),
            &rule,
            [&u, &u_x, &u_y, a11, a12, a21, a22, &reaction],
            &resolved,
            #[inline(always)]
            |cell| {
                let nodal = u_h.nodal(cell.dofs);
                for point in cell.points() {
                    let u = match &mut reference {
                        None => Jet { value: point.data[0], gradient: [point.data[1], point.data[2]] },
                        Some(u) => u.at(cell.position(&point)),
                    };
                    visit(cell, &point, u - point.evaluate(&nodal));
                }
            },
        )?;
    }
    Ok(())
}

/// Degree 2k + 2 integrates the leading term of the squared error. Large triangles need more, and those at a rough
/// vertex a graded rule.
fn rules(space: &Space, truth: Truth, rough: &[bool]) -> [(Rule, Vec<usize>); 2] {
    let count = space.triangles().len();
    // A reference is good to a few per cent only, and dear to read.
    let few = if matches!(truth, Truth::Exact(_)) { 20_000 } else { 2_000 };
    let degree = 2 * space.element.degree + if count < few { 4 } else { 2 };
    let is_hard = |&triangle: &usize| count < 100 || space.mesh.triangles[triangle].iter().any(|&v| rough[v as usize]);
    let (hard, easy) = space.triangles().partition(is_hard);
    [(Rule::of_degree(degree), easy), (Rule::graded(degree.max(8)), hard)]
}

/// Marks the vertices where ∇u is apt to be unbounded: re-entrant corners, and where the condition changes.
pub fn singular_corners(mesh: &Mesh, problem: &Problem) -> Vec<bool> {
    let entries = problem.entries(mesh);
    let direction = |[from, to]: [u32; 2]| sub(mesh.points[to as usize], mesh.points[from as usize]);
    let leaving: HashMap<u32, _> = mesh.boundary.iter().map(|edge| (edge.ends[0], edge)).collect();
    let mut singular = vec![false; mesh.points.len()];
    for edge in mesh.boundary.iter().filter(|edge| mesh.circle_of(edge).is_none()) {
        if let Some(next) = leaving.get(&edge.ends[1]) {
            let (before, after) = (direction(edge.ends), direction(next.ends));
            let turn = cross(before, after).atan2(dot(before, after));
            singular[edge.ends[1] as usize] |=
                turn < -0.2 || entries[edge.part as usize] != entries[next.part as usize];
        }
    }
    singular
}
