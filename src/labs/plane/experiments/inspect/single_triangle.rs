//! The input of the inspectors that work on one triangle and a typed function.

use common::formula::{Formula, Scope, Variables};
use common::geometry::triangle::{area, diameter};
use common::geometry::{Bounds, Point};
use common::message::{Refusal, msg};
use common::scene::{InspectView, PlaneScene};

use super::inspected::pick_triangle;
use crate::labs::Observer;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::Session;

/// The student's own triangle, or else the selected one of the mesh.
pub fn corners(
    view: &InspectView,
    problem: &PlaneProblem,
    session: &mut Session,
    observer: &mut dyn Observer,
) -> Result<[Point; 3], Refusal> {
    let Some(corners) = view.corners else {
        let space = &session.solved(problem, observer)?.space;
        return Ok(space.mesh.corners(pick_triangle(space, view.triangle)));
    };
    let has_area = Bounds::of(corners).is_computable() && area(corners).abs() > 1e-7 * diameter(corners).powi(2);
    if has_area { Ok(corners) } else { Err(Refusal::new("view.inspect.corners", msg!("inspect.flat"))) }
}

pub fn parse(scene: &PlaneScene, text: &str, field: &str) -> Result<Formula, Refusal> {
    Formula::parse(text, field, &Scope { variables: Variables::Plane, parameters: &scene.parameters })
}
