//! Characteristics: where A is indefinite, the two families of curves whose normal n has n·An = 0.

use common::geometry::{Point, add, distance, dot, scale};

use super::ellipticity::eigenvalues;
use super::problem::{Operator, Problem};
use crate::fem::space::Space;

/// Curves start from a lattice with this many points each way.
const SEEDS: u32 = 24;
/// As shares of the domain's diameter: a step along a curve, and the least gap between a seed and its family.
const STEP: f64 = 1.0 / 400.0;
const GAP: f64 = 1.0 / 14.0;
const MOST_STEPS: usize = 800;

/// Evenly spread curves of both families. There are none where the equation is elliptic.
pub fn characteristics(problem: &Problem, space: &Space) -> Vec<Vec<Point>> {
    let bounds = space.mesh.bounds();
    let (size, diameter) = (bounds.size(), bounds.diameter());
    let share = |index: u32| (f64::from(index) + 0.5) / f64::from(SEEDS);
    let seed = |index: u32| add(bounds.min, [size[0] * share(index % SEEDS), size[1] * share(index / SEEDS)]);
    let family = |side: f64| {
        let field = |p: Point| tangent(&problem.material(&space.mesh, space.geometry.true_cell(p)?).operator, p, side);
        let mut curves: Vec<Vec<Point>> = Vec::new();
        for seed in (0..SEEDS * SEEDS).map(seed) {
            let is_clear = || curves.iter().flatten().all(|&p| distance(p, seed) > GAP * diameter);
            let Some(heading) = field(seed).filter(|_| is_clear()) else { continue };
            let [behind, ahead] = [-1.0, 1.0].map(|way| follow(&field, seed, scale(heading, way), STEP * diameter));
            curves.push(behind.into_iter().rev().chain([seed]).chain(ahead).collect());
        }
        curves
    };
    [-1.0, 1.0].into_iter().flat_map(family).filter(|curve| curve.len() > 1).collect()
}

/// A unit tangent of the family whose normal lies on one `side` of the positive eigenvector.
fn tangent(operator: &Operator, p: Point, side: f64) -> Option<Point> {
    let a @ [a11, a12, a21, a22] = operator.diffusion().map(|entry| entry.at(p));
    let [least, greatest] = eigenvalues(a);
    let normal = (a12 + a21).atan2(a11 - a22) / 2.0 + side * greatest.sqrt().atan2((-least).sqrt());
    (least <= 0.0 && greatest >= 0.0 && least < greatest).then(|| [-normal.sin(), normal.cos()])
}

/// The midpoint method, until the field ends. Every fourth point is kept, and the last.
fn follow(field: &dyn Fn(Point) -> Option<Point>, mut p: Point, mut heading: Point, step: f64) -> Vec<Point> {
    let mut points = Vec::new();
    for _ in 0..MOST_STEPS {
        let Some(tangent) = field(add(p, scale(heading, step / 2.0))) else { break };
        heading = scale(tangent, dot(tangent, heading).signum());
        p = add(p, scale(heading, step));
        points.push(p);
    }
    points.chunks(4).map(|run| run[run.len() - 1]).collect()
}
