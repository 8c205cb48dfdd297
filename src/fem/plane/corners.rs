//! Corner singularities. Near a corner, u is a smooth function plus multiples of r^λ φ(θ), and the exponents λ
//! depend only on the angle, on A there, and on the kinds of condition that meet.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use common::contour::{Arc, Curve};
use common::formula::Formula;
use common::geometry::{Point, angle_between, cross, dot, lerp, scale};

use super::problem::{Condition, Material, Problem, is_zero, times};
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
    let corner = |[before, after]: [Face; 2]| {
        let sides = [conditions[after.part as usize]?, conditions[before.part as usize]?];
        let [from, to] = [before, after].map(|edge| mesh.true_edge(&edge));
        let (point, arms) = (to.ends[0], [to.tangent(0.0), scale(from.tangent(1.0), -1.0)]);
        let angle = turn(cross(arms[0], arms[1]), dot(arms[0], arms[1]));
        if is_smooth([&from, &to]) && agree(sides) {
            return None;
        }

        let triangle = mesh.corners(after.cell());
        let centre = lerp(triangle[0], lerp(triangle[1], triangle[2], 0.5), 2.0 / 3.0);
        let within = lerp(point, centre, inset_of(triangle));
        let Material { operator, f } = problem.material(mesh, after.cell());
        let (stretched, obliquity) = stretch(operator.diffusion().map(|entry| sign * entry.at(within)), arms);
        let [first, dual] = match sides.map(|side| side.alpha().is_none()) {
            [true, false] => [FRAC_PI_2 - obliquity, FRAC_PI_2 + obliquity],
            [false, true] => [FRAC_PI_2 + obliquity, FRAC_PI_2 - obliquity],
            _ => [PI; 2],
        }
        .map(|phase| phase / stretched);

        let mixed = sides[0].alpha().is_some() != sides[1].alpha().is_some();
        let is_loaded = |level: f64| {
            let source = |p| f.at(p) - level * operator.c.at(p);
            sides[0].alpha().is_none() && source(within).abs() > 1e-6 * source(centre).abs()
        };
        let (exponent, certain) = leading(first, PI / stretched, mixed, resting_level(sides).map(is_loaded));
        Some(Corner { vertex: mesh.ends(&after)[0], point, angle, stretched, mixed, exponent, certain, dual })
    };
    successive_edges(mesh, problem)
        .into_iter()
        .filter_map(corner)
        .filter(|corner| corner.exponent.is_finite())
        .collect()
}

/// Each edge of the boundary with the next, except within one curve. At a periodic side, the next is beyond its twin.
pub fn successive_edges(mesh: &Mesh, problem: &Problem) -> Vec<[Face; 2]> {
    let mut leaving: HashMap<u32, Face> = mesh.boundary.iter().map(|edge| (mesh.ends(edge)[0], *edge)).collect();
    let twins = problem.twins(mesh).flat_map(|[a, b]| [[a, b], [b, a]]);
    let beyond: Vec<_> =
        twins.filter_map(|[own, twin]| Some((mesh.ends(&own)[0], *leaving.get(&mesh.ends(&twin)[1])?))).collect();
    leaving.extend(beyond);
    let is_one_curve = |[a, b]: &[Face; 2]| {
        let curves = mesh.arc_of(a).zip(mesh.arc_of(b)).map(|(a, b)| (a.span[1] == b.span[0], &a.curve, &b.curve));
        a.part == b.part
            && matches!(curves, Some((true, Curve::Circle(first), Curve::Circle(second))) if first == second)
    };
    let pairs = mesh.boundary.iter().filter_map(|edge| Some([*edge, *leaving.get(&mesh.ends(edge)[1])?]));
    pairs.filter(|pair| !is_one_curve(pair)).collect()
}

/// The vertices at which an edge between two materials, or an inner curve with Dirichlet data, ends, branches or turns.
pub fn inner_corners(mesh: &Mesh, problem: &Problem) -> Vec<u32> {
    let (entries, mut arms) = (problem.entries(mesh), BTreeMap::<u32, Vec<Arc>>::new());
    for (edge, other) in mesh.interfaces.iter().zip(mesh.opposites(&mesh.interfaces)) {
        let [own, across] = [edge.cell(), other.cell()].map(|cell| problem.material_index(mesh, cell));
        if own != across || entries[edge.part as usize].is_some() {
            [edge, &other]
                .into_iter()
                .for_each(|face| arms.entry(mesh.ends(face)[0]).or_default().push(mesh.true_edge(face)));
        }
    }
    let is_corner = |arms: &[Arc]| !matches!(arms, [first, second] if is_smooth([&first.reversed(), second]));
    arms.into_iter().filter(|(_, arms)| is_corner(arms)).map(|(vertex, _)| vertex).collect()
}

/// Whether one arc goes on in the direction in which another ends, as nearly as its kind of curve can show.
fn is_smooth([before, after]: [&Arc; 2]) -> bool {
    let doubt = |arc: &Arc| match arc.curve {
        Curve::Line | Curve::Circle(_) => 1e-6,
        Curve::Typed(_) => 1e-3,
        Curve::Polynomial(_) => 0.05,
    };
    angle_between(before.tangent(1.0), after.tangent(0.0)).abs() < f64::max(doubt(before), doubt(after))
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
