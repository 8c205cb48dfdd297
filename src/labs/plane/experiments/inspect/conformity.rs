//! The crack that a hanging node opens, and whether six nodes determine a polynomial of degree 2.

use common::formula::Formula;
use common::geometry::{Point, add, distance, dot, lerp, scale};
use common::inspection::conformity::{HangingFacts, NODES_RANGE, P2_NODES, PATCH, UnisolvenceFacts};
use common::message::{Refusal, msg};
use common::scene::{ElementKind, PlaneScene};
use nalgebra::{Matrix5, Matrix6, Vector6};
use serde_json::{Value, json};

use super::single_triangle::parse;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Session};

pub struct HangingNode {
    v: Formula,
    position: f64,
    is_tied: bool,
}

impl Experiment<Plane> for HangingNode {
    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        let view = &scene.view.inspect;
        let v = parse(scene, view.function(ElementKind::P1), "view.inspect.function")?;
        Ok(Self { v, position: view.hanging.unwrap_or(0.5).clamp(0.01, 0.99), is_tied: view.tied })
    }

    fn answer(&self, _: &PlaneProblem, _: &mut Session, _: &mut dyn Observer) -> Result<Value, Refusal> {
        let [a, b, c, d] = PATCH.map(|point| self.v.try_at(point));
        let (values, position) = ([a?, b?, c?, d?], self.position);
        let coarse = values[0] + position * (values[1] - values[0]);
        let fine = if self.is_tied { coarse } else { self.v.try_at([position, 0.0])? };
        let gap =
            Some(fine - coarse).filter(|gap| gap.abs() > 1e-13 * (values[0].abs() + values[1].abs())).unwrap_or(0.0);
        // The jump is a hat of height `gap` on an edge of length 1.
        Ok(json!(HangingFacts { values, position, fine, coarse, gap, jump_norm: gap.abs() / 3_f64.sqrt() }))
    }
}

pub struct Unisolvence([Point; 6]);

/// A determinant under this is round-off, since the nodes are of size 1.
const SINGULAR: f64 = 1e-11;

/// The conic is traced on a grid with this many cells each way.
const CELLS: u32 = 71;

impl Experiment<Plane> for Unisolvence {
    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        let nodes = scene.view.inspect.nodes.unwrap_or(P2_NODES);
        match nodes.as_flattened().iter().all(|x| x.abs() <= 10.0) {
            true => Ok(Self(nodes)),
            false => Err(Refusal::new("view.inspect.nodes", msg!("unisolvence.too-far"))),
        }
    }

    fn answer(&self, _: &PlaneProblem, _: &mut Session, _: &mut dyn Observer) -> Result<Value, Refusal> {
        let (nodes, matrix) = (self.0, Matrix6::from_fn(|i, j| monomials(self.0[i])[j]));
        let determinant = Some(matrix.determinant()).filter(|value| value.abs() > SINGULAR);
        let greatest = determinant.and(matrix.try_inverse()).map(|inverse| {
            let points = (0..=60).flat_map(|i| (0..=60 - i).map(move |j| [i, j].map(|k| f64::from(k) / 60.0)));
            points.map(|point| inverse.tr_mul(&monomials(point)).amax()).fold(0.0, f64::max)
        });
        // As the sixth node moves, the determinant is a quadratic that vanishes at the other five.
        let cofactor = |j: usize| {
            Matrix5::from_fn(|r, c| matrix[(r, c + usize::from(c >= j))]).determinant()
                * if j.is_multiple_of(2) { -1.0 } else { 1.0 }
        };
        let quadratic = Vector6::from_fn(|j, _| cofactor(j));
        let conic =
            if quadratic.amax() > SINGULAR { zero_curve(|point| quadratic.dot(&monomials(point))) } else { Vec::new() };
        let free = conic.iter().flatten().filter(|&&point| nodes[..5].iter().all(|&node| distance(node, point) > 0.1));
        let nearest = free.min_by(|&&p, &&q| distance(p, nodes[5]).total_cmp(&distance(q, nodes[5])));
        let on_conic = nearest.map(|&start| (0..40).fold(start, |point, _| newton_step(&quadratic, point)));
        Ok(json!(UnisolvenceFacts { nodes, determinant: determinant.unwrap_or(0.0), greatest, conic, on_conic }))
    }
}

fn monomials([x, y]: Point) -> Vector6<f64> {
    Vector6::new(1.0, x, y, x * x, x * y, y * y)
}

fn newton_step(q: &Vector6<f64>, point @ [x, y]: Point) -> Point {
    let gradient = [q[1] + 2.0 * q[3] * x + q[4] * y, q[2] + q[4] * x + 2.0 * q[5] * y];
    let step = -q.dot(&monomials(point)) / dot(gradient, gradient);
    if step.is_finite() { add(point, scale(gradient, step)) } else { point }
}

/// A segment in each triangle of a grid on which the function changes sign.
fn zero_curve(function: impl Fn(Point) -> f64) -> Vec<Vec<Point>> {
    let at = |k: u32| NODES_RANGE[0] + (NODES_RANGE[1] - NODES_RANGE[0]) * f64::from(k) / f64::from(CELLS);
    let squares = (0..CELLS).flat_map(|i| (0..CELLS).map(move |j| (i, j)));
    let triangles = squares.flat_map(|(i, j)| {
        [[i + 1, j], [i, j + 1]].map(|corner| [[i, j], corner, [i + 1, j + 1]].map(|node| node.map(at)))
    });
    let segment = |corners: [Point; 3]| {
        let values = corners.map(&function);
        let sides = [(0, 1), (1, 2), (2, 0)].into_iter().filter(|&(r, s)| (values[r] > 0.0) != (values[s] > 0.0));
        sides.map(|(r, s)| lerp(corners[r], corners[s], values[r] / (values[r] - values[s]))).collect::<Vec<_>>()
    };
    triangles.map(segment).filter(|segment| !segment.is_empty()).collect()
}
