//! Whether a formula solves a problem of the plane: the equation of each material, the conditions, and whatever must
//! hold between materials, across periodic sides and at point sources.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::rc::Rc;

use common::contour::{Arc, Curve};
use common::formula::Formula;
use common::geometry::{Circle, Point, add, distance, lerp, scale};

use super::claim::{Claim, ConditionAt, Fault};
use super::problem::{Condition, PointSource, Problem};
use super::sampling::{point_of_infinite_energy, side_points};
use super::subdomain::Subdomain;
use crate::fem::boundary_data::SidePoint;
use crate::fem::geometry::Geometry;
use crate::fem::quadrature::Piece;
use crate::mesh::{Face, Mesh};

/// A claim for each material that the mesh has.
pub struct Verification<'a> {
    u: &'a Formula,
    problem: &'a Problem,
    geometry: Rc<Geometry>,
    claims: BTreeMap<usize, Claim<'a>>,
}

/// Why u is not the solution of a problem, if it is not.
pub fn fault_in_plane(u: &Formula, problem: &Problem, mesh: &Rc<Mesh>) -> Option<Fault> {
    let verification = Verification::new(u, problem, mesh);
    verification.broken_condition(true).map(Fault::Condition).or_else(|| verification.fault_inside())
}

impl<'a> Verification<'a> {
    pub fn new(u: &'a Formula, problem: &'a Problem, mesh: &Rc<Mesh>) -> Self {
        let claim = |own: &Subdomain| {
            let cells: Vec<Piece> = own.cells().map(|triangle| mesh.corners(triangle).into()).collect();
            (own.index, Claim::new(u, own.operator, own.f, &cells, mesh.points()))
        };
        Self {
            u,
            problem,
            geometry: Geometry::new(mesh.clone(), 1),
            claims: problem.subdomains(mesh).iter().map(claim).collect(),
        }
    }

    /// A point at which u breaks a condition, where it is to be read on the arcs or else on their chords.
    pub fn broken_condition(&self, on_arcs: bool) -> Option<Point> {
        let mesh = &self.geometry.mesh;
        let mut sides = side_points(&self.geometry, self.problem, 2).into_iter();
        let broken =
            sides.find_map(|(edge, condition, fractions)| self.broken_on(&edge, condition, &fractions, on_arcs));
        broken.or_else(|| self.problem.twins(mesh).find_map(|edges| self.break_between(edges)))
    }

    /// Whether u meets the Dirichlet data at the vertices of the mesh.
    pub fn holds_at_vertices(&self) -> bool {
        let mut sides = side_points(&self.geometry, self.problem, 1).into_iter();
        sides.all(|(edge, condition, _)| {
            !condition.is_dirichlet() || self.broken_on(&edge, condition, &[0.0, 1.0], true).is_none()
        })
    }

    /// Any fault other than in the conditions.
    pub fn fault_inside(&self) -> Option<Fault> {
        let (mesh, entries) = (&self.geometry.mesh, self.problem.entries(&self.geometry.mesh));
        let pairs = mesh.interfaces.iter().zip(mesh.opposites(&mesh.interfaces)).map(|(&edge, other)| [edge, other]);
        let (fixed, free): (Vec<_>, Vec<_>) = pairs.partition(|[edge, _]| entries[edge.part as usize].is_some());
        let between: Vec<_> =
            free.into_iter().filter(|[a, b]| self.material(a.cell()) != self.material(b.cell())).collect();

        // u or its flux may jump along these, so one material's claim says nothing there.
        let lips = mesh.boundary.iter().filter(|edge| mesh.is_on_slit(edge));
        let seams: Vec<&Face> = lips.chain(fixed.iter().chain(&between).map(|edges| &edges[0])).collect();
        let width = self.geometry.bounds().diameter();
        let reach =
            |edge: &Face| if is_approximate(mesh, edge) { 0.02 * mesh.true_edge(edge).chord() } else { 1e-6 * width };
        let in_materials = self.claims.iter().find_map(|(&index, claim)| {
            claim.fault(&[], |p| {
                self.geometry.true_cell(p).is_some_and(|cell| self.material(cell) == index)
                    && !seams.iter().any(|edge| mesh.is_near(edge, p, reach(edge)))
            })
        });
        let between = || {
            between.iter().filter(|edges| !is_approximate(mesh, &edges[0])).find_map(|&edges| self.break_between(edges))
        };
        let pole =
            || point_of_infinite_energy(self.u, self.problem, &self.geometry).filter(|&(_, is_inside)| is_inside);
        let source =
            || self.problem.sources_by_effect(&self.geometry).0.into_iter().find(|source| !self.is_fed_by(source));
        in_materials
            .or_else(|| between().map(Fault::Jump))
            .or_else(|| pole().map(|(point, _)| Fault::Pole(point)))
            .or_else(|| source().map(|source| Fault::Source(source.at)))
    }

