//! Corner singularities. Near a corner, u is a smooth function plus multiples of r^λ φ(θ), and the exponents λ
//! depend only on the angle, on A there, and on the kinds of condition that meet.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use common::formula::Formula;
use common::geometry::{Point, cross, dot, lerp, sub};

use super::problem::{Condition, Problem, is_zero, times};
use crate::fem::boundary_data::inset_of;
use crate::mesh::{Face, Mesh};

/// A point where the boundary turns or its condition changes.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub vertex: u32,
    pub point: Point,
    /// Inside the domain, in radians.
    pub angle: f64,
    /// The angle in the coordinates that turn div(A∇u) into the Laplacian.
    pub stretched: f64,
    /// Whether a Dirichlet condition meets a Neumann or Robin one.
    pub mixed: bool,
    /// The least exponent that u can be expected to show.
    pub exponent: f64,
    /// False if that exponent is whole, and the data may or may not call up its logarithm.
    pub certain: bool,
    /// The least exponent of the adjoint problem, which is what the L² error gains over the H¹ error, up to 1.
    pub dual: f64,
}

/// The corners of an elliptic problem. `sign` A is positive definite.
pub fn corners(mesh: &Mesh, problem: &Problem, sign: f64) -> Vec<Corner> {
    let conditions = problem.conditions(mesh);
    let straight = || mesh.boundary.iter().filter(|edge| mesh.circle_of(edge).is_none());
    let leaving: HashMap<u32, _> = straight().map(|edge| (mesh.ends(edge)[0], edge)).collect();
    let corner = |before: &Face| {
        let after = *leaving.get(&mesh.ends(before)[1])?;
        let sides = [after, before].map(|edge| conditions[edge.part as usize]);
        let [point, ahead] = mesh.segment(after);
        let arms = [sub(ahead, point), sub(mesh.points()[mesh.ends(before)[0] as usize], point)];
        let angle = turn(cross(arms[0], arms[1]), dot(arms[0], arms[1]));
        if (angle - PI).abs() < 1e-6 && agree(sides) {
            return None;
        }

        let triangle = mesh.corners(after.cell());
        let centre = lerp(triangle[0], lerp(triangle[1], triangle[2], 0.5), 2.0 / 3.0);
        let within = lerp(point, centre, inset_of(triangle));
        let (stretched, obliquity) = stretch(problem.operator.diffusion().map(|entry| sign * entry.at(within)), arms);
        let [first, dual] = match sides.map(|side| side.alpha().is_none()) {
            [true, false] => [FRAC_PI_2 - obliquity, FRAC_PI_2 + obliquity],
            [false, true] => [FRAC_PI_2 + obliquity, FRAC_PI_2 - obliquity],
            _ => [PI; 2],
        }
        .map(|phase| phase / stretched);

        let mixed = sides[0].alpha().is_some() != sides[1].alpha().is_some();
        let is_loaded = |level: f64| {
            let source = |p| problem.f.at(p) - level * problem.operator.c.at(p);
            sides[0].alpha().is_none() && source(within).abs() > 1e-6 * source(centre).abs()
        };
        let (exponent, certain) = leading(first, PI / stretched, mixed, resting_level(sides).map(is_loaded));
        Some(Corner { vertex: mesh.ends(after)[0], point, angle, stretched, mixed, exponent, certain, dual })
    };
    straight().filter_map(corner).filter(|corner| corner.exponent.is_finite()).collect()
}

/// An angle in (0, 2π]: the tip of a slit has the whole turn.
fn turn(sine: f64, cosine: f64) -> f64 {
    let angle = sine.atan2(cosine);
    if angle > 1e-12 { angle } else { angle + TAU }
}

/// The angle between two arms once the symmetric part of A is made the identity, and the angle by which its
/// antisymmetric part then tilts the conormal.
fn stretch([a11, a12, a21, a22]: [f64; 4], [from, to]: [Point; 2]) -> (f64, f64) {
    let off = (a12 + a21) / 2.0;
    let root = (a11 * a22 - off * off).sqrt();
    (turn(root * cross(from, to), dot(from, times([a22, -off, -off, a11], to))), ((a12 - a21) / 2.0).atan2(root))
}

/// The first of `first`, `first + step`… that is singular, and whether it surely is. A whole exponent gives a
/// polynomial, and brings r^λ ln r only if the data are at odds there. That is decided for constant boundary data:
/// `loaded` is then whether a source acts on a Dirichlet corner.
fn leading(first: f64, step: f64, mixed: bool, loaded: Option<bool>) -> (f64, bool) {
    let whole = first.round();
    if whole == 0.0 || (first - whole).abs() > 1e-3 || first.is_nan() {
        return (first, true);
    }
    match (whole as u32, loaded) {
        (2, Some(true)) if !mixed => (whole, true),
        (2, Some(false)) if !mixed => leading(first + step, step, mixed, loaded),
        (1, Some(_)) => leading(first + step, step, mixed, loaded),
        _ => (whole, false),
    }
}

/// A constant that satisfies both conditions. Between two Neumann sides with no flux, any does.
fn resting_level(sides: [&Condition; 2]) -> Option<f64> {
    let given = sides.iter().find_map(|side| if let Condition::Dirichlet(g) = side { Some(g) } else { None });
    let level = given.map_or(Some(0.0), Formula::as_constant)?;
    let holds = |side: &&Condition| match side {
        Condition::Dirichlet(g) => g.as_constant() == Some(level),
        Condition::Natural { alpha, g, flux } => {
            let balance = g.clone() - alpha.clone() * Formula::constant(level);
            flux.is_none() && is_zero(&balance) && (given.is_some() || is_zero(alpha))
        }
    };
    sides.iter().all(holds).then_some(level)
}

/// Whether two conditions are one, though they may have been typed twice.
fn agree([first, second]: [&Condition; 2]) -> bool {
    let same = |a: &Formula, b: &Formula| is_zero(&(a.clone() - b.clone()));
    match (first, second) {
        (Condition::Dirichlet(g), Condition::Dirichlet(other)) => same(g, other),
        (Condition::Natural { alpha, g, flux }, Condition::Natural { alpha: beta, g: other, flux: other_flux }) => {
            same(alpha, beta) && same(g, other) && flux.is_some() == other_flux.is_some()
        }
        _ => false,
    }
}
