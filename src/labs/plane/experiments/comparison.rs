//! A scene's operator beside the Laplacian, on ever finer meshes.

use common::message::Refusal;
use common::report::Report;
use common::scene::{PlaneMesh, PlaneScene};
use serde_json::{Value, json};

use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Session};
use crate::labs::{Observer, Unobserved};

/// No finer mesh is added after one with this many unknowns, except the scene's own.
const UNKNOWNS: usize = 7_500;

/// The experiment that solves with the Laplacian and with the scene's operator, and gives pairs of reports from coarse
/// to fine. Meshes between the scene's refinements are generated afresh, since how a non-elliptic problem fails depends
/// on the mesh and not just on h.
pub struct Comparison {
    laplacian: PlaneProblem,
}

impl Experiment<Plane> for Comparison {
    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self { laplacian: PlaneProblem::read(&scene.with_laplacian())? })
    }

    fn answer(&self, problem: &PlaneProblem, _: &mut Session, observer: &mut dyn Observer) -> Result<Value, Refusal> {
        let first = &problem.mesh.spec;
        let mut own_session = Session::default();
        let mut rows: Vec<[Report; 2]> = Vec::new();
        // Each step halves the triangles' area.
        for step in -2..=6.max(2 * problem.refine.min(12) as i32) {
            let refine = (step >= 0 && step % 2 == 0).then_some(step as u32 / 2);
            let is_affordable = rows.last().is_none_or(|row| row[0].unknowns < UNKNOWNS);
            let mesh = match refine {
                Some(refine) => {
                    (is_affordable || refine <= problem.refine).then(|| PlaneMesh { refine, ..first.clone() })
                }
                None => first.scaled(0.5_f64.powf(f64::from(step) / 2.0)).filter(|_| is_affordable),
            };
            let Some(mesh) = mesh else { continue };
            let mut solve = |problem: &PlaneProblem| {
                own_session.solve_problem(problem.solution_only().on_mesh(&mesh)?, Vec::new(), &mut Unobserved)
            };
            rows.push([solve(&self.laplacian)?, solve(problem)?]);
            observer.partial_answer(&json!(rows));
        }
        Ok(json!(rows))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::labs::plane::tests::example;

    #[test]
    fn poisson_settles_and_the_wave_operator_does_not() {
        let answer = Session::default().answer("comparison", &example("non-elliptic"), &mut Unobserved).unwrap();
        let rows: Vec<[Report; 2]> = serde_json::from_value(answer).unwrap();
        let sizes = |index: usize| rows.iter().map(move |row| row[index].u.as_ref().unwrap().h1_seminorm);
        assert!(rows.len() >= 5 && rows.is_sorted_by(|a, b| a[0].h() > b[0].h()));
        assert!(sizes(0).all(|size| (0.255..0.275).contains(&size)));
        assert!(sizes(1).fold(0.0, f64::max) > 20.0);
    }
}
