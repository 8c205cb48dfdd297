//! Pure Neumann problems. On a piece of the domain with no Dirichlet edge, no α and no c, constants solve the
//! homogeneous problem: u is fixed only up to a constant, and exists only if the data balance.

use std::rc::Rc;

use common::formula::{Formula, Input};
use common::geometry::{Point, add, distance, dot, norm, scale};
use common::message::Refusal;

use super::problem::{Condition, Problem, is_zero};
use crate::fem::Inputs;
use crate::fem::assembly::assemble_vector;
use crate::fem::degree::generous_degree;
use crate::fem::evaluation::for_each_point;
use crate::fem::null_space::{NO_PIECE, NullSpace};
use crate::fem::space::Space;
use crate::form::{self, Domain, Measure, Quadrature, normal, test};

/// The constants on the connected pieces of the domain that nothing holds, and the largest |b| on those.
pub fn null_space(space: &Space, problem: &Problem) -> Result<(Rc<NullSpace>, f64), Refusal> {
    let (mesh, operator) = (&space.mesh, &problem.operator);
    let dirichlet = problem.dirichlet_edges(mesh);
    if dirichlet.len() == mesh.boundary.len() || operator.c.as_constant().is_some_and(|c| c != 0.0) {
        return Ok(Default::default());
    }
    let components = mesh.components();
    let component = |triangle: usize| components[mesh.triangles()[triangle][0] as usize] as usize;
    let mut is_held = vec![false; components.iter().max().map_or(0, |&last| last as usize + 1)];
    dirichlet.iter().for_each(|(edge, _)| is_held[component(edge.cell())] = true);
    for side in problem.natural_sides(mesh).filter(|side| !is_zero(&side.alpha)) {
        for_each_point(space, [side.alpha], &side.ds, Inputs::NONE, |point| {
            is_held[component(point.cell)] |= point.values != [0.0];
        })?;
    }

    let loose: Vec<usize> = space.cells().filter(|&triangle| !is_held[component(triangle)]).collect();
    let (mut drift, mut speed) = (vec![[0.0; 2]; is_held.len()], 0.0_f64);
    let [.., b1, b2, c] = operator.coefficients();
    let are_constant = [b1, b2, c].iter().all(|formula| formula.as_constant().is_some());
    let quadrature = if are_constant { Quadrature::Degree(0) } else { Quadrature::Auto };
    let dx = Measure::cells().with_data([b1, b2, c]).by(quadrature).within(loose.clone());
    for_each_point(space, [b1, b2, c].map(Formula::clone), &dx, Inputs::NONE, |point| {
        let (here, [b1, b2, c]) = (component(point.cell), point.values);
        is_held[here] |= c != 0.0;
        drift[here] = add(drift[here], scale([b1, b2], point.dx));
        speed = speed.max(norm([b1, b2]));
    })?;

    let pieces = loose.into_iter().map(|triangle| (triangle, component(triangle))).filter(|&(_, c)| !is_held[c]);
    let pinned = pinned(space, pieces, &drift);
    if pinned.is_empty() {
        return Ok(Default::default());
    }
    let masses = assemble_vector(space, &(test(0) * Measure::cells()), Inputs::NONE)?;
    Ok((Rc::new(NullSpace { masses, solves_adjoint: speed == 0.0, ..pinned }), speed))
}

/// Pins each piece as far upstream as it can: a value held downstream hardly reaches the rest.
fn pinned(space: &Space, triangles: impl Iterator<Item = (usize, usize)>, drift: &[Point]) -> NullSpace {
    let mut null_space = NullSpace::default();
    let mut piece_of_component = vec![NO_PIECE; drift.len()];
    let mut upstream = Vec::new();
    for (triangle, component) in triangles {
        if piece_of_component[component] == NO_PIECE {
            piece_of_component[component] = null_space.pins.len() as u32;
            null_space.pins.push(space.dofs(triangle)[0]);
            null_space.piece_of.resize(space.size, NO_PIECE);
            upstream.push(f64::INFINITY);
        }
        let piece = piece_of_component[component];
        space.dofs(triangle).iter().for_each(|&dof| null_space.piece_of[dof as usize] = piece);
        let place = dot(drift[component], space.mesh.corners(triangle)[0]);
        if place < upstream[piece as usize] {
            (upstream[piece as usize], null_space.pins[piece as usize]) = (place, space.dofs(triangle)[0]);
        }
    }
    null_space
}

