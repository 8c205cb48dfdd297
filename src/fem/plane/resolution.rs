//! Whether the mesh can represent the problem. The data are integrated accurately on any mesh, but u_h cannot follow a
//! feature that is narrower than a triangle, nor the layers of a convection that is too strong.

use std::f64::consts::TAU;

use common::formula::Formula;
use common::geometry::{Point, add, cross, dot, lerp, norm, scale, sub, triangle};

use super::problem::{Condition, Operator, Problem, is_zero, times};
use super::sampling::side_points;
use super::subdomain::Subdomain;
use super::triangle::{BARYCENTRE, on_side};
use crate::fem::boundary_data::{SidePoint, values_at};
use crate::fem::quadrature::{RoughCells, Rule};
use crate::fem::space::Space;
use crate::linalg::vector;
use crate::mesh::Face;

/// Oscillations start at a mesh Péclet number of 1, and are plain to see by this one.
pub const CONVECTION_DOMINATED: f64 = 2.0;

/// A mesh is too coarse if it changes the logarithm of a solution that grows exponentially by more than this.
pub const WRONG_GROWTH: f64 = 0.25;

/// A feature is reported if it holds this share of the effect that its datum has.
const SIGNIFICANT: f64 = 0.02;

/// Boundary data are sampled at this many points of each smooth piece of an edge.
const POINTS_PER_PIECE: usize = 3;

