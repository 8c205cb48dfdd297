//! The fields that the page can show: u_h, its error, |∇u_h|, f, and measures of each triangle.

use common::figure::{flatten, significant_or_zero};
use common::geometry::{Point, norm, triangle};
use common::message::{Refusal, msg};
use common::report::Norm;
use common::scene::Field;

use super::error_reference::ErrorReference;
use super::experiments::modes::mode;
use super::picture::{Picture, nodes, pieces_for, positions, values_on_lattice};
use super::{LastSolve, Session, Solved};
use crate::fem::evaluation::sample;
use crate::fem::function::Function;
use crate::fem::plane::errors::{OFF_A_SLIT, TrueSolution};
use crate::fem::plane::sampling::inset;
use crate::fem::plane::system::essential_constraints;
use crate::fem::plane::triangle::inwards;
use crate::fem::space::Space;
use crate::form::known;
use crate::labs::Observer;

impl Session {
    /// A field of the last scene solved. One that does not exist, as for a singular problem, shows only the mesh.
    pub fn picture(&mut self, field: Field, observer: &mut dyn Observer) -> Result<Picture, Refusal> {
        let last = self.last.as_mut().ok_or_else(|| Refusal::new("", msg!("plane.nothing-solved")))?;
        let solved = last.solution.solved.clone();
        let space = &solved.space;
        Ok(match (field, &solved.u) {
            (Field::Solution, Some(u)) => {
                let mut u = u.clone();
                flatten(&mut u.values, solved.round_off.value);
                Picture::of_function(&u)
            }

            (Field::Mesh, _) => Picture::blank(space),
            (Field::Basis(node), _) => Picture::of_function(&basis_function(&solved, node)),
            (Field::Source, _) => source(last),
            (Field::Shape, _) => Picture::of_triangles(space, &space.mesh.shape_ratios()),
            (Field::FirstMode | Field::NullMode, _) => {
                observer.progress(msg!("study.finding-mode"), 0.0);
                last.mode = mode(&solved, field);
                last.mode.as_ref().map_or_else(|| Picture::blank(space), Picture::of_function)
            }
            (_, None) => Picture::blank(space),
            (Field::Gradient, Some(u)) => {
                let pieces = if space.degree() == 1 { 1 } else { pieces_for(space) };
                let mut slopes = sample(u, [0, 1].map(|axis| known(0, 0).derivative(axis)), &nodes(pieces), norm);
                flatten(&mut slopes, solved.round_off.gradient);
                Picture::on_lattice(space, pieces, &slopes)
            }
            (Field::Estimate, Some(_)) => {
                let estimate = solved.significant_estimate()?;
                let eta = |triangle| estimate.map_or(0.0, |estimate| estimate.on(triangle));
                Picture::of_triangles(space, &space.cells().map(eta).collect::<Vec<_>>())
            }
            (Field::Error, Some(_)) => {
                observer.progress(msg!("plane.errors"), 0.0);
                let error_reference =
                    ErrorReference::reusing(&mut self.error_reference, &last.problem, &last.solution.first_mesh);
                error_reference.prepare_for(&solved)?;
                let errors = error_reference.errors(&solved).map(|found| found.0);
                // An exact solution can be drawn even where its norms cannot be measured.
                let errors = if last.problem.exact.is_some() { errors.unwrap_or_default() } else { errors? };
                let trusted = last.problem.exact.is_some()
                    || errors.as_ref().is_some_and(|errors| errors.norms.get(Norm::L2).is_some());
                last.is_exact = errors.is_some_and(|errors| errors.round_off.contains(&Norm::L2));
                last.compared = error_reference.comparable(&solved)?.filter(|_| trusted).map(|u| u.into_owned());
                match (&last.compared, error_reference.truth()) {
                    _ if last.is_exact => constant(space, 0.0),
                    (Some(u), Some(truth)) => error(u, truth),
                    _ => Picture::blank(space),
                }
            }
        })
    }

    /// The value of a field at a point of the domain. The error against a reference has one once it has been drawn.
    pub fn value_at(&mut self, field: Field, p: Point) -> Option<f64> {
        let last = self.last.as_ref().filter(|last| last.solution.solved.space.geometry.is_in_domain(p))?;
        let (problem, solved) = (&last.problem, &last.solution.solved);
        let value = match field {
            Field::Solution => significant_or_zero(solved.u.as_ref()?.at(p), solved.round_off.value),

            Field::Mesh => return None,
            Field::Basis(node) => significant_or_zero(basis_function(solved, node).at(p), 1e-13),
            Field::Gradient => {
                let (triangle, lambda) = solved.space.geometry.locate(p);
                significant_or_zero(norm(solved.u.as_ref()?.gradient_on(triangle, lambda)), solved.round_off.gradient)
            }
            Field::Source => {
                problem.sign * problem.bvp.material(&solved.space.mesh, solved.space.geometry.locate(p).0).f.at(p)
            }
            Field::Shape => triangle::shape_ratio(solved.space.mesh.corners(solved.space.geometry.locate(p).0)),
            Field::Estimate => {
                solved.u.as_ref()?;
                solved
                    .significant_estimate()
                    .ok()?
                    .map_or(0.0, |estimate| estimate.on(solved.space.geometry.locate(p).0))
            }
            Field::FirstMode | Field::NullMode => last.mode.as_ref()?.at(p),
            Field::Error if last.is_exact => 0.0,
            Field::Error => match &problem.exact {
                Some(exact) if solved.null_space.is_empty() => exact.at(p) - solved.u.as_ref()?.at(p),
                _ => {
                    let error_reference = self
                        .error_reference
                        .as_ref()
                        .filter(|error_reference| error_reference.serves(problem, &last.solution.first_mesh))?;
                    error_reference.truth()?.values(&[p])[0] - last.compared.as_ref()?.at(p)
                }
            },
        };
        value.is_finite().then_some(value)
    }
}