    fn material(&self, cell: usize) -> usize {
        self.problem.material_index(&self.geometry.mesh, cell)
    }

    fn claim(&self, cell: usize) -> &Claim<'a> {
        &self.claims[&self.material(cell)]
    }

    fn broken_on(&self, edge: &Face, condition: &Condition, fractions: &[f64], on_arcs: bool) -> Option<Point> {
        let (mesh, [from, to]) = (&self.geometry.mesh, self.geometry.mesh.segment(edge));
        let is_derived = matches!(condition, Condition::Dirichlet(g) if !g.is_typed() && g.as_constant().is_none());
        let on_arc = on_arcs && !is_derived;
        let at_fraction = |&t: &f64| {
            let side = SidePoint::new(lerp(from, to, t), mesh, edge);
            let (p, q, g) = match condition {
                Condition::Dirichlet(g) => (1.0, 0.0, side.value(g)),
                Condition::Natural { alpha, g, flux: None } => (side.value(alpha), 1.0, side.value(g)),
                Condition::Natural { .. } => return None,
            };
            let [at, inside, _] = side.points(on_arc);
            let curve = if on_arc { mesh.true_edge(edge) } else { Arc::segment([from, to]) };
            Some(ConditionAt { points: [at, inside], normal: curve.normal(at), p, q, g })
        };
        self.claim(edge.cell()).broken(&fractions.iter().filter_map(at_fraction).collect::<Vec<_>>())
    }

    /// A point at which u or its flux differs on two edges that are one, or are periodic twins.
    fn break_between(&self, edges: [Face; 2]) -> Option<Point> {
        let [first, second] = edges.map(|edge| self.geometry.mesh.true_edge(&edge));
        let bounds = self.geometry.bounds();
        let step = (1e-9 * bounds.diameter()).max(100.0 * bounds.round_off());
        let (here, there) = (first.at(0.382), second.at(0.618));
        let normal = first.normal(here);
        let points = [add(here, scale(normal, -step)), add(there, scale(normal, step))];
        (!self.claim(edges[0].cell()).continues_as(self.claim(edges[1].cell()), points, normal)).then_some(here)
    }

    /// Whether the flux out of a tiny circle round a source is its strength, with that of any other in the same place.
    fn is_fed_by(&self, source: &PointSource) -> bool {
        const POINTS: u32 = 720;
        let bounds = self.geometry.bounds();
        let circle = Circle { center: source.at, radius: (2e-5 * bounds.diameter()).max(1e6 * bounds.round_off()) };
        let outflow = |step: u32| {
            let angle = TAU * (f64::from(step) + 0.5) / f64::from(POINTS);
            let claim = self.claim(self.geometry.true_cell(circle.at(angle))?);
            Some(
                -claim.flux_across(circle.at(angle), [angle.cos(), angle.sin()]) * TAU * circle.radius
                    / f64::from(POINTS),
            )
        };
        let within = self.problem.sources.iter().filter(|other| distance(other.at, source.at) < circle.radius);
        let strength: f64 = within.map(|other| other.strength).sum();
        ((0..POINTS).filter_map(outflow).sum::<f64>() - strength).abs() <= 0.01 * source.strength.abs()
    }
}

/// Whether an edge follows a polynomial, which only comes near to the curve that it was made for.
fn is_approximate(mesh: &Mesh, edge: &Face) -> bool {
    mesh.arc_of(edge).is_some_and(|arc| matches!(arc.curve, Curve::Polynomial(_)))
}
