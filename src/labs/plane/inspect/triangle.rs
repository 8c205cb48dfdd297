//! A triangle: its shape, its map from the reference triangle, its quadrature points and its element matrices.

use std::iter::once;

use serde::{Deserialize, Serialize};

use super::subject::{Local, Subject, pick_triangle, rows};
use crate::fem::assembly::{element_matrices, matrix_rule};
use crate::fem::problem::Operator;
use crate::fem::quadrature::Rule;
use crate::geometry::{Circle, Point, sub};
use crate::labs::plane::chosen_rule;
use crate::mesh::triangle::{area, diameter, inscribed_circle};
use crate::message::Refusal;
use crate::scene::InspectView;

/// The geometry of a straight triangle.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    /// The first is b_K.
    pub corners: [Point; 3],
    /// ℓᵣ, opposite corner r.
    pub sides: [Point; 3],
    pub area: f64,
    pub h: f64,
    pub rho: f64,
    pub circle: Circle,
    /// B_K, by rows.
    pub map: [Point; 2],
}

/// A quadrature point.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub reference: Point,
    pub at: Point,
    pub weight: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TriangleFacts {
    pub local: Local,
    pub triangles: usize,
    /// Of the straight triangle with the same corners, if this one is `curved`.
    pub shape: Shape,
    pub curved: bool,
    /// Where the nodes are on the reference triangle.
    pub reference_nodes: Vec<Point>,
    pub matrix_points: Vec<Sample>,
    pub load_points: Vec<Sample>,
    pub mass: Vec<Vec<f64>>,
    /// Whether A = 1, b = 0 and c = 0, for which linear elements have a closed form.
    pub laplacian: bool,
}

impl Shape {
    pub fn of(corners: [Point; 3]) -> Self {
        let [p, q] = [1, 2].map(|r| sub(corners[r], corners[0]));
        let circle = inscribed_circle(corners);
        Self {
            corners,
            sides: [0, 1, 2].map(|r| sub(corners[(r + 2) % 3], corners[(r + 1) % 3])),
            area: area(corners).abs(),
            h: diameter(corners),
            rho: 2.0 * circle.radius,
            circle,
            map: [[p[0], q[0]], [p[1], q[1]]],
        }
    }
}

pub fn inspect(subject: &Subject, view: &InspectView) -> Result<TriangleFacts, Refusal> {
    let (space, problem) = (subject.space, &subject.solved.problem);
    let triangle = pick_triangle(space, view.triangle);
    let element = space.element_on(triangle);
    let samples = |Rule { points, weights }| {
        let sample = |(lambda @ [_, x, y], weight): ([f64; 3], f64)| Sample {
            reference: [x, y],
            at: space.point(triangle, lambda),
            weight,
        };
        points.into_iter().zip(weights).map(sample).collect()
    };
    let mut mass = Vec::new();
    element_matrices(space, &Operator::constant(0.0, 1.0), once(triangle), |_, m| mass = rows(m))?;
    Ok(TriangleFacts {
        local: subject.locals(&[triangle])?.remove(0),
        triangles: space.triangles().len(),
        shape: Shape::of(space.mesh.corners(triangle)),
        curved: space.map(triangle).bend.is_some(),
        reference_nodes: (0..element.size()).map(|i| element.node(i)).map(|[_, x, y]| [x, y]).collect(),
        matrix_points: samples(matrix_rule(space, &problem.operator)),
        load_points: samples(chosen_rule(space, problem, subject.solved.method.load_rule)),
        mass,
        laplacian: problem.operator.coefficients().map(|coefficient| coefficient.as_constant())
            == [1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0].map(Some),
    })
}