/// That of the node of this number, counted from 1. Across periodic sides it goes on at the node's twins.
fn basis_function(solved: &Solved, node: usize) -> Function {
    let (space, constraints) = (solved.space.clone(), essential_constraints(&solved.space, &solved.bvp));
    let own = node.checked_sub(1).map(|dof| constraints.original(dof as u32));
    Function {
        values: (0..space.size as u32).map(|dof| f64::from(Some(constraints.original(dof)) == own)).collect(),
        space,
    }
}

fn constant(space: &Space, value: f64) -> Picture {
    Picture { range: Some([value; 2]), ..Picture::blank(space) }
}

/// f as it was typed.
fn source(last: &LastSolve) -> Picture {
    let (space, bvp, sign) = (&last.solution.solved.space, &last.problem.bvp, last.problem.sign);
    let subdomains = bvp.subdomains(&space.mesh);
    if let [all] = &subdomains[..]
        && let Some(f) = all.f.as_constant()
    {
        return constant(space, sign * f + 0.0);
    }
    let pieces = pieces_for(space);
    let count = nodes(pieces).len();
    let mut values = vec![0.0; count * space.cells().len()];
    for own in &subdomains {
        for (cell, f) in own
            .cells()
            .zip(on_lattice(space, &own.cells().collect::<Vec<_>>(), pieces, TrueSolution::Exact(own.f)).chunks(count))
        {
            values[count * cell..].iter_mut().zip(f).for_each(|(value, f)| *value = sign * f + 0.0);
        }
    }
    Picture::on_lattice(space, pieces, &values)
}

/// The picture of the error u − u_h, where `truth` is the exact or reference solution u.
fn error(u_h: &Function, truth: TrueSolution) -> Picture {
    let space = &u_h.space;
    // Most of the error is between the nodes, so it is worth more pieces than other fields get.
    let enough = space.degree() + 1;
    let pieces =
        pieces_for(space).max(if space.cells().len() * enough * enough <= 1_000_000 { enough as u32 } else { 1 });
    let mut values = on_lattice(space, &space.cells().collect::<Vec<_>>(), pieces, truth);
    let floor = 1e-13 * u_h.unit();
    for (u, u_h) in values.iter_mut().zip(values_on_lattice(u_h, pieces)) {
        *u = if (*u - u_h).abs() <= floor { 0.0 } else { *u - u_h };
    }
    Picture::on_lattice(space, pieces, &values)
}

/// A function's values at the lattice nodes of some triangles, read on their side of any jump and clear of poles.
fn on_lattice(space: &Space, cells: &[usize], pieces: u32, function: TrueSolution) -> Vec<f64> {
    let step = match function {
        TrueSolution::Exact(f) if f.may_jump() => inset(&space.mesh),
        TrueSolution::Reference(_) if space.mesh.has_slits() => OFF_A_SLIT,
        _ => 0.0,
    };
    let (on_cell, read) = (nodes(pieces), |nodes: &[_]| {
        function.values(&positions(space, cells.iter().copied(), nodes).collect::<Vec<_>>())
    });
    let nodes: Vec<_> = on_cell.iter().map(|&lambda| inwards(lambda, step)).collect();
    let mut values = read(&nodes);
    // Read from just inside, a pole at a node is finite but huge.
    let at_nodes = if step > 0.0 && matches!(function, TrueSolution::Exact(_)) { read(&on_cell) } else { Vec::new() };
    let is_pole = |index: usize| at_nodes.get(index).is_some_and(|value| value.is_infinite());
    for (index, value) in values.iter_mut().enumerate().filter(|(index, value)| !value.is_finite() || is_pole(*index)) {
        let nearby = space
            .geometry
            .point(cells[index / nodes.len()], inwards(nodes[index % nodes.len()], 0.5 / f64::from(pieces)));
        *value = Some(function.values(&[nearby])[0]).filter(|value| value.is_finite()).unwrap_or(f64::NAN);
    }
    values
}
