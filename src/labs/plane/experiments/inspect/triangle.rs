//! A triangle: its shape, its map from the reference triangle, its quadrature points and its element matrices.

use common::formula::Formula;
use common::inspection::triangle::{Sample, Shape, TriangleFacts};
use common::message::Refusal;
use common::scene::InspectView;

use super::inspected::{Inspected, pick_triangle, rows};
use super::inspector::Inspection;
use crate::fem::assembly::{element_tensors, rule_of};
use crate::fem::plane::problem::{Condition, Material, Operator, Problem, is_zero};
use crate::fem::quadrature::Rule;
use crate::form::{Arity, Form, Measure};

impl Inspection for TriangleFacts {
    type Cache = ();

    fn inspect(inspected: &Inspected, view: &InspectView, _: &mut ()) -> Result<Self, Refusal> {
        let (space, bvp) = (inspected.space, &inspected.solved.bvp);
        let triangle = pick_triangle(space, view.triangle);
        let samples = |form: Form, arity| {
            let sample = |(lambda @ [_, x, y, _], weight): ([f64; 4], f64)| Sample {
                reference: [x, y],
                at: space.geometry.point(triangle, lambda),
                weight,
            };
            let Rule { points, weights } = rule_of(space, &form.integrals[0], arity)?;
            Ok::<_, Refusal>(points.into_iter().zip(weights).map(sample).collect())
        };
        // An f of 0 is not integrated at all, and is shown with the points of any other constant.
        let Material { operator, f } = bvp.material(&space.mesh, triangle);
        let f = if is_zero(f) { Formula::constant(1.0) } else { f.clone() };
        let loaded = Problem::uniform(operator.clone(), f, Condition::Dirichlet(Formula::constant(0.0)));
        let mass =
            element_tensors(space, Operator::constant(0.0, 1.0).form(Measure::cells()), Arity::Bilinear, &[triangle])?;
        Ok(Self {
            local: inspected.locals(&[triangle])?.remove(0),
            triangles: space.cells().len(),
            shape: Shape::of(space.mesh.corners(triangle)),
            curved: space.geometry.bend(triangle).is_some(),
            reference_nodes: (0..space.per_cell).map(|i| space.node(triangle, i)).map(|[_, x, y, _]| [x, y]).collect(),
            matrix_points: samples(operator.form(Measure::cells()), Arity::Bilinear)?,
            load_points: samples(
                loaded.linear_form(&space.mesh, inspected.solved.method.load_quadrature()),
                Arity::Linear,
            )?,
            mass: rows(&mass[0]),
            laplacian: operator.coefficients().map(|coefficient| coefficient.as_constant())
                == [1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0].map(Some),
        })
    }
}