/// An accurate load, and for each entry how much of it may be the fault of the discretisation rather than the data.
/// `peclet` is |b|/ν, the rate at which the weight in the condition of balance varies.
pub fn load_with_slack(space: &Space, problem: &Problem, peclet: f64) -> Result<[Vec<f64>; 2], Refusal> {
    let load = |extra: usize| {
        let mut form = problem.linear_form(&space.mesh, Quadrature::Auto);
        for measure in form.integrals.iter_mut().map(|integral| &mut integral.measure) {
            let extra = if measure.domain == Domain::Cells { extra } else { 3 * extra };
            measure.quadrature = Quadrature::Degree(generous_degree(space) + extra);
        }
        assemble_vector(space, &form, Inputs::NONE)
    };
    let (rough, mut accurate) = (load(0)?, load(2)?);

    let (h, diameter) = (space.mesh.quality().h, space.mesh.bounds().diameter());
    let jumps =
        |(_, condition): &(String, Condition)| matches!(condition, Condition::Natural { g, .. } if g.is_piecewise());
    // Both rules follow a curved jump by the same chords.
    let unseen = if problem.f.is_piecewise() || problem.boundary.iter().any(jumps) { 1e-3 } else { 0.0 };
    let share = 1e-6 + unseen + (0.25 * h * h * peclet * (peclet + diameter.recip())).min(0.9);
    let mut slack: Vec<f64> = rough.iter().zip(&accurate).map(|(r, a)| 4.0 * (r - a).abs() + share * a.abs()).collect();

    // Between an edge and its arc lies a strip that the mesh gains or loses, with its share of f, and the arc is the longer.
    for side in problem.natural_sides(&space.mesh) {
        let Domain::Faces(parts) = &side.ds.domain else { continue };
        for (part, circle) in parts.iter().filter_map(|&part| Some((part, space.mesh.parts[part as usize].circle?))) {
            let [x, y] = [0, 1].map(|axis| Formula::input(Input::Coordinate(axis)));
            let ds = Measure { domain: Domain::Faces(vec![part]), ..side.ds.clone() };
            let outwards = form::dot(
                &[&x - Formula::constant(circle.center[0]), &y - Formula::constant(circle.center[1])],
                &normal(2),
            );
            // A derived g balances f on the mesh's own boundary if f is derived too, and otherwise on the circle.
            let is_derived = side.g.inputs().iter().any(|input| matches!(input, Input::Normal(_)));
            for_each_point(space, [x, y, outwards, side.g.clone()], &ds, Inputs::NONE, |point| {
                let [x, y, outwards, g] = point.values;
                let radius = distance([x, y], circle.center);
                let (gap, stretch) =
                    ((circle.radius - radius) * outwards.signum(), outwards.abs() * circle.radius / radius.powi(2));
                let terms = [gap * problem.f.at([x, y]), (stretch - 1.0) * g]
                    .map(|term| if term.is_finite() { term * point.dx } else { 0.0 });
                let (dof, size) = (space.dofs(point.cell)[0] as usize, terms[0].abs() + terms[1].abs());
                if is_derived {
                    slack[dof] += 2.0 * size;
                } else {
                    accurate[dof] += terms[0] + terms[1];
                    slack[dof] += 0.1 * size;
                }
            })?;
        }
    }
    Ok([accurate, slack])
}
