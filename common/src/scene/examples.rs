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
        Self::all().filter_map(Self::scene).find(|scene| scene.lab() == lab).unwrap_or_else(|| Scene::blank(lab))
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
