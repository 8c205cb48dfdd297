//! The hypotheses of the Lax–Milgram lemma: is A uniformly elliptic, and is the form coercive?

use std::f64::consts::PI;

use common::contour::Arc;
use common::formula::Formula;
use common::geometry::{Point, dot, norm, sub};

use super::problem::{Operator, Problem, is_zero};
use super::subdomain::Subdomain;
use super::triangle::{BARYCENTRE, VERTICES, inwards, on_side};
use crate::fem::Inputs;
use crate::fem::boundary_data::{inset_of, values_at};
use crate::fem::evaluation::{QuadraturePoint, for_each_point};
use crate::fem::space::Space;
use crate::form::{Measure, Quadrature};
use crate::mesh::{Coordinates, Face};

/// The triangles with the least samples are searched for a lower value between the samples.
const SEARCHED: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Ellipticity {
    /// The least eigenvalue of the symmetric part of A over the domain, or of −A if that is positive definite.
    pub nu: f64,
    /// −1 if A has no positive eigenvalue anywhere, and otherwise 1.
    pub sign: f64,
}

/// The eigenvalues of (A + Aᵀ)/2, least first.
#[inline]
pub fn eigenvalues([a11, a12, a21, a22]: [f64; 4]) -> [f64; 2] {
    let off = (a12 + a21) / 2.0;
    if off == 0.0 {
        return if a11 < a22 { [a11, a22] } else { [a22, a11] };
    }
    let (mean, gap) = ((a11 + a22) / 2.0, (a11 - a22) / 2.0);
    // `hypot` is slow, and needed only where the squares leave the range of floating point.
    let squared = gap * gap + off * off;
    let radius = if squared.is_normal() { squared.sqrt() } else { gap.hypot(off) };
    let cleaned = |value: f64| if value.abs() < 4.0 * f64::EPSILON * radius { 0.0 } else { value };
    [cleaned(mean - radius), cleaned(mean + radius)]
}

/// The least eigenvalue of `sign` A at a point.
pub fn least_eigenvalue(operator: &Operator, sign: f64, p: Point) -> f64 {
    eigenvalues(operator.diffusion().map(|entry| sign * entry.at(p)))[0]
}

impl Ellipticity {
    pub fn of(problem: &Problem, space: &Space) -> Self {
        let subdomains = problem.subdomains(&space.mesh);
        let on_own =
            |own: &Subdomain, sign| match own.operator.diffusion().iter().all(|entry| entry.as_constant().is_some()) {
                true => least_eigenvalue(own.operator, sign, [0.0; 2]),
                false => infimum(own, sign, space),
            };
        let least = |sign| subdomains.iter().map(|own| on_own(own, sign)).fold(f64::INFINITY, f64::min);
        let nu = least(1.0);
        let opposite = if nu < 0.0 { least(-1.0) } else { -1.0 };
        // Adding 0 turns −0 into 0.
        Self { nu: if opposite > 0.0 { opposite } else { nu + 0.0 }, sign: if opposite >= 0.0 { -1.0 } else { 1.0 } }
    }

    pub fn holds(&self) -> bool {
        self.nu > 0.0
    }

    /// Whether A is definite inside the domain, and degenerates only on sides with no Dirichlet data, as A = x does on the
    /// axis of a body of revolution. Finer solutions then still converge.
    pub fn holds_inside(&self, problem: &Problem, space: &Space) -> bool {
        if self.nu != 0.0 {
            return self.holds();
        }
        let mesh = &space.mesh;
        let on_boundary = mesh.on_boundary();
        let least = |triangle: usize, lambda| {
            least_eigenvalue(
                &problem.material(mesh, triangle).operator,
                self.sign,
                space.geometry.point(triangle, lambda),
            )
        };
        let is_definite_on = |triangle: usize| {
            let touches_boundary = mesh.triangles()[triangle].iter().any(|&vertex| on_boundary[vertex as usize]);
            let lowest = descend(|lambda| least(triangle, inwards(lambda, if touches_boundary { 0.1 } else { 0.0 })));
            lowest > 1e-6 * least(triangle, BARYCENTRE).abs()
        };
        let mut lowest: Vec<(f64, usize)> =
            space.cells().map(|triangle| (least(triangle, BARYCENTRE), triangle)).collect();
        lowest.sort_by(|a, b| a.0.total_cmp(&b.0));
        let can_be_fixed = |(edge, _): (&Face, &Formula)| {
            let triangle = edge.cell();
            least(triangle, on_side(edge.side(), 0.5)) > 1e-6 * least(triangle, BARYCENTRE)
        };
        lowest.iter().take(500).all(|&(_, triangle)| is_definite_on(triangle))
            && problem.dirichlet_edges(mesh).into_iter().all(can_be_fixed)
    }

