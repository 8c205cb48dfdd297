//! Pure Neumann problems. On a piece of the domain with no Dirichlet edge, no α and no c, constants solve the
//! homogeneous problem: u floats, and exists only if the data balance.

use common::formula::Formula;
use common::geometry::{Point, add, distance, dot, norm, scale};
use common::message::Refusal;

use super::assembly::{assemble_load, load_rule, matrix_rule};
use super::cells::for_each_cell;
use super::dirichlet::dirichlet_edges;
use super::natural::{add_boundary_load, for_each_natural_point, points_per_edge};
use super::problem::{Condition, Problem};
use super::quadrature::Rule;
use super::space::Space;

const ANCHORED: u32 = u32::MAX;

/// The connected pieces of the domain that float.
#[derive(Default)]
pub struct Floating {
    /// One degree of freedom of each piece, which is held at 0 while solving.
    pub pins: Vec<u32>,
    /// ∫ φᵢ
    pub masses: Vec<f64>,
    /// The largest |b| on them.
    pub speed: f64,
    /// The piece of each degree of freedom, or `ANCHORED`. Empty if nothing floats.
    piece_of: Vec<u32>,
}

impl Floating {
    pub fn find(space: &Space, problem: &Problem) -> Result<Self, Refusal> {
        let (mesh, operator) = (&space.mesh, &problem.operator);
        let dirichlet = dirichlet_edges(mesh, problem);
        if dirichlet.len() == mesh.boundary.len() || operator.c.as_constant().is_some_and(|c| c != 0.0) {
            return Ok(Self::default());
        }
        let components = mesh.components();
        let component = |triangle: usize| components[mesh.triangles[triangle][0] as usize] as usize;
        let mut anchored = vec![false; components.iter().max().map_or(0, |&last| last as usize + 1)];
        dirichlet.iter().for_each(|(edge, _)| anchored[component(edge.triangle as usize)] = true);
        for_each_natural_point(space, problem, points_per_edge(space), |point| {
            anchored[component(point.edge.triangle as usize)] |= point.alpha()? != 0.0;
            Ok(())
        })?;

        let loose: Vec<usize> = space.triangles().filter(|&triangle| !anchored[component(triangle)]).collect();
        let mut drift = vec![[0.0; 2]; anchored.len()];
        let mut speed: f64 = 0.0;
        let (rule, [.., b1, b2, c]) = (matrix_rule(space, operator), operator.coefficients());
        for_each_cell(space, loose.iter().copied(), &rule, [b1, b2, c], |cell| {
            let here = component(cell.triangle);
            for point in cell.points() {
                let [b1, b2, c] = point.data;
                anchored[here] |= c != 0.0;
                drift[here] = add(drift[here], scale([b1, b2], point.dx));
                speed = speed.max(norm([b1, b2]));
            }
        })?;

        let pieces = loose.into_iter().map(|triangle| (triangle, component(triangle))).filter(|&(_, c)| !anchored[c]);
        let mut floating = Self::pinned(space, pieces, &drift);
        if !floating.pins.is_empty() {
            let one = Formula::constant(1.0);
            (floating.masses, floating.speed) = (assemble_load(space, &one, &load_rule(space, &one))?, speed);
        }
        Ok(floating)
    }

    /// Pins each piece as far upstream as it can: a value held downstream hardly reaches the rest.
    fn pinned(space: &Space, triangles: impl Iterator<Item = (usize, usize)>, drift: &[Point]) -> Self {
        let mut floating = Self::default();
        let mut piece_of_component = vec![ANCHORED; drift.len()];
        let mut upstream = Vec::new();
        for (triangle, component) in triangles {
            if piece_of_component[component] == ANCHORED {
                piece_of_component[component] = floating.pins.len() as u32;
                floating.pins.push(space.dofs(triangle)[0]);
                floating.piece_of.resize(space.size, ANCHORED);
                upstream.push(f64::INFINITY);
            }
            let piece = piece_of_component[component];
            space.dofs(triangle).iter().for_each(|&dof| floating.piece_of[dof as usize] = piece);
            let place = dot(drift[component], space.mesh.corners(triangle)[0]);
            if place < upstream[piece as usize] {
                (upstream[piece as usize], floating.pins[piece as usize]) = (place, space.dofs(triangle)[0]);
            }
        }
        floating
    }

    pub fn is_empty(&self) -> bool {
        self.pins.is_empty()
    }

    pub fn piece(&self, dof: u32) -> Option<usize> {
        self.piece_of.get(dof as usize).filter(|&&piece| piece != ANCHORED).map(|&piece| piece as usize)
    }

    /// The sum over each piece of a value for each degree of freedom.
    pub fn sums(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.pins.len()];
        for (&piece, value) in self.piece_of.iter().zip(values).filter(|(piece, _)| **piece != ANCHORED) {
            sums[piece as usize] += value;
        }
        sums
    }

    /// Adds to u a constant on each piece, so that its integral there grows by the amount given.
    pub fn raise(&self, u: &mut [f64], integrals: &[f64]) {
        let areas = self.sums(self.masses.iter().copied());
        for (value, &piece) in u.iter_mut().zip(&self.piece_of).filter(|(_, piece)| **piece != ANCHORED) {
            *value += integrals[piece as usize] / areas[piece as usize];
        }
    }

    pub fn remove_means(&self, u: &mut [f64]) {
        let excess = self.sums(u.iter().zip(&self.masses).map(|(u, mass)| -u * mass));
        self.raise(u, &excess);
    }
}

/// An accurate load, and for each entry how much of it may be the fault of the discretisation rather than the data.
/// `peclet` is |b|/ν, the rate at which the weight in the condition of balance varies.
pub fn load_with_slack(space: &Space, problem: &Problem, peclet: f64) -> Result<[Vec<f64>; 2], Refusal> {
    let load = |extra: usize| {
        let mut load = assemble_load(space, &problem.f, &Rule::of_degree(2 * space.element.degree + 2 + extra))?;
        add_boundary_load(&mut load, space, problem, points_per_edge(space) + 3 * extra / 2).map(|()| load)
    };
    let (rough, accurate) = (load(0)?, load(2)?);

    let (h, diameter) = (space.mesh.quality().h, space.mesh.bounds().diameter());
    let jumps =
        |(_, condition): &(String, Condition)| matches!(condition, Condition::Natural { g, .. } if g.is_piecewise());
    // Both rules follow a curved jump by the same chords.
    let unseen = if problem.f.is_piecewise() || problem.boundary.iter().any(jumps) { 1e-3 } else { 0.0 };
    let share = 1e-6 + unseen + (0.25 * h * h * peclet * (peclet + diameter.recip())).min(0.9);
    let mut slack: Vec<f64> = rough.iter().zip(&accurate).map(|(r, a)| 4.0 * (r - a).abs() + share * a.abs()).collect();

    // Between an edge and its arc lies a strip that the mesh gains or loses, with its share of f and g.
    for_each_natural_point(space, problem, points_per_edge(space), |point| {
        if let Some(circle) = space.mesh.circle_of(point.edge) {
            let on_arc = circle.project(point.x);
            let (gap, g) = (distance(point.x, on_arc), point.datum()?);
            let f = problem.f.at(point.x);
            let terms = [gap * f, gap / circle.radius * g];
            let doubt: f64 = terms.iter().filter(|term| term.is_finite()).map(|term| term.abs()).sum();
            slack[point.dofs[0] as usize] += 2.0 * doubt * point.ds;
        }
        Ok(())
    })?;
    Ok([accurate, slack])
}