/// A place where a datum changes within a triangle, and changes back.
#[derive(Clone, Copy, Debug)]
pub struct Unresolved {
    pub datum: Datum,
    pub point: Point,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datum {
    Diffusion,
    Convection,
    Reaction,
    Source,
    Boundary,
}

/// The features of A, b and c that matter and that the mesh does not resolve. `nu` is the typical size of A.
pub fn unresolved_coefficients(space: &Space, problem: &Problem, nu: f64) -> Vec<Unresolved> {
    let (subdomains, diameter) = (problem.subdomains(&space.mesh), space.mesh.bounds().diameter());
    let lower_order = |datum: Datum, formula: fn(&Operator) -> &Formula, floor: f64| {
        let feature = subdomains.iter().find_map(|own| significant_feature(space, own, formula(own.operator), floor));
        feature.map(|point| Unresolved { datum, point })
    };
    let convection = lower_order(Datum::Convection, |own| &own.b[0], nu * diameter)
        .or_else(|| lower_order(Datum::Convection, |own| &own.b[1], nu * diameter));
    let reaction = lower_order(Datum::Reaction, |own| &own.c, nu);
    [unresolved_diffusion(space, problem), convection, reaction].into_iter().flatten().collect()
}

pub fn unresolved_diffusion(space: &Space, problem: &Problem) -> Option<Unresolved> {
    let area = || space.cells().map(|t| triangle::area(space.mesh.corners(t))).sum::<f64>();
    // Across a sheet it is the harmonic mean of A that counts, and the matrix has the arithmetic one.
    let gap_between_means =
        |value: f64, mean: f64| if value * mean > 0.0 { value / mean + mean / value - 2.0 } else { 0.0 };
    let feature = problem.subdomains(&space.mesh).iter().find_map(|own| {
        let diagonal = [&own.operator.a[0][0], &own.operator.a[1][1]];
        let features = diagonal.into_iter().take(if diagonal[0] == diagonal[1] { 1 } else { 2 });
        features
            .filter_map(|a| narrow_feature(space, own, a, gap_between_means))
            .find(|feature| feature.effect > SIGNIFICANT * area())
    })?;
    Some(Unresolved { datum: Datum::Diffusion, point: feature.point })
}

/// A feature of f or of the boundary data that matters and that the mesh does not resolve. `flux` is the size of ∫|A∇u|
/// per unit of length, beside which a source that is all round-off is nothing.
pub fn unresolved_data(space: &Space, problem: &Problem, flux: f64) -> Option<Unresolved> {
    let source = problem.subdomains(&space.mesh).iter().find_map(|own| significant_feature(space, own, own.f, flux));
    let source = source.map(|point| Unresolved { datum: Datum::Source, point });
    source.or_else(|| {
        let sides = side_points(&space.geometry, problem, POINTS_PER_PIECE);
        let in_g = narrow_on_boundary(space, &sides, |condition| Some(condition.g()));
        let point = in_g.or_else(|| narrow_on_boundary(space, &sides, Condition::alpha))?;
        Some(Unresolved { datum: Datum::Boundary, point })
    })
}

fn deviation(value: f64, mean: f64) -> f64 {
    (value - mean).abs()
}

struct Feature {
    /// Where it is strongest.
    point: Point,
    /// The integral, over the triangles that hold it, of a measure of its distance from the mean on each.
    effect: f64,
}

/// The place of a narrow feature whose effect matters, beside the rest of its formula's and beside `floor`.
fn significant_feature(space: &Space, own: &Subdomain, formula: &Formula, floor: f64) -> Option<Point> {
    let feature = narrow_feature(space, own, formula, deviation)?;
    let on_triangle =
        |t: usize| formula.at(space.geometry.point(t, BARYCENTRE)).abs() * triangle::area(space.mesh.corners(t));
    let whole: f64 = own.cells().map(on_triangle).filter(|part| part.is_finite()).sum();
    // A triangle's centre may happen to lie in the feature, and then stands for far too much.
    let mut sizes: Vec<f64> = own.sample(200).map(on_triangle).filter(|part| part.is_finite()).collect();
    sizes.sort_by(f64::total_cmp);
    let usual = sizes.get(sizes.len() * 3 / 4).map_or(0.0, |size| size * own.cells().len() as f64);
    (feature.effect > SIGNIFICANT * whole.min(usual).max(floor)).then_some(feature.point)
}

fn narrow_feature(
    space: &Space,
    own: &Subdomain,
    formula: &Formula,
    distance: impl Fn(f64, f64) -> f64,
) -> Option<Feature> {
    let rough = RoughCells::new(&space.geometry, std::slice::from_ref(formula))?;
    let (rule, mut effect, mut strongest) = (Rule::of_degree(rough.shape(), 4), 0.0, None);
    for cell in own.cells().filter(|&cell| rough.is_rough[cell]) {
        let Some((points, shares)) = rough.simplices(cell).map(|simplices| rough.points(&simplices, &rule)) else {
            continue;
        };
        let (values, corners) = (values_at(formula, &points), space.mesh.corners(cell));
        let mean = vector::dot(&values, &shares) / shares.iter().sum::<f64>();
        let own = triangle::area(corners)
            * values.iter().zip(&shares).map(|(&value, share)| distance(value, mean) * share).sum::<f64>();
        // The points in the feature are those far from the mean, and the heaviest of them lies well inside it.
        let strength = |&q: &usize| distance(values[q], mean).powi(2) * shares[q];
        let Some(peak) = (0..points.len()).max_by(|a, b| strength(a).total_cmp(&strength(b))) else { continue };
        let (at, radius) = (points[peak], triangle::diameter(corners) / 2.0);
        if mean.is_finite() && own > 0.0 && is_narrow(space, formula, at, radius, deviation(values[peak], mean)) {
            effect += own;
            strongest = strongest.filter(|&(most, _)| most > own).or(Some((own, at)));
        }
    }
    strongest.map(|(_, point)| Feature { point, effect })
}

/// Whether the formula differs from its value at `at` nearly all the way round a circle, or over and over. Beside the
/// edge of a large region, it differs on one arc.
fn is_narrow(space: &Space, formula: &Formula, at: Point, radius: f64, contrast: f64) -> bool {
    const SAMPLES: u32 = 24;
    let on_circle = |i: u32| {
        Some((f64::from(i) + 0.3) * TAU / f64::from(SAMPLES)).map(|t| add(at, scale([t.cos(), t.sin()], radius)))
    };
    let peak = formula.at(at);
    let inside = (0..SAMPLES).filter_map(on_circle).filter(|&p| space.geometry.covers(p));
    let differs: Vec<bool> = inside.map(|p| deviation(formula.at(p), peak) > contrast / 2.0).collect();
    let changes = differs.windows(2).filter(|pair| pair[0] != pair[1]).count();
    changes >= 6 || 5 * differs.iter().filter(|&&differs| differs).count() >= 4 * differs.len()
}

/// A point at which the boundary data go well beyond their values at the ends and the middle of an edge, or at which
/// a flux is concentrated on a small part of an edge.
fn narrow_on_boundary(
    space: &Space,
    sides: &[(Face, &Condition, Vec<f64>)],
    datum: fn(&Condition) -> Option<&Formula>,
) -> Option<Point> {
    let (mesh, mut greatest, mut narrow) = (&space.mesh, 0.0_f64, Vec::new());
    for (edge, condition, rule) in sides {
        let Some(g) = datum(condition) else { continue };
        if let Some(value) = g.as_constant() {
            greatest = greatest.max(value.abs());
            continue;
        }
        let [from, to] = mesh.segment(edge);
        let at = |t: f64| SidePoint::new(lerp(from, to, t), mesh, edge).value(g);
        let ends = [at(0.0), at(1.0)];
        greatest = ends.into_iter().filter(|end| end.is_finite()).fold(greatest, |most, end| most.max(end.abs()));
        if rule.len() > POINTS_PER_PIECE && ends.iter().all(|end| end.is_finite()) {
            let beyond = |t: f64| {
                Some(at(t)).map_or(0.0, |value| (value - ends[0].max(ends[1])).max(ends[0].min(ends[1]) - value))
            };
            let peak = rule.iter().map(|&t| (beyond(t), t)).max_by(|a, b| a.0.total_cmp(&b.0));
            narrow.extend(peak.map(|(excess, t)| (excess, space.geometry.point(edge.cell(), on_side(edge.side(), t)))));
        }
    }
    let worst = narrow.into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
    worst.filter(|&(excess, _)| excess > 0.25 * greatest).map(|(_, point)| point)
}

/// The greatest mesh Péclet number |b| h / (2 k a), where a is the diffusion along b and k the degree.
pub fn mesh_peclet(space: &Space, problem: &Problem) -> f64 {
    const SAMPLED: usize = 2_000;
    let on_triangle = |operator: &Operator, t: usize| {
        let p = space.geometry.point(t, BARYCENTRE);
        let b = operator.b.each_ref().map(|component| component.at(p));
        let along = b.map(|component| component / b[0].hypot(b[1]));
        let diffusion = dot(times(operator.diffusion().map(|entry| entry.at(p)), along), along).abs();
        let heights = space.mesh.corners(t).map(|corner| dot(corner, along));
        let length = heights.iter().fold(0.0, |most: f64, a| heights.iter().fold(most, |most, b| most.max(a - b)));
        b[0].hypot(b[1]) * length / (2.0 * space.degree() as f64 * diffusion)
    };
    let subdomains = problem.subdomains(&space.mesh);
    let flowing = subdomains.iter().filter(|own| own.operator.has_convection());
    let numbers = flowing.flat_map(|own| own.sample(SAMPLED).map(|t| on_triangle(own.operator, t)));
    numbers.filter(|peclet| peclet.is_finite()).fold(0.0, f64::max)
}

/// The relative error in the rate of e^(b x/a), for elements of a degree with this mesh Péclet number. It is that of the
/// Padé approximant which they put in place of the exponential.
pub fn error_of_rate(peclet: f64, degree: usize) -> f64 {
    (2.0 * degree as f64 * peclet).powi(2 * degree as i32) / [12.0, 720.0, 100_800.0][degree.clamp(1, 3) - 1]
}

/// Whether u is held only where the flow leaves, so that it grows exponentially upstream, and the mesh gets that growth
/// wrong. That happens at a mesh Péclet number well under 1.
pub fn misses_growth(space: &Space, problem: &Problem, peclet: f64) -> bool {
    let mesh = &space.mesh;
    let is_undamped = peclet > 0.0 && problem.operators().all(|operator| is_zero(&operator.c));
    let Some(operator) = problem.operators().find(|operator| is_undamped && operator.has_convection()) else {
        return false;
    };
    let (conditions, b) = (problem.conditions(mesh), |p: Point| operator.b.each_ref().map(|component| component.at(p)));
    let holds = |edge: &&Face| conditions[edge.part as usize].is_some_and(|own| !own.alpha().is_some_and(is_zero));
    let is_outflow = |edge: &Face| {
        let [from, to] = mesh.segment(edge);
        let b = b(lerp(from, to, 0.5));
        cross(b, sub(to, from)) > 0.1 * norm(b) * norm(sub(to, from))
    };
    let (bounds, mut holding) = (mesh.bounds(), mesh.boundary.iter().chain(&mesh.interfaces).filter(holds).peekable());
    let (flow, a) = (b(bounds.center()), operator.diffusion().map(|entry| entry.at(bounds.center())));
    let exponent = dot(flow.map(f64::abs), bounds.size()) * dot(flow, flow) / dot(times(a, flow), flow).abs();
    holding.peek().is_some()
        && holding.all(is_outflow)
        && exponent * error_of_rate(peclet, space.degree()) > WRONG_GROWTH
}
