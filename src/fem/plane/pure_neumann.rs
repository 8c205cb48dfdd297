//! Pure Neumann problems. On a piece of the domain with no Dirichlet edge, no α and no c, constants solve the
//! homogeneous problem: u is fixed only up to a constant, and exists only if the data balance.

use std::rc::Rc;

use common::formula::Formula;
use common::geometry::{Point, add, distance, dot, norm, scale, sub};
use common::message::Refusal;

use super::problem::{Condition, Problem, is_zero};
use super::triangle::on_side;
use crate::fem::Inputs;
use crate::fem::assembly::assemble_vector;
use crate::fem::boundary_data::SidePoint;
use crate::fem::degree::generous_degree;
use crate::fem::evaluation::for_each_point;
use crate::fem::null_space::{NO_PIECE, NullSpace};
use crate::fem::quadrature::gauss_legendre;
use crate::fem::space::Space;
use crate::form::{Measure, Quadrature, test};
use crate::mesh::Face;

/// The constants on the connected pieces of the domain that nothing holds, and the largest |b| on those.
pub fn null_space(space: &Space, problem: &Problem) -> Result<(Rc<NullSpace>, f64), Refusal> {
    let (mesh, dirichlet) = (&space.mesh, problem.dirichlet_edges(&space.mesh));
    if problem.is_clamped(mesh)
        || problem.operators().all(|operator| operator.c.as_constant().is_some_and(|c| c != 0.0))
    {
        return Ok(Default::default());
    }
    let components = mesh.components(problem.twins(mesh));
    let component = |triangle: usize| components[mesh.triangles()[triangle][0] as usize] as usize;
    let mut is_held = vec![false; components.iter().max().map_or(0, |&last| last as usize + 1)];
    dirichlet.iter().for_each(|(edge, _)| is_held[component(edge.cell())] = true);
    for side in problem.natural_sides(mesh).into_iter().filter(|side| !is_zero(&side.alpha)) {
        for_each_point(space, [side.alpha], &side.ds, Inputs::NONE, |point| {
            is_held[component(point.cell)] |= point.values != [0.0];
        })?;
    }

    let loose: Vec<usize> = space.cells().filter(|&triangle| !is_held[component(triangle)]).collect();
    let (mut drift, mut speed) = (vec![[0.0; 2]; is_held.len()], 0.0_f64);
    for own in problem.subdomains(mesh) {
        let [.., b1, b2, c] = own.operator.coefficients();
        let are_constant = [b1, b2, c].iter().all(|formula| formula.as_constant().is_some());
        let quadrature = if are_constant { Quadrature::Degree(0) } else { Quadrature::Auto };
        let dx = own.dx().with_data([b1, b2, c]).by(quadrature).within(loose.clone());
        for_each_point(space, [b1, b2, c].map(Formula::clone), &dx, Inputs::NONE, |point| {
            let (here, [b1, b2, c]) = (component(point.cell), point.values);
            is_held[here] |= c != 0.0;
            drift[here] = add(drift[here], scale([b1, b2], point.dx));
            speed = speed.max(norm([b1, b2]));
        })?;
    }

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
            let extra = if measure.domain.is_faces() { 3 * extra } else { extra };
            measure.quadrature = Quadrature::Degree(generous_degree(space) + extra);
        }
        assemble_vector(space, &form, Inputs::NONE)
    };
    let (rough, mut accurate) = (load(0)?, load(2)?);

    let (h, diameter) = (space.mesh.quality().h, space.mesh.bounds().diameter());
    let jumps =
        |(_, condition): &(String, Condition)| matches!(condition, Condition::Natural { g, .. } if g.is_piecewise());
    // Both rules follow a curved jump by the same chords.
    let unseen =
        if problem.materials.iter().any(|material| material.f.is_piecewise()) || problem.boundary.iter().any(jumps) {
            1e-3
        } else {
            0.0
        };
    let share = 1e-6 + unseen + (0.25 * h * h * peclet * (peclet + diameter.recip())).min(0.9);
    let mut slack: Vec<f64> = rough.iter().zip(&accurate).map(|(r, a)| 4.0 * (r - a).abs() + share * a.abs()).collect();

    // A derived g balances f on the mesh's own boundary if f is derived too, and otherwise on the curve.
    let is_derived = |condition: &Condition| matches!(condition, Condition::Natural { flux: Some(_), .. });
    let has_derived_data = problem.boundary.iter().any(|(_, condition)| is_derived(condition));
    let (mesh, conditions) = (&space.mesh, problem.conditions(&space.mesh));
    let inner = mesh.interfaces.iter().copied().chain(mesh.opposites(&mesh.interfaces));
    for edge in mesh.boundary.iter().copied().chain(inner) {
        let Some(terms) = lost_beside_arc(space, problem, &edge, conditions[edge.part as usize]) else { continue };
        let (dof, size) = (space.dofs(edge.cell())[0] as usize, terms[0].abs() + terms[1].abs());
        if conditions[edge.part as usize].map_or(has_derived_data, is_derived) {
            slack[dof] += 2.0 * size;
        } else {
            accurate[dof] += terms[0] + terms[1];
            slack[dof] += 0.1 * size;
        }
    }
    Ok([accurate, slack])
}

/// What the load lacks because an edge is not its arc: the f of the strip between them, and the g of the extra length.
fn lost_beside_arc(space: &Space, problem: &Problem, edge: &Face, condition: Option<&Condition>) -> Option<[f64; 2]> {
    const STEP: f64 = 1e-3;
    let (mesh, arc) = (&space.mesh, space.mesh.arc_of(edge)?);
    let (on_edge, mut terms) = (|t: f64| space.geometry.point(edge.cell(), on_side(edge.side(), t)), [0.0; 2]);
    for (t, weight) in gauss_legendre(space.degree() + 2) {
        let ([before, after], x) = ([t - STEP, t + STEP].map(on_edge), on_edge(t));
        let (ds, stretch) = (
            weight * distance(before, after) / (2.0 * STEP),
            distance(arc.project(before), arc.project(after)) / distance(before, after),
        );
        let g = match condition {
            Some(Condition::Natural { g, flux, .. }) => {
                let flux = flux.as_ref().map(|fluxes| {
                    fluxes[problem.material_index(mesh, edge.cell())].each_ref().map(|component| component.at(x))
                });
                SidePoint::new(x, mesh, edge).value(g) + flux.map_or(0.0, |flux| dot(flux, arc.normal(x)))
            }
            _ => 0.0,
        };
        let own = [
            dot(sub(arc.project(x), x), arc.normal(x)) * problem.material(mesh, edge.cell()).f.at(x),
            (stretch - 1.0) * g,
        ];
        terms = add(terms, own.map(|term| if term.is_finite() { term * ds } else { 0.0 }));
    }
    Some(terms)
}
