//! The scenes in `www/examples`, which `build.rs` gathers.

use super::{Lab, Scene};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Example {
    pub group: &'static str,
    /// A name, or for one of several mesh sizes the name, a dot and the number of triangles: `membrane.800`.
    pub id: &'static str,
    json: &'static str,
}

impl Example {
    pub fn all() -> impl Iterator<Item = Self> {
        include_str!(concat!(env!("OUT_DIR"), "/examples.txt")).lines().filter_map(|line| {
            let (group, rest) = line.split_once(' ')?;
            let (id, json) = rest.split_once(' ')?;
            Some(Self { group, id, json })
        })
    }

    pub fn find(id: &str) -> Option<Self> {
        Self::all().find(|example| example.id == id || example.name() == id)
    }

    /// A lab opens on the first of its examples.
    pub fn opening(lab: Lab) -> Scene {
        Self::all().filter_map(Self::scene).find(|scene| scene.lab == lab).unwrap_or_else(|| Scene::blank(lab))
    }

    pub fn name(self) -> &'static str {
        self.id.split_once('.').map_or(self.id, |(name, _)| name)
    }

    pub fn triangles(self) -> Option<usize> {
        self.id.split_once('.')?.1.parse().ok()
    }

    pub fn scene(self) -> Option<Scene> {
        Scene::from_json(self.json).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::labs::{self, Report, Unobserved, report::Norm};
    use crate::message::{Language, Message};

    fn solve(id: &str, errors: bool) -> Report {
        let mut scene = Scene::from_json(Example::find(id).unwrap().json).unwrap();
        scene.study.errors = Some(errors);
        labs::solve(&scene, &mut Unobserved).unwrap_or_else(|refusal| panic!("{id}: {refusal}"))
    }

    #[test]
    fn every_example_solves_and_is_described() {
        for example in Example::all() {
            let report = solve(example.id, false);
            assert!(report.to_value().is_some(), "{}", example.id);
            if let Some(triangles) = example.triangles() {
                assert_eq!(report.mesh.unwrap().triangles, triangles);
            }
            let (name, group) = (example.name(), example.group);
            for key in [format!("example.{name}"), format!("example.{name}.about"), format!("gallery.group.{group}")] {
                assert_ne!(Message::new(key.clone()).text(Language::English), key);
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
}
