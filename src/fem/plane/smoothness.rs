//! How smooth a formula is, found by zooming in. Where it is smooth, its distance from its interpolant of degree k
//! falls as h^(k+1); where it behaves like distanceˢ, only as hˢ. A jump along the edges of a mesh goes unseen, as it
//! does by the elements.

use common::formula::Formula;
use common::geometry::{Point, lerp};

use super::triangle::{image, inwards};
use crate::fem::boundary_data::{inset_of, values_at};
use crate::fem::element::{Derivative, Element};
use crate::fem::quadrature::Rule;
use crate::linalg::vector::dot;
use crate::mesh::{Coordinates, Mesh};

type Triangle = [Point; 3];

const HALVINGS: usize = 18;
/// The search follows this many of the worst triangles.
const FOLLOWED: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct Roughness {
    pub point: Point,
    /// s in distanceˢ: 0 for a jump and 1 for a kink.
    pub exponent: f64,
}

pub struct Lens<'a> {
    formula: &'a Formula,
    element: &'a Element,
    /// The nodes, then the points at which the interpolant is tried.
    points: Vec<Coordinates>,
    bases: Vec<Vec<f64>>,
    /// A smaller defect is round-off.
    floor: f64,
}

impl<'a> Lens<'a> {
    pub fn new(formula: &'a Formula, element: &'a Element, mesh: &Mesh) -> Self {
        let trials = Rule::of_degree(element.cell, 4).points;
        let bases = trials.iter().map(|&lambda| element.basis(0).at(Derivative::Value, lambda).collect()).collect();
        let points = element.dofs().iter().map(|dof| dof.node).chain(trials).collect();
        let sizes = values_at(formula, mesh.points()).into_iter().filter(|value| value.is_finite()).map(f64::abs);
        let bounds = mesh.bounds();
        let floor = sizes.fold(0.0, f64::max) * (1e-12 + 1e3 * bounds.round_off() / bounds.diameter());
        Self { formula, element, points, bases, floor }
    }

    /// The exponent at a point, within the triangles that hold it. `None` if the formula is smooth there.
    pub fn exponent_at(&self, point: Point, triangles: &[Triangle]) -> Option<f64> {
        let worst = |halvings: usize| {
            let shrunk = |triangle: &Triangle| triangle.map(|p| lerp(point, p, 0.5_f64.powi(halvings as i32)));
            self.defects(&triangles.iter().map(shrunk).collect::<Vec<_>>()).into_iter().fold(0.0, f64::max)
        };
        self.exponent(&(0..HALVINGS).map(worst).take_while(|&defect| defect > self.floor).collect::<Vec<_>>())
    }

    /// The roughest place in some triangles, if there is one.
    pub fn search(&self, mut triangles: Vec<Triangle>) -> Option<Roughness> {
        let (mut history, mut point) = (Vec::new(), [0.0; 2]);
        while history.len() < HALVINGS {
            let defects = triangles.chunks(256).flat_map(|block| self.defects(block));
            let mut ranked: Vec<_> = defects.zip(triangles.iter().copied()).collect();
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            let Some(&(defect, worst)) = ranked.first().filter(|first| first.0 > self.floor) else { break };
            history.push(defect);
            point = worst[0];
            triangles = ranked.into_iter().take(FOLLOWED).flat_map(|(_, triangle)| quarters(triangle)).collect();
        }
        Some(Roughness { point, exponent: self.exponent(&history)? })
    }

    /// The rate at which the later defects fall, if it is short of a smooth function's.
    fn exponent(&self, defects: &[f64]) -> Option<f64> {
        let steps = Some(defects.len() / 2).filter(|&steps| steps >= 2)?;
        let last = defects.len() - 1;
        let rate = (defects[last - steps] / defects[last]).log2() / steps as f64;
        (rate < self.element.degree as f64 + 0.75).then_some(rate)
    }

    /// The greatest |u − Πu| on each triangle, read just inside it.
    fn defects(&self, triangles: &[Triangle]) -> Vec<f64> {
        let places = |&triangle: &Triangle| {
            let inset = inset_of(triangle).max(1e-7);
            self.points.iter().map(move |&lambda| image(triangle, inwards(lambda, inset)))
        };
        let values = values_at(self.formula, &triangles.iter().flat_map(places).collect::<Vec<_>>());
        let defect = |values: &[f64]| {
            let (nodal, tried) = values.split_at(self.element.size());
            let misses = tried.iter().zip(&self.bases).map(|(u, phi)| (u - dot(nodal, phi)).abs());
            misses.filter(|miss| miss.is_finite()).fold(0.0, f64::max)
        };
        values.chunks(self.points.len()).map(defect).collect()
    }
}

fn quarters([a, b, c]: Triangle) -> [Triangle; 4] {
    let [p, q, r] = [lerp(b, c, 0.5), lerp(c, a, 0.5), lerp(a, b, 0.5)];
    [[a, r, q], [r, b, p], [q, p, c], [p, q, r]]
}
