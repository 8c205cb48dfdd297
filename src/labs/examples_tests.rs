//! The scenes in `www/examples`, against the solver.

use common::report::{Norm, Report};
use common::scene::Scene;
use common::scene::examples::Example;

use crate::labs::{
    Unobserved, {self},
};

fn solve(id: &str, errors: bool) -> Report {
    let mut scene = Example::find(id).unwrap().scene().unwrap_or_else(|| panic!("{id} is no scene"));
    match &mut scene {
        Scene::Plane(scene) => scene.study.errors = Some(errors),
        other => other.as_interval_mut().unwrap().study.errors = Some(errors),
    }
    labs::solve(&scene, &mut Unobserved).unwrap_or_else(|refusal| panic!("{id}: {refusal}"))
}

#[test]
fn every_example_solves() {
    for example in Example::all() {
        let report = solve(example.id, false);
        assert!(report.to_value().is_some(), "{}", example.id);
        if let Some(triangles) = example.triangles() {
            assert_eq!(report.mesh.unwrap().triangles, triangles);
        }
    }
}

#[test]
fn the_worked_examples_give_the_known_values() {
    assert!((solve("membrane.80000", false).u.unwrap().min + 0.073_669_902_1).abs() < 1e-10);
    assert!((solve("variable-square", false).ellipticity - (2.5 - 0.5_f64.sqrt())).abs() < 1e-9);
    assert!((solve("anisotropic", false).u.unwrap().l2 / 0.024_990_736 - 1.0).abs() < 0.03);
    assert!((solve("variable-holes", false).u.unwrap().l2 / 0.011_859_565 - 1.0).abs() < 0.03);
    assert!(!solve("non-elliptic", false).elliptic);
    for id in ["bumps.1800", "disc", "annulus"] {
        let report = solve(id, true);
        assert!(report.error(Norm::L2).unwrap() < 0.02 * report.u.unwrap().l2, "{id}");
    }
}
