//! The inspectors: the numbers from which a solution was made. Nodes, triangles, rows and columns count from 1 in
//! everything that leaves this module, as they do on the blackboard.

pub mod assembly;
pub mod block;
pub mod dirichlet;
pub mod matrix;
pub mod node;
pub mod quadrature;
pub mod reference;
mod subject;
#[cfg(test)]
mod tests;
pub mod triangle;

use std::rc::Rc;

use serde::Serialize;

pub use subject::{Equation, Local, Node};

use super::{Session, Solved, Task};
use crate::formula::{Formula, Scope, Variables};
use crate::geometry::{Bounds, Point};
use crate::labs::Observer;
use crate::mesh::triangle::{area, diameter};
use crate::message::{Refusal, msg};
use crate::scene::Scene;
use subject::{Subject, pick_triangle};

/// It is serialised as its content alone.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Inspection {
    Node(node::NodeFacts),
    Triangle(Box<triangle::TriangleFacts>),
    Matrix(matrix::MatrixFacts),
    Assembly(assembly::AssemblyFacts),
    Dirichlet(dirichlet::DirichletFacts),
    Reference(reference::ReferenceFacts),
    Quadrature(quadrature::QuadratureFacts),
}

impl Session {
    /// The numbers of the inspector that the scene's view has open, or `None` if its question is no inspector.
    pub fn inspect(&mut self, scene: &Scene, observer: &mut dyn Observer) -> Result<Option<Inspection>, Refusal> {
        let view = &scene.view.inspect;
        let question = scene.view.question.as_deref().unwrap_or_default();
        if question != "matrix" {
            self.inspected = matrix::Cache::default();
        }
        Ok(Some(match question {
            "node" => Inspection::Node(node::inspect(&Subject::new(&self.solved(scene, observer)?), view)?),
            "triangle" => {
                Inspection::Triangle(triangle::inspect(&Subject::new(&self.solved(scene, observer)?), view)?.into())
            }
            "matrix" => {
                let solved = self.solved(scene, observer)?;
                Inspection::Matrix(matrix::inspect(&Subject::new(&solved), view, &mut self.inspected)?)
            }
            "assembly" => Inspection::Assembly(assembly::inspect(&Subject::new(&self.solved(scene, observer)?), view)?),
            "dirichlet" => {
                Inspection::Dirichlet(dirichlet::inspect(&Subject::new(&self.solved(scene, observer)?), view)?)
            }
            "reference" => {
                let v = parse(scene, view.function(scene.element), "view.inspect.function")?;
                let element = Task::new(scene)?.method.element;
                Inspection::Reference(reference::inspect(self.corners(scene, observer)?, element, &v)?)
            }
            "quadrature" => {
                let f = parse(scene, view.integrand(), "view.inspect.integrand")?;
                Inspection::Quadrature(quadrature::inspect(self.corners(scene, observer)?, &f)?)
            }
            _ => return Ok(None),
        }))
    }

    /// The solution on the mesh that the picture shows, with no errors measured.
    fn solved(&mut self, scene: &Scene, observer: &mut dyn Observer) -> Result<Rc<Solved>, Refusal> {
        let job = self.begin(scene, 0, false, observer)?;
        Ok(self.solve_own(&job, 1.0, observer)?.0)
    }

    /// The student's own triangle, or else the selected one of the mesh.
    fn corners(&mut self, scene: &Scene, observer: &mut dyn Observer) -> Result<[Point; 3], Refusal> {
        let Some(corners) = scene.view.inspect.corners else {
            let space = &self.solved(scene, observer)?.space;
            return Ok(space.mesh.corners(pick_triangle(space, scene.view.inspect.triangle)));
        };
        let has_area = Bounds::of(corners).is_computable() && area(corners).abs() > 1e-7 * diameter(corners).powi(2);
        if has_area { Ok(corners) } else { Err(Refusal::new("view.inspect.corners", msg!("inspect.flat"))) }
    }
}

fn parse(scene: &Scene, text: &str, field: &str) -> Result<Formula, Refusal> {
    Formula::parse(text, field, &Scope { variables: Variables::Plane, parameters: &scene.parameters })
}
