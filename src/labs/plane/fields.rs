//! The fields that the page can show: u_h, its error, |∇u_h|, f, and measures of each triangle.

use super::experiments::mode;
use super::picture::{Picture, lattice_nodes, pieces_for, positions, sample};
use super::probes::is_in_domain;
use super::yardstick::Yardstick;
use super::{Session, Shown};
use crate::fem::element::inwards;
use crate::fem::errors::Truth;
use crate::fem::function::Function;
use crate::fem::sampling::inset;
use crate::fem::space::Space;
use crate::geometry::{Point, norm};
use crate::labs::report::Norm;
use crate::labs::{IS_WHOLE, Observer};
use crate::mesh::triangle;
use crate::message::{Refusal, msg};
use crate::scene::Field;

impl Session {
    /// A field of the last scene solved. One that does not exist, as for a singular problem, shows only the mesh.
    pub fn picture(&mut self, field: Field, observer: &mut dyn Observer) -> Result<Picture, Refusal> {
        let shown = self.shown.as_mut().ok_or_else(|| Refusal::new("", msg!("plane.nothing-solved")))?;
        let solved = shown.solved.clone();
        let space = &solved.space;
        Ok(match (field, &solved.u) {
            (Field::Solution, Some(u)) => Picture::of_function(u),
            _ if !IS_WHOLE => Picture::blank(space),
            (Field::Mesh, _) => Picture::blank(space),
            (Field::Basis(node), _) => {
                let values = (1..=space.size).map(|number| f64::from(number == node)).collect();
                Picture::of_function(&Function { space: space.clone(), values })
            }
            (Field::Source, _) => source(shown),
            (Field::Shape, _) => Picture::of_triangles(space, &space.mesh.shape_ratios()),
            (Field::FirstMode | Field::NullMode, _) => {
                observer.progress(msg!("study.finding-mode"), 0.0);
                shown.mode = mode(&solved, field);
                shown.mode.as_ref().map_or_else(|| Picture::blank(space), Picture::of_function)
            }
            (_, None) => Picture::blank(space),
            (Field::Gradient, Some(u)) => {
                let pieces = if space.element.degree == 1 { 1 } else { pieces_for(space) };
                Picture::on_lattice(space, pieces, &sample(u, &lattice_nodes(pieces), |_, gradient| norm(gradient)))
            }
            (Field::Estimate, Some(_)) => {
                let estimate = solved.estimate()?.filter(|estimate| !estimate.is_round_off());
                let eta = |triangle| estimate.map_or(0.0, |estimate| estimate.on(triangle));
                Picture::of_triangles(space, &space.triangles().map(eta).collect::<Vec<_>>())
            }
            (Field::Error, Some(_)) => {
                observer.progress(msg!("plane.errors"), 0.0);
                let yardstick = Yardstick::reusing(&mut self.yardstick, &shown.task, &shown.origin);
                yardstick.prepare_for(&solved)?;
                let trusted = shown.task.exact.is_some()
                    || yardstick.errors(&solved)?.0.is_some_and(|errors| errors.norms.get(Norm::L2).is_some());
                shown.compared = yardstick.comparable(&solved)?.filter(|_| trusted).map(|u| u.into_owned());
                match (&shown.compared, yardstick.truth()) {
                    (Some(u), Some(truth)) => error(u, truth),
                    _ => Picture::blank(space),
                }
            }
        })
    }

    /// The value of a field at a point of the domain. The error against a reference has one once it has been drawn.
    pub fn value_at(&mut self, field: Field, p: Point) -> Option<f64> {
        let shown = self.shown.as_ref().filter(|shown| is_in_domain(p, &shown.solved.space, &shown.origin))?;
        let (task, solved) = (&shown.task, &shown.solved);
        let value = match field {
            Field::Solution => solved.u.as_ref()?.at(p).value,
            _ if !IS_WHOLE => return None,
            Field::Mesh => return None,
            Field::Basis(node) => {
                let (triangle, lambda) = solved.space.locate(p);
                let place = solved.space.dofs(triangle).iter().position(|&dof| dof as usize + 1 == node);
                place.map_or(0.0, |i| solved.space.element_on(triangle).basis(lambda)[i].value)
            }
            Field::Gradient => norm(solved.u.as_ref()?.at(p).gradient),
            Field::Source => task.sign * task.problem.f.at(p),
            Field::Shape => triangle::shape_ratio(solved.space.mesh.corners(solved.space.locate(p).0)),
            Field::Estimate => solved.estimate().ok()??.on(solved.space.locate(p).0),
            Field::FirstMode | Field::NullMode => shown.mode.as_ref()?.at(p).value,
            Field::Error => match &task.exact {
                Some(exact) if solved.floating.is_empty() => exact.at(p) - solved.u.as_ref()?.at(p).value,
                _ => {
                    let yardstick =
                        self.yardstick.as_ref().filter(|yardstick| yardstick.serves(task, &shown.origin))?;
                    yardstick.truth()?.values(&[p])[0] - shown.compared.as_ref()?.at(p).value
                }
            },
        };
        value.is_finite().then_some(value)
    }
}

/// f as it was typed.
fn source(shown: &Shown) -> Picture {
    let (space, f, sign) = (&shown.solved.space, &shown.task.problem.f, shown.task.sign);
    if let Some(f) = f.as_constant() {
        return Picture { range: Some([sign * f + 0.0; 2]), ..Picture::blank(space) };
    }
    let pieces = pieces_for(space);
    let values: Vec<f64> = on_lattice(space, pieces, Truth::Exact(f)).iter().map(|f| sign * f).collect();
    Picture::on_lattice(space, pieces, &values)
}

/// u − u_h
fn error(u_h: &Function, truth: Truth) -> Picture {
    let space = &u_h.space;
    // Most of the error is between the nodes, so it is worth more pieces than other fields get.
    let enough = space.element.degree + 1;
    let pieces =
        pieces_for(space).max(if space.triangles().len() * enough * enough <= 1_000_000 { enough as u32 } else { 1 });
    let mut values = on_lattice(space, pieces, truth);
    let floor = 1e-13 * u_h.unit();
    for (u, u_h) in values.iter_mut().zip(sample(u_h, &lattice_nodes(pieces), |value, _| value)) {
        *u = if (*u - u_h).abs() <= floor { 0.0 } else { *u - u_h };
    }
    Picture::on_lattice(space, pieces, &values)
}

/// A function at the lattice nodes of each triangle, from its own side of any jump, and short of any pole.
fn on_lattice(space: &Space, pieces: u32, function: Truth) -> Vec<f64> {
    let step = if matches!(function, Truth::Exact(f) if f.is_piecewise()) { inset(&space.mesh) } else { 0.0 };
    let nodes: Vec<_> = lattice_nodes(pieces).into_iter().map(|lambda| inwards(lambda, step)).collect();
    let mut values = function.values(&positions(space, &nodes).collect::<Vec<_>>());
    for (index, value) in values.iter_mut().enumerate().filter(|(_, value)| !value.is_finite()) {
        let nearby = space.point(index / nodes.len(), inwards(nodes[index % nodes.len()], 0.5 / f64::from(pieces)));
        *value = Some(function.values(&[nearby])[0]).filter(|value| value.is_finite()).unwrap_or(f64::NAN);
    }
    values
}
