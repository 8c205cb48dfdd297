//! A triangle, with its element matrices.

use serde::{Deserialize, Serialize};

use super::Local;
use crate::geometry::triangle::{area, diameter, inscribed_circle};
use crate::geometry::{Circle, Point, sub};

/// The geometry of a straight triangle.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    /// The first corner is b_K in the map x = B_K x̂ + b_K from the reference triangle.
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
