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
pub struct Comparison;

impl Experiment<Plane> for Comparison {
    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn answer(&self, problem: &PlaneProblem, _: &mut Session, observer: &mut dyn Observer) -> Result<Value, Refusal> {
        let (first, laplacian) = (&problem.mesh.spec, problem.with_laplacian());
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
            rows.push([solve(&laplacian)?, solve(problem)?]);
            observer.partial_answer(&json!(rows));
        }
        Ok(json!(rows))
    }
}

#[cfg(test)]
mod tests {
    use common::report::Against;

    use super::*;
    use crate::labs::plane::tests::{example, scene};

    #[test]
    fn poisson_settles_and_the_wave_operator_does_not() {
        let answer = Session::default().answer("comparison", &example("non-elliptic"), &mut Unobserved).unwrap();
        let rows: Vec<[Report; 2]> = serde_json::from_value(answer).unwrap();
        let sizes = |index: usize| rows.iter().map(move |row| row[index].u.as_ref().unwrap().h1_seminorm);
        assert!(rows.len() >= 5 && rows.is_sorted_by(|a, b| a[0].h() > b[0].h()));
        assert!(sizes(0).all(|size| (0.255..0.275).contains(&size)));
        assert!(sizes(1).fold(0.0, f64::max) > 20.0);
    }

    #[test]
    fn derived_data_are_those_of_the_scenes_operator_on_both_sides() {
        // For u = x² + y², this operator gives f = −2 + 1, and the flux −1 through the top.
        let keys = |a: Value, f: &str, g: &str| {
            json!({"exact": "x^2 + y^2", "equation": {"A": a, "f": f}, "mesh": {"grid": [6, 7]},
                "boundary": [{"on": "all", "dirichlet": "auto"}, {"on": "outer.3", "neumann": g}]})
        };
        let (derived, typed) =
            (scene(keys(json!([[1, 0], [0, -0.5]]), "auto", "auto")), scene(keys(json!(1), "-1", "-1")));
        let expected = Session::default().solve(&typed, &mut Unobserved).unwrap();
        let picture = Session::default().solve_with_laplacian(&derived, &mut Unobserved).unwrap();
        let rows: Vec<[Report; 2]> =
            serde_json::from_value(Session::default().answer("comparison", &derived, &mut Unobserved).unwrap())
                .unwrap();
        let row = rows.iter().find(|row| row[0].mesh == expected.mesh).unwrap();
        for found in [&picture, &row[0]] {
            assert!((found.u.as_ref().unwrap().integral - expected.u.as_ref().unwrap().integral).abs() < 1e-12);
        }
        assert_eq!(picture.errors.unwrap().against, Against::Reference);
    }
}
