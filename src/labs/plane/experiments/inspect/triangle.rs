//! A triangle: its shape, its map from the reference triangle, its quadrature points and its element matrices.

use std::iter::once;

use common::inspection::triangle::{Sample, Shape, TriangleFacts};
use common::message::Refusal;
use common::scene::InspectView;

use super::inspected::{Inspected, pick_triangle, rows};
use super::inspector::Inspection;
use crate::fem::assembly::{element_matrices, matrix_rule};
use crate::fem::problem::Operator;
use crate::fem::quadrature::Rule;
use crate::labs::plane::chosen_rule;

impl Inspection for TriangleFacts {
    type Cache = ();

    fn inspect(inspected: &Inspected, view: &InspectView, _: &mut ()) -> Result<Self, Refusal> {
        let (space, bvp) = (inspected.space, &inspected.solved.bvp);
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
        Ok(Self {
            local: inspected.locals(&[triangle])?.remove(0),
            triangles: space.triangles().len(),
            shape: Shape::of(space.mesh.corners(triangle)),
            curved: space.map(triangle).bend.is_some(),
            reference_nodes: (0..element.size()).map(|i| element.node(i)).map(|[_, x, y]| [x, y]).collect(),
            matrix_points: samples(matrix_rule(space, &bvp.operator)),
            load_points: samples(chosen_rule(space, bvp, inspected.solved.method.load_rule)),
            mass,
            laplacian: bvp.operator.coefficients().map(|coefficient| coefficient.as_constant())
                == [1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0].map(Some),
        })
    }
}