    /// Whether the signs of the lower-order terms show that ±a(v, v) is the square of a norm, constants aside.
    pub fn makes_coercive(&self, problem: &Problem, space: &Space) -> bool {
        let (mesh, subdomains) = (&space.mesh, problem.subdomains(&space.mesh));
        // Where b jumps, integrating the convection by parts leaves a term of either sign.
        let b = &subdomains[0].operator.b;
        let has_one_b = subdomains.iter().all(|own| (0..2).all(|i| is_zero(&(&own.operator.b[i] - &b[i]))));
        let is_periodic = |[first, second]: [Face; 2]| {
            let [p, q] = [first, second].map(|edge| space.geometry.point(edge.cell(), on_side(edge.side(), 0.5)));
            let [here, there] = [p, q].map(|at| b.each_ref().map(|component| component.at(at)));
            dot(sub(here, there), mesh.true_edge(&first).normal(p)).abs() <= 1e-9 * norm(here)
        };
        if !self.holds() || b.iter().any(Formula::is_piecewise) || !has_one_b || !problem.twins(mesh).all(is_periodic) {
            return false;
        }
        let [width, height] = space.mesh.bounds().size();
        // With u = 0 all round, Poincaré's inequality on the bounding box makes up for a slightly negative c.
        let poincare = self.nu * PI * PI * (width.powi(-2) + height.powi(-2));
        let floor = -poincare * if problem.is_clamped(mesh) { 0.99 } else { 1e-12 };

        let is_above = |formula: Formula, floor: f64, measure: &Measure| match formula.as_constant() {
            Some(value) => self.sign * value >= floor,
            None => {
                let mut holds = true;
                let check = |point: QuadraturePoint<1>| holds &= self.sign * point.values[0] >= floor;
                for_each_point(space, [formula], measure, Inputs::NONE, check).is_ok() && holds
            }
        };
        let holds_inside = |own: &Subdomain| {
            let reaction = own.operator.reaction();
            is_above(reaction.clone(), floor, &own.dx().with_data([&reaction]).by(Quadrature::Degree(2)))
        };
        subdomains.iter().all(holds_inside)
            && problem
                .natural_sides(mesh)
                .iter()
                .all(|side| is_above(side.reaction(), floor * width.min(height), &side.ds))
    }
}

/// The least eigenvalue of `sign` A over the corners and centres of its triangles, then between them.
fn infimum(own: &Subdomain, sign: f64, space: &Space) -> f64 {
    let (operator, cells) = (own.operator, own.cells().collect::<Vec<_>>());
    // What A is on a jump itself does not count.
    let piecewise = operator.diffusion().into_iter().any(Formula::is_piecewise);
    let inset = |triangle| if piecewise { inset_of(space.mesh.corners(triangle)) } else { 0.0 };
    let samples = [BARYCENTRE, VERTICES[0], VERTICES[1], VERTICES[2]];
    let at = |triangle: usize, lambda| space.geometry.point(triangle, inwards(lambda, inset(triangle)));
    let least_at = |points: &[Point]| -> Vec<f64> {
        let [a11, a12, a21, a22] = operator.diffusion().map(|entry| values_at(entry, points));
        (0..points.len())
            .map(|i| eigenvalues([sign * a11[i], sign * a12[i], sign * a21[i], sign * a22[i]])[0])
            .collect()
    };

    // Without jumps, the triangles round a vertex share its sample.
    let at_vertices = if piecewise { Vec::new() } else { least_at(space.mesh.points()) };
    let samples = &samples[..if piecewise { 4 } else { 1 }];
    let mut lowest: Vec<(f64, usize)> = Vec::with_capacity(cells.len());
    for block in cells.chunks(256).map(|block| block.iter().copied()) {
        let points: Vec<Point> =
            block.clone().flat_map(|triangle| samples.iter().map(move |&lambda| at(triangle, lambda))).collect();
        for (own, triangle) in least_at(&points).chunks(samples.len()).zip(block) {
            let shared = space.mesh.triangles()[triangle].iter().filter_map(|&vertex| at_vertices.get(vertex as usize));
            lowest.push((least_of(own.iter().chain(shared)), triangle));
        }
    }
    if lowest.len() > SEARCHED {
        lowest.select_nth_unstable_by(SEARCHED, |a, b| a.0.total_cmp(&b.0));
    }
    let search = |&(sampled, triangle): &(f64, usize)| {
        let value = |lambda| least_eigenvalue(operator, sign, at(triangle, lambda));
        let least = descend(value).min(sampled);
        // sin πx is 1e-16 at x = 1, and that is zero beside its values nearby.
        if least.abs() <= (1e-9 + 10.0 * inset(triangle)) * value(BARYCENTRE).abs() { 0.0 } else { least }
    };
    let mut found: Vec<f64> = lowest.iter().take(SEARCHED).map(search).collect();

    let nearby =
        lowest.first().map_or(0.0, |&(_, triangle)| least_eigenvalue(operator, sign, at(triangle, BARYCENTRE)));
    // The extreme points of a curve need not be vertices.
    let arcs: Vec<&Arc> =
        space.mesh.arcs().filter(|(edge, _)| !piecewise && own.has(edge.cell())).map(|(_, arc)| arc).collect();
    let middles = least_at(&arcs.iter().map(|arc| arc.at(0.5)).collect::<Vec<_>>());
    let mut lowest: Vec<(f64, &Arc)> = middles.into_iter().zip(arcs).collect();
    lowest.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, arc) in lowest.into_iter().take(SEARCHED) {
        let least = descend(|lambda| least_eigenvalue(operator, sign, arc.at(lambda[0])));
        found.push(if least.abs() <= 1e-9 * nearby.abs() { 0.0 } else { least });
    }
    Some(least_of(&found)).filter(|least| least.is_finite()).unwrap_or(0.0)
}

/// Values that are not numbers are passed over.
fn least_of<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, |least, &value| if value < least { value } else { least })
}

/// A local minimum over a triangle, by steps parallel to its sides that shrink when none helps.
fn descend(value: impl Fn(Coordinates) -> f64) -> f64 {
    let (mut here, mut least, mut step) = (BARYCENTRE, value(BARYCENTRE), 0.25_f64);
    for _ in 0..120 {
        let moved = |(from, to): (usize, usize)| {
            let (mut there, length) = (here, step.min(here[from]));
            there[from] -= length;
            there[to] += length;
            (there, value(there))
        };
        match [(0, 1), (1, 0), (1, 2), (2, 1), (2, 0), (0, 2)].into_iter().map(moved).find(|&(_, v)| v < least) {
            Some(better) => (here, least) = better,
            None if step < 1e-11 => break,
            None => step /= 4.0,
        }
    }
    least
}
