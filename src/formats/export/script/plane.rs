//! What a script is told of a solved plane problem.

use std::collections::BTreeMap;

use common::formula::{Dialect, Formula};
use common::geometry::Point;
use common::message::{Message, msg};
use common::scene::{LoadRule, PlaneMesh};

use crate::fem::function::Function;
use crate::fem::plane::problem::Problem;
use crate::fem::plane::triangle::inwards;
use crate::fem::space::Space;

/// A solved plane problem, with all that its script needs.
pub struct Plane<'a> {
    pub parameters: &'a BTreeMap<String, f64>,
    /// −1 if the equation was typed with +div, and so has been negated.
    pub sign: f64,
    pub load_rule: LoadRule,
    /// How the mesh was made, so that a script can make it in the same way.
    pub mesh_keys: &'a PlaneMesh,
    pub is_adapted: bool,
    pub probes: &'a [Point],
    pub problem: &'a Problem,
    pub exact: Option<&'a Formula>,
    pub u: &'a Function,
    /// Whether u is determined only up to a constant, which is then chosen to make its mean 0.
    pub floats: bool,
    /// Whether the bilinear form is coercive. Only then is the energy a norm, and reported.
    pub coercive: bool,
    /// Whether the error is not in H¹, as at a point source. Only its L² norm is then printed.
    pub has_infinite_energy: bool,
    pub warnings: Vec<Message>,
}

impl Plane<'_> {
    pub(super) fn space(&self) -> &Space {
        &self.u.space
    }

    /// Where a script is to put a probe or a source. On an edge across which u_h jumps, that is just inside the triangle
    /// that the solver takes.
    pub(super) fn placed(&self, p: Point, dialect: Dialect) -> Point {
        // FreeFEM finds a point in a triangle that it misses by less than a millionth.
        let step = if dialect == Dialect::FreeFem { 1e-5 } else { 1e-9 };
        let (space, geometry) = (self.space(), &self.space().geometry);
        let (cell, lambda) = geometry.locate(p);
        let is_on_slit = || geometry.edges_at(p, &space.mesh.boundary).any(|edge| space.mesh.is_on_slit(edge));
        let is_on_edge = lambda[..3].iter().any(|share| share.abs() < step / 3.0);
        match is_on_edge && (!space.element().is_conforming() || is_on_slit()) {
            true => geometry.point(cell, inwards(lambda, step)),
            false => p,
        }
    }

    /// The comments that open a script. `caveats` are what the package does differently.
    pub(super) fn notes(&self, dialect: Dialect, caveats: [Option<Message>; 2]) -> Vec<Message> {
        let sign = (self.sign < 0.0).then(|| msg!("export.sign"));
        let equation = msg!("export.script.equation", element = self.space().element().name);
        let points = self.probes.iter().chain(self.problem.sources.iter().map(|source| &source.at));
        let moved = points.clone().any(|&p| self.placed(p, dialect) != p).then(|| msg!("export.script.moved-points"));
        let is_off_chords = |&p: &Point| self.space().mesh.has_arcs() && !self.space().geometry.covers(p);
        let outside = (dialect == Dialect::FreeFem && points.clone().any(is_off_chords))
            .then(|| msg!("export.script.freefem-outside"));
        let notes = [equation].into_iter().chain(sign).chain(self.warnings.iter().cloned());
        notes.chain(caveats.into_iter().flatten()).chain(moved).chain(outside).collect()
    }
}
